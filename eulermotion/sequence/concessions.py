"""What a drawing gave up, in words."""

from collections.abc import Iterable, Sequence
from math import pi

from eulermotion.model.drawing import Tally
from eulermotion.model.frames import Panel
from eulermotion.model.regions import Regions, running_together
from eulermotion.model.settings import Settings
from eulermotion.model.zones import Zone, ordered, zone_name
from eulermotion.sequence.concession_kinds import PAST_READING, RUN_TOGETHER, ZONES_IN_PIECES
from eulermotion.sequence.maps.seating import out_of_order
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.wishes.sides import off_side

LOST_NAMES = "elements that are dots, as their names have no room"

NO_BOXES = "no boxes were found that show just these zones, so the contours are round"
SLIVERS = "areas that match the numbers need slivers or shared lines; try --areas free"
_UNORDERED = "a list is not alphabetical, as its names keep the seats that they had"
_AREA_ERROR = "a zone's share of the area is out by"
_AS_GIVEN = "shapes or positions are given, so the contours are not {}"
_STILL_BOXES = "smoothing would make the picture false or crowded, so the contours stay boxes"

_LISTED = 4
# With more faces in two or more sets, or more extra pieces of sets, no eye can follow the lines.
_MOST_OVERLAPS, _MOST_SPARE_RINGS = 64, 12
_WINDING, _MOST_WINDING = 0.5, 5  # nor more contours than this that are less round than that
_NOTICEABLE_AREA_ERROR = 0.02


def concessions(drawn: StepLayout, tallies: Iterable[Tally], settings: Settings) -> tuple[str, ...]:
    """In the order in which the layout gives way. A user's own drawing gives up only labels."""
    found = [] if drawn.step.diagram.drawing else _of_shape(drawn)
    found.append(_of_areas(drawn.area_error()))
    diagram = drawn.step.diagram
    found.append(_of_style(drawn, settings))
    may_part = bool(diagram.members or diagram.elements) and not settings.exact
    cramped = any(tally.foot for tally in tallies) or (may_part and not drawn.embedding.smooth)
    if drawn.step.spec.proportional and not diagram.drawing and cramped:
        found.append(SLIVERS)
    astray = off_side(drawn.drawing.contours, settings.sides)
    found.append(concession("sets that could not be put on the side that was asked for", astray))
    found.append(_UNORDERED * out_of_order(drawn.drawing.lists, settings.unordered))
    return tuple(filter(None, found + _of_labels(drawn)))


def told_again(panel: Panel) -> Sequence[str]:
    """After its contours were reshaped by hand."""
    regions, kinds = Regions(panel.drawing.contours), (ZONES_IN_PIECES, _AREA_ERROR)
    kept = [text for text in panel.concessions if not text.startswith(kinds)]
    zones = regions.zones().difference(panel.drawing.margins or ())
    pieces = "" if panel.edits.constraints else _in_pieces(regions, zones)
    return [*filter(None, [pieces, _of_areas(panel.area_error), *kept])]


def _of_style(drawn: StepLayout, settings: Settings) -> str:
    """Why the contours are not of the kind that was asked for."""
    diagram, style = drawn.step.diagram, settings.contours
    if drawn.boxed:
        return _STILL_BOXES if style == "smooth" and settings.refiner != "none" else ""
    if style == "round" or not drawn.drawing.contours:
        return ""
    if diagram.drawing or diagram.pins:
        return _AS_GIVEN.format(style)
    rounded = style == "smooth" and (drawn.drawing.rectangles or drawn.embedding.by_hand)
    return "" if rounded else NO_BOXES


def _of_areas(error: float | None) -> str:
    return f"{_AREA_ERROR} {error:.0%}" if error and error > _NOTICEABLE_AREA_ERROR else ""


def _in_pieces(regions: Regions, zones: Iterable[Zone]) -> str:
    several = (zone for zone in ordered(zones) if len(regions.faces.get(zone, ())) > 1)
    return concession(
        ZONES_IN_PIECES, (zone_name(z) for z in several if len(regions.pieces(z)) > 1)
    )


def _of_shape(drawn: StepLayout) -> list[str]:
    regions, contours = drawn.regions, drawn.drawing.contours
    pairs = [] if drawn.embedding.smooth else running_together(contours)
    overlaps = sum(len(faces) for zone, faces in regions.faces.items() if len(zone) > 1)
    roundness = (4 * pi * area.area / area.length**2 for area in regions.sets.values())
    winding = sum(share < _WINDING for share in roundness) > _MOST_WINDING
    winding &= not (drawn.boxed or drawn.drawing.rectangles)  # straight runs are easy to follow
    spare_rings = sum(len(rings) - 1 for rings in contours.values())
    return [
        PAST_READING * (overlaps > _MOST_OVERLAPS or spare_rings > _MOST_SPARE_RINGS or winding),
        concession(RUN_TOGETHER, sorted({name for pair in pairs for name in pair})),
        _in_pieces(regions, drawn.step.diagram.zones),
        concession("extra zones, shaded", map(zone_name, ordered(drawn.embedding.extra))),
        concession(
            "sets in pieces", (name for name in sorted(contours) if len(contours[name]) > 1)
        ),
    ]


def _of_labels(drawn: StepLayout) -> list[str]:
    shown = drawn.drawing.elements
    lost = [name for name, mark in drawn.step.marks.items() if mark.lines != shown[name].lines]
    return [concession(LOST_NAMES, lost)]


def concession(kind: str, names: Iterable[str]) -> str:
    """Such as "sets in pieces: A, B", or nothing if there are no names."""
    listed = list(names)
    more = f" and {len(listed) - _LISTED} more" if len(listed) > _LISTED else ""
    return f"{kind}: {', '.join(listed[:_LISTED])}{more}" if listed else ""
