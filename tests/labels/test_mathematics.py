"""Formulas between dollar signs."""

import io

import numpy as np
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
        r"x^2'",
        r"x'_1^2",
        r"{\left(x}\right)",
        r"\sqrt[3{x}",
    ],
)
def test_a_formula_that_cannot_be_read_is_an_error_that_names_it_and_its_place(source):
    steps = {"steps": [{"sets": {"A": ["x"]}, "caption": f"So ${source}$ here"}]}
    with pytest.raises(eulermotion.InputError, match="step 1") as caught:
        eulermotion.lay_out(steps, math=True)
    assert f"${source}$" in str(caught.value)
    with pytest.raises(eulermotion.InputError, match="step 1: the formula"):
        written(eulermotion.lay_out(steps), "svg", math=True)


def outline(source):
    return np.concatenate([ring for own in formula(source).shapes for ring in own])


@pytest.mark.parametrize(
    ("source", "same"),
    [
        (r"\mathbb R", "ℝ"),
        (r"\mathbb{RN1}", "{ℝℕ𝟙}"),
        (r"\mathsf{NP}", "{𝖭𝖯}"),
        (r"\mathtt{NP}", "{𝙽𝙿}"),
        (r"\mathbf{ab}", "{𝐚𝐛}"),
        (r"\mathcal{AB}", "{𝒜ℬ}"),
        (r"a\not=b", r"a\neq b"),
        (r"a\not\le b", r"a\nleq b"),
        (r"a\not∈b", "a∉b"),
        (r"T_\max", r"T_{\max}"),
    ],
)
def test_alphabets_and_negations_are_the_signs_that_they_stand_for(source, same):
    assert outline(source) == pytest.approx(outline(same), abs=0.01)


@pytest.mark.parametrize("sign", [r"\models", r"\iff", r"\!\!\implies", r"\perp", " p"])
def test_a_sign_with_no_negated_form_is_struck_through_its_middle(sign):
    _, own, (slash,) = formula(rf"a\not{sign}").shapes
    middles = [(points.min(axis=0) + points.max(axis=0)) / 2 for points in (np.vstack(own), slash)]
    assert middles[0] == pytest.approx(middles[1], abs=0.01)


def test_a_binomial_keeps_its_size_whatever_is_in_it():
    for source in (r"\binom{n}{k^{2}}", r"\binom nk"):
        assert formula(source).width == pytest.approx(formula(r"\binom{n}{k}").width, rel=0.1)
        assert formula(source).width > 0.9


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("{", "}"),
        ("x^{", "}"),
        (r"\sqrt ", ""),
        (r"\sqrt[", "]y"),
        (r"\frac1", ""),
        (r"\hat ", ""),
        (r"\left(", r"\right)"),
    ],
)
def test_nesting_of_any_kind_has_a_limit(before, after):
    assert formula(f"{before * 6} x{after * 6}").shapes
    with pytest.raises(eulermotion.InputError, match="limit of 6 levels of nesting"):
        formula(f"{before * 7} x{after * 7}")


DEEP = "$" + "{" * 24 + "x" + "}" * 24 + "$"


@pytest.mark.parametrize(
    ("step", "options"),
    [
        ({"sets": {DEEP: ["x"]}}, {}),
        ({"sets": {"A": [DEEP]}}, {}),
        ({"label": DEEP}, {}),
        ({"caption": DEEP}, {}),
        ({}, {"title": DEEP}),
        ({}, {"names": {"A": DEEP}}),
        ({}, {"story": [{"step": 1, "caption": DEEP}]}),
        ({}, {"story": [{"step": 1, "notes": {"x": DEEP}}]}),
    ],
)
def test_a_formula_that_would_never_be_set_is_refused_wherever_it_is_written(step, options):
    layout = eulermotion.lay_out({"steps": [{"sets": {"A": ["x"]}} | step]})
    with pytest.raises(eulermotion.InputError, match="levels of nesting"):
        written(layout, "svg", math=True, **options)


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
