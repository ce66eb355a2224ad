"""States come in and key frames go out. Start at `manager.py`."""
