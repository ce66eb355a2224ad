"""Layouts made of given circles, so that tests of the outputs need no layout."""

import tempfile
from pathlib import Path

import shapely
from given_frames import panel_of

from eulermotion import Layout
from eulermotion.geometry.rings import rings_of
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.frames import Frame, KeyFrames

# Small and short: three steps play for 3 * 0.5 + 2 * 0.4 = 2.3 seconds, which is 23 frames.
QUICK = {"size": (320, 180), "fps": 10, "hold": 0.5, "transition": 0.4}


def sliding(steps=3, first="A", element="ant", title="Sliding", concessions=()):
    """Two overlapping sets, of which the second slides to and fro. Step 4 concedes nothing."""

    def key(step):
        x = 7 + step % 4
        discs = {first: shapely.Point(0, 0).buffer(7), "B": shapely.Point(x, 0).buffer(6)}
        drawing = Drawing(
            contours={name: rings_of(disc) for name, disc in discs.items()},
            elements={
                element: Mark((-3.0, 0.0), (3.0, 1.1), (element,)),
                "bee": Mark((x + 3.0, 0.0), (3.0, 1.1), ("bee",)),
            },
        )
        panel = panel_of("p0", drawing, concessions=concessions if step != 3 else ())
        return Frame(step, 0, (panel,), label=str(2001 + step))

    return Layout(KeyFrames(tuple(map(key, range(steps))), title))


def stored(layout):
    """The key frames that a layout's file holds."""
    with tempfile.TemporaryDirectory() as folder:
        layout.save(path := Path(folder, "layout.json"))
        return read_layout(path)
