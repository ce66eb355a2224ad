"""The page that `eulermotion edit` opens, and its local server.

Start at `document.py`, which answers the page's messages. The page itself is in `assets/`.
`opening.py` resumes earlier work, and `saving.py` writes it.
"""
