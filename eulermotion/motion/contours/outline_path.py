"""One contour on its way from one shape to another, heedless of the rest."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.assignment import best_pairs
from eulermotion.geometry.fourier import (
    ELLIPSE,
    Coefficients,
    in_phase,
    outlines_of,
    ring_of,
    with_terms,
)
from eulermotion.geometry.rings import rings_of
from eulermotion.model.contours import Contour, Curve
from eulermotion.motion.contours.correspondence import correspond

SPECK = 1e-5  # of the square of the contour's extent: a ring with less area is not drawn
SEED = 1e-4  # the scale from which a new piece or hole of a set grows
# A bulge is this many times as wide as it is high, and spans at least this share of its ring.
# Wider is smoother, and disturbs more zones.
BULGE_WIDTH = 2.5
LEAST_BULGE = 0.05
BULGE_TIME = 0.45  # the share of the move in which a bulge swells, and again subsides
# Leaning is spread over this share of a ring and of the move. More is smoother but fits less.
LEAN_WIDTH = 0.025
LEAN_TIME = 0.25
LEAN_POINTS = 80  # at which the way to lean is measured


def paced(share: float, lead: int) -> float:
    """The share of its way that a contour has gone, if it is early by `lead`, or late."""
    for _ in range(abs(lead)):
        share += math.copysign(share * (1 - share), lead)
    return share


@dataclass
class _RingPath:
    depth: int  # an outline is at 0, its holes at 1, islands in those at 2, and so on
    start: Ring
    end: Ring
    # The offsets of the points, by when they peak and how long they take to swell.
    bulges: dict[tuple[float, float], Floats] = field(default_factory=dict)

    def bulge(self, peak: float, swell: float, offsets: Floats) -> None:
        self.bulges[peak, swell] = self.bulges.get((peak, swell), 0) + offsets

    def at(self, share: float, lead: int) -> Ring:
        ring = self.start + (self.end - self.start) * paced(share, lead)
        for (peak, swell), offsets in self.bulges.items():
            away = abs(share - peak) / min(swell, peak if share < peak else 1 - peak)
            if away < 1:
                ring += offsets * math.cos(away * math.pi / 2) ** 2
        return ring


class OutlinePath:
    """Each point of each ring goes straight to its match, but for any bulges.

    Until it bulges, an ellipse stays an ellipse, and a convex ring stays convex.
    """

    def __init__(self, old: Contour, new: Contour) -> None:
        self.lead = 0
        self._speck = SPECK * np.ptp(np.concatenate(new), axis=0).max() ** 2
        self._ellipses = None
        if (one := _ellipse(old)) is not None and (other := _ellipse(new)) is not None:
            self._ellipses = np.array([one, other])
            start, end = map(ring_of, outlines_of(self._ellipses, max(len(old[0]), len(new[0]))))
            self._paths = [_RingPath(0, start, end)]
            return
        was, now = _by_depth(old), _by_depth(new)
        self._paths = [
            _RingPath(depth, *pair)
            for depth in range(max(*was, *now) + 1)
            for pair in _paired(was.get(depth, []), now.get(depth, []), depth, old, new)
        ]

    def at(self, share: float) -> Contour:
        """Simple rings: where pieces meet they are merged, and a loop is cut loose."""
        rings = [path.at(share, self.lead) for path in self._paths]
        if self._ellipses is not None and not self._paths[0].bulges:
            done = paced(share, self.lead)
            return Contour(rings, Curve(np.array([1 - done, done]) @ self._ellipses))
        if len(rings) == 1 and shapely.linearrings(rings[0]).is_simple:
            return Contour(rings)
        area = shapely.Polygon()
        for path, ring in zip(self._paths, rings, strict=True):
            piece = shapely.make_valid(
                shapely.Polygon(ring), method="structure", keep_collapsed=False
            )
            area = area.difference(piece) if path.depth % 2 else area.union(piece)
        seen = tuple(ring for ring in rings_of(area) if shapely.Polygon(ring).area > self._speck)
        speck = shapely.MultiPoint(rings[0]).convex_hull.buffer(self._speck**0.5)
        return Contour(seen or rings_of(speck))

    def make_way(self, share: float, place: Floats, lack: float, wrong_side: bool) -> None:
        """Bulge by `lack` around that time: away from a place, or over it if on the wrong side."""
        point = shapely.Point(place)
        lines = [shapely.LinearRing(path.at(share, self.lead)) for path in self._paths]
        line, path = min(zip(lines, self._paths, strict=True), key=lambda p: p[0].distance(point))
        along = line.project(point)
        away = np.array(line.interpolate(along).coords[0]) - place
        away *= (-lack if wrong_side else lack) / (np.hypot(*away) + 1e-12)
        ring = path.at(share, self.lead)
        steps = np.linalg.norm(np.diff(ring, axis=0, prepend=ring[:1]), axis=1)
        chords = np.sin((np.cumsum(steps) - along) * np.pi / line.length) * line.length / np.pi
        width = max(BULGE_WIDTH * lack, LEAST_BULGE * line.length)
        path.bulge(share, BULGE_TIME, np.exp(-((chords / width) ** 2) / 2)[:, None] * away)

    def lean(self, targets: Mapping[float, Sequence[Ring]], gain: float) -> None:
        """Move a share of the way to other outlines at some moments, smoothly in space and time."""
        walls = {
            share: shapely.multilinestrings([shapely.linearrings(ring) for ring in rings])
            for share, rings in targets.items()
        }
        for path in self._paths:
            count = len(path.start)
            some = np.arange(0, count, 1 + count // LEAN_POINTS)
            blur = np.exp(-2 * (np.pi * LEAN_WIDTH * np.arange(count // 2 + 1)) ** 2)
            for share, points in [(share, path.at(share, self.lead)[some]) for share in walls]:
                lines = shapely.shortest_line(walls[share], shapely.points(points))
                gaps = shapely.get_coordinates(lines)[::2] - points
                every = [np.interp(np.arange(count), some, gap, period=count) for gap in gaps.T]
                path.bulge(
                    share, LEAN_TIME, gain * np.fft.irfft(np.fft.rfft(every) * blur, count).T
                )


def _ellipse(contour: Contour) -> Coefficients | None:
    """As a stretch of the unit circle with no turn, since a blend of two such never collapses."""
    if not (isinstance(contour.shape, Curve) and contour.kind == "ellipse"):
        return None
    series = in_phase(with_terms(contour.shape.series, ELLIPSE), np.array([0, 1 + 0j]))
    return series if abs(series[1]) > abs(series[2]) else None


def _by_depth(rings: Sequence[Ring]) -> dict[int, list[Ring]]:
    if len(rings) == 1:
        return {0: list(rings)}
    areas = [shapely.Polygon(ring) for ring in rings]
    levels: dict[int, list[Ring]] = {}
    for ring, area in zip(rings, areas, strict=True):
        inner = area.point_on_surface()
        depth = sum(other.area > area.area and other.contains(inner) for other in areas)
        levels.setdefault(depth, []).append(ring)
    return levels


def _paired(
    was: Sequence[Ring], now: Sequence[Ring], depth: int, old: Sequence[Ring], new: Sequence[Ring]
) -> list[tuple[Ring, Ring]]:
    """Rings of one depth, matched by place and size. One without a match shrinks to a point."""

    def corners(rings: Sequence[Ring]) -> Ring:
        return np.array([[*ring.min(axis=0), *ring.max(axis=0)] for ring in rings]).reshape(-1, 4)

    pairs = best_pairs(-((corners(was)[:, None] - corners(now)[None]) ** 2).sum(axis=2))
    left, taken = {i for i, _ in pairs}, {j for _, j in pairs}
    return [
        *(correspond(was[i], now[j]) for i, j in pairs),
        *((ring, _seed(ring, depth, new)) for i, ring in enumerate(was) if i not in left),
        *((_seed(ring, depth, old), ring) for j, ring in enumerate(now) if j not in taken),
    ]


def _seed(ring: Ring, depth: int, others: Sequence[Ring]) -> Ring:
    """A hole closes on its middle; a piece returns to the nearest point of the rest of its set."""
    centre = ring.mean(axis=0)
    points = np.concatenate(others)
    target = centre if depth else points[np.argmin(((points - centre) ** 2).sum(axis=1))]
    return target + (ring - centre) * SEED
