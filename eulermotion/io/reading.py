"""From files and Python values to States."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from eulermotion.io.documents import line_of, parse_json, parse_yaml
from eulermotion.io.states_file import KINDS, states_of
from eulermotion.io.tables import read_long_table
from eulermotion.io.text_files import read_text
from eulermotion.io.values import Origin, Value
from eulermotion.model.errors import InputError
from eulermotion.model.states import States

Source = str | os.PathLike[str]


def read(source: Source, *more_sources: Source, encoding: str | None = None) -> States:
    """Read the states in a file. Several files make one sequence."""
    parts = [_read_file(Path(path), encoding) for path in (source, *more_sources)]
    steps = tuple(step for part in parts for step in part.steps)
    return States(steps, parts[0].title, parts[0].style, parts[0].source)


def _read_file(path: Path, encoding: str | None) -> States:
    suffix = path.suffix.lower()
    text = read_text(path, encoding)
    if suffix == ".csv":
        return read_long_table(text, str(path))
    if suffix not in (".json", ".yaml", ".yml"):
        raise InputError(f"{path}: unknown kind of file; use .json, .yaml or .csv")
    parse = parse_json if suffix == ".json" else parse_yaml
    return states_of(Value(parse(text, str(path)), Origin(str(path), partial(line_of, text))))


def states_from(values: Any) -> States:
    """States from a list of dicts of sets, or from what a states file would hold."""
    if isinstance(values, States):
        return values
    if not isinstance(values, Mapping):
        values = {"steps": [s if s.keys() & KINDS else {"sets": s} for s in values]}
    return states_of(Value(values, Origin("input")))
