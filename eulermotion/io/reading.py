"""From files and Python values to States."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from eulermotion.io.choosing import Choice, with_chosen_sets
from eulermotion.io.layout.writer import is_layout_file
from eulermotion.io.names import quoted, suggestion, tidy, warn, warn_of_twins
from eulermotion.io.python_values import SOURCE, table_or_document
from eulermotion.io.speedith.proof import read_speedith_proof
from eulermotion.io.speedith.text import read_speedith_text
from eulermotion.io.states.diagram_steps import diagram_of_sets
from eulermotion.io.states.documents import line_of, parse_json, parse_yaml
from eulermotion.io.states.sentences import argument_in
from eulermotion.io.states.steps import states_of
from eulermotion.io.tables.delimited import read_delimited
from eulermotion.io.tables.lists import read_gmt
from eulermotion.io.tables.options import table_options
from eulermotion.io.tables.shapes import states_of_table
from eulermotion.io.tables.table import SHAPES, Table, TableOptions
from eulermotion.io.tables.workbook import read_workbook
from eulermotion.io.text_files import read_bytes, read_text
from eulermotion.io.values import Origin, Value
from eulermotion.model.budget import Budget, check_sets
from eulermotion.model.states import States, Step, diagrams_of, place_of
from eulermotion.model.style import Style
from eulermotion.model.zones import zone_called
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.words import listed

Source = str | os.PathLike[str]


@dataclass(frozen=True)
class _ReadOptions:
    table: TableOptions
    encoding: str | None
    sheet: str | None
    before: Step | None = None  # the last step of the file before


@contextmanager
def _no_collections() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so looking for those only wastes time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_no_collections()
def read(
    source: Source,
    *more_sources: Source,
    encoding: str | None = None,
    sheet: str | None = None,
    sets: Choice | None = None,
    nest: bool = False,
    **table: Any,
) -> States:
    """Read the states in a file. Several files make one sequence."""
    options = _ReadOptions(table_options(**table), encoding, sheet)
    paths = [Path(path) for path in (source, *more_sources)]
    budget = Budget()
    parts = []
    for path in paths:
        parts.append(_read_file(path, options))
        for step in parts[-1].steps:
            budget.start_step(limits.fault_at(str(path)))
            budget.add(step.content, limits.fault_at(str(path)))
        options = replace(options, before=parts[-1].steps[-1])
    parts = [
        part
        for lists, run in groupby(parts, key=lambda part: part.read_as == SHAPES["list"])
        for part in ([_of_lists(list(run))] if lists else run)
    ]
    return _checked(_joined(parts) if len(parts) > 1 else parts[0], sets)


@_no_collections()
def states_from(
    values: Any,
    *,
    after: Step | None = None,
    sets: Choice | None = None,
    nest: bool = False,
    **table: Any,
) -> States:
    """States from a list of dicts of sets, a table, graphs, or what a states file would hold.

    `after` is the step that comes before these, for a first step that is a rule.
    """
    options = table_options(**table)
    if isinstance(values, States):
        return with_chosen_sets(values, sets)
    given = table_or_document(values)
    if isinstance(given, Table):
        return _checked(states_of_table(given, options), sets)
    return _checked(states_of(Value(given, Origin(SOURCE)), after), sets)


def _read_file(path: Path, options: _ReadOptions) -> States:
    suffix = path.suffix.lower()
    if suffix not in _READERS:
        read_bytes(path)  # a missing file or a folder is the likelier mistake
        advice = "save it as .xlsx or .csv" if suffix in (".xls", ".ods", ".numbers") else ""
        advice = advice or f"its name must end in one of {' '.join(_READERS)}"
        raise InputError(f"{path}: this kind of file cannot be read; {advice}")
    return _READERS[suffix](path, options)


def _states_file(path: Path, options: _ReadOptions) -> States:
    if is_layout_file(path):
        raise InputError(f"{path}: this is a layout file, not a states file")
    text = read_text(path, options.encoding)
    document = (parse_json if path.suffix.lower() == ".json" else parse_yaml)(text, str(path))
    if isinstance(document, list):
        raise InputError(f'{path}: the file is a list; put the steps under the key "steps"')
    return states_of(Value(document, Origin(str(path), partial(line_of, text))), options.before)


def _delimited(path: Path, options: _ReadOptions) -> States:
    text = read_text(path, options.encoding)
    if path.suffix.lower() == ".txt" and (argued := argument_in(text, str(path))):
        return states_of(argued)
    return states_of_table(read_delimited(text, str(path), options.table), options.table)


def _gmt(path: Path, options: _ReadOptions) -> States:
    table = read_gmt(read_text(path, options.encoding), str(path))
    return states_of_table(table, replace(options.table, shape="rows"))


def _workbook(path: Path, options: _ReadOptions) -> States:
    table = read_workbook(read_bytes(path), str(path), options.sheet, options.table)
    return states_of_table(table, options.table)


def _speedith_text(path: Path, options: _ReadOptions) -> States:
    return read_speedith_text(read_text(path, options.encoding, limits.SPEEDITH_BYTES), str(path))


def _speedith_proof(path: Path, options: _ReadOptions) -> States:
    return read_speedith_proof(read_bytes(path, limits.SPEEDITH_BYTES), str(path))


def _oco(path: Path, options: _ReadOptions) -> States:
    from eulermotion.io.drawings.oco import read_oco

    return States((Step(read_oco(path, options.encoding)),), source=str(path))


def _svg(path: Path, options: _ReadOptions) -> States:
    from eulermotion.io.drawings.svg import read_svg

    return States((Step(read_svg(path, options.encoding)),), source=str(path))


_READERS = {
    **dict.fromkeys((".json", ".yaml", ".yml"), _states_file),
    **dict.fromkeys((".csv", ".tsv", ".txt"), _delimited),
    **dict.fromkeys((".xlsx", ".xlsm"), _workbook),
    **dict.fromkeys((".sd", ".sdt"), _speedith_text),
    ".gmt": _gmt,
    ".prf": _speedith_proof,
    ".oco": _oco,
    ".svg": _svg,
}


def _of_lists(parts: Sequence[States]) -> States:
    """One step, with a set for each file."""
    lists = [diagrams_of(part.steps[0].content)[0] for part in parts]
    names = [diagram.contours[0] for diagram in lists]
    for same_name in ("{0.parent.name}/{0.stem}", "{0.parent.name}/{0.name}", "{0}"):
        if len(set(names)) < len(names):
            names = [tidy(same_name.format(Path(part.source))) for part in parts]
    diagram = diagram_of_sets({name: d.elements for name, d in zip(names, lists, strict=True)})
    Budget().add(diagram, limits.fault_at(_sources(parts)))
    return replace(parts[0], steps=(Step(diagram),), source=_sources(parts))


def _sources(parts: Sequence[States]) -> str:
    return " + ".join(part.source for part in parts[:3]) + " …" * (len(parts) > 3)


def _joined(parts: Sequence[States]) -> States:
    """A file's only step is labelled with the file's name, unless it has a label."""
    steps: list[Step] = []
    for part in parts:
        if len(part.steps) == 1 and not part.steps[0].label:
            steps.append(replace(part.steps[0], label=tidy(Path(part.source).stem)))
        else:
            steps += part.steps
    title = next((part.title for part in parts if part.title), "")
    style = Style()
    for part in reversed(parts):
        style = _overlaid(style, part.style)
    return States(
        tuple(steps),
        title,
        style,
        _sources(parts),
        proof=any(part.proof for part in parts),
        read_as=listed([*dict.fromkeys(part.read_as for part in parts if part.read_as)]),
    )


def _overlaid(under: Style, over: Style) -> Style:
    given = {
        field.name: value
        for field in fields(Style)
        if (value := getattr(over, field.name)) != getattr(Style(), field.name)
    }
    given |= {"colors": {**under.colors, **over.colors}, "names": {**under.names, **over.names}}
    return replace(under, **given)


def _checked(states: States, choice: Choice | None) -> States:
    """With the chosen sets. Warns of what is allowed but is probably a slip."""
    _warn_of_unknown_names(states)
    states = with_chosen_sets(states, choice)
    for index, step in enumerate(states.steps):
        for diagram in diagrams_of(step.content):
            check_sets(diagram, partial(_too_many, place_of(states, index)))
    sets: dict[str, object] = {}
    elements: dict[str, object] = {}
    for diagram in (d for step in states.steps for d in diagrams_of(step.content)):
        sets |= dict.fromkeys(diagram.contours)
        elements |= diagram.elements
    warn_of_twins(sets, "sets", states.source)
    warn_of_twins(elements, "elements", states.source)
    return states


def _too_many(place: str, cause: str) -> InputError:
    return InputError(f"{place}: {cause}; choose a few sets with --sets")


def _warn_of_unknown_names(states: States) -> None:
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    sets = dict.fromkeys(name for diagram in diagrams for name in diagram.contours)
    unknown = [name for name in states.style.names if name not in sets]
    unknown += [
        name
        for name in states.style.colors
        if name not in sets and zone_called(name, sets) is None
        if not any(name in diagram.elements for diagram in diagrams)
    ]
    for name in unknown[:5]:
        warn(
            states.source,
            f"the style names {quoted(name)}, which is not a set{suggestion(name, sets)}",
        )
