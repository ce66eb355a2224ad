"""Contours on their way from one drawing to the next. Start at `morph.py`."""
