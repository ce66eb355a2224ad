"""Arguments in sentences: their meaning, their conclusions, and the steps that show them.

Start at `posing.py`.
"""
