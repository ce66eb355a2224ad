"""What `report` says of a table that cannot be read yet."""

import json
import shlex
import warnings
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import click

from eulermotion.api.calls import read
from eulermotion.api.layout import Layout
from eulermotion.cli.flags import Inputs
from eulermotion.io.read.reading import TABLES, table_in
from eulermotion.io.read.tables.body import UNUSED, Body
from eulermotion.io.read.tables.conditions.advice import Flags, columns_in_words, guesses
from eulermotion.io.read.tables.table import TableOptions
from eulermotion.model.states import States
from eulermotion.support.errors import InputError

_KEPT = ("encoding", "sheet", "missing")  # the user's flags that only open the file
_MOST_READINGS = 8  # guesses that are tried


def read_or_advise(inputs: Inputs, as_json: bool) -> States | Layout:
    """A table that is read with no flags, and only in part, gets the advice too."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            source = inputs.read()
    except InputError:
        _advise(inputs, as_json)
        raise
    for warning in caught:
        warnings.warn(warning.message, stacklevel=1)
    told = any(inputs.options[name] for name in ("columns", "shape", "where", "define"))
    if not told and not as_json and any(UNUSED in str(warning.message) for warning in caught):
        _advise(inputs, as_json)
    return source


def _advise(inputs: Inputs, as_json: bool) -> None:
    """It says nothing unless the input is one table with a header."""
    path, given = Path(inputs.paths[0]), inputs.options
    if len(inputs.paths) > 1 or path.suffix.lower() not in TABLES:
        return
    try:
        table = table_in(
            path, TableOptions(missing=given["missing"]), given["encoding"], given["sheet"]
        )
        body = Body(table, {}, checked=False) if table.rows else None
    except InputError:
        return
    if not body:
        return
    kept = [(name, given[name]) for name in _KEPT if given[name] is not None]
    if given["day_first"] is not None:
        kept.append(("day-first" if given["day_first"] else "month-first", None))
    command = ""
    for flags in islice(guesses(body), _MOST_READINGS):
        if working := _working(path, [*kept, *flags]):
            words = [
                word for flag, own in working for word in (f"--{flag}", own) if word is not None
            ]
            command = shlex.join(
                ["eulermotion", "render", str(path), *words, "-o", f"{path.stem}.mp4"]
            )
            break
    if as_json:
        columns = {c.title: [cell for cell, _ in c.values.most_common(5)] for c in body.columns}
        click.echo(json.dumps({"columns": columns, "command": command or None}, indent=2))
        return
    click.echo("\n".join(columns_in_words(body)))
    if command:
        click.echo(
            f"\nThis is one way to read it. Change it to what you want to show:\n\n  {command}\n"
        )


def _working(path: Path, flags: Flags) -> Flags | None:
    """The flags, with any more that the dates need, if the table can be read with them."""
    for more in ([], [("day-first", None)]):
        options: dict[str, Any] = {"columns": {}, "where": [], "define": []}
        for flag, own in (*flags, *more):
            if flag.endswith("-column"):
                options["columns"][flag.removesuffix("-column")] = own
            elif flag.endswith("-first"):
                options["day_first"] = flag == "day-first"
            else:
                options[flag] = [*options[flag], own] if flag in options else own
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            read(path, **options)
            return [*flags, *more]
    return None
