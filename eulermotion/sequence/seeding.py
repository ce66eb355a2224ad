"""The track of each panel, and what its drawing starts from: a source, or an earlier layout."""

import math
import warnings
from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial

from eulermotion.embedding.search.warm_start import embedding_of, force_of
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import centre_of, joined
from eulermotion.labels.lists.set_marks import SET_MARKS_ROOM, wants_set_marks
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.frames import Frame, Panel
from eulermotion.model.regions import Regions, running_together
from eulermotion.model.states import Diagram, amounts, is_logical, place_of
from eulermotion.sequence.concessions import LOST_NAMES, NO_BOXES
from eulermotion.sequence.formulas.arrange import needs_rectangles
from eulermotion.sequence.maps.cutting import stretches, why_alone
from eulermotion.sequence.maps.keeping import OldMap
from eulermotion.sequence.maps.seating import Keyed, Seating, out_of_order
from eulermotion.sequence.maps.views import views
from eulermotion.sequence.matching.guides import Guide, guides_in, match_guides, meaning
from eulermotion.sequence.matching.panels import MatchedPanel
from eulermotion.sequence.planning.curves import CurvePlanner
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import (
    StepSpec,
    area_for_one,
    magnifications,
    step_specs,
)
from eulermotion.sequence.planning.strategies import drawn_step
from eulermotion.sequence.planning.tracks import Seeded, Track
from eulermotion.sequence.request import Request
from eulermotion.sequence.shown import states_shown
from eulermotion.sequence.wishes.sides import turned_start
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.progress import Progress

_PANEL_ASPECT = 1.2  # of one panel among several
_SAME_SIZE = 1e-6  # ems

Place = tuple[int, str]  # a step, and a panel's id


@dataclass(frozen=True, eq=False)
class Drawn:
    """One panel of one step, before its numbers and spiders are placed."""

    layout: StepLayout
    guide: Guide | None = None  # the panel of an earlier layout that it started from
    as_guide: bool = False  # it is drawn just as that is


