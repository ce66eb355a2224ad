"""The table of options. Its rows give the checks, the flags and the warnings of idle options.

A row is the kind of value, the flag's help, and what the option needs in order to do anything.
Its public keyword is in the signatures of `api/calls.py`, or in the types of `api/options.py`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from eulermotion.io.options import kinds, needs
from eulermotion.io.options.kinds import FACTOR, SWITCH, YES_OR_NO, choice, number, text, unchecked
from eulermotion.io.options.needs import ONE_STILL, PICTURE, STORED
from eulermotion.io.options.rows import Group, Kind, Need, option
from eulermotion.io.read.tables.table import SHAPES
from eulermotion.io.read.values import Value
from eulermotion.model.settings import AREAS, CONTOURS, LARGEST_SEED, REFINERS, SHOWN, SIDES
from eulermotion.model.stories.slides import MOST_SECONDS, Seconds
from eulermotion.model.style import THEMES


class Preset(NamedTuple):
    size: tuple[int, int]
    fps: float


PRESETS = {
    "slide": Preset((1920, 1080), 30),
    "web": Preset((1280, 720), 20),
    "square": Preset((1080, 1080), 30),
    "portrait": Preset((1080, 1920), 30),
    "4k": Preset((3840, 2160), 60),
}
HOLD = 1.5  # seconds: long enough to read a label and find the change


def switch(help: str | None = None, *its_needs: Need) -> Any:
    """An option that is off unless it is given."""
    return option(SWITCH, help, *its_needs, default=False)


@dataclass(frozen=True, kw_only=True)
class Reading(Group):
    """The keywords of `read`. A reader warns of those that it did not take."""

    where: str | Sequence[str] | None = option(
        unchecked("CONDITION", "several"), "Keep the rows where 'column = value'. May be repeated."
    )
    define: str | Sequence[str] | Mapping[str, str] | None = option(
        unchecked("'NAME: CONDITION'", "several"), "Make a set of such rows. May be repeated."
    )
    steps: int | str | Collection[int | str] | None = option(
        unchecked("STEPS"),
        "Only these: 2-5, 1998..2022, 1990,2005 or '1970.. every 10'. A still is a strip of them.",
    )
    sets: int | str | Collection[str] | None = option(
        unchecked("A,B | N", "several"), "Draw only these sets, or the N largest. May be repeated."
    )
    nest: bool = option(YES_OR_NO, "Put a set that is listed as a member inside.", default=False)
    shape: str | None = option(choice(SHAPES, "shape"), "What a table holds.")
    columns: Mapping[str, str | Sequence[str]] | None = option(
        unchecked("HEADER", "several"), "A table's '{role}' column."
    )
    split: str | None = option(text("TEXT"), "What parts several names in one cell.")
    missing: str | None = option(text("TEXT"), "What stands for an empty cell, such as NA.")
    day_first: bool | None = option(
        SWITCH, "How to read 03/04/2020.", flag="--day-first/--month-first"
    )
    encoding: str | None = option(text("NAME"), "Of a text file, if it is guessed wrongly.")
    sheet: str | None = option(unchecked("NAME"), "Of a workbook.")


@dataclass(frozen=True, kw_only=True)
class Smoothing(Group):
    """EulerSmooth's parameters, which `smooth` takes as keywords and `lay_out` as `smoothing`."""

    distance: float | None = option(number(1e-12, 1e12))
    iterations: int | None = option(kinds.whole(1, 100_000))
    fixed_elements: bool = switch()
    independent: bool = switch()
    separate: bool = switch()
    sampling: float = option(number(0.25, 20), default=1.0)
    forces: Sequence[Any] = option(kinds.FUNCTIONS, default=())


def _smoothing(value: Value) -> dict[str, Any]:
    given = value.fields(rows := Smoothing.rows())
    return {name: row.kind.read(given[name]) for name, row in rows.items() if name in given}


@dataclass(frozen=True, kw_only=True)
class LayingOut(Group):
    """Keywords of `lay_out`. Those that `Settings` has too are kept with the layout."""

    contours: str | None = option(choice(CONTOURS, "kind of contour"), "The shape of the sets.")
    lists: bool | None = option(SWITCH, "Names in lists, or scattered.", needs.ELEMENTS)
    areas: str | None = option(
        choice(AREAS, "rule for areas"), "Whether areas match the numbers.", needs.AMOUNTS
    )
    stability: float | None = option(
        number(0, 1, "0..1"), "How firmly each step keeps to the one before.", needs.MAPS
    )
    seed: int | None = option(kinds.whole(0, LARGEST_SEED), "Picks another layout.")
    aspect: float | None = option(number(0.001, 1000))  # a command takes it from --size
    draft: bool = switch()  # and this from the outputs' --draft
    exact: bool = switch("Draw no empty zone as a margin.")
    one_map: bool | None = option(SWITCH, "Contours that never move.")
    refiner: str | None = option(
        choice(REFINERS, "refiner"), "What polishes each drawing.", needs.CURVES, needs.ROUND
    )
    smoothing: Mapping[str, Any] | None = option(Kind(_smoothing), None, needs.SMOOTH)
    show: str | None = option(
        choice(SHOWN, "way to show elements"), "What stands for the elements.", needs.SHOWABLE
    )
    total: float | None = option(
        kinds.AMOUNT, "How many there are in all, for percentages.", needs.NUMBERS
    )
    number_format: str | None = option(kinds.FORMAT, "Such as ,.1f or '{:,.0f} kg'.", needs.WRITTEN)
    set_totals: bool = switch("Beside each set's name.", needs.COUNTABLE)
    named: Sequence[str] | None = option(
        kinds.ELEMENTS, "An element to name among dots or numbers. May be repeated."
    )
    sides: Mapping[str, str] = option(
        kinds.pairs(lambda value: value.choice(SIDES, "side"), "from sets to sides", "SET=SIDE"),
        "Put a set left, right, top or bottom. May be repeated.",
        default={},
        flag="--side",
    )
    alphabetical: bool | None = option(
        YES_OR_NO, "Keep lists in order, as long ones are.", needs.ELEMENTS
    )
    venn: bool = option(
        YES_OR_NO, "An argument in one Venn diagram.", needs.ARGUMENT, default=False
    )
    worksheet: bool = switch("Arguments as exercises, with a key.")
    existential_import: bool | None = option(
        YES_OR_NO, "Take every term to have a member.", needs.PROOF
    )


