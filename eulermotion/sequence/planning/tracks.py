"""The successive drawings of one panel: their order, and the drawing that each starts from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.curves import CurvePlanner
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec, needs_of


@dataclass(frozen=True, eq=False)
class Seeded:
    """A step that is next to be drawn."""

    track: "Track"
    index: int
    neighbour: StepLayout | None  # the step that was drawn before it, or its guide

    @property
    def step(self) -> StepSpec:
        return self.track.specs[self.index]

    @property
    def settings(self) -> Settings:
        return self.track.curves.settings

    @property
    def seed(self) -> StepLayout | None:
        """The drawing that it starts from, and that the mental map holds it to."""
        return self.neighbour if self.settings.stability else None


class Track:
    """Taking zones out of a good drawing leaves a good one; forcing them in leaves a tangle.

    So unless there is a `start`, the most demanding step is first, and the rest follow from it
    forwards and then backwards. A step that has a guide, from an earlier layout, starts from that.
    """

    def __init__(
        self,
        specs: Sequence[StepSpec],
        start: StepLayout | None,
        guides: Mapping[int, StepLayout],
        curves: CurvePlanner,
    ) -> None:
        self.specs, self.curves, self._guides = specs, curves, guides
        self._start, self.first = start, 0
        if guides and not start:
            self.first = min(guides)
            self._start = guides[self.first]
        elif not start:
            self.first = max(range(len(specs)), key=lambda index: _demand(specs[index]))
        self._drawn: dict[int, StepLayout] = {}
        self.boxes: dict[int, StepLayout | None] = {}  # None where the search has failed

    def drawn(self, draw: Callable[[Seeded], StepLayout]) -> list[StepLayout]:
        self.curves.begin(self.specs)
        if self.curves.settings.contours != "round":
            self.plan_boxes(self.first, self._start, lambda _: True)
        for index in (*range(self.first, len(self.specs)), *reversed(range(self.first))):
            neighbour = self._drawn.get(index + (1 if index < self.first else -1), self._start)
            self._drawn[index] = draw(Seeded(self, index, self._guides.get(index, neighbour)))
        return [self._drawn[index] for index in range(len(self.specs))]

    def plan_boxes(
        self, index: int, start: StepLayout | None, wanted: Callable[[StepSpec], bool]
    ) -> None:
        """For this step, and at once for as many `wanted` ones as follow from it."""
        later, earlier = range(index + 1, len(self.specs)), range(index)[::-1]
        ways = (earlier, ()) if index < self.first else (later, () if self._drawn else earlier)
        onward, back = (list(takewhile(lambda k: wanted(self.specs[k]), way)) for way in ways)
        from eulermotion.sequence.planning.boxes import BoxPlanner

        planner = BoxPlanner(self.specs, self.curves.settings)
        self.boxes |= planner.drawn([index, *onward], back, start, self._guides)


def _demand(step: StepSpec) -> tuple[bool, float, float]:
    """A user's first drawing comes before all. Long lists are as hard to force in as zones are."""
    areas = step.spec.target_areas
    room = sum(needs_of(step.spec.items).values()) if step.lists else 1
    return (True, 0, 0) if step.diagram.drawing else (False, len(areas) * room, sum(areas.values()))
