"""When each edge travels, and how far it gives way, so that no moment is false.

Each edge follows a quadratic spline with two values: the share of its journey that it has made, and
its distance from there. A spline stays among its control points, so only those need be sound.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.motion.boxes.faults import DOUBLED, FALSE, SHUT, STRAYED

EVEN = np.array([0, 1, 3, 5, 7, 8]) / 8  # the control points of a steady journey
MOMENTS = np.linspace(0, 1, 27)[1:-1]  # at which a timing is tried
_CHECKED = np.linspace(0, 1, 261)[1:-1]  # and at which the best of each round is
_GRAZE = 0.03  # of a label group's area: so much of it over a line calls for no search

_EARLY = np.array([[0, 0.2, 0.55, 0.85, 1, 1], [0, 0.3, 0.75, 1, 1, 1], [0, 0.5, 1, 1, 1, 1]])
_LATE = 1 - _EARLY[:, ::-1]
_PACES = np.array([EVEN, *_EARLY, *_LATE])
# Lengths are in hundredths of the diagonal.
_PUSHES = 0.3, 20.0  # the least and the most by which an edge is moved in one try
_PUSH_TIMES = 0.15, 0.6  # and the shares of the move over which that is spread
_NUDGE = 0.05  # for measuring slopes
# Costs, for the whole of the move:
_FALSE = 1.0  # of the square root of a false area
_SHUT = 10.0  # of a zone that has closed
_STRAYED, _HOP = 1.0, 0.2  # of labels outside their zone; and at most, as they can fade instead
_DOUBLED = 0.004  # of each square unit
_UNEVEN = 0.0012  # of an edge's speed, less that of an even journey
_SWERVE = 0.008  # of its distance from the straight way
_FLATTER, _FLATTEST = 3.0, 0.93  # of a rectangle less square than this share of what it is at rest
_HEAT = 0.01  # of the cost so far: a change for the worse by so much is often taken, at first
_CLOSED, _EMPTY = 0.6, 0.9  # how nearly shut a zone is when it holds no name, and no point
_NOTHING = 1e-4  # a smaller fault is rounding
_STARTS = 3
_TRIES, _ROUNDS = 300, 8  # another round is made only while something is wrong
_GAIN = 0.03  # and, unless something is false, while a round saves this share of the cost
_HINTED = 12  # tries for which one measurement of slopes serves


@dataclass(frozen=True, eq=False)
class Edges:
    """The sides of some rectangles, each array by rectangle and side."""

    starts: Floats
    ends: Floats
    splines: Ints

    def at(self, values: Floats) -> Floats:
        """By moment, rectangle and side, from the splines' values by kind, moment and spline."""
        done, aside = values[:, :, self.splines]
        return self.starts + (self.ends - self.starts) * done + aside


def weights(shares: Floats) -> Floats:
    """Of each control point, by share."""
    spans = len(EVEN) - 2
    span = np.minimum((shares * spans).astype(int), spans - 1)
    s, rows = shares * spans - span, np.arange(len(shares))
    first = (1 - s) ** 2 / np.where(span == 0, 1, 2)
    last = s**2 / np.where(span == spans - 1, 1, 2)
    found = np.zeros((len(shares), len(EVEN)))
    found[rows, span], found[rows, span + 1], found[rows, span + 2] = first, 1 - first - last, last
    return found


