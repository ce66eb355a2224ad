"""Which rule a step amounts to, and what it does in words. Start at `steps.py`."""
