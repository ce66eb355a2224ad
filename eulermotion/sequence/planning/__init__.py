"""The drawings of one panel, step after step. Start at `tracks.py`."""
