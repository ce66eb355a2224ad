"""Truthful, steady animations of Euler and spider diagrams."""
