"""Figures of a layout file. Each function yields a figure's name with one observation of it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from quality.cases import Claim, Json, Zone
from quality.following import of_viewing
from tests.helpers.oracle import filled, is_margin, touching

Observations = Iterator[tuple[str, float]]
Shapes = Mapping[str, Geometry]

# As shares of the panel's diagonal:
_VISIBLE = 0.0015  # the radius of the least face that shows between two lines
_BESIDE = 0.003  # lines that are nearer than this read as one
_JOURNEY = 0.02  # a shorter move may be as abrupt as it likes

_GLANCE = 0.125  # seconds


def zone_at(shapes: Shapes, point: Sequence[float]) -> Zone:
    return frozenset(name for name, shape in shapes.items() if shapely.contains_xy(shape, *point))


def _shapes(panel: Json, only: Collection[str] | None = None) -> Shapes:
    return {n: filled(rings) for n, rings in panel["contours"].items() if only is None or n in only}


def _diagonal(shapes: Shapes) -> float:
    left, top, right, bottom = shapely.total_bounds([*shapes.values(), None])
    return float(np.hypot(right - left, bottom - top))


def _faces(shapes: Shapes, least: float) -> dict[Zone, list[Geometry]]:
    """The pieces of each zone that have room for a disc of this radius."""
    lines = shapely.union_all([shape.boundary for shape in shapes.values()])
    faces: dict[Zone, list[Geometry]] = {}
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(lines))):
        core = face.buffer(-least)
        if not core.is_empty and (zone := zone_at(shapes, core.point_on_surface().coords[0])):
            faces.setdefault(zone, []).append(face)
    return faces


def _untangled(panel: Json, sets: Collection[str]) -> bool:
    return all(shapely.LinearRing(ring).is_simple for n in sets for ring in panel["contours"][n])


def of_panel(panel: Json, claim: Claim) -> Observations:
    shapes = _shapes(panel)
    faces = _faces(shapes, _VISIBLE * _diagonal(shapes))
    shaded, extra = set(map(frozenset, panel["shaded"])), faces.keys() - claim.zones
    margins = {zone for zone in extra - shaded if claim.homes and is_margin(zone, claim.zones)}
    homes = {name: zone_at(shapes, mark["at"]) for name, mark in panel["elements"].items()}
    habitats = {n: {zone_at(shapes, f) for f in s["feet"]} for n, s in panel["spiders"].items()}
    truthful = (
        claim.zones <= faces.keys()
        and extra <= shaded | margins
        and shaded & {*claim.zones, frozenset()} == claim.shaded
        and (homes, habitats) == (claim.homes, claim.habitats)
        and _untangled(panel, shapes)
    )
    whole = truthful and extra == margins and all(len(r) == 1 for r in panel["contours"].values())
    yield from {"truthful": truthful, "whole": whole, "exact": whole and not extra}.items()
    yield from (("roundness", 4 * np.pi * s.area / s.length**2) for s in shapes.values() if s.area)
    yield from (("split_zones", len(faces[zone]) > 1) for zone in claim.zones & faces.keys())
    lines = [shape.boundary for shape in shapes.values() if shape.area]
    bands = [line.buffer(_BESIDE * _diagonal(shapes)) for line in lines]
    for k, line in enumerate(lines):
        yield (
            "doubled",
            (line & shapely.union_all([*bands[:k], *bands[k + 1 :]])).length / line.length,
        )
    areas = {zone: sum(face.area for face in pieces) for zone, pieces in faces.items()}
    shares = {zone: area / sum(areas.values()) for zone, area in areas.items()}
    if claim.homes:
        yield "empty", sum(shares[zone] for zone in extra)
        yield "touching", touching(panel) / len(claim.homes)
    if total := sum(claim.counts.values()):
        errors = (shares.get(z, 0) - claim.counts.get(z, 0) / total for z in extra | claim.zones)
        yield "area_error", max(map(abs, errors))


def of_transition(
    panels: Sequence[Json], before: Claim, after: Claim, seconds: float
) -> Observations:
    """From one panel in a key frame, in the frames between, and in the next key frame."""
    first, last = panels[0], panels[-1]
    if not (kept := first["contours"].keys() & last["contours"].keys()):
        return
    shapes = [_shapes(panel, kept) for panel in panels]
    diagonal = max(_diagonal(_shapes(first)), _diagonal(_shapes(last)))
    # A panel that slides along its formula has not drifted.
    slide = np.subtract(*(np.reshape(p.get("box", [0] * 4), (2, 2)).mean(0) for p in (last, first)))
    for name in sorted(kept):
        old, new = shapely.transform(shapes[0][name], lambda xy: xy + slide), shapes[-1][name]
        figure = "drift_minor" if before.zones == after.zones else "drift"
        yield figure, 1 - (old & new).area / (old | new).area

    staying = sorted(first["elements"].keys() & last["elements"].keys())
    bystanders = {n: before.homes[n] for n in staying if before.homes.get(n) == after.homes.get(n)}
    for name in bystanders:
        move = np.subtract(last["elements"][name]["at"], first["elements"][name]["at"]) - slide
        yield "bystander_move", np.hypot(*move) / diagonal

    if not all(kept <= p["contours"].keys() and {*staying} <= p["elements"].keys() for p in panels):
        yield "clean", False
        return
    ends = {zone for end in (shapes[0], shapes[-1]) for zone in _faces(end, 0)}
    clean = all(
        _untangled(panel, kept)
        and all(zone_at(now, panel["elements"][n]["at"]) == z & kept for n, z in bystanders.items())
        and all(
            zone in ends or (before.homes and is_margin(zone, ends))
            for zone in _faces(now, _VISIBLE * diagonal)
        )
        for panel, now in zip(panels[1:-1], shapes[1:-1], strict=True)
    )
    yield "clean", clean
    tracks = {
        "jerk": [[now[name].boundary for now in shapes] for name in kept],
        "element_jerk": [shapely.points([p["elements"][n]["at"] for p in panels]) for n in staying],
    }
    for figure, things in tracks.items():
        moves = (shapely.hausdorff_distance(track[:-1], track[1:]) for track in things)
        if jerks := [m.max() / m.sum() for m in moves if m.sum() > _JOURNEY * diagonal]:
            yield figure, min(max(jerks) * (len(panels) - 1) * _GLANCE / seconds, 1)


def of_layout(
    frames: Sequence[Json], claims: Sequence[Sequence[Claim]], seconds: Sequence[float], em: float
) -> Observations:
    keys = [index for index, frame in enumerate(frames) if not frame["t"]]
    if [len(frames[key]["panels"]) for key in keys] != list(map(len, claims)):
        yield "truthful", False
        return
    claimed: dict[int, dict[str, Claim]] = {key: {} for key in keys}
    for key, row in zip(keys, claims, strict=True):
        for panel, claim in zip(frames[key]["panels"], row, strict=True):
            claimed[key][panel["id"]] = claim
            yield from of_panel(panel, claim)
    for (start, end), time in zip(pairwise(keys), seconds, strict=True):
        for name in sorted(claimed[start].keys() & claimed[end].keys()):
            panels = [p for f in frames[start : end + 1] for p in f["panels"] if p["id"] == name]
            yield from of_transition(panels, claimed[start][name], claimed[end][name], time)
            yield from of_viewing(panels, claimed[start][name], claimed[end][name], em)
