"""Lines placed so that the zones' areas follow their counts, as far as the gaps allow."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from eulermotion.embedding.boxes.arrays import ACROSS, DOWN, Gaps, Work
from eulermotion.embedding.boxes.coordinates import Placement, gaps_of, placement
from eulermotion.embedding.boxes.search import Arrangement
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.model.zones import Zone

_STAYING = 2e-4  # the pull of the start, against the errors; more is steadier and less exact
_MARGINS = 0.7  # what their area counts for, as an error
_ITERATIONS = 150
_NARROW = Gaps(
    gutter=0.35, jog=0.8, across=0.2, down=0.2, name=0.1
)  # wider ones distort small zones


def proportional(
    found: Arrangement, targets: Mapping[Zone, float], start: Placement, least: Mapping[Zone, Point]
) -> Placement:
    """The zones that have a `least` size need not keep the room for their blocks."""
    shapes, firsts = found.task.shapes.copy(), found.task.first_shapes
    for block, zone in enumerate(found.zones):
        if zone in least:
            shapes[firsts[block] : firsts[block + 1], :2] = least[zone]
    gaps = _NARROW if len(least) == len(found.zones) else found.spec.gaps
    work = replace(found, task=found.task._replace(shapes=shapes)).measured(gaps)
    lines = (
        work.places[ACROSS, : found.state[ACROSS, -1] + 2],
        work.places[DOWN, : found.state[DOWN, -1] + 2],
    )
    for group, parts in zip(found.groups, found.edges, strict=True):
        places = np.reshape(start.rectangles[group[0]], (-1, 2, 2))
        for axis in (ACROSS, DOWN):
            lines[axis][parts[..., axis]] = places[..., axis]
    return placement(found, _fitted(found, work, targets, lines), work, stay=False)


def _fitted(
    found: Arrangement, work: Work, targets: Mapping[Zone, float], start: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """Constrained least squares, by SLSQP, from the lines' places at the `start`."""
    from scipy.optimize import minimize

    columns, rows = map(len, start)
    member = np.array([[group[0] in zone for group in found.groups] for zone in targets])
    cells = (found.cells() == member[:, :, None, None]).all(axis=1).astype(float)
    margins = found.cells().any(axis=0) & ~cells.any(axis=0)
    cells = np.concatenate([cells, [_MARGINS * margins]])
    unit = sum(targets.values()) ** 0.5
    wanted, home = np.array([*targets.values(), 0]) / unit**2, np.concatenate(start) / unit

    def energy(places: Floats) -> tuple[float, Floats]:
        widths, heights = np.diff(places[:columns]), np.diff(places[columns:])
        errors = cells @ heights @ widths - wanted
        slopes = errors @ (cells @ heights), errors @ (widths @ cells)
        gradient = np.concatenate([-np.diff(slope, prepend=0, append=0) for slope in slopes])
        away = places - home
        return errors @ errors + _STAYING * away @ away, 2 * (gradient + _STAYING * away)

    gaps = [
        (first + a, first + b, length / unit)
        for axis, first, count in ((ACROSS, 0, columns), (DOWN, columns, rows))
        for a, b, length in gaps_of(work, axis, count - 1)
    ]
    starts, ends, lengths = map(np.array, zip(*gaps, strict=True))
    matrix = np.eye(len(home))[ends] - np.eye(len(home))[starts]
    apart = {"type": "ineq", "fun": lambda x: matrix @ x - lengths, "jac": lambda _: matrix}
    options = {"maxiter": _ITERATIONS, "ftol": 1e-12}
    places = minimize(energy, home, jac=True, method="SLSQP", constraints=apart, options=options).x
    return places[:columns] * unit, places[columns:] * unit
