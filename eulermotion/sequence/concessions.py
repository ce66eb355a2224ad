"""What a drawing gave up, in words."""

from eulermotion.model.zones import ordered, zone_name
from eulermotion.sequence.furnishing import Drawn
from eulermotion.sequence.rooms import amounts

_LISTED = 4


def concessions(drawn: Drawn) -> tuple[str, ...]:
    regions = drawn.regions
    split = [
        z
        for z in ordered(drawn.order.diagram.zones)
        if len(regions.faces.get(z, ())) > 1 and len(regions.pieces(z)) > 1
    ]
    found = [
        _listing("zones in pieces", map(zone_name, split)),
        _listing("extra zones, shaded", map(zone_name, ordered(drawn.sketch.extra))),
        _listing(
            "sets in pieces", (n for n, rings in drawn.drawing.contours.items() if len(rings) > 1)
        ),
    ]
    return tuple(filter(None, found))


def _listing(kind, names) -> str:
    names = list(names)
    return f"{kind}: {', '.join(names)}" if names else ""


def area_error(drawn: Drawn) -> float | None:
    """The largest gap between a zone's share of the area and its share of the counts."""
    counts = {zone: count for zone, count in amounts(drawn.order.diagram).items() if zone}
    if not counts:
        return None
    areas = {z: sum(face.area for face in faces) for z, faces in drawn.regions.faces.items() if z}
    area, count = sum(areas.values()), sum(counts.values())
    return max(abs(areas.get(z, 0) / area - counts.get(z, 0) / count) for z in {*areas, *counts})
