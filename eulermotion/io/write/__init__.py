"""Key frames come in, and go out as pictures, video, slides or a player.

Start at `outputs.py`, then `job.py`.
"""
