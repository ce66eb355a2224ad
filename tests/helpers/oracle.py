"""Reads a saved layout with nothing of the product's, by casting rays."""

import json
import tempfile
from functools import reduce
from pathlib import Path

import numpy as np
import shapely

import eulermotion


def saved(layout):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "layout.json")
        layout.save(path)
        return json.loads(path.read_text(encoding="utf-8"))


def panels(steps, **options):
    """The one panel of each step."""
    layout = eulermotion.lay_out({"steps": steps}, **options)
    return [frame["panels"][0] for frame in saved(layout)["frames"]]


def zones_step(text):
    """ "A AB" lists two zones."""
    return {"zones": [list(zone) for zone in text.split()]}


def inside(rings, points):
    x, y = np.asarray(points, float).reshape(-1, 2).T
    odd = np.zeros(len(x), bool)
    for ring in rings:
        for (x0, y0), (x1, y1) in zip(ring, [*ring[1:], ring[0]], strict=True):
            if y0 != y1:
                odd ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return odd


def filled(rings):
    """What lies inside an odd number of the rings."""
    parts = (
        shapely.make_valid(shapely.Polygon(r), method="structure") for r in rings if len(r) > 2
    )
    return reduce(shapely.symmetric_difference, parts, shapely.Polygon())


def zones_at(panel, points):
    names = list(panel["contours"])
    rows = np.array([inside(panel["contours"][name], points) for name in names], bool)
    rows = rows.reshape(len(names), len(points))
    kinds, which = np.unique(rows.T, axis=0, return_inverse=True)
    zones = [frozenset(n for n, bit in zip(names, kind, strict=True) if bit) for kind in kinds]
    return [zones[index] for index in which.ravel()]


def zone_areas(panel, samples=160):
    """The area of each zone that covers more than a few points of a grid."""
    if not panel["contours"]:
        return {}
    every = np.concatenate([ring for rings in panel["contours"].values() for ring in rings])
    x, y = np.linspace(every.min(axis=0), every.max(axis=0), samples).T
    found = zones_at(panel, np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2))
    cell = (x[1] - x[0]) * (y[1] - y[0])
    return {zone: found.count(zone) * cell for zone in set(found) if zone and found.count(zone) > 2}


def homes(step):
    members = {*step.get("elements", []), *(m for ms in step["sets"].values() for m in ms)}
    return {m: frozenset(n for n, ms in step["sets"].items() if m in ms) for m in members}


def is_margin(zone, wanted):
    """It invents no overlap, and takes no set out of one that contains it."""
    sets = set().union(*wanted)
    within = [(a, b) for a in zone for b in sets if all(b in z for z in wanted if a in z)]
    return (
        zone not in wanted and any(zone <= z for z in wanted) and all(b in zone for _, b in within)
    )


def under_stroke(panel, zone):
    areas = {
        name: reduce(shapely.symmetric_difference, map(shapely.Polygon, rings))
        for name, rings in panel["contours"].items()
    }
    others = shapely.union_all([area for name, area in areas.items() if name not in zone])
    face = shapely.intersection_all([areas[name] for name in zone]) - others
    left, top, right, bottom = shapely.total_bounds(list(areas.values()))
    return face.buffer(-0.0008 * np.hypot(right - left, bottom - top)).is_empty


def assert_truthful(step, panel, exact=True):
    elements = homes(step) if "sets" in step else {}
    wanted = set(elements.values() if "sets" in step else map(frozenset, step["zones"]))
    wanted.discard(frozenset())
    shown, shaded = set(zone_areas(panel)), set(map(frozenset, panel.get("shaded", [])))
    assert wanted <= shown
    margins = set(map(frozenset, panel.get("margins", [])))
    assert all(elements and is_margin(zone, wanted) for zone in margins)
    shown -= margins
    # The grid can hit a margin that is too thin to be seen, and so is not listed.
    shown -= {z for z in shown if elements and is_margin(z, wanted) and under_stroke(panel, z)}
    assert shown - wanted <= shaded
    assert shaded & wanted == set(map(frozenset, step.get("shaded", []))) & wanted
    drawn = panel.get("elements", {})
    places = [mark["at"] for mark in drawn.values()]
    assert dict(zip(drawn, zones_at(panel, places), strict=True)) == elements
    assert all(shapely.LinearRing(r).is_simple for rs in panel["contours"].values() for r in rs)
    if exact:
        assert shown == wanted
        assert all(len(rings) == 1 for rings in panel["contours"].values())


def shape(panel, name):
    return shapely.Polygon(panel["contours"][name][0])


def roundness(panel, name):
    return 4 * np.pi * shape(panel, name).area / shape(panel, name).length ** 2


def drift(before, after):
    """The mean share of each kept set that does not lie over its old self."""
    pairs = [
        (shape(before, n), shape(after, n))
        for n in before["contours"].keys() & after["contours"].keys()
    ]
    return np.mean([1 - (a & b).area / (a | b).area for a, b in pairs])


def touching(panel):
    """How many pairs of a label and a contour, or of two labels, touch."""
    marks = [(np.array(m["at"]), np.array(m["size"]) / 2) for m in panel["elements"].values()]
    boxes = [shapely.box(*(at - half), *(at + half)) for at, half in marks if half.any()]
    lines = [shapely.LinearRing(ring) for rings in panel["contours"].values() for ring in rings]
    return sum(box.intersects(other) for k, box in enumerate(boxes) for other in boxes[:k] + lines)
