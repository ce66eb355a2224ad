"""The names of a zone as a list, in aligned rows and columns. Start at `grid.py`."""
