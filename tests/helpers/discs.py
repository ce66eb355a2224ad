"""Small drawings and diagrams made without the embedder. A zone is written as its letters."""

import numpy as np
from given_frames import shaped

from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.states import Diagram, Spider


def disc(x, y, radius, points=120):
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def discs(elements=None, shaded=(), **circles):
    marks = {name: Mark(at, (2.0, 1.1), (name,)) for name, at in (elements or {}).items()}
    contours = shaped({name: (disc(*circle),) for name, circle in circles.items()})
    return Drawing(contours, zones(*shaded), marks)


def zones(*names):
    return frozenset(map(frozenset, names))


def diagram(drawn, shaded=(), **spiders):
    """A spider whose name starts with an underscore is unnamed."""
    return Diagram(
        tuple(sorted(set(drawn) - {" "})),
        zones(*drawn.split()),
        zones(*shaded),
        spiders=tuple(Spider(name, zones(*feet), name[0] != "_") for name, feet in spiders.items()),
    )
