"""What the user says about a table, checked against itself."""

import re
from collections.abc import Mapping, Sequence

from eulermotion.io.options.table import Reading
from eulermotion.io.read.tables.table import ROLES, Named, TableOptions, repeats
from eulermotion.io.read.values import argument, is_list
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy


def table_options(given: Reading) -> TableOptions:
    columns, missing = _named(given.columns or {}), given.missing and tidy(given.missing)
    where, define = _texts("where", given.where), _defined(given.define)
    return TableOptions(columns, given.day_first, given.shape, given.split, missing, where, define)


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
