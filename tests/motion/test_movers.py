"""Movers go as cards, in their own stage, and cross only the lines that they should."""

import json
from itertools import groupby

import numpy as np
import pytest
from given_frames import drawing, key_frames_of
from timelines import sets_step, timeline

import eulermotion
from eulermotion.model.frames import FLYING_OVER
from eulermotion.model.regions import Regions
from eulermotion.motion.transitions import Transition
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Area, Label
from quality.cases import claim_of
from quality.following import of_viewing

APART = {"A": (-16, 0, 7), "B": (16, 0, 7)}


def between(before, after):
    return Transition(*key_frames_of(before, after).frames)


def laid_out(steps, **options):
    return Transition(*eulermotion.lay_out(steps, **options)._named.frames)


def film(transition, fps=20):
    shares = np.linspace(0, 1, round(transition.seconds * fps) + 1)
    return [transition.at(t).panels[0] for t in shares]


def zones_passed(panels, name):
    zones = (Regions(p.drawing.contours).zones_at(p.drawing.elements[name].at)[0] for p in panels)
    return ["".join(sorted(zone)) for zone, _ in groupby(zones)]


def flying(panel):
    return [name for card in panel.look.cards if card.height > 0.5 for name in card.names]


@pytest.mark.parametrize(("seed", "contours"), [(0, "round"), (1, "boxes"), (2, "smooth")])
def test_no_name_that_is_not_lifted_stands_in_a_false_set(seed, contours, tmp_path):
    steps = timeline(seed, steps=3, sets="ABCD", members=15)
    eulermotion.lay_out({"steps": steps}, contours=contours).save(tmp_path / "a.json", tweens=29)
    panels = [f["panels"][0] for f in json.loads((tmp_path / "a.json").read_text())["frames"]]
    claims, found = [*map(claim_of, steps)], []
    for step in (0, 1):
        found += of_viewing(panels[30 * step : 30 * step + 31], *claims[step : step + 2], 1)
    faults = {name for name, value in found if value}
    assert "flown" in dict(found) and not faults & {"trespassing", "early", "astray"}


def test_a_mover_goes_round_a_set_that_is_none_of_its_business():
    sets = APART | {"C": (0, 0, 5)}
    panels = film(between(*(drawing(sets, {"m": (x, 0), "c": (0, 0)}) for x in (-16, 16))))
    assert zones_passed(panels, "m") == ["A", "", "B"]
    assert max(card.height for panel in panels for card in panel.look.cards) == 1


def test_a_mover_stays_in_the_set_that_it_keeps():
    sets = {"A": (0, 0, 12), "B": (0, -9, 11)}
    panels = film(between(*(drawing(sets, {"m": at}) for at in [(-10.5, 0), (7, -5)])))
    assert zones_passed(panels, "m") == ["A", "AB"]


def test_a_mover_with_no_route_flies_over_and_is_seen_to():
    sets = {"A": (0, 0, 9), "B": (0, -9, 7), "C": (0, 9, 7), "D": (-7, 0, 1.8), "E": (0, 0, 4)}
    panels = film(between(*(drawing(sets, {"m": (x, 0)}) for x in (-7, 7))))
    for panel in panels:
        if zones_passed([panel], "m")[0] not in ("A", "AD"):
            [card] = panel.look.cards
            assert card.opacity == 1 and card.height == FLYING_OVER
    assert len(zones_passed(panels, "m")) > 2


def test_movers_travel_while_the_contours_stand_still():
    before = drawing(APART, {"m": (-16, 0), "a": (-16, 3), "b": (16, 3)})
    after = drawing(
        {"A": (-16, 2, 8), "B": (14, 0, 9)}, {"m": (14, 0), "a": (-16, 3), "b": (16, 3)}
    )
    panels = [panel for panel in film(between(before, after)) if flying(panel)]
    assert len(panels) > 15
    assert all(panel.drawing.contours["B"] is after.contours["B"] for panel in panels)


