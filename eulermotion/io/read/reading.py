"""From files and Python values to States."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from functools import partial, reduce
from itertools import groupby
from pathlib import Path
from typing import Any

from eulermotion.io.read.choosing import Choice, with_chosen_sets, with_chosen_steps
from eulermotion.io.read.layout.signature import is_layout_file
from eulermotion.io.read.names import tidy, warn, warn_of_twins
from eulermotion.io.read.nesting import Nesting
from eulermotion.io.read.python_values import SOURCE, table_or_document
from eulermotion.io.read.sentences.text import argument_in
from eulermotion.io.read.speedith.proof import read_speedith_proof
from eulermotion.io.read.speedith.text import read_speedith_text
from eulermotion.io.read.states.diagram_steps import diagram_of_sets
from eulermotion.io.read.states.documents import read_document
from eulermotion.io.read.states.mermaid import is_mermaid, read_mermaid
from eulermotion.io.read.states.other_json import is_other_json, states_of_other_json
from eulermotion.io.read.states.steps import states_of
from eulermotion.io.read.style import color_complaint, name_complaint
from eulermotion.io.read.tables.delimited import read_delimited
from eulermotion.io.read.tables.lists import read_gmt
from eulermotion.io.read.tables.options import table_options
from eulermotion.io.read.tables.roles import ColumnsError
from eulermotion.io.read.tables.shapes import (
    SPANS,
    prepared,
    states_of_dated_lists,
    states_of_table,
)
from eulermotion.io.read.tables.steps.choice import StepChoice
from eulermotion.io.read.tables.steps.dated_lists import SHAPE, dated_list, dated_lists
from eulermotion.io.read.tables.table import SHAPES, Table, TableOptions, shape_in_words
from eulermotion.io.read.tables.workbook import read_workbook
from eulermotion.io.read.text_files import read_bytes, read_text
from eulermotion.io.read.values import Origin, Value, argument
from eulermotion.logic.arguments.lectures import lecture
from eulermotion.model.budget import Budget, check_sets
from eulermotion.model.states import States, Step, diagrams_of, place_of
from eulermotion.model.style import Style
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.words import listed

Source = str | os.PathLike[str]

_FLAGS = {"columns": "the column flags", "day_first": "--day-first or --month-first"}
_FOR = {"sheet": "workbooks", "encoding": "text files"}  # the other options are for tables
_SUFFIXES = ".json .yaml .yml .csv .tsv .txt .xlsx .xlsm .sd .sdt .mmd .mermaid .gmt .prf .oco .svg"
_WORKBOOKS = (".xlsx", ".xlsm")
TABLES = (".csv", ".tsv", *_WORKBOOKS)  # a .txt may be prose
_MOST_WARNINGS = 5  # about the names in a style


@dataclass
class _ReadOptions:
    """Each option is noted as a reader takes it, so that the others can be warned of."""

    given: Mapping[str, Any]
    table: TableOptions
    nesting: Nesting
    before: Step | None = None  # the last step of the file before
    steps: StepChoice | None = None  # until they have been chosen
    alone: bool = True  # there are no other files
    tables: dict[Path, Table] = field(default_factory=dict)  # opened, and still to be read
    taken: set[str] = field(default_factory=set)

    def take(self, name: str) -> Any:
        self.taken.add(name)
        return self.given.get(name)

    def table_in(self, path: Path) -> Table:
        if path not in self.tables:
            self.take("sheet" if path.suffix.lower() in _WORKBOOKS else "encoding")
            table = table_in(path, self.table, self.given["encoding"], self.given["sheet"])
            self.tables[path] = prepared(table, self.table)
        return self.tables[path]

    def states_of_table(self, table: Table, shape: str | None = None) -> States:
        """`shape` is that of a format which has only one."""
        overruled = {"shape"} if shape and shape != self.table.shape else set()
        self.taken |= self.given.keys() - _FOR.keys() - overruled
        options = replace(self.table, shape=shape or self.table.shape)
        states = states_of_table(table, options, self.steps if self.alone else None)
        if self.alone and states.read_as.startswith(tuple(map(SHAPES.__getitem__, SPANS))):
            self.steps = None
        return self.nesting.of_states(states)

    def chosen(self, states: States) -> States:
        return with_chosen_steps(states, self.steps, self.table.day_first)

    def states_of(self, document: Value) -> States:
        if is_other_json(document.raw):
            return self.nesting.of_states(states_of_other_json(document))
        return states_of(document, self.before, self.nesting)

    def warn(self, source: str) -> None:
        self.nesting.warn(source)
        for name, value in self.given.items():
            if value is not None and value != {} and name not in self.taken:
                flag = _FLAGS.get(name, f"--{name}")
                kind = _FOR.get(name, "CSV files and other tables")
                warn(source, f"{name} ({flag}) does nothing for this input; it is for {kind}")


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
    steps: StepChoice | None = None,
    nest: bool = False,
    **table: Any,
) -> States:
    """Read the states in a file. Several files make one sequence."""
    options = _ReadOptions(
        table | {"encoding": encoding, "sheet": sheet}, table_options(**table), _nesting(nest)
    )
    options.steps, options.alone = steps, not more_sources
    if more_sources:
        options.table = replace(options.table, lacking={})
    paths = [Path(path) for path in (source, *more_sources)]
    states = _of_dated_lists(paths, options) or _of_files(paths, options)
    for complaint in filter(None, (options.table.lacking or {}).values()):
        raise InputError(complaint)
    options.warn(states.source)
    return _checked(options.chosen(states), sets)


def table_in(path: Path, options: TableOptions, encoding: str | None, sheet: str | None) -> Table:
    if path.suffix.lower() in _WORKBOOKS:
        return read_workbook(read_bytes(path), str(path), sheet, options)
    return read_delimited(read_text(path, encoding), str(path), options)


def _of_dated_lists(paths: Sequence[Path], options: _ReadOptions) -> States | None:
    """If each file is one set over time."""
    given = options.table
    suffixes = {path.suffix.lower() for path in paths} - {*TABLES, *[".txt"] * bool(given.shape)}
    if suffixes or given.shape != SHAPE and (given.shape or given.define or options.alone):
        return None
    tables = (options.table_in(path) for path in paths)
    if not (lists := dated_lists(tables, given)):
        return None
    options.taken |= options.given.keys() - _FOR.keys()
    named = dict(zip(_apart([tidy(path.stem) for path in paths], paths), lists, strict=True))
    states, heeded = states_of_dated_lists(named, given, options.steps)
    options.steps = None if heeded else options.steps
    return options.nesting.of_states(states)


def _of_files(paths: Sequence[Path], options: _ReadOptions) -> States:
    budget = Budget()
    parts = []
    for path in paths:
        try:
            parts.append(_read_file(path, options))
        except ColumnsError as error:
            if (
                not options.alone
                and path in options.tables
                and dated_list(options.tables[path], options.table)
            ):
                raise ColumnsError(f"{error}; or is there {shape_in_words(SHAPE)}?") from None
            raise
        options.tables.pop(path, None)
        for step in parts[-1].steps:
            budget.start_step(limits.fault_at(str(path)))
            budget.add(step.content, limits.fault_at(str(path)))
        options.before = parts[-1].steps[-1]
    parts = [
        part
        for lists, run in groupby(parts, key=lambda part: part.read_as == SHAPES["list"])
        for part in ([options.nesting.of_states(_of_lists(list(run)))] if lists else run)
    ]
    return _joined(parts) if len(parts) > 1 else parts[0]


@_no_collections()
def states_from(
    values: Any,
    *,
    after: Step | None = None,
    sets: Choice | None = None,
    steps: StepChoice | None = None,
    nest: bool = False,
    **table: Any,
) -> States:
    """States from a list of dicts of sets, a table, graphs, or what a states file would hold.

    `after` is the step that comes before these, for a first step that is a rule.
    """
    of_tables = {name: raw for name, raw in table.items() if name not in ("encoding", "sheet")}
    options = _ReadOptions(table, table_options(**of_tables), _nesting(nest), after, steps)
    if isinstance(values, States):
        states = options.nesting.of_states(values) if nest else values
        options.warn(states.source or SOURCE)
        return with_chosen_sets(options.chosen(states), sets)
    given = table_or_document(values)
    if isinstance(given, Table):
        states = options.states_of_table(given)
    else:
        states = options.states_of(Value(given, Origin(SOURCE)))
    options.warn(SOURCE)
    return _checked(options.chosen(states), sets)


def _nesting(nest: object) -> Nesting:
    return Nesting(argument("nest", nest).flag())


def _read_file(path: Path, options: _ReadOptions) -> States:
    source, suffix = str(path), path.suffix.lower()
    if suffix not in _SUFFIXES.split():
        read_bytes(path)  # a missing file or a folder is the likelier mistake
        advice = "save it as .xlsx or .csv" if suffix in (".xls", ".ods", ".numbers") else ""
        advice = advice or f"its name must end in one of {_SUFFIXES}"
        raise InputError(f"{path}: this kind of file cannot be read; {advice}")
    if suffix in TABLES:
        return options.states_of_table(options.table_in(path))
    if suffix == ".prf":
        return read_speedith_proof(read_bytes(path, limits.SPEEDITH_BYTES), source)
    encoding = options.take("encoding")
    if suffix in (".sd", ".sdt"):
        return read_speedith_text(read_text(path, encoding, limits.SPEEDITH_BYTES), source)
    if suffix == ".oco":
        from eulermotion.io.read.drawings.oco import read_oco

        return States((Step(read_oco(path, encoding)),), source=source)
    if suffix == ".svg":
        from eulermotion.io.read.drawings.svg.reading import read_svg

        return States((Step(read_svg(path, encoding)),), source=source)
    if suffix in (".json", ".yaml", ".yml"):
        if is_layout_file(path):
            raise InputError(f"{path}: this is a layout file, not a states file")
        document = read_document(path, encoding)
        if isinstance(document.raw, list) and not is_other_json(document.raw):
            raise document.error('the file is a list; put the steps under the key "steps"')
        return options.states_of(document)
    text = read_text(path, encoding)
    may_be_prose = suffix == ".txt" and not (
        options.table.shape or options.table.columns or options.table.where or options.table.define
    )
    if suffix in (".mmd", ".mermaid") or (may_be_prose and is_mermaid(text)):
        return read_mermaid(text, source)
    if may_be_prose and (argued := argument_in(text, source)):
        return options.states_of(argued)
    if suffix == ".gmt":
        return options.states_of_table(read_gmt(text, source), shape="rows")
    return options.states_of_table(read_delimited(text, source, options.table))


def _of_lists(parts: Sequence[States]) -> States:
    """One step, with a set for each file."""
    lists = [diagrams_of(part.steps[0].content)[0] for part in parts]
    names = _apart([diagram.contours[0] for diagram in lists], [Path(p.source) for p in parts])
    diagram = diagram_of_sets({name: d.elements for name, d in zip(names, lists, strict=True)})
    Budget().add(diagram, limits.fault_at(_sources(parts)))
    return replace(parts[0], steps=(Step(diagram),), source=_sources(parts))


def _apart(names: list[str], paths: Sequence[Path]) -> list[str]:
    """For the sets of these files, with as much of the paths as makes them differ."""
    for same_name in ("{0.parent.name}/{0.stem}", "{0.parent.name}/{0.name}", "{0}"):
        if len(set(names)) < len(names):
            names = [tidy(same_name.format(path)) for path in paths]
    return names


def _sources(parts: Sequence[States]) -> str:
    return " + ".join(part.source for part in parts[:3]) + (" …" if len(parts) > 3 else "")


def _joined(parts: Sequence[States]) -> States:
    """A file's only step is labelled with the file's name, unless it has a label.

    Arguments stay apart, as a lecture.
    """
    if any(part.arguments for part in parts):
        runs = [
            own
            for argued, run in groupby(parts, key=lambda part: bool(part.arguments))
            for part in (run if argued else [_joined([*run])])
            for own in part.parts or [part]
        ]
        whole = _joined([replace(part, posed=None, parts=(), title="") for part in parts])
        title = next((part.title for part in parts if part.parts), "")
        return lecture(replace(whole, title=title, parts=tuple(runs)), runs)
    steps: list[Step] = []
    for part in parts:
        if len(part.steps) == 1 and not part.steps[0].label:
            steps.append(replace(part.steps[0], label=tidy(Path(part.source).stem)))
        else:
            steps += part.steps
    title = next((part.title for part in parts if part.title), "")
    for part in parts:
        if part.story:
            warn(part.source, "its story is left out, as there are other inputs; use --story")
    return States(
        tuple(steps),
        title,
        reduce(_overlaid, (part.style for part in reversed(parts)), Style()),
        _sources(parts),
        sides={name: side for part in reversed(parts) for name, side in part.sides.items()},
        proof=any(part.proof for part in parts),
        constants=next((part.constants for part in parts if part.constants is not None), None),
        existential_import=any(part.existential_import for part in parts),
        read_as=listed([*dict.fromkeys(part.read_as for part in parts if part.read_as)]),
    )


def _overlaid(under: Style, over: Style) -> Style:
    given = {
        key.name: value
        for key in fields(Style)
        if (value := getattr(over, key.name)) != getattr(Style(), key.name)
    }
    given |= {"colors": {**under.colors, **over.colors}, "names": {**under.names, **over.names}}
    return replace(under, **given)


def _checked(states: States, choice: Choice | None) -> States:
    """With the chosen sets. Warns of what is allowed but is probably a slip."""
    warn_of_unknown_names(states)
    states = with_chosen_sets(states, choice)
    for index, step in enumerate(states.steps):
        for diagram in diagrams_of(step.content):
            check_sets(diagram, partial(_too_many, place_of(states, index)))
    if states.arguments and all(part.reading.claims for part in states.parts or [states]):
        return states  # like terms are looked at only if they decide a verdict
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


def warn_of_unknown_names(states: States) -> None:
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    sets = dict.fromkeys(name for diagram in diagrams for name in diagram.contours)
    zones = {zone for diagram in diagrams for zone in diagram.zones}
    complaints = [name_complaint(n, sets, zones) for n in states.style.names if n not in sets]
    complaints += [
        color_complaint(name, sets, zones)
        for name in states.style.colors
        if not any(name in diagram.elements for diagram in diagrams)
    ]
    for complaint in [*filter(None, complaints)][:_MOST_WARNINGS]:
        warn(states.source, complaint)
