"""The colours of each theme."""

from dataclasses import dataclass, replace

from eulermotion.model.style import TRANSPARENT, Style
from eulermotion.render.color import contrast
from eulermotion.render.scene import Color


@dataclass(frozen=True)
class Theme:
    background: Color
    ink: Color
    muted: Color  # secondary text, links
    rule: Color  # panels' rectangles, groups
    warning: Color  # a step that does not follow
    support: Color  # the zones that bear a conclusion out
    fill: Color  # of the set in question
    highlight: Color
    fresh: Color  # the highlight of those who are new
    highlight_opacity: float
    tint: tuple[float, float]  # a set's fill in Oklab: lightness from the background's, and chroma
    palette: tuple[Color, ...]
    in_color: bool = True


# The first colours of a palette are the furthest apart. All stay apart for colour-blind viewers.
_THEMES = {
    "light": Theme(
        background="#ffffff",
        ink="#1c2430",
        muted="#596372",
        rule="#8a93a1",
        warning="#c4231b",
        support="#0a8a4f",
        fill="#ffe68a",
        highlight="#ffdd33",
        fresh="#6fe0f0",
        highlight_opacity=0.6,
        tint=(-0.036, 0.03),
        palette=(
            *("#2972dd", "#e04028", "#039f66", "#8812a1", "#d9a400"),
            *("#ed6da9", "#5e3912", "#26c2e5", "#2c3454"),
        ),
    ),
    "dark": Theme(
        background="#12161d",
        ink="#eef1f5",
        muted="#a9b2bf",
        rule="#6c7685",
        warning="#ff8078",
        support="#4fe09b",
        fill="#5c4d14",
        highlight="#ffd21f",
        fresh="#35c8f0",
        highlight_opacity=0.4,
        tint=(0.065, 0.036),
        palette=(
            *("#7fb4fa", "#f2633c", "#26d384", "#a072f9", "#f7dc48"),
            *("#ff93ca", "#a57758", "#98e9ff", "#7f8d95"),
        ),
    ),
    "print": Theme(
        background="#ffffff",
        ink="#000000",
        muted="#000000",
        rule="#000000",
        warning="#000000",
        support="#000000",
        fill="#000000",
        highlight="#000000",
        fresh="#000000",
        highlight_opacity=0.22,
        tint=(0.0, 0.0),
        palette=("#000000",),
        in_color=False,
    ),
}


def theme_named(name: str | None) -> Theme:
    return _THEMES[name or "light"]


def theme_of(style: Style) -> Theme:
    """A background with no theme gets the one whose text stands out on it."""
    if style.background is None or style.background == TRANSPARENT:
        return theme_named(style.theme)
    color = style.background
    names = [style.theme] if style.theme else ["light", "dark"]
    theme = max(map(theme_named, names), key=lambda own: contrast(own.ink, color))
    return replace(theme, background=color)
