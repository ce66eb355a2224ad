import random
from itertools import combinations

import numpy as np
import pytest
from oracle import assert_truthful, panels, roundness, shape, zone_areas, zones_step

import eulermotion
from eulermotion.embedding.energy.borders import borders_of
from eulermotion.embedding.energy.descent import MEMORY, descend
from eulermotion.embedding.energy.fit import Anchors, Fit
from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.lattice.routing import routed
from eulermotion.embedding.lattice.weld import weld
from eulermotion.embedding.search import starts
from eulermotion.embedding.spec import EmbeddingSpec, Item
from eulermotion.geometry.fourier import (
    FREE,
    ellipse,
    outlines_of,
)


def venn(names):
    sizes = range(1, len(names) + 1)
    return " ".join("".join(zone) for size in sizes for zone in combinations(names, size))


def problem_of(text, items=(), links=()):
    return Problem(
        EmbeddingSpec({frozenset(zone): 60.0 for zone in text.split()}, items, links=links)
    )


def drawn(text):
    step = zones_step(text)
    [panel] = panels([step])
    assert_truthful(step, panel)
    return panel


def as_panel(problem, outlines):
    rings = [[np.column_stack([ring.real, ring.imag]).tolist() for ring in own] for own in outlines]
    return {"contours": {group[0]: own for group, own in zip(problem.groups, rings, strict=True)}}


@pytest.mark.parametrize(
    "text", ["A", "A B", "A AB", "A B C AB BC", "A AB AC ABC", "A B C D AB BC CD", venn("ABC")]
)
def test_circles_are_used_where_they_fit(text):
    panel = drawn(text)
    assert all(roundness(panel, name) > 0.999 for name in panel["contours"])


def test_three_sets_that_meet_in_pairs_are_all_but_circles():
    panel = drawn("A B C AB BC AC")
    assert all(roundness(panel, name) > 0.99 for name in "ABC")


def test_two_sets_look_like_the_textbook():
    a, b = (shape(drawn("A B AB"), name) for name in "AB")
    radius = (a.area / np.pi) ** 0.5
    assert b.area == pytest.approx(a.area, rel=0.02)
    assert b.centroid.y == pytest.approx(a.centroid.y, abs=0.01 * radius)
    assert 0.8 < (b.centroid.x - a.centroid.x) / radius < 1.2


def test_three_sets_look_like_the_textbook():
    panel = drawn(venn("ABC"))
    centres = [shape(panel, name).centroid for name in "ABC"]
    sides = [one.distance(other) for one, other in combinations(centres, 2)]
    assert max(sides) < 1.05 * min(sides)
    assert min(abs(one.y - other.y) for one, other in combinations(centres, 2)) < 0.03 * sides[0]


@pytest.mark.parametrize("names", ["ABCD", "ABCDE"])
def test_large_venn_diagrams_are_ellipses(names):
    panel = drawn(venn(names))
    assert {shape["kind"] for shape in panel["shapes"].values()} == {"ellipse"}


@pytest.mark.parametrize(
    "text",
    ["AB", "AB AC", "AB BC AC", "A AB BC", "A B C ABC", "AB BC CD AD ABCD"],
)
def test_zones_that_circles_cannot_show_are_still_exact(text):
    panel = drawn(text)
    assert min(roundness(panel, name) for name in panel["contours"]) > 0.55


def test_no_zone_is_shrunk_to_make_the_curves_rounder():
    areas = zone_areas(drawn("AB BC AC")).values()
    assert min(areas) > 0.3 * max(areas)


def test_a_lone_set_stays_a_circle_beside_curves_that_run_together():
    assert roundness(drawn("AB AC D"), "D") > 0.998


@pytest.mark.parametrize("seed", range(8))
def test_random_zone_lists_are_truthful(seed):
    chance = random.Random(seed)
    zones = venn("ABCDEF"[: 3 + seed % 4]).split()
    step = zones_step(" ".join(chance.sample(zones, min(len(zones) - 1, 4 + 2 * seed))))
    assert_truthful(step, panels([step])[0], exact=False)


