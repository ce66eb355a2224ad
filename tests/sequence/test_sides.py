"""Sets are where a reader expects them, and a long list is in order."""

import numpy as np
import pytest
from oracle import saved

import eulermotion
from eulermotion import InputError

TWO = {"Before": ["ant", "bee", "cat"], "After": ["cat", "dog"]}


def middle(layout, name, step=0):
    return np.array(layout[step].contours[name].centroid.coords[0])


def lists(layout):
    panels = (frame["panels"][0] for frame in saved(layout)["frames"])
    return [[name for column in own for name in column] for p in panels for own in p["lists"]]


@pytest.mark.parametrize("options", [{}, {"contours": "boxes"}, {"show": "counts"}])
def test_sets_run_in_the_order_of_the_input_and_bystanders_stay(options):
    for sets in (TWO, dict(reversed(TWO.items()))):
        later = {**sets, "Before": [*TWO["Before"], "gnu"]}
        layout = eulermotion.lay_out([sets, later], **options)
        first, second = (middle(layout, name) for name in sets)
        assert first[0] < second[0] + 1
        assert "show" in options or layout[0].elements["ant"] == layout[1].elements["ant"]


@pytest.mark.parametrize(
    ("contours", "side", "way"),
    [("round", "top", (0, -1)), ("smooth", "bottom", (0, 1)), ("boxes", "right", (1, 0))],
)
def test_a_set_goes_to_its_side_and_stays_there(contours, side, way, tmp_path):
    states = {"steps": [{"sets": TWO}], "sides": {"Before": side}}
    eulermotion.lay_out(states, contours=contours).save(tmp_path / "a.json")
    layout = eulermotion.read(tmp_path / "a.json").append({**TWO, "After": ["cat", "elk"]})
    assert not layout.concessions and saved(layout)["settings"]["sides"] == {"Before": side}
    for step in (0, 1):
        away = middle(layout, "Before", step) - middle(layout, "After", step)
        assert away @ way > 0.9 * np.hypot(*away)


def test_a_side_that_cannot_be_had_is_said():
    layout = eulermotion.lay_out([TWO], sides={"Before": "left", "After": "left"})
    assert "could not be put on the side" in layout.concessions[0]
    followed = eulermotion.lay_out([TWO], like=eulermotion.lay_out([TWO]), sides={"After": "left"})
    assert "could not be put on the side" in followed.concessions[0]
    with pytest.raises(InputError, match='no set "Aftr"; did you mean "After"'):
        eulermotion.lay_out([TWO], sides={"Aftr": "left"})


@pytest.mark.parametrize("contours", ["round", "boxes"])
@pytest.mark.parametrize(
    ("count", "asked", "in_order"),
    [(8, None, False), (8, True, True), (44, None, True), (44, False, False)],
)
def test_a_list_stays_alphabetical_if_it_is_long_or_that_is_asked(contours, count, asked, in_order):
    names = [f"m{n:02}" for n in range(count)]
    steps = [{"A": names}, {"A": ["a", "m02x", *names[:-2]]}, {"A": ["b", "m03x", *names[2:-2]]}]
    layout = eulermotion.lay_out(steps[:2], contours=contours, alphabetical=asked, draft=True)
    for shown in (layout, layout.append(steps[2])):
        assert all(own == sorted(own) for own in lists(shown)) == in_order
