"""Steps whose contours EulerSmooth rounds: from the drawing before, or else from boxes.

Boxes are planned for every such step. They give its lists, its areas and the picture's size.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, centre_of, size_of
from eulermotion.geometry.rings import distances_along, points_along
from eulermotion.labels.lists.grid import Listing
from eulermotion.labels.lists.room import Room
from eulermotion.model.margins import margins_among
from eulermotion.model.regions import READABLE, Regions
from eulermotion.model.settings import Settings
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.planning.lists import ListPlanner, with_lists
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.refining import spread
from eulermotion.sequence.planning.step_layout import Plan, StepLayout
from eulermotion.smoothing.mesh.faces import widest_discs

_STAY = 0.15  # the cost of each em that a list moves within contours that are kept
_DRAFT_EFFORT = 0.5
_ROUND_EFFORT = 0.3  # round contours are rounded only where dense, and are steadier near the boxes
# Old contours are kept while within these of the boxes. More is steadier, and emptier.
_EMPTIER = 0.1  # the further share of the area that is in margins
_LARGER = 1.6  # times the area of any set
_AREA_ERROR = 0.01  # that rounding may add, where areas are data
_LIKENESS = 0.5  # the power of the steps that a map serves, by which its shapes are held less
_KNOT = 0.25  # ems; three lines that come so near to a point cannot be told apart there
_KINK, _KINK_SPAN = 0.4, 1 / 380  # a turn of so many radians, in this share of the diagonal
_LOOSE = 0.3  # of the stability, in a second try
_SWELL = 1.4  # times its planned area, that a list's zone takes in smooth contours, if it can
_NOWHERE = (np.nan, np.nan)


def in_old_contours(boxes: StepLayout, last: StepLayout) -> StepLayout | None:
    """The lists that the boxes hold, near their old places, if those contours have their zones."""
    step, plan, old = boxes.step, boxes.plan, last.drawing.contours
    if not plan or last.boxed or last.stale or not old.keys() >= boxes.drawing.contours.keys():
        return None
    contours = {name: old[name] for name in boxes.drawing.contours}
    regions = last.regions if len(contours) == len(old) else Regions(contours)
    wanted, shown = step.diagram.zones, regions.zones()
    margins = frozenset() if step.spec.margins is None else margins_among(shown - wanted, wanted)
    if shown - margins != wanted:
        return None
    homes = ListPlanner(step, last, 1.0).homes(plan.lists)
    room = Room(contours, (), 0.0, step.under_lists)

    def seated(zone: Zone, listing: Listing) -> Listing:
        if zone in homes and room.fits(zone, listing):
            return listing
        if zone and regions.zones_at(centre_of(listing.bounds)) != [zone]:
            [middle] = _middles(regions, [zone])
            listing = listing.moved(tuple((middle - centre_of(listing.bounds)).tolist()))
        return room.seated(zone, listing, _STAY)[1]

    lists = {zone: seated(zone, homes.get(zone, own)) for zone, own in plan.lists.items()}
    embedding = replace(last.embedding, contours=regions.contours, known=regions)
    drawn = placed(step, with_lists(embedding, lists), rigid=True)
    drawing = replace(drawn.drawing, rectangles=boxes.drawing.rectangles)
    return replace(drawn, drawing=drawing, plan=replace(plan, lists=lists))


def adapted(drawn: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout | None:
    """Old contours stay just as they are if they suit the step. Smooth ones may also adapt."""
    assert drawn.plan
    plan, sets = drawn.plan, drawn.regions.sets
    planned = {name: sum(a for zone, a in plan.areas.items() if name in zone) for name in sets}
    loose = any(area.area > _LARGER * planned[name] for name, area in sets.items())
    suited = drawn.embedding.by_hand or not (loose or _is_too_empty(drawn, plan))
    if suited and not (drawn.step.spec.proportional or drawn.crowded or drawn.violations()):
        return spread(drawn, last, settings)
    if settings.contours == "round":
        return None
    done = _smoothed(drawn, plan, last, settings)
    return done if done and not (_is_too_empty(done, plan) or _flaws(done)) else None


def rounded(boxes: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout | None:
    """Boxes that cannot be rounded stay as they are, unless curves would match the areas better."""
    if not boxes.plan or settings.refiner == "none":  # one without a plan was shown before
        return boxes
    done = _smoothed(boxes, boxes.plan, last, settings)
    if last and (not done or _flaws(done)):  # the pull of the old drawing may be to blame
        loose = _smoothed(
            boxes, boxes.plan, last, replace(settings, stability=_LOOSE * settings.stability)
        )
        done = min(filter(None, [done, loose]), key=_flaws, default=None)
    return done or (None if boxes.step.spec.proportional else boxes)


def _is_too_empty(drawn: StepLayout, plan: Plan) -> bool:
    wanted = drawn.step.diagram.zones
    shares = [
        sum(area for zone, area in areas.items() if zone not in wanted) / sum(areas.values())
        for areas in (drawn.areas, plan.areas)
    ]
    return shares[0] > shares[1] + _EMPTIER


def _flaws(drawn: StepLayout) -> int:
    """The crossings that a third line all but passes through, and the points of sharp bends."""
    outlines = {area.wkb: area.boundary for area in drawn.regions.sets.values()}.values()
    crossings = [one.intersection(other) for one, other in combinations(outlines, 2)]
    points = shapely.points(shapely.get_coordinates(crossings))
    lines_near = np.sum([shapely.dwithin(points, line, _KNOT) for line in outlines], axis=0)
    flaws = int((lines_near > 2).sum())
    for ring in map(shapely.get_coordinates, shapely.get_parts([*outlines])):
        along = distances_along(ring)
        count = int(along[-1] / (_KINK_SPAN * drawn.regions.diagonal)) + 3
        even = points_along(ring, along, along[-1] * np.arange(count) / count)
        hops = np.diff(at := even @ (1, 1j), append=at[0])
        flaws += int((abs(np.angle(np.roll(hops, 1) * hops.conj())) > _KINK).sum())
    return flaws


def _middles(regions: Regions, zones: Iterable[Zone]) -> Floats:
    """The deepest point of each zone's largest face."""
    return widest_discs([max(regions.faces[z], key=lambda face: face.area) for z in zones])[0]