def test_what_the_plane_cannot_hold_gives_way_and_says_so():
    # Five sets that meet only through go-betweens, each pair once, would be a planar K5.
    links = dict(zip("0123456789", combinations("ABCDE", 2), strict=True))
    step = {"zones": [[name, end] for name, ends in links.items() for end in ends]}
    step["zones"] += [[name] for name in "ABCDE"]
    layout = eulermotion.lay_out({"steps": [step]}, draft=True)
    assert_truthful(step, panels([step], draft=True)[0], exact=False)
    assert any("extra zones" in note or "sets in pieces" in note for note in layout.concessions)


def test_a_thousand_zones_are_all_drawn():
    chance, names = random.Random(1), [f"s{number}" for number in range(63)]
    zones = {frozenset(chance.sample(names, 4)) for _ in range(1000)}
    layout = eulermotion.lay_out({"steps": [{"zones": sorted(map(sorted, zones))}]})
    assert set(layout.frames[0].panels[0].zones) - {frozenset()} == zones


def test_more_sets_than_a_mask_has_bits_are_drawn_part_by_part():
    step = {"zones": [[f"s{number}"] for number in range(66)] + [["s0", "s1"]]}
    [panel] = panels([step])
    assert_truthful(step, panel)
    assert min(roundness(panel, name) for name in panel["contours"]) > 0.999


def test_curves_run_together_only_where_a_side_would_be_cut_off():
    assert set(zip(*borders_of(np.array([0, 1, 2, 3]), 2), strict=True)) == {
        (0, 1),
        (0, 2),
        (1, 3),
        (2, 3),
    }
    assert set(zip(*borders_of(np.array([0, 3, 5]), 3), strict=True)) == {(0, 3), (0, 5), (3, 5)}


def test_the_gradient_is_that_of_the_energy():
    items = tuple(
        Item(name, frozenset(zone), (4.0, 1.1))
        for name, zone in zip("xyz", ("A", "A", "BC"), strict=True)
    )
    problem, chance = problem_of("A B AB BC ABC", items, (("x", "z"),)), np.random.default_rng(3)
    start = Fit.of(problem, starts.scattered(problem.bare, chance).curves).relaxed(FREE, 1.0, 8)
    anchors = Anchors(
        start.curves * 1.1, np.ones(3), start.positions * 0.9, np.ones(len(start.positions))
    )
    arguments = Fit(problem, start.curves, start.positions, anchors).kernel_arguments(FREE, 1.0)
    values = np.concatenate([start.curves.ravel(), start.positions]).view(float)

    def evaluate(at):
        rows = np.zeros((2 * MEMORY + 6, len(at)))
        return descend(at, np.ones(len(at)), *arguments, rows, 1, 0.0)[0], rows[0]

    gradient = evaluate(values)[1]
    for direction in chance.normal(size=(5, len(values))):
        ends = [evaluate(values + step * direction)[0] for step in (1e-7, -1e-7)]
        assert (ends[0] - ends[1]) / 2e-7 == pytest.approx(gradient @ direction, rel=1e-3)


def test_welding_gives_an_unwanted_overlap_to_its_neighbours():
    problem = problem_of("A B")
    curves = np.array([ellipse(-0.55, 0.6, 0.6, 0), ellipse(0.55, 0.6, 0.6, 0)])
    trace, left = weld(outlines_of(curves, 128), problem.masks)
    areas = zone_areas(as_panel(problem, trace.faired(2, 20.0)))
    assert left == 0
    assert areas.keys() == {frozenset("A"), frozenset("B")}
    assert areas[frozenset("A")] == pytest.approx(areas[frozenset("B")], rel=0.02)


def test_the_lattice_finds_six_sets_with_every_zone():
    problem = problem_of(venn("ABCDEF"))
    tries = (routed(problem, np.random.default_rng(seed)) for seed in range(5))
    trace = next(trace for trace, right in tries if right)
    assert trace.simple
    assert len(zone_areas(as_panel(problem, trace.plain()))) == 63
