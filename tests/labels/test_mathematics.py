"""Formulas between dollar signs."""

import io

import pytest
from pypdf import PdfReader

import eulermotion
from eulermotion.labels.mathematics import COMMANDS, formula
from eulermotion.labels.shaping import measurer, shape
from eulermotion.labels.wrapping import block, wrap
from eulermotion.model.style import Typeface

MATH = Typeface(math=True)


def written(layout, form, **options):
    layout.save(file := io.BytesIO(), format=form, **options)
    return file.getvalue()


def test_dollar_signs_are_text_unless_they_close_round_a_formula_and_that_is_asked_for():
    assert not shape(r"$\alpha$").parts and shape(r"$\alpha$", MATH).parts
    assert shape("$5 to $10", MATH).width == shape("$5 to $10").width
    assert shape(r"\$x\$", MATH).text == "$x$"


def test_the_layout_measures_a_formula_as_it_is_set():
    steps = [{"A": {r"$\mathbb{R} \times \mathbb{R}$"}}]
    plain, mathematical = (eulermotion.lay_out(steps, math=math)[0] for math in (False, True))
    (typed,), (set_out,) = plain.labels.values(), mathematical.labels.values()
    assert 2 < set_out.width < 3.5 < typed.width
    stated = eulermotion.lay_out({"math": True, "steps": [{"sets": steps[0]}]})
    assert stated[0].labels == mathematical.labels


def test_a_line_never_breaks_or_ends_within_a_formula():
    text = r"all $x + y + z + u + v + w$ and $a - b$"
    assert wrap(text, measurer(MATH), 9) == ("all", "$x + y + z + u + v + w$", "and $a - b$")
    assert block(text, MATH, room=5).lines == ("all…",)


def test_a_tall_formula_keeps_within_its_line():
    rows = [y for own in formula(r"\dfrac{\sum_k^n a}{b_2}").shapes for r in own for y in r[:, 1]]
    assert -1 < min(rows) < max(rows) < 0.4


@pytest.mark.parametrize(
    "source",
    [
        r"\foo",
        r"\input{x}",
        r"\frac{a}",
        r"{x",
        r"x}",
        r"x^",
        r"a^b^c",
        r"a&b",
        r"a%b",
        r"^^5cinput",
        r"\text{\alpha}",
        r"\left(x",
        r"中",
    ],
)
def test_a_formula_that_cannot_be_read_is_an_error_that_names_it_and_its_place(source):
    steps = {"steps": [{"sets": {"A": ["x"]}, "caption": f"So ${source}$ here"}]}
    with pytest.raises(eulermotion.InputError, match="step 1") as caught:
        eulermotion.lay_out(steps, math=True)
    assert f"${source}$" in str(caught.value)
    with pytest.raises(eulermotion.InputError, match="step 1: the formula"):
        written(eulermotion.lay_out(steps), "svg", math=True)


def test_every_known_command_is_set_as_more_than_its_name():
    for command in COMMANDS - {"left", "right"}:
        drawn = formula(rf"a\{command}{{b}}{{c}}")
        named = command in ("bmod", "pmod") or command.islower() and len(command) < 7
        assert len(drawn.shapes) <= 4 + (len(command) + 2) * named + 2, command


def test_every_output_sets_the_formula_and_keeps_the_words_beside_it():
    layout = eulermotion.lay_out([{r"Reals $\mathbb{R}$": {"x"}}], math=True)
    svg = written(layout, "svg").decode()
    assert ">Reals</text>" in svg and "$</text>" not in svg
    assert "Reals" in PdfReader(io.BytesIO(written(layout, "pdf"))).pages[0].extract_text()
    assert b"mathbb" not in written(layout, "eps")
    assert written(layout, "png") != written(layout, "png", math=False)
    assert b'"math":true' in written(layout, "json").replace(b" ", b"")
