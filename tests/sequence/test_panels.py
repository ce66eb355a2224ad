from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
from discs import diagram, discs

from eulermotion.model.frames import Panel
from eulermotion.model.states import Diagram, Formula, Step
from eulermotion.sequence.formulas.arrange import arrange
from eulermotion.sequence.highlights import highlighted
from eulermotion.sequence.matching.panels import match_panels
from eulermotion.sequence.spiders.placement import place_spiders

AB, CD, EF = diagram("A B AB"), diagram("C D"), diagram("E EF")


def op(name, *args):
    return Formula(name, args)


def matched(*contents):
    rows = match_panels([Step(content) for content in contents])
    return [[(slot.id, *slot.sources) for slot in row] for row in rows]


@cache
def circles(names):
    return discs(**{name: (9 * i, 0, 8) for i, name in enumerate(names)})


def drawn(slot):
    return Panel(
        slot.id,
        slot.diagram,
        place_spiders(slot.diagram, circles(slot.diagram.contours), None, len),
        sources=slot.sources,
    )


def arranged(*contents, aspect=16 / 9, earlier=()):
    steps = [Step(content, str(number)) for number, content in enumerate(contents)]
    slots = match_panels(steps)
    panels = [[drawn(slot) for slot in row] for row in slots[len(earlier) :]]
    frames = arrange(steps, panels, aspect, earlier)
    marked = list(map(highlighted, frames, [None, *frames]))
    return [*earlier, *marked[len(earlier) :]]


def extent(frame):
    corners = np.array([item.box for item in (*frame.panels, *frame.groups)]).reshape(-1, 2)
    return np.ptp(corners, axis=0)


def test_plain_diagrams_are_one_panel_however_they_differ():
    assert matched(AB, CD, Diagram(), EF) == [[("p0",)]] * 4


def test_panels_are_matched_by_likeness_not_place():
    changed = diagram("A B AB", ["A"])
    assert matched(op("and", AB, CD), op("and", CD, changed))[1] == [("p1",), ("p0",)]


def test_a_panel_that_becomes_like_its_neighbour_keeps_its_place():
    assert matched(op("and", diagram("A"), AB), op("and", AB, AB))[1] == [("p0",), ("p1",)]


def test_a_split_makes_a_copy():
    whole, one, other = (diagram("A B", s=feet) for feet in (["A", "B"], ["A"], ["B"]))
    rows = matched(op("and", whole, CD), op("and", op("or", one, other), CD))
    assert rows[1] == [("p0",), ("p2", "p0"), ("p1",)]


def test_combining_absorbs_but_eliminating_does_not():
    left, right, both = (diagram("A B", shaded) for shaded in (["A"], ["B"], ["A", "B"]))
    assert matched(op("and", left, right), both)[1] == [("p0", "p1")]
    assert matched(op("and", AB, CD), CD)[1] == [("p1",)]


def test_idempotency_merges_the_premises_and_spares_an_equal_conclusion():
    rows = matched(op("implies", op("and", AB, AB), AB), op("implies", AB, AB))
    assert rows[1] == [("p0", "p1"), ("p2",)]


def test_matching_is_causal():
    contents = [op("or", AB, CD), op("or", CD, AB, AB), op("true"), EF]
    assert all(matched(*contents[:n]) == matched(*contents)[:n] for n in range(1, 4))


def test_plain_diagrams_are_not_shifted_or_framed():
    for frame, content in zip(arranged(AB, CD), (AB, CD), strict=True):
        assert frame.panels[0].drawing is circles(content.contours) and frame.panels[0].box is None


@pytest.mark.parametrize("content", [diagram("A", [""]), diagram("A", s=[""]), op("not", AB)])
def test_spider_notation_calls_for_a_rectangle_in_every_step(content):
    for frame in arranged(AB, content):
        (panel,) = frame.panels
        assert shapely.box(*panel.box).buffer(-1.5).contains(shapely.box(*panel.drawing.bounds()))


def test_nested_conjunctions_are_flat_and_other_nesting_is_outlined():
    (frame,) = arranged(op("implies", op("and", op("and", AB, CD), EF), op("not", AB)), aspect=20)
    assert [sign.op for sign in frame.signs] == ["and", "and", "implies", "not"]
    outline = shapely.box(*frame.groups[0].box)
    assert len(frame.groups) == 1
    assert [outline.contains(shapely.box(*p.box)) for p in frame.panels] == [1, 1, 1, 0]
    order = [frame.panels[0].box[2], frame.signs[0].at[0], frame.panels[1].box[0]]
    assert order == sorted(order)


@pytest.mark.parametrize("aspect", [0.6, 16 / 9, 4])
def test_a_long_formula_is_wrapped_to_the_picture(aspect):
    (frame,) = arranged(op("or", *[AB] * 24), aspect=aspect)
    width, height = extent(frame)
    assert 1 / 1.7 < width / height / aspect < 1.7


