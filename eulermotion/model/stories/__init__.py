"""Stories, which say how steps are shown. Start at `slides.py`."""
