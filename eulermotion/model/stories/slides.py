"""A story as its author wrote it. Its names are looked up only when it is told."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final, Literal

AUTO: Final = "auto"
Seconds = float | Literal["auto"]
MOST_SECONDS = {"hold": 600, "transition": 60}


@dataclass(frozen=True)
class Slide:
    step: str  # a label or a number
    caption: str | None = None  # in place of the step's own
    hold: Seconds | None = None
    transition: Seconds | None = None  # from the slide before
    show: tuple[str, ...] | None = None  # the sets that are drawn, if not all
    focus: tuple[str, ...] = ()
    notes: Mapping[str, str] = field(default_factory=dict)
    zoom: bool = False
    speaker: str = ""  # notes for whoever presents it


@dataclass(frozen=True)
class Story:
    slides: tuple[Slide, ...]
    hold: Seconds | None = None  # for the slides that give none
    transition: Seconds | None = None
    source: str = field(default="", compare=False)  # the file's name, for messages
