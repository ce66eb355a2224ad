"""The paths of elements, feet and numbers. Start at `label_paths.py`."""
