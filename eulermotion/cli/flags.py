"""The flags that several commands take. Each group reaches a command as one argument."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from eulermotion.cli.guard import say_briefly
from eulermotion.io.read.story import story_from
from eulermotion.io.read.style import STYLE_KEYS
from eulermotion.io.read.tables.table import SHAPES
from eulermotion.io.write.options import HOLD, PRESETS, TRANSITION, Options
from eulermotion.model.settings import AREAS, CONTOURS, REFINERS, SHOWN, Settings
from eulermotion.model.stories.slides import AUTO
from eulermotion.model.style import THEMES
from eulermotion.support.errors import InputError, OutputError

if TYPE_CHECKING:
    from eulermotion.api.layout import Layout
    from eulermotion.io.write.outputs import Output
    from eulermotion.model.states import States

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

COLUMN_ROLES = ("step", "element", "set", "from", "to", "weight")
_FROM_OUTPUT = ("aspect", "draft")  # settings that follow the flags for outputs


@dataclass(frozen=True)
class Inputs:
    paths: Sequence[str]
    options: Mapping[str, Any]

    def read(self) -> "States | Layout":
        from eulermotion.api.calls import read

        return read(*self.paths, **self.options)


@dataclass(frozen=True)
class Outputs:
    """Already known to be writable."""

    targets: "Sequence[Output]"
    options: Options

    def save(self, layout: "Layout") -> None:
        from eulermotion.api.layout import save_all
        from eulermotion.model.concessions import worth_a_note

        save_all(layout, self.targets, self.options)
        say_briefly("note", worth_a_note(layout.concessions))


def _group(
    name: str, flags: Sequence[Decorator], gather: Callable[[dict[str, Any]], Any]
) -> Decorator:
    """Adds the flags. `gather` takes their values out of the keywords, and makes one of them."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathering(**keywords: Any) -> Any:
            keywords[name] = gather(keywords)
            return command(**keywords)

        decorated: Command = gathering
        for flag in reversed(flags):
            decorated = flag(decorated)
        return decorated

    return decorate


def _inputs(keywords: dict[str, Any]) -> Inputs:
    headers = {role: keywords.pop(f"{role}_column") for role in COLUMN_ROLES}
    headers = {role: given[0] if len(given) == 1 else given for role, given in headers.items()}
    names = ("day_first", "encoding", "sheet", "shape", "split", "missing", "nest")
    options = {name: keywords.pop(name) for name in names}
    sets = keywords.pop("sets")
    options["sets"] = sets[0] if len(sets) == 1 else sets or None
    options["columns"] = {role: header for role, header in headers.items() if header} or None
    return Inputs(keywords.pop("input_paths"), options)


def _settings(keywords: dict[str, Any]) -> dict[str, Any]:
    values = {f.name: keywords.pop(f.name) for f in fields(Settings) if f.name not in _FROM_OUTPUT}
    values |= {name: keywords.pop(name) for name in ("venn", "existential_import")}
    return {name: value for name, value in values.items() if value is not None}


def _style(keywords: dict[str, Any]) -> dict[str, Any]:
    values = {name: keywords.pop(name) for name in ("title", *STYLE_KEYS)}
    Options.of(values)  # a bad one is refused before any work
    return {name: value for name, value in values.items() if value not in (None, {})}


def _outputs(keywords: dict[str, Any]) -> Outputs:
    sources = [*click.get_current_context().params.get("input_paths", ())]
    path = keywords["story"]
    if keywords.pop("no_story"):
        if path is not None:
            raise InputError("--story and --no-story cannot be used together")
        keywords["story"] = False
    elif path is not None:
        keywords["story"] = story_from(path)
        sources.append(path)
    options = Options.of({option.name: keywords.pop(option.name) for option in fields(Options)})
    return Outputs(writable_outputs(keywords.pop("output_paths"), sources), options)


def writable_outputs(paths: Sequence[str], sources: Sequence[str]) -> "list[Output]":
    from eulermotion.io.write.outputs import Output

    try:
        targets = [Output.at(path) for path in dict.fromkeys(paths)]
    except OutputError as error:  # found before any work, it is a fault of the command
        raise InputError(str(error)) from error
    for source in map(Path, sources):
        if any(target.replaces(source) for target in targets):
            raise InputError(f"{source}: an output cannot replace an input")
    return targets


def _by_set(_: click.Context, flag: click.Parameter, pairs: Sequence[str]) -> dict[str, str]:
    if bad := [pair for pair in pairs if "=" not in pair]:
        raise click.BadParameter(f"expected {flag.metavar}, not {bad[0]!r}")
    return dict(pair.split("=", 1) for pair in pairs)


def _number(flag: str, metavar: str, text: str) -> Decorator:
    return click.option(flag, type=float, metavar=metavar, help=text)


def _seconds(_: click.Context, __: click.Parameter, text: str | None) -> float | str | None:
    try:
        return text if text is None or text.lower() == AUTO else float(text)
    except ValueError:
        raise click.BadParameter(f"expected a number or {AUTO}, not {text!r}") from None


def _time(flag: str, text: str) -> Decorator:
    return click.option(flag, callback=_seconds, metavar=f"SECONDS|{AUTO}", help=text)


def _per_set(flag: str, name: str, metavar: str, text: str) -> Decorator:
    return click.option(flag, name, multiple=True, callback=_by_set, metavar=metavar, help=text)


