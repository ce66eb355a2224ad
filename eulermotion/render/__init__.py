"""A frame becomes a picture."""
