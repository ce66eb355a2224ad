"""The forces of the smoothing loop. Each function here makes one from its parameters.

Start at `paper.py`, which has the four from the EulerSmooth paper.
"""
