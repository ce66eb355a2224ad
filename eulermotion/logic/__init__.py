"""What spider diagrams mean, the rules that work on them, and the check of a proof.

States come in, and verdicts or further steps go out. Start at `conditions.py` for the meaning,
`check.py` for the check, and `arguments/` for proofs that are found.
"""