class Tracks:
    """They are drawn in the order in which they begin, as a copy starts from its source."""

    def __init__(
        self, request: Request, matches: Sequence[Sequence[MatchedPanel]], progress: Progress | None
    ) -> None:
        self._request, self._progress, first = request, progress, request.first
        if request.settings.one_map:
            _refuse_one_map(request)
        self._shown = {panel.id: panel for panel in last_shown(request)}
        self._guides = _guides(request, matches)
        self._tracks: dict[str, list[tuple[int, MatchedPanel]]] = {}
        for step in range(max(first - 1, 0), len(matches)):
            for match in matches[step]:
                self._tracks.setdefault(match.id, []).append((step, match))
        diagrams = [match.diagram for own in self._tracks.values() for _, match in own]
        self._done, self._total = 0, len(diagrams) - len(self._shown)
        settings, states = request.settings, request.states
        self._framed = needs_rectangles(states.steps)
        # In a proof, a zone that is missing is a statement.
        self._logical = states.proof or any(is_logical(step.content) for step in states.steps)
        self._specs_of = partial(
            step_specs,
            policy=request.policy,
            aspect=request.aspect if max(map(len, matches), default=0) <= 1 else _PANEL_ASPECT,
            unit=self._area_shown_for_one() or area_for_one(diagrams, request.policy),
            exact=settings.exact or self._logical,
            style=states.style,
            framed=self._framed,
            from_boxes=settings.contours != "round",
        )
        self._curves = CurvePlanner(settings)

    def drawn(self) -> dict[Place, Drawn]:
        drawn: dict[Place, Drawn] = {}
        for name, own in self._tracks.items():
            (born, match), places = own[0], [(step, name) for step, _ in own]
            steps = self._steps([match.diagram for _, match in own])
            guides = {k: self._guides[at] for k, at in enumerate(places) if at in self._guides}
            guides = {} if name in self._shown else guides
            kept = {k for k, guide in guides.items() if self._stands_for(guide, steps[k])}
            done = [_resumed(steps[0], self._shown[name])] if name in self._shown else []
            if self._request.settings.one_map and (done or guides):
                done = self._on_old_map(steps, done, guides, kept)
                kept = kept if done else set()
            start = done[-1] if done else None
            if match.sources and not done:
                start = drawn[born - 1, match.sources[0]].layout
            if len(done) < len(steps):
                done += self._rest(steps[len(done) :], start, guides, kept)
            for k, (place, layout) in enumerate(zip(places, done, strict=True)):
                drawn[place] = Drawn(layout, self._guides.get(place), k in kept)
        return drawn

    def _steps(self, diagrams: Sequence[Diagram]) -> list[StepSpec]:
        marked = wants_set_marks(self._request.states.style, (d.zones for d in diagrams))
        under, most = SET_MARKS_ROOM * marked, self._request.settings.unordered
        return [replace(s, under_lists=under, unordered=most) for s in self._specs_of(diagrams)]

    def _rest(
        self,
        steps: Sequence[StepSpec],
        start: StepLayout | None,
        guides: Mapping[int, Guide],
        kept: Set[int],
    ) -> list[StepLayout]:
        """Their maps are drawn, and give them. A track with steps before these has no guides."""
        maps = self._maps(steps, kept, guides.keys(), bool(start and start.embedding.by_hand))
        united, marks = [own.diagram for own in maps], [own.marks for own in maps]
        fresh = not (self._shown or self._guides or self._framed)
        magnified = magnifications(united) if fresh else [1] * len(maps)
        under, most = steps[0].under_lists, steps[0].unordered
        specs = [
            replace(spec, under_lists=under, unordered=most, serves=len(own.steps))
            for spec, own in zip(
                self._specs_of(united, magnified=magnified, marks=marks), maps, strict=True
            )
        ]
        seeds = {}
        for index, own in enumerate(maps):
            if guided := [k for k in own.steps if k in guides]:
                k = max(guided, key=lambda k: len(guides[k].diagram.zones))
                seeds[index] = self._seed(guides[k], specs[index] if k in kept else None)
        track = Track(specs, start, seeds, self._curves)
        layouts = track.drawn(self._draw)
        free = not (start or self._guides or self._shown)
        if free and (turned := turned_start(layouts, track.first, self._request.settings.sides)):
            layouts = Track(specs, None, turned, self._curves).drawn(self._draw)
        pairs = zip(maps, _at_true_size(layouts, magnified), strict=True)
        return [view for own, drawn in pairs for view in views(own, drawn, steps)]

    def _draw(self, seeded: Seeded) -> StepLayout:
        layout = drawn_step(seeded)
        self._advance(seeded.step.serves)
        return layout

    def _maps(
        self, steps: Sequence[StepSpec], kept: Set[int], guided: Set[int], by_hand: bool
    ) -> list[Keyed]:
        """Shapes that were made `by_hand` are kept from step to step, for as long as they serve."""
        settings, diagrams = self._request.settings, [step.diagram for step in steps]
        seating = Seating(diagrams, [step.marks for step in steps], settings.unordered)
        free = not (self._logical or by_hand or any(diagram.by_hand for diagram in diagrams))
        sharing = {
            k
            for k, d in enumerate(diagrams)
            if free and (d.elements or d.counts) and not why_alone(d)
        }
        alone = {*range(len(steps))} - sharing.difference(kept)
        if settings.one_map:
            maps = [seating.map_of(range(len(steps)))]
        else:
            maps = stretches(seating, alone, settings.exact, force_of(settings.stability))
        return list(seating.keyed(maps, alone.union(guided)))

    def _on_old_map(
        self,
        steps: Sequence[StepSpec],
        shown: Sequence[StepLayout],
        guides: Mapping[int, Guide],
        kept: Set[int],
    ) -> list[StepLayout]:
        """The first steps, for as long as the map of the earlier frames serves them.

        That of a layout which is followed serves all the steps, or none.
        """
        request, done = self._request, list(shown)
        panels = [panel for key in request.earlier or request.like for panel in key.panels]
        fits = not request.followed or request.followed.settings.one_map
        if shown or (fits and not self._is_stale(panels[-1])):
            old = OldMap(panels, steps[0].under_lists)
            for k in range(len(done), len(steps)):
                before = dict(guides[k].panel.drawing.elements) if k in guides else {}
                before |= done[-1].drawing.elements if done else {}
                found = (
                    _resumed(steps[k], guides[k].panel)
                    if k in kept
                    else old.seated(steps[k], before)
                )
                if not found:
                    step = place_of(request.states, max(request.first - 1, 0) + k)
                    moved = "the contours move there" if shown else "all the steps get a new one"
                    _warn(f"{step}: the map lacks a zone or the room for it, so {moved}")
                    break
                done.append(found)
                self._advance(1)
        elif kept:
            _warn("the earlier layout is not one map, so its pictures are only a start")
        return done if shown or len(done) == len(steps) else []

    def _advance(self, steps: int) -> None:
        self._done = min(self._done + steps, self._total)
        if self._progress:
            self._progress(self._done, self._total)

    def _stands_for(self, guide: Guide, spec: StepSpec) -> bool:
        """Whether the earlier layout's panel can be this very step."""
        request, diagram, old = self._request, spec.diagram, guide.panel.drawing
        marks = {name: mark for name, mark in old.elements.items() if any(mark.size)}
        return (
            meaning(diagram) == meaning(guide.diagram)
            and (diagram.links, diagram.proportional) == (old.links, guide.diagram.proportional)
            and _written_alike(marks, request.policy.weighed(spec.marks, diagram), guide.panel)
            and not (request.settings.alphabetical and out_of_order(old.lists, 0))
            and not (old.margins and spec.spec.margins is None)
            and diagram.free_areas == guide.diagram.free_areas
            and not diagram.constraints  # whose circles have started from the earlier ones
            and bool(diagram.drawing or not self._is_stale(guide.panel))
            and not _resumed(spec, guide.panel).violations()
        )

    def _seed(self, guide: Guide, kept: StepSpec | None) -> StepLayout:
        """The earlier layout's panel: as the step that it is `kept` for, or else as a start."""
        if kept:
            return _resumed(kept, guide.panel)
        [spec] = self._specs_of([guide.diagram])
        return replace(_resumed(spec, guide.panel), stale=self._is_stale(guide.panel))

    def _is_stale(self, panel: Panel) -> bool:
        """Whether its contours are of another kind than is asked for."""
        style, followed = self._request.settings.contours, self._request.followed
        if style == "boxes":
            return not (_is_boxes(panel.drawing) or NO_BOXES in panel.concessions)
        was = followed.settings.contours if followed else style
        other = _is_boxes(panel.drawing) or was not in (style, "boxes")
        return other and bool(panel.drawing.contours)

    def _area_shown_for_one(self) -> float:
        for panel in (*self._shown.values(), *(guide.panel for guide in self._guides.values())):
            if counted := amounts(panel.diagram):
                faces = Regions(panel.drawing.contours).faces
                return sum(f.area for zone in counted for f in faces[zone]) / sum(counted.values())
        return 0.0


