"""Europe's clubs, drawn by Manim: manim -ql docs/manim_example.py Clubs"""

import manim
import shapely

import eulermotion

layout = eulermotion.lay_out("samples/europe.yaml")
left, top, right, bottom = shapely.total_bounds([a for f in layout for a in f.contours.values()])
scale = 7 / (bottom - top)


def place(x, y):
    return scale * (x - (left + right) / 2), scale * ((top + bottom) / 2 - y), 0


words = {}


def text(placed, color):
    if placed.text not in words:
        words[placed.text] = manim.Text(placed.text)
    own = words[placed.text].copy().scale_to_fit_width(scale * placed.width)
    return own.move_to(place(placed.at.x, placed.at.y)).set_fill(color, placed.opacity)


def picture(t):
    moment, parts = layout.at(t), []
    for name, area in moment.contours.items():
        color, opacity = moment.colors[name], moment.opacities["set", name]
        for ring in shapely.get_rings(shapely.get_parts(area)):
            outline = manim.Polygon(*(place(*point) for point in ring.coords))
            parts.append(outline.set_stroke(color, opacity=opacity))
    for own, name in moment.names.items():
        parts.append(text(name, moment.colors[own]).add_background_rectangle(opacity=name.opacity))
    return manim.VGroup(*parts, *(text(label, "white") for label in moment.labels.values()))


class Clubs(manim.Scene):
    def construct(self):
        t = manim.ValueTracker(6)
        self.add(manim.always_redraw(lambda: picture(t.get_value())))
        self.play(t.animate.set_value(7), run_time=2, rate_func=manim.linear)
