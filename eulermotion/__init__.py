"""Truthful, steady animations of Euler and spider diagrams."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eulermotion.support.errors import EulerMotionError, EulerMotionWarning, InputError, OutputError

if TYPE_CHECKING:
    from eulermotion.api.calls import check, lay_out, read
    from eulermotion.api.layout import Layout
    from eulermotion.api.options import PictureOptions, SaveOptions, SlideOptions, StyleOptions
    from eulermotion.api.shapes import FrameGeometry, PanelGeometry, PlacedText
    from eulermotion.api.smoothing import smooth
    from eulermotion.editor.api.editing import Drag, Editor
    from eulermotion.editor.api.history import Edit
    from eulermotion.logic.check import Verdict
    from eulermotion.model.states import States
    from eulermotion.smoothing.forces.custom import Nodes

__version__ = "0.1.0"

# Imported on first use, so that `import eulermotion` and `--help` stay instant.
_HOMES = {
    "Drag": "editor.api.editing",
    "Edit": "editor.api.history",
    "Editor": "editor.api.editing",
    "FrameGeometry": "api.shapes",
    "Layout": "api.layout",
    "Nodes": "smoothing.forces.custom",
    "PanelGeometry": "api.shapes",
    "PictureOptions": "api.options",
    "PlacedText": "api.shapes",
    "SaveOptions": "api.options",
    "SlideOptions": "api.options",
    "States": "model.states",
    "StyleOptions": "api.options",
    "Verdict": "logic.check",
    "check": "api.calls",
    "lay_out": "api.calls",
    "read": "api.calls",
    "smooth": "api.smoothing",
}

__all__ = [
    "Drag",
    "Edit",
    "Editor",
    "EulerMotionError",
    "EulerMotionWarning",
    "FrameGeometry",
    "InputError",
    "Layout",
    "Nodes",
    "OutputError",
    "PanelGeometry",
    "PictureOptions",
    "PlacedText",
    "SaveOptions",
    "SlideOptions",
    "States",
    "StyleOptions",
    "Verdict",
    "check",
    "lay_out",
    "read",
    "smooth",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
