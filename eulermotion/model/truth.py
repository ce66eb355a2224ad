"""The truth check: a picture never says what its state does not.

`compare` reads contours, and is what every search and smoother judges its own work by.
`violations` adds shading and spiders, and is the last word on each key frame.
"""

from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from eulermotion.model.drawing import Drawing
from eulermotion.model.margins import margins_among
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered, zone_name
from eulermotion.support.graphs import is_tree


@dataclass(frozen=True)
class Mismatch:
    """How contours differ from what they should show. It is false if they do not."""

    tangled: list[str]  # contours that cross themselves
    missing: frozenset[Zone] = frozenset()  # zones that are absent, or too thin
    extra: frozenset[Zone] = frozenset()
    misplaced: tuple[int, ...] = ()  # the points that are not in their zones

    def __bool__(self) -> bool:
        return bool(self.tangled or self.missing or self.extra or self.misplaced)


def compare(
    regions: Regions,
    zones: Set[Zone],
    points: ArrayLike = (),
    point_zones: Sequence[Zone] = (),
    thinnest: float = READABLE,
) -> Mismatch:
    """The contours should show just these zones, and have each point in its zone.

    Each zone must hold a disc whose radius is `thinnest` of the diagonal.
    """
    if tangled := regions.tangled():
        return Mismatch(tangled)
    found = zip(regions.zones_at(points), point_zones, strict=True)
    return Mismatch(
        [],
        frozenset(zones) - regions.zones(thinnest),
        regions.zones() - zones,
        tuple(index for index, (shown, zone) in enumerate(found) if shown != zone),
    )


def violations(diagram: Diagram, drawing: Drawing, regions: Regions | None = None) -> list[str]:
    """Everything that a reader would take from the drawing and the diagram does not say."""
    regions = regions or Regions(drawing.contours)
    names = [name for name in diagram.elements if name in drawing.elements]
    zones = [diagram.elements[name] for name in names]
    # Geometry that the user fixed is theirs, however thin they made a zone.
    given = diagram.drawing or diagram.constraints or diagram.pins
    points = [drawing.elements[name].at for name in names]
    mismatch = compare(regions, diagram.zones, points, zones, SLIVER if given else READABLE)
    if diagram.drawing:
        mismatch = replace(mismatch, missing=mismatch.missing.difference(zones))
    return [
        *(f"contour {name} crosses itself" for name in mismatch.tangled),
        *_zone_violations(diagram, drawing, mismatch),
        *(f"element {names[i]} is not in {zone_name(zones[i])}" for i in mismatch.misplaced),
        *(f"element {n} is not drawn" for n in diagram.elements if n not in drawing.elements),
        *(
            f"element {n} is not in this step"
            for n in drawing.elements
            if n not in diagram.elements
        ),
        *_spider_violations(diagram, drawing, regions),
    ]


def _zone_violations(diagram: Diagram, drawing: Drawing, mismatch: Mismatch) -> list[str]:
    stated = diagram.zones | {OUTSIDE}
    margins = drawing.margins or frozenset()
    # Only a reader who sees the elements, or their count, can tell that a plain zone is empty.
    filled = diagram.elements or diagram.members
    harmless = margins_among(margins, diagram.zones) if filled else frozenset()
    faults = (
        (mismatch.missing, "is missing or too thin to read"),
        (mismatch.extra - drawing.shaded - harmless, "is drawn, unshaded, but does not exist"),
        (diagram.shaded - drawing.shaded, "lacks its shading"),
        ((drawing.shaded & stated) - diagram.shaded, "is wrongly shaded"),
    )
    return [f"zone {zone_name(zone)} {fault}" for zones, fault in faults for zone in ordered(zones)]


def _spider_violations(diagram: Diagram, drawing: Drawing, regions: Regions) -> list[str]:
    found = []
    for spider in diagram.spiders:
        drawn = drawing.spiders.get(spider.name)
        if drawn is None or Counter(regions.zones_at(drawn.feet)) != Counter(spider.habitat):
            found.append(f"spider {spider.name} has the wrong feet")
        elif not is_tree(len(drawn.feet), drawn.legs):
            found.append(f"the legs of spider {spider.name} are not a tree")
    if len(drawing.spiders) > len(diagram.spiders):
        found.append("a spider is drawn that is not in this step")
    return found
