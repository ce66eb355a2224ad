"""The types of the keywords that `Layout` and `Editor` take."""

from collections.abc import Collection, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict


class SlideOptions(TypedDict, total=False):
    """The keys of a slide in a story."""

    step: int | str
    caption: str | None
    hold: float | Literal["auto"] | None
    transition: float | Literal["auto"] | None
    show: str | Sequence[str] | None
    focus: str | Sequence[str] | None
    notes: Mapping[str, str] | None
    zoom: bool | None
    speaker: str | None


class StyleOptions(TypedDict, total=False):
    """The title and the style."""

    title: str | None
    subtitle: str | None
    source: str | None
    key: bool | None
    words: Mapping[str, str]
    theme: Literal["light", "dark", "print"] | None
    background: str | None
    colors: Mapping[str, str]
    names: Mapping[str, str]
    font: str | None
    math: bool | None
    set_marks: bool | None
    title_size: float | None
    name_size: float | None
    label_size: float | None
    line_width: float | None


class PictureOptions(StyleOptions, total=False):
    """Those, and what any picture shows."""

    size: tuple[int, int] | str | None
    story: str | PathLike[str] | Sequence[Mapping[str, Any]] | Mapping[str, Any] | bool | None
    build: bool
    timeline: bool
    captions: bool | None
    highlight: bool
    trails: bool
    follow: str | None
    panel_names: bool
    zoom: bool
    crop: bool


class SaveOptions(PictureOptions, total=False):
    """Those, with the choice of steps, the size and the timing."""

    step: int | str | None
    strip: bool
    steps: int | str | Collection[int | str] | None
    width: float | str | None
    changes_only: bool
    preset: Literal["slide", "web", "square", "portrait", "4k"] | None
    dpi: float | None
    draft: bool
    fps: float | None
    hold: float | Literal["auto"] | None
    transition: float | Literal["auto"] | None
    duration: float | None
    tweens: int | None
