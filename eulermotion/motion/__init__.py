"""Two key frames come in, and any frame between them goes out. Start at `transitions.py`."""
