"""The steps that a table's cells mention, and their order. Start at `timeline.py`."""