def _witnesses(drawn: StepLayout) -> dict[Hashable, Box]:
    """An unseen box for each zone that holds nothing, which keeps it wide enough to read."""
    regions, held = drawn.regions, {item.zone for item in drawn.step.spec.items}
    empty = ordered(drawn.step.diagram.zones.intersection(regions.faces) - held)
    side = 2 * READABLE * regions.diagonal
    pairs = zip(empty, _middles(regions, empty).tolist(), strict=True)
    return {("witness", zone): box_at(at, (side, side)) for zone, at in pairs}


def _smoothed(
    drawn: StepLayout, plan: Plan, last: StepLayout | None, settings: Settings
) -> StepLayout | None:
    """Each list moves as one body, and so does each item that is in none."""
    from eulermotion.smoothing import rounding
    from eulermotion.smoothing.smoother import SmoothOptions

    step, positions = drawn.step, drawn.embedding.positions
    free = [item for item in step.spec.items if not item.listed]

    def body(listing: Listing) -> Box:
        left, top, right, bottom = listing.bounds
        return left, top, right, bottom + step.under_lists

    boxes: dict[Hashable, Box] = {zone: body(own) for zone, own in plan.lists.items()}
    boxes |= {item.key: box_at(positions[item.key], item.size) for item in free}
    boxes |= _witnesses(drawn)
    homes: dict[Hashable, Point] = dict(last.embedding.positions) if last else {}
    old_lists = ListPlanner(step, last, 1.0).homes(plan.lists)
    homes |= {z: centre_of(body(old_lists[z])) if z in old_lists else _NOWHERE for z in plan.lists}
    rows = {key: row for row, key in enumerate(boxes)}
    smooth = settings.contours == "smooth"
    swell = _SWELL if smooth and not step.spec.proportional else 1.0
    task = rounding.Rounding(
        centres=np.reshape([*map(centre_of, boxes.values())], (-1, 2)),
        sizes=np.reshape([*map(size_of, boxes.values())], (-1, 2)),
        rows={n: rows[step.homes[n] if m.listed else n] for n, m in step.marks.items()},
        areas={
            z: plan.areas.get(z, 0.0) * (swell if z in step.lists else 1)
            for z in ordered(drawn.areas)
        },
        matched=step.spec.proportional,
        frame=plan.frame,
        previous=last.drawing.contours if last else {},
        homes=np.reshape([homes.get(key, _NOWHERE) for key in boxes], (-1, 2)),
        stability=settings.stability,
        likeness=step.serves**-_LIKENESS,
        options=SmoothOptions(method="eulersmooth", **(settings.smoothing if smooth else {})),
        alike=bool(last and last.step.diagram.zones == step.diagram.zones),
        effort=(_DRAFT_EFFORT if settings.draft else 1.0) if smooth else _ROUND_EFFORT,
    )
    contours, centres = rounding.rounded(drawn.regions, task)
    moves = map(tuple, (centres - task.centres).tolist())
    lists = {
        zone: own.moved(by) for (zone, own), by in zip(plan.lists.items(), moves, strict=False)
    }
    places = {item.key: tuple(centres[rows[item.key]].tolist()) for item in free}
    embedding = replace(embedding_of(contours, drawn.embedding.by_hand), positions=places)
    done = placed(step, with_lists(embedding, lists), rigid=True)
    if done.crowded > plan.crowded or done.violations():
        return None
    if (done.area_error() or 0) > plan.area_error + _AREA_ERROR:
        return None
    drawing = replace(done.drawing, rectangles=drawn.drawing.rectangles)
    return spread(replace(done, drawing=drawing), last, settings)