def last_shown(request: Request) -> Sequence[Panel]:
    """The panels that the new steps go on from."""
    earlier = request.earlier
    return _centred(earlier[-1:], earlier)[0].panels if earlier else ()


def _guides(request: Request, matches: Sequence[Sequence[MatchedPanel]]) -> dict[Place, Guide]:
    if not (like := request.followed):
        return {}
    old = guides_in(_centred(like.frames, like.frames), states_shown(like).steps)
    guides = match_guides([step.label for step in request.steps], matches, old)
    if not guides:
        _warn("the earlier layout has none of these sets, so there is nothing to follow")
    return guides


def _warn(message: str) -> None:
    warnings.warn(message, EulerMotionWarning, stacklevel=1)


def _refuse_one_map(request: Request) -> None:
    """If any new step cannot be on it."""
    for index, step in enumerate(request.steps[request.first :], request.first):
        cause = "in logic, shading and missing zones are statements"
        if isinstance(step.content, Diagram) and not (
            request.states.proof or is_logical(step.content)
        ):
            cause = why_alone(step.content)
        if cause:
            raise InputError(f"{place_of(request.states, index)}: cannot be on one map, as {cause}")


def _centred(frames: Sequence[Frame], whole: Sequence[Frame]) -> Sequence[Frame]:
    """Some frames of a sequence, with each panel as it was before it was put in a formula."""

    def unplaced(panel: Panel) -> Panel:
        x, y = centre_of(panel.box or (0, 0, 0, 0))
        return panel.moved((-x, -y))

    if not any(key.signs for key in whole):
        return frames
    return [replace(key, panels=tuple(map(unplaced, key.panels))) for key in frames]


