"""The public surface, which must keep working."""

import doctest
import inspect
import io
import json
import os
import subprocess
import sys
import warnings
from dataclasses import fields
from importlib import metadata
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
import shapely
from given_layouts import sliding, stored
from PIL import Image

import eulermotion
from eulermotion.cli import main
from eulermotion.io.options.table import LayingOut, Reading, Styling
from eulermotion.io.write.options import Options

STEPS = [{"A": {"x", "y"}, "B": {"y", "z"}}, {"A": {"x"}, "B": {"y", "z"}, "C": {"z", "w"}}]


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {p.name for p in parameters if p.kind is p.KEYWORD_ONLY}


def words(text):
    return set(text.split())


def test_the_public_names_are_exactly_these():
    assert public(eulermotion) == words(
        "read check lay_out smooth Editor Layout Nodes "
        "States Verdict FrameGeometry PanelGeometry PlacedText PictureOptions SaveOptions "
        "Drag Edit SlideOptions StyleOptions "
        "EulerMotionError InputError OutputError EulerMotionWarning"
    )
    assert all(getattr(eulermotion, name).__doc__ for name in eulermotion.__all__)
    assert public(eulermotion.Layout) == words("save append frames concessions table at plot")
    assert public(eulermotion.Editor) == words(
        "layout drag move resize flip turn pin unpin undo redo "
        "constraints add_constraint remove_constraint add_circle remove_circle "
        "edits undone tidy reset lay_out_again restyle set_caption "
        "slides add_slide change_slide move_slide remove_slide"
    )
    assert public(eulermotion.Editor(sliding()).drag("set", "A")) == words(
        "to drop aim advance frame obstacle"
    )
    assert public(eulermotion.Nodes) == words(
        "positions contours elements curve_smoothing edge_contraction edge_node_repulsion "
        "node_node_repulsion"
    )
    frame = sliding().frames[0]
    assert public(frame.panels[0]) == words(
        "contours zones margins shaded elements spiders box colors opacities names zone_names "
        "labels numbers"
    )
    assert public(frame) == public(frame.panels[0]) | {"label", "panels"}


def test_the_keywords_are_exactly_these():
    assert keywords(eulermotion.read) == words(
        "columns day_first encoding sheet shape split missing sets nest where define steps"
    )
    assert keywords(eulermotion.lay_out) == words(
        "like stability seed aspect draft exact refiner smoothing font columns day_first "
        "show total number_format set_totals shape split missing sets nest contours lists areas "
        "one_map venn worksheet existential_import math names encoding sheet "
        "named sides alphabetical where define steps"
    )
    assert keywords(eulermotion.smooth) == words(
        "method distance iterations fixed_elements independent separate sampling forces weights "
        "seed animate"
    )
    assert {option.name for option in fields(Options)} == words(
        "preset size fps hold transition tweens draft step strip theme title captions highlight "
        "steps width crop panel_names zoom story build timeline trails changes_only "
        "math background dpi subtitle source key words duration "
        "follow set_marks colors names font title_size name_size label_size line_width"
    )


def test_the_commands_and_their_flags_are_exactly_these():
    reading = words(
        "--step-column --element-column --set-column --from-column --to-column --day-first "
        "--month-first --encoding --sheet --shape --split --missing --sets --nest "
        "--weight-column --where --define --steps"
    )
    laying_out = words(
        "--stability --seed --exact --refiner --show --total --number-format --set-totals "
        "--contours --lists --no-lists --areas --one-map --no-one-map "
        "--named --side --alphabetical --no-alphabetical"
    )
    smoothing = words(
        "--method --distance --iterations --fixed-elements --independent --separate --sampling "
        "--weight --seed"
    )
    saving = words(
        "-o --output --preset --size --fps --hold --transition --tweens --draft --step --strip "
        "--title --captions --highlight --no-highlight --theme --color --name --font "
        "--title-size --name-size --label-size --line-width --follow --set-marks --no-set-marks "
        "--steps --width --crop --panel-names --zoom --no-zoom "
        "--story --no-story --build --timeline --trails --changes-only "
        "--math --no-math --background --dpi "
        "--subtitle --source --key --no-key --word --duration --no-captions"
    )
    style = words(
        "--title --theme --color --name --font --math --no-math --background --title-size "
        "--name-size --label-size --line-width --set-marks --no-set-marks "
        "--subtitle --source --key --no-key --word"
    )
    importing = words("--existential-import --no-existential-import")
    laying_out |= importing | {"--venn", "--worksheet"}
    flags = {
        name: {flag for p in command.params for flag in p.opts + p.secondary_opts if flag[0] == "-"}
        for name, command in main.commands.items()
    }
    assert flags == {
        "render": reading | laying_out | saving | {"--like"},
        "edit": reading | laying_out | words("-o --output --like --port --no-browser") | style,
        "smooth": reading | smoothing | saving,
        "report": reading | laying_out | {"--json"},
        "story": reading | laying_out | words("-o --output --duration"),
        "check": reading | importing | words("-o --output"),
        "sample": words("-o --output --list"),
    }


