"""Laid-out steps with some of their sets held back. Start at `hiding.py`."""
