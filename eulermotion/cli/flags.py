"""Flags from the table of options. Each group of them reaches a command as one argument."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from eulermotion.cli.guard import say_briefly
from eulermotion.io.options.rows import Group, Row
from eulermotion.io.options.table import LayingOut, Reading, Styling
from eulermotion.io.read.story import story_from
from eulermotion.io.write.options import Options
from eulermotion.model.stories.slides import AUTO
from eulermotion.support.errors import InputError, OutputError

if TYPE_CHECKING:
    from eulermotion.api.layout import Layout
    from eulermotion.io.write.outputs import Output
    from eulermotion.model.states import States

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

COLUMN_ROLES = ("step", "element", "set", "from", "to", "weight")
# The headings of the help. A flag that is under none is one of the command's own.
_JOBS = {
    "Choose the data": "where define steps sets",
    "Read a table or another file": "step_column element_column set_column from_column to_column "
    "weight_column shape split missing day_first encoding sheet nest",
    "Titles and words": "title subtitle source captions key names words math",
    "Names and numbers": "show named alphabetical lists set_totals total number_format areas",
    "Arrange the sets": "contours sides one_map stability seed like exact refiner",
    "Tell a story": "story no_story build timeline trails follow highlight zoom",
    "Time a film": "duration hold transition fps tweens",
    "Size": "preset size dpi crop draft",
    "Stills and strips": "step strip width changes_only panel_names",
    "Colours and type": "theme colors background set_marks font title_size name_size label_size "
    "line_width",
    "Arguments and proofs": "venn worksheet existential_import",
}


@dataclass(frozen=True)
class Inputs:
    paths: Sequence[str]
    options: Mapping[str, Any]

    def read(self) -> "States | Layout":
        from eulermotion.api.calls import read
        from eulermotion.io.read.tables.table import ColumnsError

        try:
            return read(*self.paths, **self.options)
        except ColumnsError as error:
            if len(self.paths) > 1 or click.get_current_context().info_name == "report":
                raise
            advice = "eulermotion report lists the columns and suggests a command"
            raise InputError(f"{error}; {advice}") from None

    def read_for(self, outputs: "Outputs") -> "tuple[States | Layout, Outputs]":
        """Steps are chosen as they are read, but a proof and a plain strip are laid out whole."""
        from eulermotion.api.layout import Layout, is_strip_of
        from eulermotion.io.read.choosing import WholeProofError

        if (steps := self.options["steps"]) is None:
            return self.read(), outputs
        options, whole = outputs.options, Inputs(self.paths, {**self.options, "steps": None})
        strips = [target.is_one_picture and options.step is None for target in outputs.targets]
        if not all(strips):
            with suppress(WholeProofError):
                strip = options.strip or any(strips)
                return self.read(), Outputs(outputs.targets, replace(options, strip=strip))
        source, later = whole.read(), replace(options, steps=steps)
        if not isinstance(source, Layout) and not source.proof and not source.arguments:
            told = replace(later, story=source.story if later.story is None else later.story)
            if not is_strip_of(told, [step.label for step in source.steps]):
                return self.read(), Outputs(outputs.targets, replace(options, strip=True))
        return source, Outputs(outputs.targets, later)


@dataclass(frozen=True)
class Outputs:
    """Already known to be writable."""

    targets: "Sequence[Output]"
    options: Options

    def save(self, layout: "Layout") -> None:
        from eulermotion.api.layout import save_all
        from eulermotion.sequence.concession_kinds import worth_a_note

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


def _taken(keywords: dict[str, Any], group: type[Group]) -> dict[str, Any]:
    """Takes the group's flags out of the keywords, and returns those that were given."""
    rows = {name: row for name, row in group.rows().items() if row.help}
    return {name: own for name in rows if (own := keywords.pop(name)) != rows[name].default}


def _inputs(keywords: dict[str, Any]) -> Inputs:
    headers = {role: keywords.pop(f"{role}_column") for role in COLUMN_ROLES}
    keywords["columns"] = {role: header for role, header in headers.items() if header} or None
    options = {name: keywords.pop(name) for name in Reading.rows()}
    return Inputs(keywords.pop("input_paths"), options)


