"""One attempt to fit smooth curves to a problem."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from eulermotion.embedding.areas import make_pieces
from eulermotion.embedding.brief import Coefficients
from eulermotion.embedding.curves import ELLIPSE, FREE, basis, frequencies, outlines_of, with_terms
from eulermotion.embedding.descent import MEMORY, descend
from eulermotion.embedding.distances import Array, make_distances, signed_distances
from eulermotion.embedding.energy import Shapes, Weights, Work, evaluate
from eulermotion.embedding.problem import Problem

_BENDING = 0.06  # against lumps; more keeps curves nearer to ellipses
_SURVEY_POINTS = 1200


@dataclass(frozen=True, eq=False)
class Home:
    """Where the mental map wants the curves and the items, and how much."""

    curves: Coefficients
    curve_pull: Array
    spots: Coefficients
    item_pull: Array


@dataclass(frozen=True, eq=False)
class Survey:
    """Points spread over and round some curves, with their signed distances to each."""

    points: Coefficients
    signed: Array  # by curve and point
    inside: Array
    cell: float  # the area that each point stands for


def survey(curves: Coefficients, border: float = 0.1, count: int = _SURVEY_POINTS) -> Survey:
    outline = outlines_of(curves, vertices_for(curves.shape[1]))
    low = complex(outline.real.min() - border, outline.imag.min() - border)
    span = complex(outline.real.max() + border, outline.imag.max() + border) - low
    unit = _even_points(count)
    points = low + unit.real * span.real + 1j * unit.imag * span.imag
    return Survey(points, *signed_distances(outline, points), span.real * span.imag / count)


@cache
def _even_points(count: int) -> Coefficients:
    index = np.arange(count) + 0.5
    return index / count + 1j * (index * (np.sqrt(5) - 1) / 2 % 1)


def vertices_for(terms: int) -> int:
    return 32 if terms <= ELLIPSE else 48 if terms <= FREE else 80


def weights_for(problem: Problem, firmness: float) -> Weights:
    """`firmness` scales truth against beauty: low to explore, high to finish."""
    zones, curves, brief = len(problem.masks) - 1, len(problem.groups), problem.brief
    labelled = len(brief.things) > 0
    areas = 60.0 * firmness if brief.proportional else 0.0
    gravity = 0.25 + 0.05 * curves
    return Weights(
        margin=float(np.clip(0.3 / np.sqrt(zones), 0.05, 0.11)),
        unwanted=1.5 * firmness,
        crossing=0.25,
        fit=(0.1 if labelled else 0.3) * firmness,
        comfort=0.12 if zones < 8 else 0.12 * (8 / zones) ** 0.5,
        too_small=areas or 0.3,
        too_large=areas or 0.05,
        total_area=areas or 2.0,
        gravity_x=gravity / brief.aspect,
        gravity_y=gravity * brief.aspect,
        slack=0.02,
    )


@dataclass(frozen=True, eq=False)
class Fit:
    problem: Problem
    curves: Coefficients  # by curve and term
    spots: Coefficients  # by item
    home: Home | None = None

    @classmethod
    def of(cls, problem: Problem, curves: Coefficients) -> "Fit":
        """These curves, with every item at the best place that they offer."""
        count = len(problem.keys)
        return cls(problem, curves, np.zeros(count, complex)).seated(np.ones(count, bool))

    def relaxed(
        self, terms: int | Array, firmness: float, evaluations: int, tolerance: float = 1e-3
    ) -> "Fit":
        """Descend with each curve held to a number of terms; with none, it stays as it is."""
        allowed = np.broadcast_to(terms, len(self.curves))[:, None]
        width = max(int(allowed.max()), self.home.curves.shape[1] if self.home else 0)
        width = max(width, self.curves.shape[1] if allowed.min() == 0 else 0)
        free = np.arange(width) < allowed
        curves = with_terms(self.curves, width) * (free | (allowed == 0))
        values = np.concatenate([curves.ravel(), self.spots]).view(np.float64)
        ease = free / (1 + 0.03 * (frequencies(width) * (frequencies(width) - 1)) ** 1.5)
        freedom = np.repeat(np.concatenate([ease.ravel(), np.ones(len(self.spots))]), 2)
        rows = np.zeros((2 * MEMORY + 6, max(len(values), MEMORY)))
        if len(values) < MEMORY:
            values, freedom = (np.pad(a, (0, MEMORY - len(a))) for a in (values, freedom))
        descend(values, freedom, *self._arguments(width, firmness), rows, evaluations, tolerance)
        found = values.view(np.complex128)
        spots = found[curves.size : curves.size + len(self.spots)]
        curves = found[: curves.size].reshape(curves.shape)
        return replace(
            self, curves=curves if allowed.min() == 0 else curves[:, : allowed.max()], spots=spots
        )

    def _arguments(self, terms: int, firmness: float) -> tuple:
        problem, count = self.problem, len(self.curves)
        size = vertices_for(terms)
        home = self.home or Home(
            self.curves, np.zeros(count), self.spots, np.zeros(len(self.spots))
        )
        anchors = np.concatenate([with_terms(home.curves, terms).ravel(), home.spots])
        shapes = Shapes(
            *_tables(terms, size), anchors.view(np.float64), home.curve_pull, home.item_pull
        )
        points = count * size + len(problem.items.probe_x)
        x, y, gx, gy = np.zeros((4, points))
        pieces = make_pieces(count * size, len(problem.masks))
        work = Work(x, y, gx, gy, make_distances(count, points), pieces, np.zeros(5))
        return shapes, problem.rules, problem.items, weights_for(problem, firmness), work

    @cached_property
    def _work(self) -> Work:
        terms = max(self.curves.shape[1], self.home.curves.shape[1] if self.home else 0)
        values = np.concatenate([with_terms(self.curves, terms).ravel(), self.spots]).view(
            np.float64
        )
        arguments = self._arguments(terms, 1.0)
        evaluate(values, *arguments, np.zeros(len(values)))
        return arguments[-1]

    @property
    def energy(self) -> float:
        return float(self._work.parts.sum())

    @property
    def strain(self) -> float:
        """The part of the energy that comes from leaving home."""
        return float(self._work.parts[4])

    @property
    def areas(self) -> Array:
        return self._work.pieces.area[:-1]

    @property
    def unwanted(self) -> float:
        """The share of the diagram's area that lies in zones that do not exist."""
        return float(abs(self._work.pieces.area[-1] / self._work.pieces.area[0]))

    @cached_property
    def clearance(self) -> Array:
        """For each item, its room over the least that it needs; negative if out of its zone."""
        items = self.problem.items
        signed = self._work.table.signed[:, -len(items.probe_x) :]
        room = _room(signed, items.zone[items.probe_item]).min(axis=0)
        least = np.full(len(items.zone), np.inf)
        np.minimum.at(least, items.probe_item, room)
        return least / items.least

    @property
    def missing(self) -> int:
        """How many zones are absent or too thin."""
        return int((self.clearance[self.problem.witness] < 0.45).sum())

    def seated(self, which: Array) -> "Fit":
        """Put some items at the best places that their zones offer now."""
        if not which.any():
            return self
        items, spots = self.problem.items, self.spots.copy()
        field = survey(self.curves, 0.1 if items.zone.all() else 0.4)
        for zone in np.unique(items.zone[which]):
            room = _room(field.signed, zone)
            lack = np.sqrt((np.minimum(room, 0) ** 2).sum(axis=0))
            depth = np.where(lack > 0, -lack, room.min(axis=0))
            here = items.zone == zone
            spots[here & which & self.problem.witness] = field.points[depth.argmax()]
            boxes = here & ~self.problem.witness
            if (boxes & which).any():
                _seat_boxes(
                    field.points, depth, items.box, spots, boxes & ~which, boxes & which, bool(zone)
                )
        return replace(self, spots=spots)