def _at_true_size(layouts: Sequence[StepLayout], magnified: Sequence[int]) -> list[StepLayout]:
    """Each is shrunk towards the middle of those that were not magnified."""
    pairs = list(zip(layouts, magnified, strict=True))
    if max(magnified) == 1:
        return list(layouts)
    boxes = (layout.drawing.bounds() for layout, times in pairs if times == 1)
    x, y = centre_of(joined(filter(None, boxes)) or (0, 0, 0, 0))
    shared: dict[Drawing, Drawing] = {}  # steps that look alike keep one drawing

    def shrunk(layout: StepLayout, scale: float) -> StepLayout:
        shift = x * (1 - scale), y * (1 - scale)
        names = {name: own.moved((0, 0), scale) for name, own in layout.step.names.items()}
        return replace(
            layout,
            step=replace(layout.step, names=names),
            embedding=layout.embedding.moved(shift, scale),
            drawing=shared.setdefault(layout.drawing, layout.drawing.moved(shift, scale)),
        )

    return [shrunk(layout, 1 / times) if times > 1 else layout for layout, times in pairs]


def _written_alike(old: Mapping[str, Mark], new: Mapping[str, Mark], panel: Panel) -> bool:
    """A name that had no room then may stay a dot."""
    conceded = any(text.startswith(LOST_NAMES) for text in panel.concessions)
    return old.keys() == new.keys() and all(
        (conceded and not mark.lines)
        or (mark.lines == new[name].lines and math.dist(mark.size, new[name].size) < _SAME_SIZE)
        for name, mark in old.items()
    )


def _resumed(spec: StepSpec, panel: Panel) -> StepLayout:
    """What is needed to go on from a panel that has been shown."""
    shown = {name: mark for name, mark in panel.drawing.elements.items() if name in spec.marks}
    drawing = replace(panel.drawing, spiders={}, elements=shown, tallies={}, totals={})
    positions: dict[Hashable, Point] = {name: mark.at for name, mark in shown.items()}
    positions |= {("tally", z): t.foot or t.at for z, t in panel.drawing.tallies.items()}
    positions |= {("name", name): placed.at for name, placed in panel.names.items()}
    embedding = replace(
        embedding_of(drawing.contours, by_hand=spec.diagram.by_hand or panel.edits.by_hand),
        smooth=not running_together(drawing.contours),
        positions=positions,
        extra=drawing.shaded - spec.diagram.shaded,
    )
    return StepLayout(spec, embedding, drawing, spec.spec.target_areas, boxed=_is_boxes(drawing))


def _is_boxes(drawing: Drawing) -> bool:
    return all(contour.kind == "boxes" for contour in drawing.contours.values())
