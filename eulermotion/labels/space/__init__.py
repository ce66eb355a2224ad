"""Finding clear space for text. Each kind of text has its own candidates and costs elsewhere.

Start at `surroundings.py`.
"""
