"""Sets as rectangles, or as unions of two or three. Start at `search.py`."""