def test_frames_are_shapely_geometry():
    first, second = eulermotion.lay_out(STEPS).frames
    assert set(first.zones) == {frozenset("A"), frozenset("B"), frozenset("AB")}
    assert first.zones[frozenset("AB")].contains(first.elements["y"])
    assert not second.contours["A"].intersects(second.elements["y"])
    whole = shapely.union_all(list(second.contours.values()))
    assert sum(zone.area for zone in second.zones.values()) == pytest.approx(whole.area, rel=1e-3)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_table_is_laid_out_with_its_columns_named(library):
    rows = {"a": ["01/02/2020", "02/01/2020"], "b": ["x", "x"], "c": ["A", "B"]}
    columns = {"step": "a", "element": "b", "set": "c"}
    table = pytest.importorskip(library).DataFrame(rows)
    layout = eulermotion.lay_out(table, columns=columns, day_first=True)
    assert [list(frame.contours) for frame in layout.frames] == [["B"], ["A"]]


def test_append_applies_a_rule_to_the_last_step():
    proof = eulermotion.lay_out([{"zones": [["A"], ["B"]]}])
    longer = proof.append({"rule": "erase contour", "contour": "B"})
    assert list(longer.frames[1].contours) == ["A"]


def test_a_formula_gives_its_geometry_by_panel():
    formula = {"op": "or", "args": [{"zones": [["A"]]}, {"zones": [["B"]], "shaded": [["B"]]}]}
    (frame,) = eulermotion.lay_out([formula]).frames
    assert [panel.shaded for panel in frame.panels] == [frozenset(), {frozenset("B")}]
    with pytest.raises(ValueError, match="2 diagrams"):
        _ = frame.contours


def test_append_adds_a_step_and_changes_no_earlier_one(tmp_path):
    short = eulermotion.lay_out(STEPS[:1])
    long = short.append(STEPS[1])
    assert (len(short), len(long)) == (1, 2) and set(long.frames[1].contours) == set("ABC")
    frames = []
    for layout in (short, long):
        layout.save(tmp_path / "a.json")
        frames.append(json.loads((tmp_path / "a.json").read_bytes())["frames"][0])
    assert frames[0] == frames[1]


def test_a_layout_that_is_read_back_gives_the_same_files(tmp_path):
    layout = eulermotion.lay_out(STEPS)
    layout.save(tmp_path / "a.json", tweens=3)
    frames = json.loads((tmp_path / "a.json").read_bytes())["frames"]
    assert [(f["step"], f["t"]) for f in frames] == [(0, 0), (0, 0.25), (0, 0.5), (0, 0.75), (1, 0)]
    again = eulermotion.lay_out(tmp_path / "a.json")
    again.save(tmp_path / "b.json", tweens=3)
    layout.save(tmp_path / "a.svg")
    again.save(tmp_path / "b.svg")
    for suffix in ("json", "svg"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def test_the_layout_file_does_not_depend_on_the_hash_seed(tmp_path):
    script = f"import eulermotion, sys; eulermotion.lay_out({STEPS}).save(sys.argv[1], tweens=2)"
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        command = [sys.executable, "-c", script, tmp_path / f"{seed}.json"]
        subprocess.run(command, env=environment, check=True)
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "2.json").read_bytes()


def test_a_concession_names_only_the_first_few_runs_of_steps():
    key_frames = stored(sliding(30, concessions=("A is in pieces",)))
    keys = tuple(key_frames.frames[3 * (step % 2)] for step in range(30))
    assert eulermotion.Layout(type(key_frames)(keys)).concessions == (
        "steps 1, 3, 5, 7, 9, 11, 13, 15 and 7 more: A is in pieces",
    )


def test_concessions_are_told_once_with_their_steps():
    assert sliding(5, concessions=("A is in pieces",)).concessions == (
        "steps 1-3, 5: A is in pieces",
    )
    assert repr(sliding(1)) == "<Layout of 1 step; concessions: none>"


