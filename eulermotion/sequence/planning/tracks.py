"""The successive drawings of one panel, planned together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product, takewhile

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.geometry.boxes import centre_of
from eulermotion.geometry.rings import same_rings
from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.boxes import BoxPlanner
from eulermotion.sequence.planning.closing import closed_up
from eulermotion.sequence.planning.curves import CurvePlanner
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.refining import faired, reseated, spread
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

_MOST_EFFORT = 3.0
_DENSE = 3.0  # zones for each set; with more, curves are likely to wind
_MOST_IN_VENN = 5  # sets; so many ellipses can show all their zones
_GROWTHS = (1, 1.04, 1.08, 1.12)  # of contours that several steps must share
_LONG_SHOT = 0.4  # the effort that curves then get


class TrackPlanner:
    def __init__(self, settings: Settings, advance: Callable[[], None]) -> None:
        self.settings, self.advance = settings, advance
        self._curves = CurvePlanner(settings)
        self._steps: Sequence[StepSpec] = ()
        self._boxes: dict[int, StepLayout | None] = {}  # None where the search has failed
        self._still: set[int] = set()  # had the contours of the step before, in an earlier layout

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
        # Steps that shared their contours, and must be drawn anew, follow each other again.
        self._still = {
            index
            for index, guide in guides.items()
            if guide.step is not steps[index] and _same_contours(guide, guides.get(index - 1))
        }
        guides = {index: guide for index, guide in guides.items() if index not in self._still}
        if guides and not start:
            first = min(guides)
            start = guides[first]
        self._steps, self._boxes = steps, {}
        self._curves.begin(steps)
        later, earlier = range(first, len(steps)), range(first)[::-1]
        if self.settings.contours == "boxes":
            self._plan_boxes(later, earlier, start, guides)
        drawn = self._walk(later, earlier, start, guides)
        return self._walk(earlier, range(0), drawn[0], {})[::-1] + drawn

    def _walk(
        self, order: range, back: range, last: StepLayout | None, guides: Mapping[int, StepLayout]
    ) -> list[StepLayout]:
        """The steps that lie `back` from the first may share a plan of boxes with it."""
        drawn: list[StepLayout] = []
        for done, index in enumerate(order):
            last = guides.get(index, last)
            if not (found := self._draw(index, last)):
                self._plan_boxes(order[done:], range(0) if done else back, last, guides)
                found = self._draw(index, last)
            assert found
            drawn.append(found)
            if index in self._still and done:
                self._keep_still(drawn, index)
            last = drawn[-1]
            self.advance()
        return drawn

    def _keep_still(self, drawn: list[StepLayout], index: int) -> None:
        """The newest and the still steps before it all take one's contours, grown if need be."""
        if _same_contours(drawn[-1], drawn[-2]):
            return
        count = 2
        while count < len(drawn) and index + 1 - count in self._still:
            count += 1
        for growth, end in product(_GROWTHS, drawn[-2:]):
            x, y = centre_of(end.drawing.bounds() or (0, 0, 0, 0))
            shift = x * (1 - growth), y * (1 - growth)
            host = (
                end if growth == 1 else replace(end, embedding=end.embedding.moved(shift, growth))
            )
            group: list[StepLayout] = []
            for own in drawn[-count:]:
                if not (seated := reseated(own.step, group[-1] if group else own, host)):
                    break
                group.append(seated)
            else:
                drawn[-count:] = group
                return

    def _draw(self, index: int, last: StepLayout | None) -> StepLayout | None:
        """None if its curves would wind, and boxes have yet to be tried."""
        step, settings = self._steps[index], self.settings
        if last and step.drawing_key == last.step.drawing_key and not last.stale:
            return last.for_step(step)
        if given := step.diagram.drawing:
            return placed(step, embedding_of(given.contours, step.diagram.by_hand), rigid=True)
        # Every other step inherits the first arrangement, so it deserves a longer search.
        changes = 1 if last else len({other.diagram.zones for other in self._steps})
        last = last if settings.stability else None
        if boxes := self._boxes.get(index):
            return (spread if settings.contours == "boxes" else faired)(boxes, last, settings)
        may_wind = index in self._boxes or step.spec.margins is None
        may_wind |= settings.refiner != "eulersmooth"  # which alone can round boxes
        effort = min(changes**0.5, _MOST_EFFORT)
        if not may_wind and _dense(step):
            if last and last.drawing.rectangles:
                return None
            effort = _LONG_SHOT if len(step.diagram.contours) > _MOST_IN_VENN else effort
        drawn = self._curves.drawn(step, last, effort, may_wind)
        erased = last and last.drawing.contours.keys() - {*step.diagram.contours}
        return closed_up(drawn) if drawn and erased and step.spec.margins is None else drawn

    def _plan_boxes(
        self, order: range, back: range, start: StepLayout | None, guides: Mapping[int, StepLayout]
    ) -> None:
        """For all these steps or, to make round contours from, for those that are as dense."""
        steps, wanted = self._steps, self.settings.contours == "boxes"

        def as_hard(index: int) -> bool:
            return wanted or index == order[0] or (_dense(steps[order[0]]) and _dense(steps[index]))

        ways = [list(takewhile(as_hard, way)) for way in (order, back)]
        self._boxes |= BoxPlanner(steps, self.settings).drawn(ways[0], ways[1], start, guides)


def _same_contours(one: StepLayout, other: StepLayout | None) -> bool:
    own, others = one.drawing.contours, other.drawing.contours if other else {}
    return own.keys() == others.keys() and all(same_rings(own[n], others[n]) for n in own)


def _dense(step: StepSpec) -> bool:
    return len(step.diagram.zones) > _DENSE * len(step.names)


def _demand(step: StepSpec) -> tuple[bool, int, float]:
    """A user's first drawing comes before all."""
    areas = step.spec.target_areas
    return (True, 0, 0) if step.diagram.drawing else (False, len(areas), sum(areas.values()))