def _style(keywords: dict[str, Any]) -> dict[str, Any]:
    Styling.of(values := _taken(keywords, Styling))  # a bad one is refused before any work
    return values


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
    options = Options.of(_taken(keywords, Options))
    return Outputs(writable_outputs(keywords.pop("output_paths"), sources), options)


def writable_outputs(
    paths: Sequence[str], sources: Sequence[str], suffix: str | None = None
) -> "list[Output]":
    from eulermotion.io.write.outputs import Output

    try:
        targets = [Output.at(path, suffix) for path in dict.fromkeys(paths)]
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


def _several(_: click.Context, __: click.Parameter, given: Sequence[str]) -> Sequence[str] | None:
    return given[0] if len(given) == 1 else given or None


def _seconds(_: click.Context, __: click.Parameter, text: str | None) -> float | str | None:
    try:
        return text if text is None or text.lower() == AUTO else float(text)
    except ValueError:
        raise click.BadParameter(f"expected a number or {AUTO}, not {text!r}") from None


_FORMS: dict[str, dict[str, Any]] = {
    "text": {},
    "number": {"type": float},
    "whole": {"type": int},
    "seconds": {"callback": _seconds},
    "pairs": {"multiple": True, "callback": _by_set},
    "several": {"multiple": True, "callback": _several},
}


def flag_for(name: str, row: Row) -> Decorator:
    word, form = name.replace("_", "-"), row.kind.form
    flag = f"--{word}"
    if form == "switch":
        flag += "" if row.default is False else f"/--no-{word}"
        manner = {"is_flag": True, "default": row.default}
    elif form == "choice":
        manner = {"type": click.Choice([*row.kind.choices], case_sensitive=False)}
    else:
        manner = _FORMS[form]
    return click.option(row.flag or flag, name, metavar=row.kind.metavar, help=row.help, **manner)


def _flags(group: type[Group]) -> Iterator[Decorator]:
    for name, row in group.rows().items():
        if name == "columns" and row.help:
            for role in COLUMN_ROLES:
                yield flag_for(f"{role}_column", row._replace(help=row.help.format(role=role)))
        elif row.help:
            yield flag_for(name, row)
        if name == "story":
            yield click.option("--no-story", is_flag=True, help="Leave out the input's own story.")


class ByJob(click.Command):
    """A command whose help has its flags under headings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = [flag for flag in self.get_params(ctx) if isinstance(flag, click.Option)]
        records = {flag.name: said for flag in flags if (said := flag.get_help_record(ctx))}
        jobs = {
            heading: [records.pop(name) for name in names.split() if name in records]
            for heading, names in _JOBS.items()
        }
        for heading, own in {"Options": [*records.values()], **jobs}.items():
            if own:
                with formatter.section(heading):
                    formatter.write_dl(own)


def output_flag(help: str, required: bool = False) -> Decorator:
    """The command gets `output_paths`."""
    manner: dict[str, Any] = {"metavar": "PATH", "multiple": True, "required": required}
    return click.option("-o", "--output", "output_paths", help=f"{help} May be repeated.", **manner)


_INPUTS = click.argument("input_paths", metavar="INPUT...", nargs=-1, required=True)
_OUTPUTS = output_flag("What to write; the ending picks the format.", required=True)

# A command gets `inputs`, an Inputs, and `outputs`, an Outputs.
input_flags = _group("inputs", [_INPUTS, *_flags(Reading)], _inputs)
output_flags = _group("outputs", [_OUTPUTS, *_flags(Options)], _outputs)
# It gets `settings` and `style`, those keywords that were given.
layout_flags = _group("settings", [*_flags(LayingOut)], partial(_taken, group=LayingOut))
style_flags = _group("style", [*_flags(Styling)], _style)
like_flag = click.option(
    "--like", metavar="LAYOUT.json", help="Follow an earlier layout, with any work done by hand."
)
