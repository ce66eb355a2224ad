"""Options, states files and layout files accept and refuse the same styles."""

import json

import pytest
from given_layouts import sliding

import eulermotion
from eulermotion import EulerMotionWarning, InputError

STEPS = [{"sets": {"A": ["x"]}}]


def as_option(style, path):
    sliding(1).save(path, **style)


def in_a_states_file(style, path):
    source = path.with_name("states.json")
    source.write_text(json.dumps({"style": style, "steps": STEPS}))
    eulermotion.lay_out(source).save(path)


def in_a_layout_file(style, path):
    sliding(1).save(source := path.with_name("layout.json"))
    source.write_text(json.dumps(json.loads(source.read_text()) | {"style": style}))
    eulermotion.read(source).save(path)


pytestmark = pytest.mark.parametrize("give", [as_option, in_a_states_file, in_a_layout_file])


def test_the_same_styles_are_accepted(give, tmp_path):
    style = {"line_width": 6, "label_size": 0.1, "theme": "Dark", "names": {"A": ""}}
    give(style | {"colors": {"A": "Teal"}}, tmp_path / "out.json")
    saved = json.loads((tmp_path / "out.json").read_text())["style"]
    assert saved == style | {"theme": "dark", "colors": {"A": "#008080"}}


def test_a_colour_with_an_alpha_is_paler(give, tmp_path):
    give({"colors": {"A": "#ff000080"}}, tmp_path / "out.svg")
    assert 'stroke="#ff7f7f"' in (tmp_path / "out.svg").read_text()


def test_a_colour_too_faint_to_see_is_made_visible(give, tmp_path):
    with pytest.warns(EulerMotionWarning, match="too faint"):
        give({"colors": {"A": "#ff000000"}}, tmp_path / "out.svg")
    assert 'stroke="#ffbfbf"' in (tmp_path / "out.svg").read_text()


@pytest.mark.parametrize(
    "style, message",
    [
        ({"line_width": 11}, "line_width: expected a number from 0.1 to 10"),
        ({"theme": "neon"}, "theme: unknown theme"),
        ({"colors": {"A": '"/><x'}}, "colors > A: .* is not a colour"),
        ({"names": ["A"]}, "names: expected a mapping"),
    ],
)
def test_the_same_styles_are_refused(give, style, message, tmp_path):
    with pytest.raises(InputError, match=message):
        give(style, tmp_path / "out.svg")
