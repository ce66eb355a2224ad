"""Finding clear space, checked against Shapely."""

import numpy as np
import pytest
import shapely

from eulermotion.labels.space.candidates import cheapest, places_within
from eulermotion.labels.space.leaders import COVERING, foot_in, on_leader
from eulermotion.labels.space.surroundings import Surroundings, gaps_to_boxes
from eulermotion.model.contours import Contour

DISC = {"A": Contour.circle((0, 0), 5, 50)}
HALF = np.array([1.5, 0.5])


def touched(shapes, others):
    return shapely.intersects(np.array(shapes)[:, None], others).sum(axis=1)


def sides_of(path):
    return list(shapely.linestrings(np.stack([path[:-1], path[1:]], axis=1)))


def test_boxes_and_segments_meet_what_shapely_says():
    random = np.random.default_rng(1)
    corners, line, leader, starts, ends = (
        random.uniform(-8, 8, (number, 2)) for number in (30, 4, 20, 300, 300)
    )
    texts = np.hstack([corners, corners + random.uniform(0, 2, corners.shape)])
    near = Surroundings(DISC, texts[:20], [line])
    near.take(texts[20:], [leader])
    [ring] = DISC["A"]
    lines = sides_of(np.vstack([ring, ring[:1]])) + sides_of(line)
    taken = shapely.box(*texts.T), lines, sides_of(leader)
    boxes = shapely.box(*(starts - HALF).T, *(starts + HALF).T)
    segments = shapely.linestrings(np.stack([starts, ends], axis=1))
    for met, shapes in (near.under(starts, HALF), boxes), (near.along(starts, ends, 0), segments):
        for counts, others in zip(met, taken, strict=True):
            assert counts.any() and (counts == touched(shapes, others)).all()
    gaps = shapely.distance(boxes, shapely.union_all(taken[0]))
    assert np.maximum(gaps_to_boxes(starts, HALF, near.texts), 0) == pytest.approx(gaps)
    assert (near.sets_at(starts)[:, 0] == shapely.contains_xy(shapely.Polygon(ring), starts)).all()


def test_nothing_is_met_where_nothing_is_drawn():
    near, points = Surroundings({"empty": ()}), np.zeros((3, 2))
    assert not near.under(points, HALF).anything.any() and not near.sets_at(points).size
    assert (near.clearances(points, 2.0) == 2).all()


def test_the_cheapest_is_found_without_costing_all():
    costs, further = np.random.default_rng(2).uniform(0, 1, (2, 20_000)) ** [[1], [0.2]]
    asked = []
    best, cost = cheapest(costs, lambda chosen: asked.extend(chosen) or further[chosen])
    assert best == (costs + further).argmin() and cost == costs[best] + further[best]
    assert 500 < len(asked) < len(costs) / 2


def test_a_leader_leaves_the_sets_and_goes_round_text():
    places = places_within((-15, -15, 15, 15), HALF, 0.5)
    assert on_leader(Surroundings(DISC), (2, 0), HALF, 1.0, places).at[0] > 5
    word = 3, -1, 4, 1
    led = on_leader(Surroundings(DISC, [word]), (2, 0), HALF, 1.0, places)
    assert led.cost < COVERING and shapely.box(*led.box).distance(shapely.Point(0, 0)) > 5
    assert not shapely.LineString(led.leader).intersects(shapely.box(*word))


def test_a_foot_is_clear_of_the_text_in_its_zone():
    word, area = (-4, -1, 4, 4), shapely.Polygon(DISC["A"][0])
    assert foot_in(area, Surroundings(DISC, [word])) == pytest.approx((0, -3), abs=0.5)
