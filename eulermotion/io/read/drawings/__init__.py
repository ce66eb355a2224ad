"""SVG and .oco drawings come in, and go out as the diagrams that they show. Start at `svg.py`.

An SVG file goes through `svg_markup`, `svg_styles` and `svg_figures`, which find what is painted,
and then `svg_shapes`, `svg_patches` and `svg_names`, which find what it means. `svg_doubts` says
where that may be wrong.
"""
