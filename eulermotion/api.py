"""The two calls that lead from a file to a layout."""

from os import PathLike
from pathlib import Path
from typing import Any

from eulermotion.io.layout_file import is_layout_file
from eulermotion.io.layout_reader import read_layout
from eulermotion.layout import Layout
from eulermotion.model.errors import InputError
from eulermotion.model.states import States


def read(
    source: str | PathLike[str], *more: str | PathLike[str], **options: Any
) -> States | Layout:
    """Read one or more files as one sequence. A layout file gives its Layout."""
    from eulermotion.io import reading

    for path in map(Path, (source, *more)):
        if is_layout_file(path):
            if more:
                raise InputError(f"{path}: a layout file cannot be joined to other inputs")
            return Layout(read_layout(path))
    return reading.read(source, *more, **options)


def lay_out(states: Any, **options: Any) -> Layout:
    """Draw every step, each as like the one before as its meaning allows."""
    from eulermotion.io.reading import states_from
    from eulermotion.render.text import measurer
    from eulermotion.sequence import manager
    from eulermotion.sequence.settings import Settings

    if isinstance(states, Layout):
        return states
    if not isinstance(states, States):
        states = states_from(states)
    return Layout(manager.lay_out(states, Settings(**options), measurer(states.style.font)))
