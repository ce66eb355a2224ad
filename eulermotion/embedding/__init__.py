"""A state, and perhaps a previous drawing, become a valid drawing."""
