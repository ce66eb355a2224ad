"""One step after another as smooth curves: circles and ellipses where they will do."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from math import pi, sqrt
from typing import TypeVar

from eulermotion.embedding.curves.fourier import ELLIPSE, terms_of
from eulermotion.embedding.embedder import embed, last_resort, refitted, smoothly
from eulermotion.embedding.search.warm_start import force_of
from eulermotion.embedding.spec import Embedding, EmbeddingSpec
from eulermotion.embedding.stretching import squeezed_spec, stretch_for, stretched
from eulermotion.labels.elements import frame_for
from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.lists import ListPlanner, as_embedded, with_lists
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.refining import refined
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

Key = TypeVar("Key")
Value = TypeVar("Value")

_DRAFT_EFFORT = 0.35
_COMPACT = 0.42  # times the root of its area: half the height of the most compact drawing
_PRESSED = 0.92  # of a drawing's height; nearer to 1, each step outgrows the one before a little
_WINDING = 0.45, 0.65  # curves wind if one is less round than this, or if their mean is
_TURNS = 3  # of fitting curves to lists and lists to curves; more give a little larger text
_FIRMER = 2.0  # in each turn after which the lists do not fit
_GROWTH, _GROWTHS = 1.03, 8  # of the whole, if they still do not; and how often
# When scattered labels do not fit:
_MORE_ROOM = 1.12  # times as wide and as high, in each try
_LOOSENED = 0.2  # of the stability, in the last try; keeping still is not worth a name
_REMEMBERED = 300  # of the sets and elements that have left
# Contours stay as they are while every zone needs between these shares of what it was made for.
_ROOM_KEPT = (0.7, 1.1)


class _Winding(Exception):
    pass


class CurvePlanner:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._fresh: dict[tuple, Embedding] = {}
        self._half_height = 0.0  # of the picture that the panel has needed so far
        self._stretch, self._effort, self._may_wind = 1.0, 1.0, True

    def begin(self, steps: Sequence[StepSpec]) -> None:
        """Before the steps of one panel."""
        most, aspect = (
            max(sum(step.spec.target_areas.values()) for step in steps),
            steps[0].spec.aspect,
        )
        labelled = any(mark.lines for step in steps for mark in step.marks.values())
        free = not any(step.diagram.pins or step.diagram.drawing for step in steps)
        listed = any(step.lists for step in steps)
        self._stretch = stretch_for(most, aspect, listed) if labelled and free else 1.0
        self._half_height = _COMPACT * sqrt(most)
        if listed:  # in a smaller picture they would be no larger
            self._half_height = max(self._half_height, _PRESSED * frame_for(aspect)[1] / 2)

    def drawn(
        self, step: StepSpec, last: StepLayout | None, effort: float, may_wind: bool
    ) -> StepLayout | None:
        if last and (kept := self._within_old_contours(step, last)):
            return kept
        self._half_height = max(self._half_height, _half_height(last) if last else 0)
        self._effort, self._may_wind = _DRAFT_EFFORT if self.settings.draft else effort, may_wind
        try:
            drawn = (self._round_lists if step.lists else self._round_labels)(step, last)
        except _Winding:
            return None
        if not may_wind and (drawn.crowded or drawn.violations()):
            return None
        if drawn.violations():
            drawn = placed(step, last_resort(step.spec))
        return refined(drawn, last, self.settings)

    def _round_labels(self, step: StepSpec, last: StepLayout | None) -> StepLayout:
        """Where labels do not fit, their zones are enlarged; at the last, the whole drawing is."""
        spec, old = step.spec, last.embedding if last else None
        tries = [placed(step, self._embedding(spec, old), rigid=True)]
        fixed = step.diagram.pins or spec.proportional or not self.settings.stability
        for start, hold in () if fixed else ((tries[0].embedding, 1.0), (old, _LOOSENED)):
            # A welded drawing is slow to redo, but if it grows, the whole run's text shrinks.
            if tries[-1].crowded and (tries[-1].embedding.smooth or last):
                spec = _enlarged(spec, tries[-1])
                tries.append(placed(step, self._embedding(spec, start, hold), rigid=True))
        best = min(tries, key=lambda drawn: drawn.crowded)
        return placed(step, best.embedding) if best.crowded else best

    def _round_lists(self, step: StepSpec, last: StepLayout | None) -> StepLayout:
        """By turns, curves are fitted round the lists and lists are set out in the curves."""
        planner = ListPlanner(step, last, force_of(self.settings.stability))
        old = last.embedding if last and last.embedding.contours else None
        lists = planner.guessed(old) if old else planner.compact()
        found = self._embedding(planner.spec(lists), old and planner.anchored(old, lists))
        for turn in range(_TURNS + 1 if found.contours else 0):
            lists, fit = planner.within(found, as_embedded(lists, found), turn)
            found = with_lists(found, lists)
            if (
                turn == _TURNS
                or (fit and turn >= (_TURNS - 1 if not old else _bent(found)))
                or not found.smooth
            ):
                break
            before = old and stretched(planner.anchored(old, lists), 1 / self._stretch)
            spec, start = self._squeezed(planner.spec(lists)), stretched(found, 1 / self._stretch)
            if not (
                new := refitted(
                    spec,
                    start,
                    before,
                    self.settings.stability,
                    1 if fit else _FIRMER ** (turn + 1),
                )
            ):
                break
            found = _remembering(stretched(new, self._stretch), found)
        drawn = placed(step, with_lists(found, as_embedded(lists, found)), rigid=True)
        for _ in range(0 if step.diagram.pins or step.spec.proportional else _GROWTHS):
            if drawn.crowded and found.contours:
                found = with_lists(found, lists).moved((0, 0), _GROWTH)
                lists = planner.within(found, as_embedded(lists, found), 2 * _TURNS)[0]
                drawn = placed(step, with_lists(found, lists), rigid=True)
        return drawn

    def _within_old_contours(self, step: StepSpec, last: StepLayout) -> StepLayout | None:
        target_areas, embedding = step.spec.target_areas, last.embedding
        if (
            target_areas.keys() != last.target_areas.keys()
            or step.spec.proportional
            or last.step.spec.proportional
            or last.boxed
        ):
            return None
        shares = (room / last.target_areas[zone] for zone, room in target_areas.items())
        least, most = _ROOM_KEPT[0], float("inf") if step.lists else _ROOM_KEPT[1]
        if not embedding.by_hand and not all(least < share < most for share in shares):
            return None
        if step.lists and embedding.contours:
            planner = ListPlanner(step, last, force_of(self.settings.stability))
            embedding = with_lists(embedding, planner.within(embedding)[0])
        drawn = placed(step, embedding, rigid=True)
        if drawn.crowded > last.crowded or drawn.violations():
            return None
        drawn = refined(drawn, last, self.settings, rigid=True)
        return replace(drawn, target_areas=last.target_areas)

    def _squeezed(self, spec: EmbeddingSpec) -> EmbeddingSpec:
        return squeezed_spec(replace(spec, half_height=self._half_height), self._stretch)

    def _embedding(
        self, spec: EmbeddingSpec, old: Embedding | None, hold: float = 1.0
    ) -> Embedding:
        spec, seed, effort = self._squeezed(spec), self.settings.seed, self._effort
        key = tuple(spec.target_areas.items()), spec.items, spec.links, spec.margins is None
        if old is None and key in self._fresh:
            return self._fresh[key]
        start, stability = old and stretched(old, 1 / self._stretch), hold * self.settings.stability
        search = embed if self._may_wind else smoothly
        for share in (1.0, _LOOSENED) if old and not self._may_wind else (1.0,):
            new = search(spec, start, stability=share * stability, seed=seed, effort=effort)
            if new and (self._may_wind or not _winds(new)):
                break
        else:
            raise _Winding
        assert new
        new = stretched(new, self._stretch)
        return _remembering(new, old) if old else self._fresh.setdefault(key, new)


def _bent(embedding: Embedding) -> bool:
    return any(
        terms_of(embedding.curves[name]) > ELLIPSE
        for name in embedding.contours
        if name in embedding.curves
    )


def _winds(embedding: Embedding) -> bool:
    shares = [4 * pi * area.area / area.length**2 for area in embedding.regions.sets.values()] or [
        1
    ]
    return not embedding.by_hand and (
        min(shares) < _WINDING[0] or sum(shares) < _WINDING[1] * len(shares)
    )


def _enlarged(spec: EmbeddingSpec, drawn: StepLayout) -> EmbeddingSpec:
    """More room for each zone in which a label had to become a dot, and for the items there."""
    marks, homes = drawn.drawing.elements, drawn.step.diagram.elements
    tight = {
        homes[name] for name, mark in drawn.step.marks.items() if mark.size != marks[name].size
    }
    areas = {z: area * _MORE_ROOM ** (2 * (z in tight)) for z, area in spec.target_areas.items()}
    items = tuple(
        replace(item, size=(_MORE_ROOM * item.size[0], _MORE_ROOM * item.size[1]))
        if item.zone in tight
        else item
        for item in spec.items
    )
    return replace(spec, target_areas=areas, items=items)


def _half_height(drawn: StepLayout) -> float:
    """Of the picture, centred on the origin, that the drawing presses against."""
    left, top, right, bottom = drawn.drawing.bounds() or (0, 0, 0, 0)
    return _PRESSED * max(
        -left / drawn.step.spec.aspect, right / drawn.step.spec.aspect, -top, bottom
    )


def _remembering(new: Embedding, old: Embedding) -> Embedding:
    """Those that have left may return, and should find their places again."""
    curves, positions = _recent(new.curves, old.curves), _recent(new.positions, old.positions)
    return replace(new, curves=curves, positions=positions)


def _recent(now: Mapping[Key, Value], old: Mapping[Key, Value]) -> dict[Key, Value]:
    return {**now, **dict(islice(((k, v) for k, v in old.items() if k not in now), _REMEMBERED))}
