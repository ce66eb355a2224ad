"""Files and Python values become states, layouts and stories. Start at `reading.py`."""
