"""The public `Editor`. Start at `editing.py`."""
