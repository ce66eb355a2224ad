from dataclasses import replace

import numpy as np
import pytest
from discs import diagram, discs, zones
from outlines import states_of

import eulermotion
from eulermotion.api import smoothing
from eulermotion.model.drawing import DrawnSpider
from eulermotion.model.truth import violations
from eulermotion.sequence.planning import curves, strategies

PAIR = {"A": (0, 0, 10), "B": (10, 0, 10)}
BOW_TIE = np.array([(0.0, 0), (9, 9), (9, 0), (0, 9)])


def with_x(said, zone):
    return replace(said, elements={"x": frozenset(zone)})


def with_spider(*feet, legs):
    return replace(discs(**PAIR), spiders={"s": DrawnSpider(feet, legs)})


def test_a_true_drawing_has_no_violation():
    assert violations(with_x(diagram("A B AB"), "AB"), discs({"x": (5, 0)}, **PAIR)) == []
    assert violations(diagram("A B"), discs(shaded=["AB"], **PAIR)) == []


@pytest.mark.parametrize(
    "said, drawing, violation",
    [
        (diagram("A B"), discs(**PAIR), "zone A&B is drawn, unshaded, but does not exist"),
        (diagram("A B AB"), discs(A=(0, 0, 10), B=(19.9, 0, 10)), "zone A&B is missing or too"),
        (diagram("A B AB", ["A"]), discs(**PAIR), "zone A lacks its shading"),
        (diagram("A B AB"), discs(shaded=["A"], **PAIR), "zone A is wrongly shaded"),
        (with_x(diagram("A B AB"), "A"), discs({"x": (5, 0)}, **PAIR), "element x is not in A"),
        (with_x(diagram("A B AB"), "A"), discs(**PAIR), "element x is not drawn"),
        (diagram("A B AB"), discs({"x": (5, 0)}, **PAIR), "element x is not in this step"),
        (diagram("A"), replace(discs(), contours={"A": (BOW_TIE,)}), "contour A crosses itself"),
        (diagram("A B AB", s=["A"]), with_spider((5, 0), legs=()), "spider s has the wrong feet"),
        (
            diagram("A B AB", s=["A", "B", "AB"]),
            with_spider((-5, 0), (5, 0), (15, 0), legs=((0, 1), (1, 0))),
            "the legs of spider s are not a tree",
        ),
    ],
)
def test_each_kind_of_violation_is_found(said, drawing, violation):
    [found] = violations(said, drawing)
    assert found.startswith(violation)


def test_a_false_embedding_is_drawn_again_and_is_never_shown(monkeypatch):
    steps = [{"zones": ["A", "B"]}]
    false = curves.Embedding(discs(**PAIR).contours)
    monkeypatch.setattr(curves, "embed", lambda *args, **options: false)
    assert eulermotion.lay_out(steps).frames[0].zones.keys() == zones("A", "B")

    monkeypatch.setattr(strategies, "last_resort", lambda spec: false)
    with pytest.raises(eulermotion.InputError, match="step 1: cannot be drawn truly: zone A&B"):
        eulermotion.lay_out(steps)


def test_smooth_refuses_a_result_that_says_something_else(monkeypatch):
    before, after = (discs({"x": (x, 0)}, **PAIR) for x in (5, -5))
    monkeypatch.setattr(smoothing, "smoothed", lambda *args: {1: after})
    with pytest.raises(eulermotion.InputError, match="element x is not in A&B"):
        eulermotion.smooth(states_of(before))
