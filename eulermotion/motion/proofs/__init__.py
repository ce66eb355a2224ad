"""How a rule plays: it is named, marks its target, and acts. Start at `acts.py`."""
