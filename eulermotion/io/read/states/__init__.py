"""The states file, in JSON or YAML. Start at `steps.py`."""
