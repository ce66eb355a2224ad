from dataclasses import replace

import numpy as np
import pytest
import shapely
from outlines import (
    areas,
    box,
    circle,
    is_simple,
    memberships,
    roundness,
    sketch,
    touches,
    venn,
    zone_areas,
)

from eulermotion.model.drawing import Drawing, Mark
from eulermotion.smoothing.finishing import Finishing, blunted, finished


def faired(drawing, previous=None, stability=0.0):
    return finished(drawing, Finishing(drawing.contours, previous=previous, stability=stability))


def labels(*places):
    return {f"e{i}": Mark(at, (3.0, 1.1), ("label",)) for i, at in enumerate(places)}


def staircase(x, y, radius):
    cells = [
        shapely.box(i, j, i + 1, j + 1)
        for i in range(-30, 30)
        for j in range(-30, 30)
        if np.hypot(i + 0.5 - x, j + 0.5 - y) < radius
    ]
    return shapely.get_coordinates(shapely.union_all(cells).exterior)[:-1] / 2


def test_circles_stay_as_they_are():
    before = Drawing(venn())
    for one, other in zip(areas(before).values(), areas(faired(before)).values(), strict=True):
        assert one.hausdorff_distance(other) < 0.03


def test_staircases_become_round_and_keep_their_areas():
    before = Drawing({"A": (staircase(0, 0, 16),), "B": (staircase(13, 2, 14),)})
    after = faired(before)
    assert roundness(before) < 0.65 < 0.98 < roundness(after)
    assert zone_areas(after) == pytest.approx(zone_areas(before), rel=0.04)


def test_contours_that_ran_together_still_do():
    ring = staircase(0, 0, 16)
    half = shapely.Polygon(ring) & shapely.box(0, -20, 20, 20)
    after = faired(Drawing({"A": (ring,), "B": (ring,), "C": (np.array(half.exterior.coords),)}))
    assert zone_areas(after).keys() == {frozenset("AB"), frozenset("ABC")}


@pytest.mark.parametrize("seed", range(12))
def test_zones_and_memberships_hold_and_no_label_starts_to_touch(seed):
    before = sketch(seed, sets=4, elements=14)
    before = replace(before, elements=labels(*(mark.at for mark in before.elements.values())))
    after = faired(before, sketch(seed + 1, sets=4), 0.7)
    assert is_simple(after)
    assert zone_areas(after).keys() == zone_areas(before).keys()
    assert memberships(after) == memberships(before)
    assert touches(after) <= touches(before)


def test_huddled_labels_spread_out_while_pinned_ones_and_contours_stay():
    huddle = labels((0, 0), (0.3, 1.2), (-0.2, -1.2), (3.2, 0.1), (-3.2, 0.2))
    before = Drawing({"A": (circle(0, 0, 10),)}, elements=huddle)
    after = finished(before, Finishing(pinned=["e0"]))
    assert after.contours is before.contours
    assert after.elements["e0"].at == (0, 0)
    assert min(np.hypot(*mark.at) for mark in list(after.elements.values())[1:]) > 4
    assert touches(after) == 0


def test_stability_holds_an_element_in_its_old_place():
    before = Drawing({"A": (circle(0, 0, 10),)}, elements=labels((0, 3.9), (0, -3.9)))
    free, held = (faired(before, before, stability).elements["e0"].at for stability in (0.0, 1.0))
    assert free[1] > 4.3 and held == (0, 3.9)


def test_an_element_that_changed_sets_is_not_pulled_back():
    contours = {"A": (circle(0, 0, 10),)}
    now, old = (Drawing(contours, elements=labels(at)) for at in ((0, 0), (15, 0)))
    assert faired(now, old, 1.0).elements["e0"].at == pytest.approx((0, 0), abs=0.1)


def test_stability_pulls_a_contour_to_its_old_curve():
    now, old = Drawing({"A": (circle(0.4, 0, 10),)}), Drawing({"A": (circle(0, 0, 10),)})
    assert abs(areas(faired(now, old, 1.0))["A"].centroid.x) < 0.1
    assert areas(faired(now, old, 0.0))["A"].centroid.x == pytest.approx(0.4, abs=0.01)


def test_a_small_zone_at_a_corner_is_not_rounded_away():
    before = Drawing({"A": (box(0, 0, 12, 12),), "B": (box(11, 11, 23, 23),)})
    assert zone_areas(faired(before))[frozenset("AB")] > 0.4


def test_a_neck_too_thin_to_blunt_does_not_leave_the_inner_corners_sharp():
    bells = shapely.union_all(shapely.box([0, 10, 14], [0, 4.6, 0], [10, 14, 24], [10, 5.4, 10]))
    blunt = shapely.Polygon(blunted(shapely.get_coordinates(bells)[:-1], 1.0))
    assert blunt.contains(shapely.Point(12, 5))
    assert blunt.contains(shapely.Point(10.2, 5.6))
