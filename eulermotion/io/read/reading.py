"""From files and Python values to States. Each reader is imported when it is first needed."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from eulermotion.io.options.table import Reading
from eulermotion.io.read.choosing import Choice, with_chosen_sets, with_chosen_steps
from eulermotion.io.read.layout.signature import is_layout_file
from eulermotion.io.read.nesting import Nesting
from eulermotion.io.read.states.diagram_steps import diagram_of_sets
from eulermotion.io.read.states.documents import read_document
from eulermotion.io.read.states.other_json import is_other_json, states_of_other_json
from eulermotion.io.read.states.steps import states_of
from eulermotion.io.read.style import color_complaint, name_complaint, overlaid
from eulermotion.io.read.tables.options import table_options
from eulermotion.io.read.tables.table import (
    SHAPES,
    ColumnsError,
    Table,
    TableOptions,
    shape_in_words,
)
from eulermotion.io.read.text_files import read_bytes, read_text
from eulermotion.io.read.values import Origin, Value
from eulermotion.model.budget import Budget, check_sets
from eulermotion.model.states import States, Step, diagrams_of, place_of
from eulermotion.model.style import Style
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import tidy, warn, warn_of_twins
from eulermotion.support.words import listed

_FLAGS = {"columns": "the column flags", "day_first": "--day-first or --month-first"}
_FOR_TABLES = {"where", "define", "shape", "columns", "split", "missing", "day_first"}
_FOR_FILES = {"encoding": "text files", "sheet": "workbooks"}
_SUFFIXES = ".json .yaml .yml .csv .tsv .txt .xlsx .xlsm .sd .sdt .mmd .mermaid .gmt .prf .oco .svg"
_WORKBOOKS = (".xlsx", ".xlsm")
TABLES = (".csv", ".tsv", *_WORKBOOKS)  # a .txt may be prose
_MOST_WARNINGS = 5  # about the names in a style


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
def read(*sources: str | os.PathLike[str], **keywords: Any) -> States:
    """The states in a file, with the options of `Reading`. Several files make one sequence."""
    paths, reader = [*map(Path, sources)], _Reader(keywords, several=len(sources) > 1)
    states = reader.of_dated_lists(paths) or reader.of_files(paths)
    for complaint in filter(None, (reader.options.lacking or {}).values()):
        raise InputError(complaint)
    return _checked(reader.finished(states), reader.given.sets)


@_no_collections()
def states_from(values: Any, *, after: Step | None = None, **keywords: Any) -> States:
    """States from a list of dicts of sets, a table, graphs, or what a states file would hold.

    `after` is the step that comes before these, for a first step that is a rule.
    """
    reader = _Reader(keywords, after)
    if isinstance(values, States):
        states = reader.nesting.of_states(values) if reader.given.nest else values
        return with_chosen_sets(reader.finished(states), reader.given.sets)
    from eulermotion.io.read.python_values import SOURCE, table_or_document

    if isinstance(given := table_or_document(values), Table):
        states = reader.of_table(given)
    else:
        states = reader.of_document(Value(given, Origin(SOURCE)))
    return _checked(reader.finished(states), reader.given.sets)


def table_in(path: Path, options: TableOptions, encoding: str | None, sheet: str | None) -> Table:
    if path.suffix.lower() in _WORKBOOKS:
        from eulermotion.io.read.tables.workbook import read_workbook

        return read_workbook(read_bytes(path), str(path), sheet, options)
    from eulermotion.io.read.tables.delimited import read_delimited

    return read_delimited(read_text(path, encoding), str(path), options)


class _Reader:
    """Notes each option that is of use, so that the others can be warned of."""

    def __init__(
        self, keywords: Mapping[str, Any], before: Step | None = None, several: bool = False
    ) -> None:
        self.given, self.several = Reading.of(keywords), several
        self.options = replace(table_options(self.given), lacking={} if several else None)
        self.nesting = Nesting(self.given.nest)
        self.before = before  # the last step of the file before
        self.steps = self.given.steps  # until they have been chosen
        self.tables: dict[Path, Table] = {}  # opened, and still to be read
        self.used: set[str] = set()

    def finished(self, states: States) -> States:
        source = states.source or "input"
        self.nesting.warn(source)
        for name, value in self.given.given().items():
            if name in (*_FOR_TABLES, *_FOR_FILES) and name not in self.used and value != {}:
                flag = _FLAGS.get(name, f"--{name}")
                kind = _FOR_FILES.get(name, "CSV files and other tables")
                warn(source, f"{name} ({flag}) does nothing for this input; it is for {kind}")
        return with_chosen_steps(states, self.steps, self.options.day_first)

    def table_at(self, path: Path) -> Table:
        from eulermotion.io.read.tables.conditions.selection import prepared

        if path not in self.tables:
            self.used.add("sheet" if path.suffix.lower() in _WORKBOOKS else "encoding")
            table = table_in(path, self.options, self.given.encoding, self.given.sheet)
            self.tables[path] = prepared(table, self.options)
        return self.tables[path]

    def of_table(self, table: Table, shape: str | None = None) -> States:
        """`shape` is that of a format which has only one."""
        from eulermotion.io.read.tables.shapes import states_of_table

        options = replace(self.options, shape=shape or self.options.shape)
        self.used |= _FOR_TABLES if options == self.options else _FOR_TABLES - {"shape"}
        states, chosen = states_of_table(table, options, None if self.several else self.steps)
        self.steps = None if chosen and not self.several else self.steps
        return self.nesting.of_states(states)

    def of_document(self, document: Value) -> States:
        if is_other_json(document.raw):
            return self.nesting.of_states(states_of_other_json(document))
        return states_of(document, self.before, self.nesting)

    def of_dated_lists(self, paths: Sequence[Path]) -> States | None:
        """If each file is one set over time."""
        options, stated = self.options, self.options.shape == "dated-list"
        possible = stated or self.several and not options.shape and not options.define
        if not possible or {path.suffix.lower() for path in paths} - {*TABLES, *[".txt"] * stated}:
            return None
        from eulermotion.io.read.tables.steps.dated_lists import dated_lists, states_of_dated_lists

        if not (lists := dated_lists(map(self.table_at, paths), options)):
            return None
        self.used |= _FOR_TABLES
        named = dict(zip(_apart([tidy(path.stem) for path in paths], paths), lists, strict=True))
        states, chosen = states_of_dated_lists(named, options, self.steps)
        self.steps = None if chosen else self.steps
        return self.nesting.of_states(states)

    def of_files(self, paths: Sequence[Path]) -> States:
        budget, parts = Budget(), []
        for path in paths:
            try:
                parts.append(self.of_file(path))
            except ColumnsError as error:
                from eulermotion.io.read.tables.steps.dated_lists import SHAPE, dated_list

                table = self.tables.get(path)
                if self.several and table and dated_list(table, self.options):
                    raise ColumnsError(f"{error}; or is there {shape_in_words(SHAPE)}?") from None
                raise
            self.tables.pop(path, None)
            for step in parts[-1].steps:
                budget.start_step(limits.fault_at(str(path)))
                budget.add(step.content, limits.fault_at(str(path)))
            self.before = parts[-1].steps[-1]
        parts = [
            part
            for lists, run in groupby(parts, key=lambda part: part.read_as == SHAPES["list"].words)
            for part in ([self.nesting.of_states(_of_lists(list(run)))] if lists else run)
        ]
        return _joined(parts) if len(parts) > 1 else parts[0]

    def of_file(self, path: Path) -> States:
        source, suffix, encoding = str(path), path.suffix.lower(), self.given.encoding
        if suffix not in _SUFFIXES.split():
            read_bytes(path)  # a missing file or a folder is the likelier mistake
            advice = "save it as .xlsx or .csv" if suffix in (".xls", ".ods", ".numbers") else ""
            advice = advice or f"its name must end in one of {_SUFFIXES}"
            raise InputError(f"{path}: this kind of file cannot be read; {advice}")
        if suffix in TABLES:
            return self.of_table(self.table_at(path))
        if suffix == ".prf":
            from eulermotion.io.read.speedith.proof import read_speedith_proof

            return read_speedith_proof(read_bytes(path, limits.SPEEDITH_BYTES), source)
        self.used.add("encoding")
        if suffix in (".sd", ".sdt"):
            from eulermotion.io.read.speedith.text import read_speedith_text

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
            return self.of_document(document)
        return self.of_text(read_text(path, encoding), source, suffix)

    def of_text(self, text: str, source: str, suffix: str) -> States:
        from eulermotion.io.read.states.mermaid import is_mermaid, read_mermaid

        if suffix == ".gmt":
            from eulermotion.io.read.tables.lists import read_gmt

            return self.of_table(read_gmt(text, source), shape="rows")
        options = self.options
        may_be_prose = not (options.shape or options.columns or options.where or options.define)
        if suffix != ".txt" or (may_be_prose and is_mermaid(text)):
            return read_mermaid(text, source)
        from eulermotion.io.read.sentences.text import argument_in

        if may_be_prose and (argued := argument_in(text, source)):
            return self.of_document(argued)
        from eulermotion.io.read.tables.delimited import read_delimited

        return self.of_table(read_delimited(text, source, options))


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
        from eulermotion.logic.arguments.lectures import lecture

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
        if part.story:
            warn(part.source, "its story is left out, as there are other inputs; use --story")
    title = next((part.title for part in parts if part.title), "")
    style, usual = Style(), vars(Style())
    for part in reversed(parts):
        style = overlaid(
            style, {key: own for key, own in vars(part.style).items() if own != usual[key]}
        )
    return States(
        tuple(steps),
        title,
        style,
        _sources(parts),
        sides={name: side for part in reversed(parts) for name, side in part.sides.items()},
        proof=any(part.proof for part in parts),
        constants=next((part.constants for part in parts if part.constants is not None), None),
        existential_import=any(part.existential_import for part in parts),
        read_as=listed([*dict.fromkeys(part.read_as for part in parts if part.read_as)]),
    )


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
    for diagram in states.diagrams:
        sets |= dict.fromkeys(diagram.contours)
        elements |= diagram.elements
    warn_of_twins(sets, "sets", states.source)
    warn_of_twins(elements, "elements", states.source)
    return states


def _too_many(place: str, cause: str) -> InputError:
    return InputError(f"{place}: {cause}; choose a few sets with --sets")


def warn_of_unknown_names(states: States) -> None:
    diagrams = states.diagrams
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