def _seat_boxes(
    points: Coefficients,
    depth: Array,
    box: Array,
    spots: Coefficients,
    placed: Array,
    waiting: Array,
    bounded: bool,
) -> None:
    best = np.argsort(-depth, kind="stable")[: max(int((depth > 0).sum()), 12)]
    points, depth = points[best], depth[best]
    free = np.full(len(points), np.inf)
    for item in [*np.flatnonzero(placed), *np.flatnonzero(waiting)]:
        width, height = box[item]
        if waiting[item]:
            fits = np.minimum(depth / np.sqrt(width * height), free)
            spots[item] = points[
                (fits if bounded else np.minimum(fits, 1.2) - 0.1 * abs(points)).argmax()
            ]
            # A nudge parts boxes that had to share a point.
            spots[item] += 1e-3 * np.exp(1j * item)
        away = points - spots[item]
        free = np.minimum(free, np.maximum(abs(away.real) / width, abs(away.imag) / height) / 2)


def _room(signed: Array, zones: Array) -> Array:
    """Distances to each curve, positive on the side that the zone is on."""
    inside = (zones >> np.arange(len(signed))[:, None]) & 1
    return signed * (1 - 2 * inside)


@cache
def _tables(terms: int, size: int) -> tuple[Array, Array, Array]:
    waves, k = basis(terms, size), frequencies(terms)
    excess = (k * (k - 1)).astype(float)  # the isoperimetric deficit that each term brings
    return waves.real.copy(), waves.imag.copy(), excess * (0.7 + _BENDING * excess)
