"""Key frames and a person's move go in; key frames that are still true come out.

Start at `gestures.py`. `carrying.py` takes a move on into the steps round it.
"""