class Search:
    """Anneals the control points, which are indexed by kind of value, number and spline.

    A bundle is some splines that may change together. `faults` measures the rectangles of some
    moments, and `sound` says that no box falls apart or leaves the picture.
    """

    def __init__(
        self,
        edges: Edges,
        bundles: Sequence[Ints],
        faults: Callable[[Floats], Floats],
        sound: Callable[[Floats], bool],
    ) -> None:
        self._edges, self._bundles, self._faults, self._sound = edges, bundles, faults, sound
        self._moments, self._basis = MOMENTS, weights(MOMENTS)
        self._random = np.random.default_rng(0)
        splines = edges.splines.ravel()
        uses = np.bincount(splines)
        self._plain = np.array([EVEN, 0 * EVEN])[..., None].repeat(len(uses), axis=2)
        self._travel = np.bincount(splines, (edges.ends - edges.starts).ravel()) / uses
        outwards = np.bincount(splines, np.resize((-1, -1, 1, 1), len(splines)))
        self._growing, self._moving = self._travel * outwards > 0, abs(self._travel) > _NUDGE
        self._moving_bundles = [
            own for bundle in bundles if len(own := bundle[self._moving[bundle]])
        ]
        self._square = _squareness(np.array([edges.starts, edges.ends])).min(axis=0)
        self._floor = faults(np.array([edges.starts, edges.ends])).max(axis=0) + _NOTHING

    def best(self) -> Floats:
        """A false zone can be cut away afterwards. One that is shut calls for a fresh start."""
        found: list[tuple[int, float, int, Floats]] = []
        for start in range(_STARTS):
            controls = self._improved()
            shut = np.count_nonzero(self._measured(weights(_CHECKED) @ controls)[:, SHUT] > _EMPTY)
            found.append((int(shut), self._cost(controls), start, controls))
            if not shut:
                break
        return min(found)[-1]

    def _improved(self) -> Floats:
        best = self._plain
        self._checked(best)
        for _ in range(_ROUNDS if self._moving_bundles else 0):
            faults = self._measured(self._basis @ best)
            if not _untrue(faults).any() and (faults[:, STRAYED:] <= _GRAZE).all():
                break
            before = self._cost(best)
            best, least = self._calmed(*self._annealed(best, before))
            if self._checked(best) and least > (1 - _GAIN) * before:
                break
        return best

    def _checked(self, controls: Floats) -> bool:
        """Whether no zone is false or shut. The moment of a brief fault is tried from now on."""
        faults = self._measured(weights(_CHECKED) @ controls)
        bad = (faults[:, FALSE] > 0) | (faults[:, SHUT] > _CLOSED)
        for first, stop in np.flatnonzero(np.diff(bad, prepend=0, append=0)).reshape(-1, 2):
            if (stop - first) * _CHECKED[0] < 2 * MOMENTS[0]:
                self._moments = np.union1d(self._moments, _CHECKED[(first + stop - 1) // 2])
        self._basis = weights(self._moments)
        return not bad.any()

    def _annealed(self, best: Floats, least: float) -> tuple[Floats, float]:
        controls, cost = best, least
        for number, heat in enumerate(np.linspace(_HEAT, 0, _TRIES)):
            if number % _HINTED == 0:
                share, slopes = self._slopes(controls)
            pushing = slopes.any() and number % 2
            tried = self._pushed(controls, share, slopes) if pushing else self._paced(controls)
            own = self._cost(tried)
            if own < cost * (1 + heat * self._random.exponential()):
                controls, cost = tried, own
            if own < least:
                best, least = tried, own
        return best, least

    def _calmed(self, best: Floats, least: float) -> tuple[Floats, float]:
        """Take back what has turned out to be needless."""
        for bundle, kept in product(self._bundles, (0, 0.7)):
            plain = self._plain[..., bundle]
            if (best[..., bundle] != plain).any():
                tried = best.copy()
                tried[..., bundle] = plain + kept * (best[..., bundle] - plain)
                if (own := self._cost(tried)) < least:
                    best, least = tried, own
        return best, least

    def _measured(self, values: Floats) -> Floats:
        return np.maximum(self._faults(self._edges.at(values)) - self._floor, 0)

    def _wrong(self, values: Floats) -> Floats:
        """By moment."""
        faults = self._measured(values)
        return _untrue(faults) + _STRAYED * faults[:, STRAYED:].sum(axis=1)

    def _cost(self, controls: Floats) -> float:
        if not self._sound(self._edges.at(controls)):
            return np.inf
        boxes = self._edges.at(self._basis @ controls)
        faults = np.maximum(self._faults(boxes) - self._floor, 0)
        flatter = (_FLATTEST - _squareness(boxes).min(axis=0) / self._square).clip(0)
        hops = _HOP * np.tanh(_STRAYED / _HOP * np.sqrt(faults[:, STRAYED:]).mean(axis=0)).sum()
        late, aside = controls - self._plain
        speeds = np.diff(late * self._travel + aside, axis=0) / np.diff(EVEN)[:, None]
        effort = _UNEVEN * abs(speeds).max(axis=0).sum() + _SWERVE * abs(aside).max(axis=0).sum()
        effort += _FLATTER * flatter.sum()
        return float((_untrue(faults) + _DOUBLED * faults[:, DOUBLED]).mean() + hops + effort)

    def _slopes(self, controls: Floats) -> tuple[float, Floats]:
        """A moment at which something is wrong, and how that changes as each spline is moved."""
        values, count = self._basis @ controls, len(self._travel)
        moment = (self._wrong(values) * self._random.random(len(self._moments)) ** 2).argmax()
        nudged = values[:, [moment]].repeat(2 * count, axis=1)
        nudged[1] += np.kron([[_NUDGE], [-_NUDGE]], np.eye(count))
        forth, back = self._wrong(nudged).reshape(2, count)
        return self._moments[moment], np.where(abs(forth - back) > _NOTHING, forth - back, 0)

    def _pushed(self, controls: Floats, share: float, slopes: Floats) -> Floats:
        """Downhill around that moment: by a change of pace, or else by leaving the way."""
        random, tried = self._random, controls.copy()
        odds = np.sqrt(abs(slopes)) * random.random(len(slopes))
        splines = np.flatnonzero(odds >= odds.max() * min(2 * random.random(), 1))
        size, spread = np.exp(random.uniform(*np.log([_PUSHES, _PUSH_TIMES]).T))
        swell = np.exp(-(((EVEN - share) / spread) ** 2)) * (EVEN % 1 > 0)
        pushes = -size * swell[:, None] * np.sign(slopes[splines])
        paced = self._moving[splines] & (random.random() < 0.7)
        tried[1][:, splines[~paced]] += pushes[:, ~paced]
        own = splines[paced]
        tried[0][:, own] = np.sort((tried[0][:, own] + pushes[:, paced] / self._travel[own]), 0)
        tried[0] = tried[0].clip(0, 1)
        return tried

    def _paced(self, controls: Floats) -> Floats:
        """Some splines swerve, change pace, keep pace with another, or shrink before they grow."""
        tried = controls.copy()
        done = tried[0].T
        kind, which, choice = self._random.random(3).tolist()
        moving = self._moving_bundles[int(which * len(self._moving_bundles))]
        if kind < 0.15:
            bundle = self._bundles[int(which * len(self._bundles))]
            size = np.exp(self._random.uniform(*np.log(_PUSHES))) * (1 if choice < 0.5 else -1)
            tried[1][:, bundle] += size * np.sin(np.pi * EVEN[:, None]).round(3)
        elif kind < 0.55:
            done[moving] = _PACES[int(choice * len(_PACES))]
        elif kind < 0.75:
            done[moving] = done[self._moving][int(choice * self._moving.sum())]
        else:
            pace = int(choice * len(_EARLY))
            done[moving] = np.where(self._growing[moving, None], _LATE[pace], _EARLY[pace])
        return tried


def _untrue(faults: Floats) -> Floats:
    return _FALSE * np.sqrt(faults[:, FALSE]) + _SHUT * faults[:, SHUT]


def _squareness(boxes: Floats) -> Floats:
    widths, heights = boxes[..., 2] - boxes[..., 0], boxes[..., 3] - boxes[..., 1]
    return (widths * heights + _NOTHING) / ((widths + heights) ** 2 + _NOTHING)