def test_a_notebook_without_scripts_gets_a_picture(tmp_path):
    (tmp_path / "a.png").write_bytes(eulermotion.lay_out(STEPS, aspect=0.5)._repr_png_())
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == (480, 960)


@pytest.mark.parametrize(
    "options", [{"stability": 2}, {"stability": "1"}, {"seed": 0.5}, {"aspect": 0}, {"refiner": ""}]
)
def test_a_bad_setting_is_named(options):
    with pytest.raises(eulermotion.InputError, match=next(iter(options))):
        eulermotion.lay_out(STEPS, **options)


def test_a_misspelt_option_is_a_type_error(tmp_path):
    with pytest.raises(TypeError, match="unknown option 'colours'.*colors"):
        sliding().save(tmp_path / "a.svg", colours={})


def test_a_font_is_named_by_text():
    with pytest.raises(eulermotion.InputError, match="font: expected text"):
        eulermotion.lay_out([{"A": {1}}], font=12)


@pytest.mark.parametrize(
    "options", [{"show": "counts"}, {"seed": 0}, {"exact": True}, {"shape": "wide"}, {"nest": True}]
)
def test_an_option_that_a_finished_layout_cannot_obey_is_named(options):
    layout = eulermotion.lay_out([{"A": ["x"]}], seed=3)
    with pytest.warns(eulermotion.EulerMotionWarning, match=f"{[*options][0]} does nothing"):
        assert eulermotion.lay_out(layout, **options) is layout
    with warnings.catch_warnings(action="error"):
        eulermotion.lay_out(layout, seed=3)


@pytest.mark.parametrize(
    "options", [{"show": "dots"}, {"total": 5}, {"number_format": ".1f"}, {"set_totals": True}]
)
def test_an_option_for_elements_or_numbers_is_named_where_there_are_none(options):
    with pytest.warns(eulermotion.EulerMotionWarning, match=f"{[*options][0]}.* does nothing"):
        eulermotion.lay_out({"steps": [{"zones": [["A"]]}]}, **options)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.svg", {"hold": 2}),
        ("a.svg", {"fps": 5}),
        ("a.json", {"captions": True}),
        ("a.csv", {"theme": "dark"}),
        ("a.svg", {"panel_names": True}),
        ("a.svg", {"colors": {"A": "red"}, "theme": "print"}),
        ("a.svg", {"set_marks": True, "theme": "print"}),
    ],
)
def test_an_option_that_the_output_has_no_use_for_is_named(tmp_path, name, options):
    with pytest.warns(eulermotion.EulerMotionWarning, match=f"{[*options][0]} does nothing"):
        sliding().save(tmp_path / name, **options)


def test_trails_are_for_timelines_and_panel_names_for_proofs(tmp_path):
    proof = eulermotion.lay_out([{"zones": [["A"]], "spiders": {"s": [["A"]]}}] * 2)
    with pytest.warns(eulermotion.EulerMotionWarning, match="trails does nothing"):
        proof.save(tmp_path / "a.svg", trails=True)
    with warnings.catch_warnings(action="error"):
        proof.save(tmp_path / "a.svg", panel_names=True)
        sliding().save(tmp_path / "a.svg", trails=True, colors={"A": "red"}, set_marks=True)


def test_a_film_of_more_than_ten_hours_is_refused(tmp_path):
    def story(slides):
        return {"hold": 600, "transition": 0, "slides": [{"step": 1}] * slides}

    sliding().save(tmp_path / "a.vtt", story=story(60))
    for name in ("a.vtt", "a.mp4"):
        with pytest.raises(eulermotion.InputError, match="10.2 hours.* limit of 10 hours"):
            sliding().save(tmp_path / name, story=story(61))
    sliding().save(tmp_path / "a.svg", story=story(61))


def test_sets_whose_names_look_like_zones_are_quoted_in_the_table():
    sets = {"outside": ["w"], "A & B": ["x"], "A": ["y"], "B": ["y"]}
    rows = eulermotion.lay_out([{"sets": sets, "elements": ["z"]}]).table()
    zones = {row["element"]: row["zone"] for row in rows}
    assert zones == {"w": '"outside"', "x": '"A & B"', "y": "A & B", "z": "outside"}


