"""Draws the manual's two explanatory figures. Run it from the root of the checkout."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

import eulermotion
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.labels.fonts import BOLD
from eulermotion.render.appearance import Appearance
from eulermotion.render.backends.raster import png
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.scene import Area, Label, Scene, Stroke

FOLDER = Path(__file__).parent / "gallery"
INK, MUTED, NOTE, PALE = "#1c2430", "#596372", "#a3123a", "#eef3f9"
STAGES = [
    ("Read", "io/read/", "a file becomes", "states"),
    ("Match", "sequence/matching/", "which panel", "becomes which"),
    ("Embed", "embedding/", "curves that show", "the zones"),
    ("Smooth", "smoothing/", "fair curves, and", "even spacing"),
    ("Label", "labels/", "a place for", "all text"),
    ("Verify", "model/truth.py", "the drawing says", "what its state does"),
    ("Move", "motion/", "frames between", "key frames"),
    ("Draw", "render/, io/write/", "pictures, video", "and slides"),
]


def arrow(start, end, color):
    start, end = complex(*start), complex(*end)
    barbs = [end + (start - end) / abs(start - end) * (11 + side) for side in (6j, -6j)]
    paths = [start, end], [barbs[0], end, barbs[1]]
    return Stroke(tuple(np.array([(z.real, z.imag) for z in path]) for path in paths), color, 2)


def stages():
    items = []
    for number, (name, folder, *lines) in enumerate(STAGES):
        row, column = divmod(number, 4)
        x, y = 150 + 280 * (3 - column if row else column), 20 + 200 * row
        items += [
            Area(rounded_rectangle((x - 118, y, x + 118, y + 156), 12), PALE),
            Label(name, (x, y + 40), 30, INK, align=0.5, weight=BOLD),
            Label(lines[0], (x, y + 74), 21, INK, align=0.5),
            Label(lines[1], (x, y + 99), 21, INK, align=0.5),
            Label(folder, (x, y + 136), 21, "#2972dd", align=0.5, weight=BOLD),
        ]
        way = -1 if row else 1
        if column < 3:
            items.append(arrow((x + 124 * way, y + 78), (x + 156 * way, y + 78), MUTED))
        elif not row:
            items.append(arrow((x, y + 162), (x, y + 194), MUTED))
    return Scene(1140, 396, "#ffffff", tuple(items))


def glossary():
    step = {
        "drawing": {"Cats": {"circle": [0, 0, 9]}, "Dogs": {"circle": [11, 0, 9]}}
        | {"Toys": {"circle": [14.5, 2, 3]}},
        "positions": {"Ann": [-4, -4]},
        "shaded": [["Dogs", "Toys"]],
        "spiders": {"s": [["Cats"], ["Cats", "Dogs"]]},
    }
    with TemporaryDirectory() as folder:
        eulermotion.lay_out({"steps": [step]}).save(path := Path(folder, "layout.json"))
        key_frames = read_layout(path)
    builder = SceneBuilder(key_frames, Appearance(width=1140, height=560))
    scene, drawing = builder.scene(key_frames.frames[0]), key_frames.frames[0].panels[0].drawing
    one, other = drawing.spiders["s"].feet
    cats, dogs = (shapely.LinearRing(drawing.contours[name][0]) for name in ("Cats", "Dogs"))
    junction = min(shapely.get_coordinates(cats & dogs).tolist(), key=lambda point: point[1])
    notes = [
        ("Element", 0, 120, (-5.6, -4.2)),
        ("Contour", 0, 230, (-9, 0)),
        ("Foot", 0, 340, one),
        ("Leg", 0, 450, np.mean([one, other], axis=0)),
        ("Junction", 1, 70, junction),
        ("Zone", 1, 180, (5.5, -4.5)),
        ("Shading", 1, 330, (15.5, 2)),
        ("Outside", 1, 480, (20.5, 8)),
    ]
    items = list(scene.items)
    for word, right, y, target in notes:
        start = np.array([1010 if right else 130, y])
        end = np.array(builder.view(key_frames.frames[0]).camera.point(tuple(target)))
        end += (start - end) * 9 / np.hypot(*(start - end))
        at = start[0] + (8 if right else -8), y + 8
        items += [arrow(start, end, NOTE), Label(word, at, 26, NOTE, align=1 - right)]
    return replace(scene, items=tuple(items))


if __name__ == "__main__":
    for figure in (stages, glossary):
        (FOLDER / f"{figure.__name__}.png").write_bytes(png(figure()))
