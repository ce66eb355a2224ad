"""The quality check notices faults that are made by hand."""

import tomllib

import numpy as np
import pytest
from outlines import box, circle

from quality.cases import Claim, case, claim_of
from quality.command import main
from quality.figures import rows
from quality.following import of_viewing
from quality.geometry import of_layout, of_panel, of_transition
from quality.pictures import of_picture

A, B, AB = map(frozenset, ["A", "B", "AB"])
CLAIM = claim_of({"sets": {"A": ["ash", "elm"], "B": ["elm", "oak"]}})


def panel(a=None, b=None, shaded=(), spiders=(), **places):
    """Two circles with a name in each zone, unless told otherwise."""
    places = {"ash": (-5, 0), "elm": (5, 0), "oak": (15, 0)} | places
    return {
        "id": "p0",
        "contours": {"A": a or [circle(0, 0, 10)], "B": b or [circle(10, 0, 10)]},
        "shaded": shaded,
        "elements": {n: {"at": at, "size": (2, 1)} for n, at in places.items() if at},
        "spiders": dict(spiders),
    }


def bare(**parts):
    return panel(ash=None, elm=None, oak=None, **parts)


def figures(observations):
    found = list(observations)
    return {name: np.mean([v for figure, v in found if figure == name]) for name in dict(found)}


def test_a_sound_panel_passes():
    perfect = dict.fromkeys(["truthful", "whole", "exact", "roundness"], 1)
    perfect |= dict.fromkeys(["split_zones", "empty", "touching"], 0)
    found = figures(of_panel(panel(), CLAIM))
    assert found.pop("doubled") < 0.02
    assert found == pytest.approx(perfect, abs=0.001)


FALSE = {
    "missing zone": (bare(b=[circle(30, 0, 10)]), Claim({A, B, AB})),
    "zone too thin to see": (bare(b=[circle(19.95, 0, 10)]), Claim({A, B, AB})),
    "extra zone": (bare(), Claim({A, B})),
    "invented overlap": (panel(elm=None), claim_of({"sets": {"A": ["ash"], "B": ["oak"]}})),
    "name in the wrong zone": (panel(ash=(5, 3)), CLAIM),
    "lost element": (panel(ash=None), CLAIM),
    "false shading": (panel(shaded=[["A"]]), CLAIM),
    "lost shading": (bare(), Claim({A, B, AB}, {A})),
    "stray foot": (bare(spiders={"s": {"feet": [(5, 0)]}}), Claim({A, B, AB}, habitats={"s": {A}})),
    "tangle": (bare(a=[[(-9, -5), (9, 5), (9, -5), (-9, 5)]]), Claim({A, B, AB})),
}


@pytest.mark.parametrize("fault", FALSE)
def test_a_false_panel_is_caught(fault):
    assert not figures(of_panel(*FALSE[fault]))["truthful"]


def test_a_lost_step_is_caught():
    frames = [{"t": 0, "panels": [panel()]}]
    assert figures(of_layout(frames, [[CLAIM]], [], 1))["truthful"]
    assert not figures(of_layout(frames, [[CLAIM], [CLAIM]], [1], 1))["truthful"]


def test_concessions_are_told_apart():
    def verdict(drawn, claim):
        found = figures(of_panel(drawn, claim))
        return found["truthful"], found["whole"], found["exact"]

    assert verdict(bare(shaded=[["A", "B"]]), Claim({A, B})) == (1, 0, 0)
    in_pieces = panel(a=[circle(0, 0, 10), circle(-20, 0, 3)])
    assert verdict(in_pieces, CLAIM) == (1, 0, 0)
    assert figures(of_panel(in_pieces, CLAIM))["split_zones"] == pytest.approx(1 / 3)
    margin = panel(ash=(-2, 9), yew=(0, 20))  # nobody is in A alone
    margin["contours"]["C"] = [box(-9, 8, 3, 25)]
    members = claim_of({"sets": {"A": ["ash", "elm"], "B": ["elm", "oak"], "C": ["ash", "yew"]}})
    assert verdict(margin, members) == (1, 1, 0)


def test_areas_and_labels_are_measured():
    boxes = {"a": [box(-10, -5, 10, 5)], "b": [box(0, -5, 20, 5)]}
    counted = Claim({A, B, AB}, counts={A: 2, B: 1, AB: 1})
    assert figures(of_panel(bare(**boxes), counted))["area_error"] == pytest.approx(1 / 6)
    assert figures(of_panel(panel(ash=(-9.5, 0)), CLAIM))["touching"] == pytest.approx(1 / 3)
    assert figures(of_panel(bare(**boxes), counted))["doubled"] == pytest.approx(1 / 3, abs=0.01)
    nobody = figures(of_panel(panel(elm=None, **boxes), FALSE["invented overlap"][1]))
    assert nobody["empty"] == pytest.approx(1 / 3)


def moving(*shifts):
    panels = [panel(b=[circle(10 + x, 0, 10)], oak=(15 + x, 0)) for x in shifts]
    return figures(of_transition(panels, CLAIM, CLAIM, (len(shifts) - 1) / 8))


