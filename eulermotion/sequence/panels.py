"""Every panel of every new step: its contours drawn through time, its spiders, and its check."""

import math
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import centre_of, joined
from eulermotion.labels.elements import LARGEST_LABEL, LabelPolicy
from eulermotion.labels.names.sizes import pixel_for
from eulermotion.labels.stretches import Stretch, stretches
from eulermotion.labels.tallies import TallyPlacer
from eulermotion.model.drawing import Drawing, Mark, Measure, SetName
from eulermotion.model.frames import Edits, Frame, Panel, parts_of
from eulermotion.model.regions import Regions, running_together
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram, States, amounts, is_logical, place_of
from eulermotion.model.truth import violations
from eulermotion.sequence.concessions import LOST_NAMES, NO_BOXES, concessions
from eulermotion.sequence.formulas.arrange import needs_rectangles
from eulermotion.sequence.matching.guides import Guide, meaning
from eulermotion.sequence.matching.panels import MatchedPanel
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import (
    StepSpec,
    area_for_one,
    magnifications,
    step_specs,
)
from eulermotion.sequence.planning.tracks import TrackPlanner
from eulermotion.sequence.spiders.placement import place_spiders
from eulermotion.support.errors import InputError
from eulermotion.support.progress import Progress

_PANEL_ASPECT = 1.2  # of one panel among several
_SAME_SIZE = 1e-6  # ems


