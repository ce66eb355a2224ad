"""Boxes that stay boxes as they move. Start at `paths.py`."""
