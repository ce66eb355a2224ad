"""Drafting and timing stories. `telling.py` turns one into key frames."""
