"""What the user says about a table, checked against itself and against the shape read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from eulermotion.io.read.names import quoted, suggestion, tidy, warn
from eulermotion.io.read.tables.header import ROLES
from eulermotion.io.read.tables.table import (
    SHAPES,
    Named,
    Table,
    TableOptions,
    repeats,
    shape_in_words,
)
from eulermotion.io.read.values import argument, is_list
from eulermotion.support.errors import InputError

COUNTS = ("counts", "inclusive-counts")
_ROLES_OF_SHAPE = {
    "long": ("step", "element", "set", "weight"),
    "wide": ROLES,
    "spans": ROLES,
    "joined": ("element", "set", "weight"),
    "steps": ("element", "set", "weight"),
    "columns": ("step",),
    "rows": (),
    "list": (),
    "dated-list": ("step", "element", "from", "to"),
    **dict.fromkeys(COUNTS, ("step", "set", "weight")),
}


def table_options(
    columns: Mapping[str, str | Sequence[str]] | None = None,
    day_first: bool | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
    where: str | Sequence[str] | None = None,
    define: str | Sequence[str] | Mapping[str, str] | None = None,
) -> TableOptions:
    return TableOptions(
        _named(columns or {}),
        day_first,
        None if shape is None else argument("shape", shape).choice(SHAPES, "shape"),
        None if split is None else argument("split", split).text(),
        None if missing is None else tidy(argument("missing", missing).text()),
        _texts("where", where),
        _defined(define),
    )


def _texts(name: str, given: object) -> list[str]:
    items = [] if given is None else given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(item, str) for item in items):
        raise argument(name, given).expected("a condition as text, or a list of them")
    return [*map(tidy, items)]


def _defined(given: object) -> dict[str, str]:
    """Each set's condition. A name that has a colon needs quotes."""
    if isinstance(given, Mapping):
        names = [tidy(str(name)) for name in given]
        pairs = [*zip(names, _texts("define", [*given.values()]), strict=True)]
    else:
        pairs = []
        for text in _texts("define", given):
            if not (found := re.fullmatch(r"""(?:(["'`])(.*?)\1 *|([^:]*)):(.*)""", text)):
                raise InputError(f"--define {quoted(text)}: expected 'Name: condition'")
            pairs.append((tidy(found[2] or found[3] or ""), found[4].strip()))
    for (name, _), _ in repeats(pairs, lambda pair: pair[0]):
        raise InputError(f'--define: {quoted(name)} is defined twice; join the two with "or"')
    if not all(name for name, _ in pairs):
        raise InputError("--define: a set needs a name, as in 'Name: condition'")
    return dict(pairs)


def _named(columns: Mapping[str, str | Sequence[str]]) -> Named:
    named = {}
    for role, given in columns.items():
        if role not in ROLES:
            raise InputError(f"columns: unknown role {quoted(role)}{suggestion(role, ROLES)}")
        listed = given if is_list(given) else [given]
        titles = [*dict.fromkeys(tidy(str(title)) for title in listed if title is not None)]
        if len(titles) > 1 and role != "set":
            raise InputError(f"--{role}-column names one column; only --set-column can be repeated")
        if titles:
            named[role] = titles
    return named


def suited_to(shape: str, table: Table, options: TableOptions) -> TableOptions:
    """Without the columns that the shape has no use for, which are warned of."""
    roles = _ROLES_OF_SHAPE[shape]
    for role in (role for role in options.columns if role not in roles):
        warn(table.source, f"--{role}-column has no effect on {shape_in_words(shape)}")
    return replace(options, columns={r: t for r, t in options.columns.items() if r in roles})
