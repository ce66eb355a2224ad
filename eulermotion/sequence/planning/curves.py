"""One step after another as smooth curves: circles and ellipses where they will do."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from math import pi, sqrt
from statistics import fmean
from typing import TypeVar

from eulermotion.embedding.embedder import embed, refitted, searched
from eulermotion.embedding.search.warm_start import force_of
from eulermotion.embedding.spec import Embedding, EmbeddingSpec
from eulermotion.embedding.stretching import squeezed_spec, stretch_for, stretched
from eulermotion.geometry.fourier import ELLIPSE, terms_of
from eulermotion.labels.elements import frame_for
from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.lists import ListPlanner, as_embedded, with_lists
from eulermotion.sequence.planning.placing import growths, placed
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

Key = TypeVar("Key")
Value = TypeVar("Value")

_DRAFT_EFFORT = 0.35
_COMPACT = 0.42  # times the root of its area: half the height of the most compact drawing
_PRESSED = 0.92  # of a drawing's height; nearer to 1, each step outgrows the one before a little
_WINDING = 0.45, 0.65  # curves wind if one is less round than this, or if their mean is
_TURNS = 3  # of fitting curves to lists and lists to curves; more give a little larger text
_LATER_TURNS = 6  # at most, after another drawing, whose pull weakens while the lists do not fit
_MORE_PENALTY = 2.0  # in each turn after which the lists do not fit
_GROWTHS = 4  # of the whole, if they still do not; after more, boxes would be the smaller
# Before curves are given up for boxes, which take longer:
_LESS_STABLE, _HARDER = 0.5, 2.0  # of the stability; and times the effort, for a first drawing
_REMEMBERED = 300  # of the sets and elements that have left
# Contours stay as they are while every zone needs between these shares of what it was made for.
_ROOM_KEPT = (0.7, 1.1)


class CurvePlanner:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._fresh: dict[tuple, Embedding] = {}
        self._lists: tuple[ListPlanner, StepLayout | None] | None = None
        self._half_height = 0.0  # of the picture that the panel has needed so far
        self._stretch, self._effort, self._may_wind = 1.0, 1.0, True

    def begin(self, steps: Sequence[StepSpec]) -> None:
        """Before the steps of one panel."""
        most = max(sum(step.spec.target_areas.values()) for step in steps)
        aspect = steps[0].spec.aspect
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
        """Unless they `may_wind`, None for curves that wind, run together or crowd their names."""
        self._half_height = max(self._half_height, _half_height(last) if last else 0)
        self._effort, self._may_wind = _DRAFT_EFFORT if self.settings.draft else effort, may_wind
        if step.lists:
            drawn = self._round_lists(self._planner(step, last), last)
        else:
            found = self._embedding(step.spec, last.embedding if last else None)
            drawn = placed(step, found) if found else None
        return (
            None if not drawn or (drawn.crowded and not may_wind) or drawn.violations() else drawn
        )

    def _planner(self, step: StepSpec, last: StepLayout | None) -> ListPlanner:
        """The same one for each try at a step, as it remembers the room in the old contours."""
        if not self._lists or self._lists[0].step is not step or self._lists[1] is not last:
            self._lists = ListPlanner(step, last, force_of(self.settings.stability)), last
        return self._lists[0]

    def _round_lists(self, planner: ListPlanner, last: StepLayout | None) -> StepLayout | None:
        """By turns, curves are fitted round the lists and lists are set out in the curves."""
        step = planner.step
        old = last.embedding if last and last.embedding.contours else None
        lists = planner.guessed(old) if old else planner.compact()
        spec, start = planner.spec(lists), old and planner.anchored(old, lists)
        # With the same zones, the same curves in the same arrangement will nearly always do.
        same = bool(last and _same_arrangement(step, last))
        found = self._refitted(spec, start, start, 1.0, simplify=False) if start and same else None
        if not found or _winds(found):
            same, found = False, self._embedding(spec, start)
        if not found:
            return None
        if not found.contours:
            return placed(step, with_lists(found, lists), rigid=True)
        turns = _LATER_TURNS if old else _TURNS
        for turn in range(turns + 1):
            lists, fit = planner.within(found, as_embedded(lists, found), turn)
            found = with_lists(found, lists)
            # A first drawing tightens with each turn, and a bent one may become ellipses again.
            least = _TURNS - 1 if not old else 1 if _bent(found) and not same else 0
            if turn == turns or (fit and turn >= least) or not found.smooth:
                break
            before = old and planner.anchored(old, lists)
            pressure = _MORE_PENALTY ** (0 if fit else turn + 1)
            found = self._refitted(planner.spec(lists), found, before, pressure, not same) or found
        drawn = placed(step, found, rigid=True)
        fixed = step.diagram.pins or step.spec.proportional
        for growth in () if fixed else growths(found)[: None if self._may_wind else _GROWTHS]:
            if drawn.crowded:
                found = with_lists(found, lists).moved((0, 0), growth)
                lists = planner.within(found, as_embedded(lists, found), 2 * _TURNS)[0]
                drawn = placed(step, with_lists(found, lists), rigid=True)
        return drawn

    def _refitted(
        self,
        spec: EmbeddingSpec,
        start: Embedding,
        old: Embedding | None,
        pressure: float,
        simplify: bool,
    ) -> Embedding | None:
        begun, held = stretched(start, 1 / self._stretch), old and stretched(old, 1 / self._stretch)
        stability = self.settings.stability / sqrt(pressure)
        new = refitted(self._squeezed(spec), begun, held, stability, pressure, simplify)
        return _remembering(stretched(new, self._stretch), start) if new else None

    def within_old_contours(self, step: StepSpec, last: StepLayout) -> StepLayout | None:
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
            embedding = with_lists(embedding, self._planner(step, last).within(embedding)[0])
        drawn = placed(step, embedding, rigid=True)
        if drawn.crowded > last.crowded or drawn.violations():
            return None
        return replace(drawn, target_areas=last.target_areas)

    def _squeezed(self, spec: EmbeddingSpec) -> EmbeddingSpec:
        return squeezed_spec(replace(spec, half_height=self._half_height), self._stretch)

    def _embedding(self, spec: EmbeddingSpec, old: Embedding | None) -> Embedding | None:
        spec, seed, effort = self._squeezed(spec), self.settings.seed, self._effort
        key = tuple(spec.target_areas.items()), spec.items, spec.links, spec.margins is None
        if old is None and key in self._fresh:
            return self._fresh[key]
        start, stability = old and stretched(old, 1 / self._stretch), self.settings.stability
        tries = [(stability, seed, effort)]
        if old:
            tries += [(_LESS_STABLE * stability, seed, effort)]
        elif effort >= 1:
            tries += [(stability, seed + more, _HARDER * effort) for more in (1, 2)]
        smooth = filter(None, (searched(replace(spec, smooth=True), start, *how) for how in tries))
        simple = (found for found in smooth if not _winds(found))
        if not (new := embed(spec, start, *tries[0]) if self._may_wind else next(simple, None)):
            return None
        new = stretched(new, self._stretch)
        return _remembering(new, old) if old else self._fresh.setdefault(key, new)


def _same_arrangement(step: StepSpec, last: StepLayout) -> bool:
    fitted = last.embedding.smooth and not (last.boxed or last.drawing.rectangles)
    return fitted and last.step.diagram.zones == step.diagram.zones


def _bent(embedding: Embedding) -> bool:
    return any(
        terms_of(embedding.curves[name]) > ELLIPSE
        for name in embedding.contours
        if name in embedding.curves
    )


def _winds(embedding: Embedding) -> bool:
    shares = [4 * pi * area.area / area.length**2 for area in embedding.regions.sets.values()]
    if embedding.by_hand or not shares:
        return False
    return min(shares) < _WINDING[0] or fmean(shares) < _WINDING[1]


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
