"""A run of pictures in which only what changed is drawn again."""

import numpy as np
import pytest
from outlines import circle

from eulermotion.render.backends import raster
from eulermotion.render.backends.repainting import repainted
from eulermotion.render.scene import Area, Dot, Label, Scene, Stroke

FILL = Area((circle(100, 100, 70, 64),), "#88ccff")
RED, BLUE = Dot((100, 100), 9, "#ff0000"), Dot((105, 100), 9, "#0000ff", 0.8)


def line(radius):
    return Stroke((circle(100, 100, radius, 64),), "#000000", 4, closed=True, owner=("set", "A"))


def word(x):
    return Label("Ågj", (x, 45), 20, "#000000")


@pytest.mark.parametrize("no_cairo", ["0", "1"])
def test_each_picture_is_as_if_drawn_whole(no_cairo, monkeypatch):
    monkeypatch.setenv(raster.NO_CAIRO, no_cairo)
    if raster.painter() is None:
        pytest.skip("only resvg loads")
    runs = [
        (FILL, line(70), RED, BLUE, word(60)),
        (FILL, line(70), RED, BLUE, word(66.5)),
        (FILL, line(70), BLUE, RED, word(66.5)),
        (FILL, line(70), BLUE, RED, word(66.5)),
        (FILL, line(50), BLUE, word(290)),
        (FILL, BLUE),
        (),
        (word(10), word(250)),
    ]
    scenes, windows = [Scene(300, 200, "#ffeedd", items) for items in runs], []
    for scene, (pixels, parts) in zip(scenes, repainted(scenes), strict=True):
        assert np.abs(pixels.astype(int) - raster.rgba(scene)).max() < 40
        windows.append(sum(pixels[window][..., 0].size for window in parts))
    assert windows[0] == 60_000 and 0 < windows[1] < 6_000 and windows[3] == 0
    assert windows[-1] < 7_000  # what lies between two changes is left alone
