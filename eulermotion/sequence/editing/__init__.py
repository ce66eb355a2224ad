"""Key frames and a person's move go in; key frames that are still true come out.

Start at `gestures.py`. `giving_way.py` moves one panel, and `carrying.py` the steps round it.
"""
