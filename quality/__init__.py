"""Lays out a fixed list of inputs, measures the output files, and compares with thresholds.

Start at `command.py`. Only the package's public calls are used, and none of its geometry.
"""