def test_a_jump_is_told_from_even_motion():
    even, cut, still = moving(0, 1, 2, 3, 4), moving(0, 0, 0, 4, 4), moving(0, 0, 0)
    assert even["clean"] and even["jerk"] == even["element_jerk"] == pytest.approx(0.25, abs=0.01)
    assert cut["jerk"] == cut["element_jerk"] == 1
    assert even["drift_minor"] > 0.15 and even["bystander_move"] > 0.03
    assert still == pytest.approx({"drift_minor": 0, "bystander_move": 0, "clean": 1})


def test_a_false_frame_between_steps_is_caught():
    assert not moving(0, 8, 0)["clean"]  # the middle name is left outside B
    apart, claim = bare(b=[circle(30, 0, 10)]), Claim({A, B})
    assert not figures(of_transition([apart, bare(), apart], claim, claim, 1))["clean"]


def viewed(between, **changes):
    """Ash leaves A for B by way of one frame, in which its mark, or the panel, has changes."""
    frames = [panel(), panel(**between), panel(ash=(15, 3))]
    for mark in (mark for frame in frames for mark in frame["elements"].values()):
        mark["lines"] = ["name"]
    frames[1]["elements"]["ash"]["lifted"] = changes.pop("lifted", False)
    frames[1] |= changes
    after = claim_of({"sets": {"A": ["elm"], "B": ["ash", "elm", "oak"]}})
    return {name for name, value in of_viewing(frames, CLAIM, after, 1) if value}


def faded(name):
    return [{"kind": "element", "of": name, "value": 0.2}]


def test_each_fault_of_a_transition_is_told_apart():
    assert viewed({"ash": (5, 4)}) == set()
    assert viewed({"ash": (5, 0.2)}) == {"overprinted"}
    assert viewed({"ash": (5, 0.2)}, lifted=True) == set()
    assert viewed({"ash": (5, 14)}) == {"astray"}
    assert viewed({}, fades=faded("ash")) == {"lost"}
    assert viewed({}, fades=faded("oak")) == {"blinking"}
    assert viewed({"oak": (19.5, 0)}) == {"struck", "restless"}
    assert viewed({"elm": (15, -3)}) == {"trespassing", "restless"}


def picture(folder, places, radius=30):
    texts = "".join(
        f'<text x="{x}" y="{y}" font-size="30" textLength="60" data-element="{n}">name</text>'
        for n, (x, y) in enumerate(places)
    )
    (path := folder / "picture.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="1920" height="1080">'
        f'<rect width="960" height="540" rx="{radius}" fill="none" data-set="A"/>{texts}</svg>'
    )
    return figures(of_picture(path, dict.fromkeys("0123", A)))


def test_a_picture_is_measured(tmp_path):
    column = [(100, 100 + 40 * row) for row in range(4)]
    good = {"fill": 0.25, "corners": 0, "named": 1, "name_px": 30, "names_in_zone": 1, "listed": 1}
    assert picture(tmp_path, column) == pytest.approx(good, abs=0.001)
    assert picture(tmp_path, column, radius=4)["corners"] == 4
    assert picture(tmp_path, [(x + y / 4, y) for x, y in column])["listed"] == 0
    assert picture(tmp_path, [*column[:3], (1200, 100)])["names_in_zone"] == 0.75
    lost = picture(tmp_path, column[:1])
    assert (lost["named"], lost["name_px"]) == (0.25, 0)


def test_a_miss_names_the_worst_input():
    measured = {"one": {"fill": 0.2, "drift": 0.1}, "two": {"fill": 0.6, "drift": 0.3}}

    def misses(**thresholds):
        return [row.miss for row in rows(measured, thresholds) if row.miss]

    assert not misses(fill=0.4, drift=0.2)
    assert misses(fill=0.5, drift=0.1) == ["worst is one: 0.200", "worst is two: 0.300"]
    assert misses(listed=0.5) == ["no input gives this figure"]


def test_the_command_checks_each_style(tmp_path, capsys, monkeypatch):
    pair = case("pair", [{"sets": {"A": ["ash", "elm"], "B": ["elm", "oak"]}}])
    monkeypatch.setattr("quality.command.groups", lambda: {"tiny": [pair]})

    def run(text, *flags):
        (path := tmp_path / "thresholds.toml").write_text(text)
        return main(["--thresholds", str(path), "--jobs", "1", *flags]), capsys.readouterr().out

    styles = "[plain.tiny]\nnamed = 1\n[dots]\noptions = {show = 'dots'}\ntiny = {named = 1}"
    status, table = run(styles)
    assert status == 1 and table.count("MISS, worst is pair") == 1
    assert run(styles, "--style", "plain")[0] == 0
    _, suggested = run(styles, "--style", "plain", "--toml")
    assert tomllib.loads(suggested)["plain"]["tiny"]["truthful"] == 1
    assert run(suggested)[0] == 0
    assert run("[broken]\noptions = {show = 'nothing'}\ntiny = {}")[0] == 1
    with pytest.raises(SystemExit):
        run("[plain.tiny]\nmisspelt = 1")