def test_each_row_of_the_table_of_options_has_a_typed_keyword():
    assert eulermotion.SaveOptions.__annotations__.keys() == Options.rows().keys()
    assert eulermotion.StyleOptions.__annotations__.keys() == Styling.rows().keys()
    assert keywords(eulermotion.read) == Reading.rows().keys()
    others = words("like font math names") | Reading.rows().keys()
    assert keywords(eulermotion.lay_out) - others == LayingOut.rows().keys()


def test_each_need_of_an_option_is_judged_by_some_stage(monkeypatch, tmp_path):
    judged = set()
    for group in (LayingOut, Options):
        monkeypatch.setattr(group, "warn_of_idle", lambda _, met: judged.update(met))
    eulermotion.lay_out([{"A": ["x"]}]).save(tmp_path / "a.svg")
    rows = [*LayingOut.rows().values(), *Options.rows().values()]
    assert judged == {need for row in rows for need in row.needs}


@pytest.mark.parametrize(
    "name",
    [
        "read",
        "lay_out",
        "check",
        "smooth",
        "Editor",
        "Layout.save",
        "Layout.plot",
        "Layout.at",
        "Layout.append",
        "Layout.table",
    ],
)
def test_each_call_has_an_example_that_runs(name, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    (example,) = doctest.DocTestFinder(recurse=False).find(
        attrgetter(name)(eulermotion), name, globs={"eulermotion": eulermotion}
    )
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried and not failed


def test_a_layout_is_a_sequence_and_the_package_has_its_version():
    layout = sliding()
    assert layout[-1] is layout.frames[2] and [*layout] == [*layout.frames]
    assert eulermotion.__version__ == metadata.version("eulermotion")


def test_read_takes_a_data_frame_and_lay_out_an_encoding(tmp_path):
    import pandas

    table = pandas.DataFrame({"who": ["Zoë"], "set": ["Café"]})
    assert "1 set" in repr(eulermotion.read(table, columns={"element": "who"}))
    (tmp_path / "a.csv").write_bytes("element,set\nЯ,Кошки\n".encode("koi8-r"))
    assert [*eulermotion.lay_out(tmp_path / "a.csv", encoding="koi8-r")[0].contours] == ["Кошки"]


def test_any_moment_has_geometry_opacities_colours_and_names():
    layout = eulermotion.lay_out([{"A": {"x", "y"}}, {"A": {"x", "y"}, "B": {"y", "z"}}])
    assert layout.at(1) is layout[1]
    moments = [layout.at(t) for t in np.linspace(0, 1, 41)]
    assert all(m.contours["A"].contains(m.elements["x"]) for m in moments)
    opacities = [m.opacities.get(("element", "z"), 0) for m in moments]
    assert opacities == sorted(opacities) and len({*opacities}) > 3
    for m in moments:
        assert m.names["A"].text == "A" and m.labels["x"].at == m.elements["x"]
        assert m.contours["A"].boundary.distance(m.names["A"].at) < 2 * m.names["A"].size
    layout.save(file := io.StringIO(), format="svg")
    assert f'stroke="{layout.at(0.9).colors["B"]}"' in file.getvalue()
    with pytest.raises(eulermotion.InputError, match="t.*from 0 to 1"):
        layout.at(1.5)


def test_an_open_file_is_written_whole_and_left_open(tmp_path):
    layout = sliding()
    layout.save(tmp_path / "a.png")
    layout.save(file := io.BytesIO(), format="PNG")
    layout.save(tmp_path / "b.data", format="png")
    with (tmp_path / "c.png").open("wb") as named:
        layout.save(named)
    written = {(tmp_path / name).read_bytes() for name in ("a.png", "b.data", "c.png")}
    assert written == {file.getvalue()}
    for target, keywords, cause in [
        (io.BytesIO(), {}, "needs a format"),
        (io.StringIO(), {"format": "png"}, "not text"),
        (io.BytesIO(), {"format": "jpg"}, "jpg"),
        (io.BytesIO(), {"format": "png", "step": 9}, "no step"),
    ]:
        with pytest.raises(eulermotion.InputError, match=cause):
            layout.save(target, **keywords)
        assert not target.getvalue()


def test_steps_are_chosen_from_a_proof_and_from_a_layout():
    darii = Path(__file__).parents[2] / "samples/darii.yaml"
    part = eulermotion.lay_out(darii, steps="2-")
    assert [frame.label for frame in part.frames] == ["Combine", "Erase contour"]
    sliding(4).save(file := io.BytesIO(), format="json", steps=[2, 4])
    assert [frame["step"] for frame in json.loads(file.getvalue())["frames"]] == [0, 1, 2]