@pytest.mark.parametrize("way", [1, -1])
def test_a_set_is_drawn_whenever_one_of_its_members_is_on_the_way(way):
    steps = [sets_step(East="a b c", West="d e f"), sets_step(East="a b", West="d e", Mid="c f")]
    panels = [panel for panel in film(laid_out(steps[::way])) if flying(panel)]
    assert {name for panel in panels for name in flying(panel)} == {"c", "f"}
    for panel in panels:
        assert "Mid" in panel.drawing.contours and panel.look.fades["contour", "Mid"] > 0.99


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_names_that_make_the_same_move_keep_their_shape_on_one_card(contours):
    steps = [sets_step(A="a b c d e f g h", B="k"), sets_step(A="a b c g h", B="d e f k")]
    panels = [panel for panel in film(laid_out(steps, contours=contours)) if flying(panel)]
    [card] = panels[0].look.cards
    assert (sorted(card.names), card.joins, card.leaves) == (["d", "e", "f"], ("B",), ("A",))
    for panel in panels[len(panels) // 3 + 1 : 2 * len(panels) // 3]:
        marks = [panel.drawing.elements[name] for name in card.names]
        corners = [np.subtract(mark.at, np.divide(mark.size, 2)) for mark in marks]
        assert np.allclose(np.diff(corners, axis=0), (0, 1.2), atol=0.01)


def test_a_large_group_goes_in_file_and_stays_in_the_picture():
    crowd = " ".join(f"n{k}" for k in range(30))
    transition = laid_out([sets_step(A=f"a {crowd}", B="b"), sets_step(A="a", B=f"b {crowd}")])
    ends = np.array(
        [key.panels[0].drawing.bounds() for key in (transition.before, transition.after)]
    )
    panels = film(transition, 10)
    assert max(len(card.names) for panel in panels for card in panel.look.cards) <= 5
    assert 0 < min(len(flying(panel)) for panel in panels if flying(panel)) < 30
    places = np.array([mark.at for panel in panels for mark in panel.drawing.elements.values()])
    assert (places > ends[:, :2].min(axis=0) - 0.1).all()
    assert (places < ends[:, 2:].max(axis=0) + 0.1).all()


def test_groups_take_turns_only_if_their_routes_cross():
    sets = APART | {"C": (0, -16, 7), "D": (0, 16, 7)}

    def way(first, second):
        return between(
            *(drawing(sets, {"m": m, "n": n}) for m, n in zip(first, second, strict=True))
        )

    crossing = way([(-16, 0), (16, 0)], [(0, -16), (0, 16)])
    parallel = way([(-16, 0), (0, -16)], [(0, 16), (16, 0)])
    assert crossing.seconds > parallel.seconds
    assert any(len(flying(panel)) == 2 for panel in film(parallel))
    for panel in film(crossing):
        one, other = panel.drawing.elements.values()
        assert (abs(np.subtract(one.at, other.at)) > (1.5, 1)).any()


@pytest.mark.parametrize("hedged", [False, True])
def test_one_who_only_joins_a_new_set_is_lifted_only_to_pass_over_text(hedged):
    hedge = {f"hedge {row}": (0, 1.2 * row) for row in range(-8, 9) if hedged}
    before = drawing({"A": (0, 0, 11)}, {"m": (-7, 0), **hedge})
    after = drawing({"A": (0, 0, 11), "B": (7, 0, 2.5)}, {"m": (7, 0), **hedge})
    cards = [c for p in film(between(before, after)) for c in p.look.cards if c.height == 1]
    assert {(card.joins, card.opacity) for card in cards} == {(("B",), float(hedged))}


def test_one_who_only_joins_a_new_set_is_never_seen_outside_its_lasting_zone():
    sets = {"A": (0, 0, 12), "B": (0, -10, 8), "C": (0, 10, 8), "E": (0, 0, 4)}
    before, after = drawing(sets, {"m": (-8, 0)}), drawing(sets | {"D": (9, 0, 2)}, {"m": (9, 0)})
    assert zones_passed(film(between(before, after)), "m") == ["A", "AD"]


def test_nobody_lands_on_one_who_has_yet_to_leave():
    # One leaves a set that closes for the seat of another, while a third joins a set that opens.
    before = drawing(APART | {"C": (0, -16, 5)}, {"l": (0, -16), "m": (-16, 0), "n": (16, 3)})
    after = drawing(APART | {"D": (0, 16, 5)}, {"l": (-16, 0), "m": (16, 0), "n": (0, 16)})
    for panel in film(between(before, after)):
        one, other = (panel.drawing.elements[name].at for name in "lm")
        assert (abs(np.subtract(one, other)) > (1, 0.8)).any()


def test_a_card_is_opaque_in_front_of_all_else_and_tagged():
    key_frames = key_frames_of(*(drawing(APART, {"m": (x, 0), "a": (-16, 3)}) for x in (-16, 16)))
    scene = SceneBuilder(key_frames).scene(Transition(*key_frames.frames).at(0.5))
    items = [item for item in scene.items if item.owner != ("heading", "")]
    texts = [item.text for item in items if isinstance(item, Label)]
    assert texts[-3:] == ["+ B", "− A", "m"] and {"A", "B", "a"} == set(texts[:-3])
    *_, paper, glow = (item for item in items if isinstance(item, Area))
    assert glow.owner == ("element", "m")  # so it is dimmed with the name
    low, high = paper.rings[0].min(axis=0), paper.rings[0].max(axis=0)
    assert paper.opacity == 1 and (low < items[-1].at).all() and (items[-1].at < high).all()


def test_a_leaver_is_struck_out_before_it_fades():
    key_frames = key_frames_of(drawing(APART, {"gone": (-16, 0)}), drawing(APART))
    frame = Transition(*key_frames.frames).at(0.4)
    own = [item for item in SceneBuilder(key_frames).scene(frame).items if item.opacity == 1]
    [name] = (item for item in own if getattr(item, "text", "") == "gone")
    [line] = (item.paths[0] for item in own if getattr(item, "color", "") == "#c4231b")
    assert line[0, 0] == name.at[0] and 0 < name.at[1] - line[0, 1] < name.size / 2


def test_a_transition_takes_what_its_stages_need():
    start = drawing(APART, {"m": (-16, 0)})
    grown = {"A": (-16, 0, 9), "B": (16, 0, 9)}
    none, travel, both = (
        between(start, drawing(sets, {"m": (x, 0)})).seconds
        for sets, x in [(APART, -16), (APART, 16), (grown, 16)]
    )
    assert none < 0.4 and 1.5 < travel < 2.6 and 0.8 < both - travel < 1.6


def test_counted_members_move_as_one_card_with_their_number():
    crowd = " ".join(f"n{k}" for k in range(12))
    steps = [sets_step(A=f"a b c {crowd}", B="x y"), sets_step(A="a b c", B=f"x y {crowd}")]
    panels = film(laid_out(steps, show="counts"))
    cards = [card for panel in panels for card in panel.look.cards]
    assert {(card.number.text, card.joins) for card in cards} == {("12", ("B",))}
    assert np.ptp([card.number.at for card in cards], axis=0).max() > 5
    assert {t.text for p in panels for t in p.drawing.tallies.values()} == {"15", "2", "3", "14"}
