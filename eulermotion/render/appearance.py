"""The choices of whoever asks for a picture. Those of the states file are in `KeyFrames.style`."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Appearance:
    width: int = 1920
    height: int = 1080
    captions: bool = False  # say what changed, in steps that were given no caption
    highlight: bool = True  # draw the panels' emphasis
    traces: bool = True  # of what a step erased; a film has shown it go
    trails: bool = False  # arrows for the groups that moved, and a card of those who left
    zoom: bool = True  # the camera follows a formula or a timeline that changes much in size
    follow: tuple[str, str] | None = None  # the kind and the name of what is kept in front
