"""The page that `eulermotion edit` opens, and its local server. Every move is a call of `Editor`.

Start at `document.py`, which answers the page's messages. The page itself is in `assets/`.
`opening.py`, `saving.py` and `keeping.py` see to it that no work in a file is lost.
"""
