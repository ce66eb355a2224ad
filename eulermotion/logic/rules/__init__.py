"""The inference rules of spider diagrams. Each refuses, with the reason, where it is unsound.

A step's formula comes in, and the next goes out. `catalogue.py` has the rules by name, and
`applying.py` finds the part of a formula that one works on.
"""
