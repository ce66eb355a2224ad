"""One map for each stretch of steps, with a seat for all who will come. Start at `cutting.py`."""
