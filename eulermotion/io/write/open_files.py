"""An output for a file that is already open, or for a path whose ending says nothing."""

import io
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from eulermotion.io.read.values import argument
from eulermotion.io.write.outputs import FORMATS, Output
from eulermotion.support.errors import InputError, OutputError

Destination = str | os.PathLike[str] | IO[Any]

_TEXT = (".svg", ".tex", ".html", ".json", ".csv", ".vtt")


@contextmanager
def output_for(where: Destination, format: str | None) -> Iterator[Output]:
    """An open file gets nothing unless the block succeeds, and is left open."""
    suffix = None
    if format is not None:
        given = argument("format", str(format).lstrip("."))
        suffix = "." + given.choice([own[1:] for own in FORMATS], "format")
    if isinstance(where, str | os.PathLike):
        yield Output.at(where, suffix)
        return
    if not hasattr(where, "write"):
        raise argument("path", where).expected("a path or an open file")
    suffix = suffix or Path(str(getattr(where, "name", ""))).suffix.lower()
    if suffix not in FORMATS:
        raise InputError('an open file needs a format, such as format="png"')
    if (text := isinstance(where, io.TextIOBase)) and suffix not in _TEXT:
        raise InputError(f'{suffix[1:]} is not text; open the file with "wb"')
    with tempfile.TemporaryDirectory() as folder:
        yield replace(Output.at(draft := Path(folder, f"output{suffix}")), temporary=True)
        try:
            where.write(draft.read_text("utf-8") if text else draft.read_bytes())
        except (OSError, ValueError) as error:
            raise OutputError(f"the open file cannot be written: {error}") from error
