"""Truthful, steady animations of Euler and spider diagrams."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eulermotion.support.errors import EulerMotionError, EulerMotionWarning, InputError, OutputError

if TYPE_CHECKING:
    from eulermotion.api.calls import check, lay_out, read
    from eulermotion.api.editing import Editor
    from eulermotion.api.layout import Layout
    from eulermotion.api.smoothing import smooth
    from eulermotion.smoothing.forces.custom import Nodes

# Imported on first use, so that `import eulermotion` and `--help` stay instant.
_HOMES = {
    "Editor": "eulermotion.api.editing",
    "Layout": "eulermotion.api.layout",
    "Nodes": "eulermotion.smoothing.forces.custom",
    "check": "eulermotion.api.calls",
    "lay_out": "eulermotion.api.calls",
    "read": "eulermotion.api.calls",
    "smooth": "eulermotion.api.smoothing",
}

__all__ = [
    "Editor",
    "EulerMotionError",
    "EulerMotionWarning",
    "InputError",
    "Layout",
    "Nodes",
    "OutputError",
    "check",
    "lay_out",
    "read",
    "smooth",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
