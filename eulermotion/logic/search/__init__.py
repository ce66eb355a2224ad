"""The search for a proof by rules. A formula and a goal come in, and steps go out.

Start at `plans.py`, which chooses among the moves that `moves.py` offers for one case.
"""
