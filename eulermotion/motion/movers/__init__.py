"""The elements whose sets change, as cards on their routes. Start at `journeys.py`."""
