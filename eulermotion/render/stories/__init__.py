"""What a story adds to a picture. Start at `staging.py`."""
