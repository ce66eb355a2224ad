"""What the user says about a table, checked."""

from collections.abc import Mapping

from eulermotion.io.names import quoted, suggestion, tidy
from eulermotion.io.tables.header import ROLES
from eulermotion.io.tables.table import SHAPES, TableOptions
from eulermotion.io.values import argument
from eulermotion.support.errors import InputError


def table_options(
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
) -> TableOptions:
    named = {role: tidy(str(title)) for role, title in (columns or {}).items() if title is not None}
    for role in named:
        if role not in ROLES:
            raise InputError(f"columns: unknown role {quoted(role)}{suggestion(role, ROLES)}")
    return TableOptions(
        named,
        day_first,
        None if shape is None else argument("shape", shape).choice(SHAPES, "shape"),
        None if split is None else argument("split", split).text(),
        None if missing is None else tidy(argument("missing", missing).text()),
    )