# The command gets `inputs`, an Inputs.
input_flags = _group(
    "inputs",
    [
        click.argument("input_paths", metavar="INPUT...", nargs=-1, required=True),
        click.option(
            "--sets",
            multiple=True,
            metavar="A,B | N",
            help="Draw only these sets, or the N largest. May be repeated.",
        ),
        click.option("--nest", is_flag=True, help="Put a set that is listed as a member inside."),
        click.option("--shape", type=click.Choice(list(SHAPES)), help="What a table holds."),
        *(
            click.option(
                f"--{role}-column",
                multiple=True,
                metavar="HEADER",
                help=f"A table's '{role}' column.",
            )
            for role in COLUMN_ROLES
        ),
        click.option("--split", metavar="TEXT", help="What parts several names in one cell."),
        click.option(
            "--missing", metavar="TEXT", help="What stands for an empty cell, such as NA."
        ),
        click.option("--day-first/--month-first", default=None, help="How to read 03/04/2020."),
        click.option(
            "--encoding", metavar="NAME", help="Of a text file, if it is guessed wrongly."
        ),
        click.option("--sheet", metavar="NAME", help="Of a workbook."),
    ],
    _inputs,
)

import_flag = click.option(
    "--existential-import/--no-existential-import",
    default=None,
    help="Take every term to have a member.",
)

# The command gets `settings`, those keywords for `lay_out` that were given.
layout_flags = _group(
    "settings",
    [
        click.option("--contours", type=click.Choice(CONTOURS), help="The shape of the sets."),
        click.option("--lists/--no-lists", default=None, help="Names in lists, or scattered."),
        click.option("--areas", type=click.Choice(AREAS), help="Whether areas match the numbers."),
        _number("--stability", "0..1", "How firmly each step keeps to the one before."),
        click.option("--seed", type=int, metavar="N", help="Picks another layout."),
        click.option("--exact", is_flag=True, default=None, help="Draw no empty zone as a margin."),
        click.option("--refiner", type=click.Choice(REFINERS), help="What polishes each drawing."),
        click.option("--show", type=click.Choice(SHOWN), help="What stands for the elements."),
        _number("--total", "N", "How many there are in all, for percentages."),
        click.option("--number-format", metavar="FORMAT", help="Such as ,.1f or '{:,.0f} kg'."),
        click.option("--set-totals", is_flag=True, default=None, help="Beside each set's name."),
        click.option("--venn", is_flag=True, default=None, help="An argument in one Venn diagram."),
        import_flag,
    ],
    _settings,
)

like_flag = click.option(
    "--like", metavar="LAYOUT.json", help="Follow an earlier layout, with any work done by hand."
)

_STYLE = [
    click.option("--title", metavar="TEXT", help="Replaces the input's; '' removes it."),
    click.option("--set-marks/--no-set-marks", default=None, help="Dots for each label's sets."),
    click.option(
        "--theme",
        type=click.Choice(THEMES, case_sensitive=False),
        help="Print is black and white.",
    ),
    _per_set("--color", "colors", "SET=COLOR", "Of a set, a zone or an element. May be repeated."),
    _per_set("--name", "names", "SET=TEXT", "What to call a set or an overlap. May be repeated."),
    click.option("--font", metavar="FAMILY", help="An installed font."),
    click.option("--math/--no-math", default=None, help="Set $...$ as mathematics."),
    click.option("--background", metavar="COLOR", help="A colour, or transparent."),
    _number("--title-size", "FACTOR", "Scales the title and the step's label."),
    _number("--name-size", "FACTOR", "Scales the names of sets."),
    _number("--label-size", "FACTOR", "Scales the labels of elements."),
    _number("--line-width", "FACTOR", "Scales the contours' width."),
]

# The command gets `style`, those of these flags that were given.
style_flags = _group("style", _STYLE, _style)

# The command gets `outputs`, an Outputs.
output_flags = _group(
    "outputs",
    [
        click.option(
            "-o",
            "--output",
            "output_paths",
            metavar="PATH",
            multiple=True,
            required=True,
            help="What to write; the ending picks the format. May be repeated.",
        ),
        click.option("--preset", type=click.Choice(list(PRESETS)), help="A size and frame rate."),
        click.option("--size", metavar="WxH", help="In pixels, such as 1280x720."),
        _number("--fps", "N", "Frames a second."),
        _time("--hold", f"How long each step stays (usually {HOLD})."),
        _time("--transition", f"How long each change takes (usually {TRANSITION})."),
        click.option("--tweens", type=int, metavar="N", help="Frames between steps in .json or /."),
        click.option("--story", metavar="FILE", help="Play these slides, not each step in turn."),
        click.option("--no-story", is_flag=True, help="Leave out the input's own story."),
        click.option("--build", is_flag=True, help="Open the first step one set at a time."),
        click.option("--timeline", is_flag=True, help="A bar with the steps at their dates."),
        click.option("--draft", is_flag=True, help="Small, rough and quick."),
        click.option("--step", metavar="STEP", help="For a still: a label or a number."),
        click.option("--strip", is_flag=True, help="For a still: all steps on one page."),
        click.option("--steps", metavar="FIRST-LAST", help="A strip of these steps only."),
        click.option("--width", metavar="LENGTH", help="A strip for print, such as 347pt or 85mm."),
        click.option("--crop", is_flag=True, help="For stills: no margin round the picture."),
        click.option("--panel-names", is_flag=True, help="Name the diagrams of a formula."),
        click.option("--changes-only", is_flag=True, help="A strip that names unchanged panels."),
        click.option("--zoom/--no-zoom", default=True, help="Follow a formula as it changes size."),
        click.option("--captions", is_flag=True, help="Say in words what each step changed."),
        click.option("--highlight/--no-highlight", default=True, help="Mark what changed."),
        click.option(
            "--trails", is_flag=True, help="Arrows for who moved, and a list of who left."
        ),
        click.option("--follow", metavar="NAME", help="Keep one element or set in front."),
        _number("--dpi", "N", "A PNG's dots to the inch."),
        *_STYLE,
    ],
    _outputs,
)
