"""Text files, workbooks and data frames come in, and states go out. Start at `shapes.py`."""
