"""Conditions on a table's columns, which keep rows and define sets. Start at `selection.py`."""