@dataclass(frozen=True, kw_only=True)
class Styling(Group):
    """The title, and the keys of `Style`, which are the same in a states file and a layout file."""

    title: str | None = option(text("TEXT"), "Replaces the input's; '' removes it.", STORED)
    subtitle: str | None = option(text("TEXT"), "A line under the title.", STORED)
    source: str | None = option(text("TEXT"), "Who the data is from.", STORED)
    key: bool | None = option(YES_OR_NO, "Explain the marks that are on view.", STORED)
    words: Mapping[str, str] = option(
        kinds.WORDS,
        "Replace one of eulermotion's phrases. May be repeated.",
        STORED,
        default={},
        flag="--word",
    )
    set_marks: bool | None = option(
        YES_OR_NO, "Dots for each label's sets.", STORED, needs.COLOR, needs.MARKS
    )
    theme: str | None = option(choice(THEMES, "theme"), "Print is black and white.", STORED)
    colors: Mapping[str, str] = option(
        kinds.COLORS,
        "Of a set, a zone or an element. May be repeated.",
        STORED,
        needs.COLOR,
        default={},
        flag="--color",
    )
    names: Mapping[str, str] = option(
        kinds.NAMES, "What to call a set or an overlap. May be repeated.", default={}, flag="--name"
    )
    font: str | None = option(text("FAMILY", Value.name), "An installed font.", STORED)
    math: bool | None = option(YES_OR_NO, "Set $...$ as mathematics.", STORED)
    background: str | None = option(kinds.BACKGROUND, "A colour, or transparent.", STORED)
    title_size: float | None = option(FACTOR, "Scales the title and the step's label.", STORED)
    name_size: float | None = option(FACTOR, "Scales the names of sets.", STORED)
    label_size: float | None = option(
        FACTOR, "Scales the labels of elements.", STORED, needs.LABELS
    )
    line_width: float | None = option(FACTOR, "Scales the contours' width.", STORED)


@dataclass(frozen=True, kw_only=True)
class Saving(Group):
    """The other keywords of `Layout.save`. None leaves the choice to the preset or the layout."""

    preset: str | None = option(choice(PRESETS, "preset"), "A size and frame rate.", STORED)
    size: tuple[int, int] | None = option(kinds.PIXELS, "In pixels, such as 1280x720.", STORED)
    fps: float | None = option(number(1, 120), "Frames a second.", needs.ANIMATION)
    hold: Seconds | None = option(
        kinds.seconds(MOST_SECONDS["hold"]),
        f"How long each step stays (usually {HOLD}).",
        needs.PLAYING,
    )
    transition: Seconds | None = option(
        kinds.seconds(MOST_SECONDS["transition"]),
        "How long each change takes (usually auto: what its stages need).",
        needs.TIMED,
    )
    duration: float | None = option(
        number(1, 86_400, "SECONDS"), "How long the whole film is.", needs.PLAYING, needs.TIMED
    )
    tweens: int | None = option(
        kinds.whole(0, 1000), "Frames between steps in .json or /.", needs.FRAME_LIST
    )
    # A path or the values of a story file; False for none.
    story: Any = option(unchecked("FILE"), "Play these slides, not each step in turn.", STORED)
    build: bool = switch("Open the first step one set at a time.", PICTURE)
    timeline: bool = switch("A bar with the steps at their dates.", PICTURE)
    draft: bool = switch("Small, rough and quick.")
    step: int | str | None = option(
        unchecked("STEP"), "For a still: a label or a number.", ONE_STILL
    )
    strip: bool = switch("For a still: all steps on one page.", ONE_STILL)
    steps: int | str | Collection[int | str] | None = option(unchecked("STEPS"))
    width: float | str | None = option(
        kinds.LENGTH, "A strip for print, such as 347pt or 85mm.", ONE_STILL
    )
    crop: bool = switch("For stills: no margin round the picture.", needs.STILL)
    panel_names: bool = switch("Name the diagrams of a formula.", PICTURE, needs.PANELS)
    changes_only: bool = switch("A strip that names unchanged panels.", ONE_STILL, needs.PANELS)
    zoom: bool = option(SWITCH, "Follow the diagram as it changes size.", PICTURE, default=True)
    captions: bool | None = option(SWITCH, "Say what each step changed, as a proof does.", PICTURE)
    highlight: bool = option(SWITCH, "Mark what changed.", PICTURE, default=True)
    trails: bool = switch("Arrows for who moved, and a list of who left.", PICTURE, needs.MOVERS)
    follow: str | None = option(
        text("NAME", Value.name), "Keep one element or set in front.", PICTURE
    )
    dpi: float | None = option(number(10, 2400), "A PNG's dots to the inch.", needs.PNG)
