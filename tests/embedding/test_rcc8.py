"""Circles from constraints, checked by plain geometry."""

import itertools
import math
import random

import pytest
import shapely
from input_files import zones

import eulermotion
from eulermotion.embedding.rcc8.solver import outlines, solve
from eulermotion.io.read.reading import states_from
from eulermotion.model.constraints import RELATIONS, Constraints, Radius, Relation
from eulermotion.model.regions import READABLE, Regions
from eulermotion.support.errors import InputError


def constraints(text, **more):
    return states_from([{"constraints": text.split(";"), **more}]).steps[0].content.constraints


def holds(atom, circles):
    if isinstance(atom, Radius):
        return circles[atom.name][2] == atom.value
    (*one, a), (*other, b) = circles[atom.first], circles[atom.second]
    d, tiny = math.dist(one, other), 1e-6 * (a + b)
    return {
        "DC": d > a + b + tiny,
        "EC": abs(d - a - b) < tiny,
        "PO": abs(a - b) + tiny < d < a + b - tiny,
        "TPP": abs(d - (b - a)) < tiny < d,
        "TPPi": abs(d - (a - b)) < tiny < d,
        "NTPP": d < b - a - tiny,
        "NTPPi": d < a - b - tiny,
        "EQ": d + abs(a - b) < tiny,
    }[atom.kind]


def solved(given, previous=None, seed=0):
    circles = solve(given, previous or {}, seed)
    assert all(any(holds(atom, circles) for atom in clause) for clause in given.clauses)
    return circles


@pytest.mark.parametrize(
    ("kind", "shown"),
    [*zip(RELATIONS, ["A B", "A B", "A B AB", "B AB", "A AB", "B AB", "A AB", "AB"], strict=True)],
)
def test_each_relation_shows_its_zones_and_not_even_a_sliver_more(kind, shown):
    regions = Regions(outlines(solved(constraints(f"{kind}(A, B)"))))
    assert set(regions.faces) == regions.zones(5 * READABLE) == zones(shown)
    gap = shapely.distance(*shapely.boundary(list(regions.sets.values())))
    assert (gap < 1e-4 * regions.diagonal) == (kind not in ("DC", "NTPP", "NTPPi"))


def test_touching_circles_meet_descartes_theorem():
    touching = ";".join(f"EC({a}, {b})" for a, b in itertools.combinations("ABCD", 2))
    circles = solved(constraints(touching + ";radius(A) = 3;radius(B) = 3;radius(C) = 3"))
    assert circles["D"][2] == pytest.approx(3 / (3 + 2 * math.sqrt(3)))


@pytest.mark.parametrize("seed", range(3))
def test_the_relations_of_random_circles_are_drawn_again(seed):
    dice = random.Random(seed)
    planted = {"A": (0, 0, 2)}
    for name in "BCDEF":
        x, y, other = dice.choice(list(planted.values()))
        radius, angle = dice.uniform(0.5, 3), dice.uniform(0, math.tau)
        reach = dice.choice([other + radius, other - radius, dice.uniform(0, 4)])
        planted[name] = x + reach * math.cos(angle), y + reach * math.sin(angle), radius
    clauses = [(Radius("A", 2.0),)]
    for pair in itertools.combinations(planted, 2):
        [true] = [r for kind in RELATIONS if holds(r := Relation(kind, *pair), planted)]
        clauses.append((Relation(dice.choice(RELATIONS), *pair), true)[dice.random() < 0.7 :])
    assert solved(Constraints(tuple(clauses))).keys() == planted.keys()


def test_circles_that_need_not_meet_keep_apart():
    circles = solved(constraints("PO(A, B);PO(B, C);NTPP(A, Z);NTPP(B, Z);NTPP(C, Z)"))
    assert Regions(outlines(circles)).zones() == zones("Z AZ BZ CZ ABZ BCZ")


def test_the_next_step_moves_little_and_an_unchanged_one_not_at_all():
    first = solved(constraints("PO(A, B);PO(B, C);PO(A, C)"))
    assert first == solved(constraints("PO(A, B);PO(B, C);PO(A, C)"))
    assert solved(constraints("PO(A, B) or DC(A, B);PO(B, C)"), first, seed=1) == first
    second = solved(constraints("PO(A, B);PO(B, C);PO(A, C);EC(D, A)"), first)
    assert all(math.dist(first[name], second[name]) < 0.1 * first[name][2] for name in first)


def test_pinned_circles_stay_and_given_ones_are_the_start():
    given = {"A": [1000, 500, 40], "B": [1100, 500, 30]}
    circles = solved(constraints("EC(A, B)", circles=given, pinned=["A"]), {"B": (0, 0, 1)})
    assert circles["A"] == (1000, 500, 40)
    assert math.dist(circles["B"], given["B"]) < 30


def test_what_stays_broken_is_named():
    given = constraints(
        "DC(A, B);PO(A, C)", circles={"A": [0, 0, 2], "B": [1, 0, 2]}, pinned=["A", "B"]
    )
    with pytest.raises(InputError, match=r"A, B pinned; still broken: DC\(A, B\)$"):
        solve(given, {}, 0, hasty=True)
    with pytest.raises(InputError, match=r"still broken: .*NTPP\("):
        solve(constraints("NTPP(A, B);NTPP(B, A)"), {}, 0, hasty=True)


def test_free_circles_are_turned_level():
    for seed in range(3):
        frame = eulermotion.lay_out([{"constraints": ["PO(A, B)"]}], seed=seed).frames[0]
        one, other = (frame.contours[name].centroid for name in "AB")
        assert one.x < other.x and one.y == pytest.approx(other.y, abs=1e-6)
