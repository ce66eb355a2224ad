"""The layout file, of any release, becomes key frames. Start at `reader.py`."""
