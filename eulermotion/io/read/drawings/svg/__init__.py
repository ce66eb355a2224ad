"""An SVG file comes in, and goes out as the diagram that it shows. Start at `reading.py`.

`markup`, `styles` and `figures` find what is painted. `shapes`, `patches` and `names` find what it
means, and `doubts` says where that may be wrong.
"""