class PanelBuilder:
    """The drawing of the steps that come after the `earlier` frames."""

    def __init__(
        self,
        states: States,
        matches: Sequence[Sequence[MatchedPanel]],
        earlier: Sequence[Frame],
        guides: Mapping[tuple[int, str], Guide],
        settings: Settings,
        measure: Measure,
        progress: Progress | None,
    ) -> None:
        self.states, self.matches, self.first = states, matches, len(earlier)
        self.settings, self.measure, self.progress = settings, measure, progress
        self.aspect = settings.aspect if max(map(len, matches), default=0) <= 1 else _PANEL_ASPECT
        # In a proof, a zone that is missing is a statement.
        self.exact = (
            settings.exact or states.proof or any(is_logical(s.content) for s in states.steps)
        )
        last = centred(earlier[-1:], earlier)[0].panels if earlier else ()
        shown = zip(matches[self.first - 1], last, strict=True) if earlier else ()
        self.shown = {match.id: (match.diagram, panel) for match, panel in shown}
        self.guides, self.boxed = guides, needs_rectangles(states.steps)
        self._kept: set[tuple[int, str]] = set()  # those that are drawn just as their guides are

    def panels(self, policy: LabelPolicy) -> list[list[Panel]]:
        drawn, before, rows = self._draw(policy), self.shown, []
        self._numbering, self._tallies = policy.numbering, self._tally_placers(drawn)
        for step in range(self.first, len(self.matches)):
            row = self.matches[step]
            olds = [
                before.get(s.id) or next((before[name] for name in s.sources), None) for s in row
            ]
            rows.append(
                [
                    self._panel(step, s, drawn[step, s.id], old)
                    for s, old in zip(row, olds, strict=True)
                ]
            )
            before = {s.id: (s.diagram, panel) for s, panel in zip(row, rows[-1], strict=True)}
        return rows

    def _draw(self, policy: LabelPolicy) -> dict[tuple[int, str], StepLayout]:
        tracks = {
            name: [(self.first - 1, MatchedPanel(name, old[0]))] for name, old in self.shown.items()
        }
        for step in range(self.first, len(self.matches)):
            for match in self.matches[step]:
                tracks.setdefault(match.id, []).append((step, match))
        diagrams = [match.diagram for track in tracks.values() for _, match in track]
        unit = self._area_shown_for_one() or area_for_one(diagrams, policy)
        done, total = count(1), len(diagrams) - len(self.shown)
        planner = TrackPlanner(
            self.settings, lambda: self.progress(next(done), total) if self.progress else None
        )
        specs_of = partial(
            step_specs,
            policy=policy,
            aspect=self.aspect,
            unit=unit,
            exact=self.exact,
            style=self.states.style,
            boxed=self.boxed,
            boxes=self.settings.contours == "boxes",
        )
        drawn: dict[tuple[int, str], StepLayout] = {}
        for name, track in tracks.items():
            own = [match.diagram for _, match in track]
            fresh = not (self.shown or self.guides or self.boxed)
            magnified = magnifications(own) if fresh else [1] * len(own)
            specs = specs_of(own, magnified=magnified)
            guides = {
                index: self._guiding((step, name), specs[index], specs_of)
                for index, (step, _) in enumerate(track)
                if (step, name) in self.guides
            }
            born, match = track[0]
            if name in self.shown:
                start = drawn[born, name] = _resumed(specs[0], self.shown[name][1])
                results = [start, *planner.draw_track(specs[1:], start, {})]
            else:
                results = planner.draw_track(
                    specs, drawn[born - 1, match.sources[0]] if match.sources else None, guides
                )
            results = _at_true_size(results, magnified)
            drawn.update(
                {(step, name): result for (step, _), result in zip(track, results, strict=True)}
            )
        return drawn

    def _guiding(
        self,
        key: tuple[int, str],
        spec: StepSpec,
        specs_of: Callable[[Sequence[Diagram]], list[StepSpec]],
    ) -> StepLayout:
        """The earlier layout's panel: as this very step if it can stand for it."""
        guide, diagram = self.guides[key], spec.diagram
        old = guide.panel.drawing
        marks = {name: mark for name, mark in old.elements.items() if any(mark.size)}
        boxes = self.settings.contours == "boxes"
        stale = bool(old.contours) and _is_boxes(old) != boxes
        stale &= not (boxes and NO_BOXES in guide.panel.concessions)
        if (
            meaning(diagram) == meaning(guide.diagram)
            and (diagram.links, diagram.proportional) == (old.links, guide.diagram.proportional)
            and _written_alike(marks, spec.marks, guide.panel)
            and not (old.margins and spec.spec.margins is None)
            and diagram.free_areas == guide.diagram.free_areas
            and not diagram.constraints  # whose circles have started from the earlier ones
        ):
            kept = _resumed(spec, guide.panel)
            if (diagram.drawing or not stale) and not kept.violations():
                self._kept.add(key)
                return kept
        return replace(_resumed(specs_of([guide.diagram])[0], guide.panel), stale=stale)

    def _tally_placers(self, drawn: Mapping[tuple[int, str], StepLayout]) -> dict[int, TallyPlacer]:
        """By step. Numbers are sized for the camera of their stretch."""
        keys = sorted(drawn)
        drawings = [drawn[key].drawing for key in keys]
        found: dict[int, TallyPlacer] = {}
        for own in (
            [Stretch(range(len(keys)))] if self.boxed else stretches(drawings, self.aspect, 1.0)
        ):
            placer = self._tally_placer(
                dict.fromkeys(drawings[index] for index in own.steps), own.slack
            )
            found |= {keys[index][0]: placer for index in own.steps}
        return found

    def _tally_placer(self, drawings: Collection[Drawing], slack: float) -> TallyPlacer:
        bounds = joined(filter(None, (drawing.bounds() for drawing in drawings))) or (0, 0, 0, 0)
        pixel = slack * pixel_for(bounds, self.aspect)
        if not any(drawing.contours for drawing in drawings):
            pixel = 1 / LARGEST_LABEL
        return TallyPlacer(self.measure, pixel, bounds)

    def _area_shown_for_one(self) -> float:
        guides = ((guide.diagram, guide.panel) for guide in self.guides.values())
        for diagram, panel in (*self.shown.values(), *guides):
            if counted := amounts(diagram):
                faces = Regions(panel.drawing.contours).faces
                return sum(f.area for zone in counted for f in faces[zone]) / sum(counted.values())
        return 0.0

    def _panel(
        self, step: int, match: MatchedPanel, drawn: StepLayout, old: tuple[Diagram, Panel] | None
    ) -> Panel:
        guide, kept = self.guides.get((step, match.id)), (step, match.id) in self._kept
        if guide:
            old = guide.diagram, guide.panel
        elif old and old[0] == match.diagram:
            return replace(
                old[1],
                id=match.id,
                sources=match.sources,
                box=None,
                diagram=match.diagram.said,
                names=self._names(drawn),
                words=None,
            )
        diagram = match.diagram
        drawing = replace(drawn.drawing, totals=self._numbering.of_sets(diagram))
        drawing = drawing if drawing.totals else drawn.drawing  # steps that look alike share one
        if texts := self._numbering.of_zones(diagram):
            before = old and old[1].drawing
            drawing = self._tallies[step].placed(
                diagram, drawing, drawn.regions, texts, before, kept
            )
            if diagram.members and drawing.elements:
                diagram = replace(diagram, elements=diagram.members)
        if diagram.spiders:
            drawing = place_spiders(
                match.diagram, drawing, old and (old[0], old[1].drawing), self.measure
            )
        if faults := violations(diagram, drawing, drawn.regions):
            raise InputError(f"{place_of(self.states, step)}: cannot be drawn truly: {faults[0]}")
        panel = Panel(
            match.id,
            match.diagram.said,
            drawing,
            guide.panel.box if guide and kept and self.boxed else None,
            match.sources,
            concessions(drawn, drawing.tallies.values(), self.settings),
            drawn.area_error(),
            names=self._names(drawn),
            edits=Edits(by_hand=drawn.embedding.by_hand),
        )
        return _inheriting(panel, guide.panel, kept) if guide else panel

    def _names(self, drawn: StepLayout) -> dict[str, SetName]:
        """On the edges of boxes, where the plan has made room for them."""
        places, planned = drawn.embedding.positions, drawn.boxed and not self.boxed
        return {
            name: replace(own, at=places["name", name], foot=places["name", name])
            for name, own in drawn.step.names.items()
            if planned and ("name", name) in places
        }


def centred(frames: Sequence[Frame], whole: Sequence[Frame]) -> Sequence[Frame]:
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


def _inheriting(panel: Panel, old: Panel, kept: bool) -> Panel:
    """With the earlier panel's pins, and its names as the places to keep."""
    names = {name: at for name, at in old.names.items() if name in panel.drawing.contours}
    names |= {
        n: at for n, at in panel.names.items() if not kept and ("name", n) not in old.edits.pinned
    }
    panel, by_hand = replace(panel, names=names), panel.edits.by_hand or old.edits.by_hand
    return panel.with_edits(by_hand=by_hand, pinned=old.edits.pinned.intersection(parts_of(panel)))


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
