"""What the user says about a table, checked against itself and against the shape read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from eulermotion.io.read.names import quoted, suggestion, tidy, warn
from eulermotion.io.read.tables.header import ROLES
from eulermotion.io.read.tables.table import SHAPES, Named, Table, TableOptions, shape_in_words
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
    **dict.fromkeys(COUNTS, ("step", "set", "weight")),
}


def table_options(
    columns: Mapping[str, str | Sequence[str]] | None = None,
    day_first: bool | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
) -> TableOptions:
    return TableOptions(
        _named(columns or {}),
        day_first,
        None if shape is None else argument("shape", shape).choice(SHAPES, "shape"),
        None if split is None else argument("split", split).text(),
        None if missing is None else tidy(argument("missing", missing).text()),
    )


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
