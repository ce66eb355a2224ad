"""The grammar of zones and regions, in every place that takes one."""

import random
import warnings

import pytest
import shapely
from input_files import saved, zones

import eulermotion
from eulermotion.io.read.reading import read, states_from
from eulermotion.model.expressions import RegionError, every_zone, parse
from eulermotion.support.errors import EulerMotionWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")
VENN = ["A", "B", "C", "A&B", "A&C", "B&C", "A&B&C"]


def diagram(**step):
    return states_from([step]).steps[0].content


def counts(states):
    return {"+".join(sorted(z)): n for z, n in states.steps[0].content.counts.items()}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["(A ∪ B) \\ C", "A∪B∖C", "(A|B)&~C", "A or B but not C", "(A or B)-C"], "A B AB"),
        (["(A ∪ B)'", "A′ ∩ Bᶜ", "neither A nor B", "not (A OR B)", "¬A and not B"], "- C"),
        (["(A)", "all of A", "A ∪ ∅", "A''"], "A AB AC ABC"),
        (["A", "A only", "only A", "A (only)", "A \\ B \\ C", "A except (B or C)"], "A"),
        (["A&B", "A & B", "A ∩ B only", "A and B but not C", "A ∩ B ∩ C^c"], "AB"),
        (["(A ∩ B)", "(both A and B)"], "AB ABC"),
        (["A ∪ B ∩ C", "either A or (B and C)"], "A AB AC ABC BC"),
        (["A △ B", "A or B but not both"], "A B AC BC"),
        (["outside", "None", "neither", "U \\ (A ∪ B ∪ C)"], "-"),
        (["outside A", "the complement of A", "A complement", "ξ − A"], "- B C BC"),
        (["A only or B only"], "A B"),
    ],
)
def test_regions_in_signs_and_in_words(texts, expected):
    for text in texts:
        found = diagram(zones=VENN, shaded=[text], spiders={"s": [text]})
        assert found.shaded == found.spiders[0].habitat == zones(expected), text


def test_random_expressions_agree_with_python_sets():
    rng, everything = random.Random(1), set(every_zone("ABC"))

    def expression(depth):
        if not depth:
            name = rng.choice("ABC")
            return name, {zone for zone in everything if name in zone}
        (one, a), (other, b) = expression(depth - 1), expression(rng.randrange(depth))
        sign, region = rng.choice([("∪", a | b), (" and ", a & b), ("\\", a - b), ("△", a ^ b)])
        text = f"({one}{sign}{other})"
        return rng.choice([(text, region), (f"{text}'", everything - region)])

    for _ in range(100):
        text, region = expression(3)
        for sets in ({*"ABC"}, None):
            assert set(filter(parse(text, sets).holds, everything)) == region, text


def test_a_region_needs_no_list_and_takes_the_zones_that_are_drawn():
    assert diagram(sets={"A": [1, 2], "B": [2], "C": [3]}, shaded="A or C").shaded == zones(
        "A AB C"
    )
    with pytest.warns(EulerMotionWarning, match="holds none of the diagram's zones"):
        diagram(zones=["A", "A & B"], shaded="B \\ A")


@pytest.mark.parametrize(("shaded", "zone"), [(["A ∩ B"], "AB"), ("A and B", "AB"), ("A", "A")])
def test_a_zone_that_may_be_meant_as_a_region_gets_a_warning(shaded, zone):
    with pytest.warns(EulerMotionWarning, match="read as one zone.*for all of it"):
        assert diagram(zones=VENN, shaded=shaded).shaded == zones(zone)


def test_the_name_of_a_set_wins():
    names = [
        "Research and Development",
        "Research",
        "Development",
        "A'",
        "Not sure",
        "f(n)",
        "None",
    ]
    step = {"zones": [[name] for name in names]}
    for name in names:
        assert diagram(**step, shaded=[name]).shaded == {frozenset([name])}
    found = diagram(**step, shaded="Research and Development or Not sure ∪ f(n)")
    assert found.shaded == {frozenset([names[i]]) for i in (0, 4, 5)}
    with pytest.raises(InputError, match='did you mean "Research and Development"'):
        diagram(**step, shaded="Research and Developmnt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(A ∪ B", "expected a closing bracket at the end"),
        ("A ∪ ∩ B", r'expected a set at "∩" \(character 5\)'),
        ("A but not B or C", "brackets must show how much is taken away"),
        ("A ∪ b", 'no set "b"; did you mean "B"'),
        ("both", "needs exactly 2 sets"),
        ("(" * 100 + "A" + ")" * 100, "levels of nesting"),
        ("A" + "'" * 900, "signs"),
    ],
)
def test_a_bad_region_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=f"step 1, shaded: .*{message}"):
        diagram(zones=VENN, shaded=text)
    with pytest.raises(RegionError):
        parse(text, {*"ABC"})