def test_nothing_overlaps_fifty_deep():
    content = AB
    for depth in range(50):
        content = (
            op("not", content) if depth % 5 == 0 else op(("and", "or")[depth % 2], CD, content)
        )
    (frame,) = arranged(content)
    things = [shapely.box(*panel.box) for panel in frame.panels]
    things += [shapely.Point(sign.at).buffer(sign.size / 2.1) for sign in frame.signs]
    assert not any(one.intersects(other) for one, other in combinations(things, 2))
    assert not any(shapely.box(*g.box).boundary.intersects(things).any() for g in frame.groups)
    assert len({sign.id for sign in frame.signs}) == len(frame.signs) == 50


def test_a_change_to_one_panel_moves_nothing_else():
    before, after = arranged(op("and", AB, CD), op("and", diagram("A B AB C"), CD))
    assert before.panels[1].drawing is after.panels[1].drawing
    assert [p.box for p in before.panels] == [p.box for p in after.panels]
    assert before.signs == after.signs


def test_signs_and_outlines_outlast_the_loss_of_a_panel():
    before, after = arranged(op("iff", op("or", AB, CD, EF), AB), op("iff", op("or", CD, EF), AB))
    assert [sign.id for sign in after.signs] == [sign.id for sign in before.signs[1:]]
    assert after.groups[0].id == before.groups[0].id


def test_frames_already_shown_stay_and_the_next_follows_them():
    contents = [op("and", AB, CD), op("and", diagram("A B AB", ["A"]), CD)]
    shown = arranged(contents[0])
    first, second = arranged(*contents, earlier=shown)
    assert first is shown[0] and (second.step, second.label) == (1, "1")
    assert np.allclose([p.box for p in first.panels], [p.box for p in second.panels])


def test_a_constant_is_a_sign():
    frame = arranged(op("implies", AB, AB), op("true"))[1]
    assert not frame.panels and [sign.op for sign in frame.signs] == ["true"]


@pytest.mark.parametrize(
    ("before", "after", "parts"),
    [
        (diagram("A", ["A"]), diagram("A B AB", ["A", "AB"]), [("contour", "B")]),
        (diagram("A B"), diagram("A B AB", ["AB"]), [("zone", "AB"), ("shading", "AB")]),
        (AB, diagram("A B AB", ["B"]), [("shading", "B")]),
        (diagram("A B AB", ["B"]), AB, [("zone", "B")]),
        (AB, diagram("A"), [("erased", "B")]),
        (AB, diagram("A B AB", s=["A"]), [("spider", "s")]),
        (
            diagram("A B AB", s=["A"]),
            diagram("A B AB", s=["A", "B"]),
            [("foot", ("s", 1)), ("leg", ("s", 0))],
        ),
    ],
)
def test_what_a_step_changed_is_highlighted_and_nothing_else(before, after, parts):
    first, second = arranged(op("and", before, CD), op("and", after, CD))
    wanted = {(k, frozenset(name) if k in ("zone", "shading") else name) for k, name in parts}
    assert set(second.panels[0].look.emphasis) == {("panel", "p0"), *wanted}
    assert not second.panels[1].look.emphasis and not first.panels[0].look.emphasis


@pytest.mark.parametrize(
    ("before", "after", "parts"),
    [
        (AB, diagram("A B"), {("contour", "A"), ("contour", "B")}),
        (AB, diagram("A"), {("erased", "B")}),
        (diagram("A B"), diagram("A"), {("erased", "B")}),
        (diagram("A B AB", s=["B"]), AB, {("erased spider", "s")}),
    ],
)
def test_a_lone_panel_shows_where_an_erased_thing_was(before, after, parts):
    assert set(arranged(before, after)[1].panels[0].look.emphasis) == parts


def test_a_conclusion_stays_beside_the_premises_as_they_dwindle():
    for frame in arranged(*(op("implies", op("and", *[AB] * n), CD) for n in (4, 3, 2))):
        assert frame.panels[-1].box[0] > frame.groups[0].box[2]


def test_a_copy_is_framed_like_its_source():
    tall = diagram("A B AB C")
    first, second = arranged(AB, op("or", AB, AB), op("or", tall, AB))[1].panels
    margins = [np.subtract(panel.box, panel.drawing.bounds()) for panel in (first, second)]
    assert np.allclose(*margins)


def test_panels_stand_in_rows_of_one_height_and_columns_of_one_width():
    small, tall = diagram("A"), diagram("A B C D AB")
    (frame,) = arranged(op("and", small, tall, AB, small, tall, small), aspect=1.6)
    boxes = np.round([panel.box for panel in frame.panels], 3)
    rows, columns = {*boxes[:, 1]}, {*boxes[:, 0]}
    assert 1 < len(rows) < 6 and len(rows) * len(columns) == 6
    assert len({*boxes[:, 3]}) == len(rows) and len({*boxes[:, 2]}) == len(columns)
