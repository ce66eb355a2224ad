"""English sentences about sets, and the same in signs, as claims.

`grammar.py` finds the ways to parse one sentence, and `terms.py` settles which phrases of a file
are one set. Start at `reading.py`.
"""