@pytest.mark.parametrize(
    "names",
    [
        ["Tea only", "only Jam", "Tea ∩ Jam", "neither"],
        ["Tea (only)", "Jam_only", "Both", "None"],
        ["Tea", "Jam", "Tea and Jam", "neither Tea nor Jam"],
        ["Tea ∩ Jam'", "Tea' ∩ Jam", "(Tea ∩ Jam)", "(Tea ∪ Jam)'"],
        ["Tea \\ Jam", "Jam but not Tea", "both Tea and Jam", "not Tea and not Jam"],
        ["Tea", "Jam", "Tea+Jam", "outside"],
    ],
)
def test_every_format_names_zones_alike(tmp_path, names):
    given = dict(zip(names, (5, 6, 70, 8), strict=True))
    rows = "".join(f"{name},{count}\n" for name, count in given.items())
    keys = "".join(f"    {name}: {count}\n" for name, count in given.items())
    for states in (
        states_from([{"counts": given}]),
        read(saved(tmp_path, "a.csv", f"zone,count\n{rows}")),
        read(saved(tmp_path, "a.yaml", f"steps:\n- counts:\n{keys}")),
    ):
        assert counts(states) == {"Tea": 5, "Jam": 6, "Jam+Tea": 70, "": 8}
    assert diagram(zones=names).zones == diagram(zones=["Tea", "Jam", "Tea & Jam"]).zones


@pytest.mark.parametrize(
    "names",
    [
        ["Research and Development", "Sales"],
        ["1) Tea", "2) Jam"],
        ["Asia", "Pacific", "Asia-Pacific"],
        ["U", "V", "Yes or no", "Not known", "Men's", "O(n)", "TCP/IP", "Outside broadcast"],
    ],
)
def test_a_name_whose_parts_are_not_sets_stays_one_set(names):
    assert diagram(zones=[*names, f"{names[0]} & {names[1]}"]).contours == tuple(names)


@pytest.mark.parametrize("name", ["A ∪ B", "A or B", "A'", "A and Z"])
def test_a_name_that_is_not_one_zone_is_a_set_with_a_warning(name):
    with pytest.warns(EulerMotionWarning, match='name of one set; list the sets under "contours"'):
        assert diagram(zones=["A", "B", name]).contours == ("A", "B", name)
    assert diagram(zones=["A", "B", name], contours=[name]).contours == (name, "A", "B")


def test_a_region_among_counts_gets_a_warning_in_a_table_and_in_a_later_step(tmp_path):
    with pytest.warns(EulerMotionWarning, match='"A or B" is not one zone'):
        read(saved(tmp_path, "a.csv", "zone,count\nA,1\nB,2\nA or B,1\n"), shape="counts")
    with pytest.warns(EulerMotionWarning, match='"A and B" is read as the name of one set'):
        states_from([{"counts": {"A": 1, "B": 2}}, {"counts": {"A and B": 3}}])


def test_words_that_rule_sets_out_are_never_inclusive():
    step = {"counts": {"A": 18, "B only": 8, "both": 6, "neither": 40}, "inclusive": True}
    assert counts(states_from([step])) == {"A": 12, "B": 8, "A+B": 6, "": 40}


def test_an_element_is_in_one_zone():
    assert diagram(zones=VENN, elements={"x": "A and B but not C"}).elements == {"x": {"A", "B"}}
    with pytest.raises(InputError, match="not one zone"):
        diagram(zones=VENN, elements={"x": "A or B"})


def test_rules_take_regions():
    steps = [
        {"zones": ["A", "C"], "contours": ["A", "B", "C"]},
        {"rule": "introduce shaded zone", "region": "A \\ C"},
        {"rule": "excluded middle", "region": ["not A"]},
    ]
    _, second, third = (step.content for step in states_from(steps).steps)
    assert second.shaded == zones("AB")
    assert third.args[0].shaded == zones("AB - C")


def test_a_colour_fills_its_region(tmp_path):
    from PIL import Image

    circles = {"A": [0, 0, 10], "B": [12, 0, 10], "C": [6, 10, 10]}
    step = {"drawing": {name: {"circle": circle} for name, circle in circles.items()}}
    a, b, c = (shapely.Point(x, y).buffer(r) for x, y, r in circles.values())

    def pixels(region):
        document = {"steps": [step], "style": {"colors": {region: "#ffff00"}}}
        eulermotion.lay_out(document, refiner="none").save(tmp_path / "a.png", size="640x360")
        found = Image.open(tmp_path / "a.png").convert("RGB").getcolors(1 << 20)
        return sum(count for count, color in found if color == (255, 255, 0))

    share = pixels("(A ∪ B) \\ C") / pixels("A only")
    assert share == pytest.approx(((a | b) - c).area / (a - b - c).area, rel=0.1)


def test_a_colour_that_names_no_region_gets_a_warning():
    def said(name):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            states_from({"steps": [{"zones": VENN}], "style": {"colors": {name: "red"}}})
        return " ".join(str(warning.message) for warning in caught)

    assert not said("A \\ B") and not said("A & B") and not said("A")
    assert 'did you mean "B"' in said("A \\ b")
    assert "closing bracket" in said("(A")
    assert "read as one zone" in said("A ∩ B")
