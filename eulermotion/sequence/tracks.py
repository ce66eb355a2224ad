"""The successive drawings of one panel, planned together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from math import sqrt
from typing import TypeVar

from eulermotion.embedding.embedder import embed, last_resort, refitted
from eulermotion.embedding.search.warm_start import embedding_of, force_of
from eulermotion.embedding.spec import Embedding, EmbeddingSpec
from eulermotion.embedding.stretching import squeezed_spec, stretch_for, stretched
from eulermotion.model.settings import Settings
from eulermotion.sequence.box_tracks import BoxPlanner
from eulermotion.sequence.listing import ListPlanner, as_embedded, with_lists
from eulermotion.sequence.placing import placed
from eulermotion.sequence.refining import refined
from eulermotion.sequence.step_layout import StepLayout
from eulermotion.sequence.step_specs import StepSpec

Key = TypeVar("Key")
Value = TypeVar("Value")

_DRAFT_EFFORT, _MOST_EFFORT = 0.35, 3.0
_COMPACT = 0.42  # times the root of its area: half the height of the most compact drawing
_PRESSED = 0.92  # of a drawing's height; nearer to 1, each step outgrows the one before a little
# When labels do not fit:
_MORE_ROOM = 1.12  # times as wide and as high, in each try
_LOOSENED = 0.2  # of the stability, in the last try; keeping still is not worth a name
_TURNS = 3  # of fitting curves to lists and lists to curves; more give a little larger text
_REMEMBERED = 300  # of the sets and elements that have left
# Contours stay as they are while every zone needs between these shares of what it was made for.
_ROOM_KEPT = (0.7, 1.1)


class TrackPlanner:
    def __init__(self, settings: Settings, advance: Callable[[], None]) -> None:
        self.settings, self.advance = settings, advance
        self._fresh: dict[tuple, Embedding] = {}
        self._half_height = 0.0  # of the picture that the panel has needed so far
        self._stretch = 1.0
        self._boxes: dict[int, StepLayout] = {}

    def draw_track(
        self, steps: Sequence[StepSpec], start: StepLayout | None, guides: Mapping[int, StepLayout]
    ) -> list[StepLayout]:
        """Draw each step from its neighbour, beginning at `start` or at the most demanding.

        Taking zones out of a good drawing leaves a good one; forcing them in leaves a tangle.
        A step that has a guide, from an earlier layout, is drawn from that instead.
        """
        if not steps:
            return []
        first = 0 if start else max(range(len(steps)), key=lambda index: _demand(steps[index]))
        if guides and not start:
            first = min(guides)
            start = guides[first]
        most = max((sum(step.spec.target_areas.values()) for step in steps), default=0)
        self._half_height = _COMPACT * sqrt(most)
        labelled = any(mark.lines for step in steps for mark in step.marks.values())
        free = not any(step.diagram.pins or step.diagram.drawing for step in steps)
        listed = any(step.lists for step in steps)
        self._stretch = (
            stretch_for(most, steps[0].spec.aspect, listed) if labelled and free else 1.0
        )
        self._boxes = {}
        if self.settings.contours == "boxes":
            self._boxes = BoxPlanner(steps, self.settings).drawn(first, start, guides, self.advance)
        if start:
            self._half_height = max(self._half_height, _half_height(start))
        elif self._boxes:
            first = first if first in self._boxes else min(self._boxes)
            start = self._boxes[first]
        else:
            # Every other step inherits this one's arrangement, so it deserves a longer search.
            changes = len({step.diagram.zones for step in steps})
            start = self._draw(steps[first], None, min(changes**0.5, _MOST_EFFORT))
        later = self._walk(steps, range(first, len(steps)), start, guides)
        return self._walk(steps, range(first)[::-1], later[0], {})[::-1] + later

    def _walk(
        self,
        steps: Sequence[StepSpec],
        order: range,
        last: StepLayout,
        guides: Mapping[int, StepLayout],
    ) -> list[StepLayout]:
        drawn = []
        for index in order:
            if index in self._boxes:
                last = self._boxes[index]
            else:
                last = self._draw(steps[index], guides.get(index, last))
                self.advance()
            drawn.append(last)
        return drawn

    def _draw(self, step: StepSpec, last: StepLayout | None, effort: float = 1.0) -> StepLayout:
        diagram = step.diagram
        if last and step.shapes == last.step.shapes:
            return last.for_step(step)
        if diagram.drawing:
            given = embedding_of(diagram.drawing.contours, by_hand=diagram.by_hand)
            return placed(step, given, rigid=True)
        last = last if self.settings.stability else None
        if last and (kept := self._within_old_contours(step, last)):
            return kept
        drawn = self._with_room(step, last, effort)
        self._half_height = max(self._half_height, _half_height(drawn))
        if drawn.violations():
            drawn = placed(step, last_resort(step.spec))
        return refined(drawn, last, self.settings)

    def _with_room(self, step: StepSpec, last: StepLayout | None, effort: float) -> StepLayout:
        """Where labels do not fit, their zones are enlarged; at the last, the whole drawing is."""
        spec, old = step.spec, last.embedding if last else None
        if step.lists:
            return placed(step, self._round_lists(step, last, effort))
        tries = [placed(step, self._embedding(spec, old, effort), rigid=True)]
        fixed = step.diagram.pins or spec.proportional or not self.settings.stability
        for start, hold in () if fixed else ((tries[0].embedding, 1.0), (old, _LOOSENED)):
            # A welded drawing is slow to redo, but if it grows, the whole run's text shrinks.
            if tries[-1].crowded and (tries[-1].embedding.smooth or last):
                spec = _enlarged(spec, tries[-1])
                tries.append(placed(step, self._embedding(spec, start, effort, hold), rigid=True))
        best = min(tries, key=lambda drawn: drawn.crowded)
        return placed(step, best.embedding) if best.crowded else best

    def _round_lists(self, step: StepSpec, last: StepLayout | None, effort: float) -> Embedding:
        """By turns, the curves are fitted round the lists and the lists are set out in the curves."""
        planner = ListPlanner(step, last, force_of(self.settings.stability))
        old = last.embedding if last and last.embedding.contours else None
        lists = planner.within(old)[0] if old else planner.compact()
        found = self._embedding(
            planner.spec(step.spec, lists), old and planner.anchored(old, lists), effort
        )
        for turn in range(_TURNS + 1 if found.contours else 0):
            lists, fit = planner.within(found, as_embedded(lists, found))
            found = with_lists(found, lists)
            if turn == _TURNS or (fit and (old or turn == _TURNS - 1)) or not found.smooth:
                break
            spec = squeezed_spec(
                replace(planner.spec(step.spec, lists), half_height=self._half_height),
                self._stretch,
            )
            start, before = (
                e and stretched(e, 1 / self._stretch)
                for e in (found, old and planner.anchored(old, lists))
            )
            if not (new := refitted(spec, start, before, self.settings.stability)):
                break
            new = stretched(new, self._stretch)
            found = replace(
                new,
                curves={**found.curves, **new.curves},
                positions={**found.positions, **new.positions},
            )
        return with_lists(found, as_embedded(lists, found))

    def _within_old_contours(self, step: StepSpec, last: StepLayout) -> StepLayout | None:
        target_areas = step.spec.target_areas
        if (
            target_areas.keys() != last.target_areas.keys()
            or step.spec.proportional
            or last.step.spec.proportional
        ):
            return None
        shares = (room / last.target_areas[zone] for zone, room in target_areas.items())
        if not last.embedding.by_hand and not all(
            _ROOM_KEPT[0] < share < _ROOM_KEPT[1] for share in shares
        ):
            return None
        embedding = last.embedding
        if step.lists and embedding.contours:
            planner = ListPlanner(step, last, force_of(self.settings.stability))
            embedding = with_lists(embedding, planner.within(embedding)[0])
        drawn = placed(step, embedding, rigid=True)
        if drawn.crowded > last.crowded or drawn.violations():
            return None
        return replace(
            refined(drawn, last, self.settings, rigid=True), target_areas=last.target_areas
        )

    def _embedding(
        self, spec: EmbeddingSpec, old: Embedding | None, effort: float, hold: float = 1.0
    ) -> Embedding:
        settings, stretch = self.settings, self._stretch
        spec = squeezed_spec(replace(spec, half_height=self._half_height), stretch)
        effort = _DRAFT_EFFORT if settings.draft else effort
        if old is None:
            key = tuple(spec.target_areas.items()), spec.items, spec.links, spec.margins is None
            if key not in self._fresh:
                self._fresh[key] = stretched(
                    embed(spec, seed=settings.seed, effort=effort), stretch
                )
            return self._fresh[key]
        start, stability = stretched(old, 1 / stretch), hold * settings.stability
        new = embed(spec, start, stability=stability, seed=settings.seed, effort=effort)
        new = stretched(new, stretch)
        # Those that have left may return, and should find their places again.
        return replace(
            new,
            curves=_with_recent(new.curves, old.curves),
            positions=_with_recent(new.positions, old.positions),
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


def _demand(step: StepSpec) -> tuple[bool, int, float]:
    """A user's first drawing comes before all."""
    given = step.diagram.drawing is not None
    return (
        (True, 0, 0)
        if given
        else (False, len(step.spec.target_areas), sum(step.spec.target_areas.values()))
    )


def _with_recent(now: Mapping[Key, Value], old: Mapping[Key, Value]) -> dict[Key, Value]:
    return {**now, **dict(islice(((k, v) for k, v in old.items() if k not in now), _REMEMBERED))}
