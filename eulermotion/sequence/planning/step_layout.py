"""One step of one panel as it was laid out, which the next step starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from eulermotion.embedding.spec import Embedding
from eulermotion.geometry.arrays import Point
from eulermotion.labels.lists.grid import Listing
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.model.states import amounts
from eulermotion.model.truth import violations
from eulermotion.model.zones import Zone
from eulermotion.sequence.planning.step_specs import StepSpec


@dataclass(frozen=True, eq=False)
class Plan:
    """What boxes were planned to hold, for the contours that are rounded in their place."""

    lists: Mapping[Zone, Listing]
    areas: Mapping[Zone, float]
    frame: Point  # the size of the picture that the whole sequence needs, about the origin
    crowded: float
    area_error: float


@dataclass(frozen=True, eq=False)
class StepLayout:
    """One diagram as it was drawn, without its spiders."""

    step: StepSpec
    embedding: Embedding
    drawing: Drawing
    target_areas: Mapping[Zone, float]  # what the contours were made for, perhaps some steps ago
    crowded: float = 0  # items that had no clear place, and a half for each that left its list
    boxed: bool = False  # its contours are boxes, with their names in the places kept for them
    stale: bool = False  # it is in the other kind of contour, and is only a start
    plan: Plan | None = None

    @property
    def regions(self) -> Regions:
        return self.embedding.regions

    @property
    def areas(self) -> dict[Zone, float]:
        return {z: sum(face.area for face in own) for z, own in self.regions.faces.items() if z}

    def for_step(self, step: StepSpec) -> "StepLayout":
        """The same drawing, for a step that has the same shapes."""
        if step is self.step:
            return self
        shaded, empty = step.diagram.shaded | self.embedding.extra, step.diagram.empty_sets
        return replace(
            self, step=step, drawing=replace(self.drawing, shaded=shaded, empty_sets=empty)
        )

    def violations(self) -> list[str]:
        return violations(replace(self.step.diagram, spiders=()), self.drawing, self.regions)

    def area_error(self) -> float | None:
        return area_error(self.regions, amounts(self.step.diagram))


def area_error(regions: Regions, counts: Mapping[Zone, float]) -> float | None:
    """The largest gap between a zone's share of the area and its share of the counts."""
    if not counts:
        return None
    areas = {z: sum(f.area for f in faces) for z, faces in regions.faces.items() if z}
    area, count = sum(areas.values()), sum(counts.values())
    return max(abs(areas.get(z, 0) / area - counts.get(z, 0) / count) for z in {*areas, *counts})
