"""What can be asked of an output. The command line imports this, so it stays light."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from eulermotion.io.read.names import quoted, suggestion
from eulermotion.io.read.story import times_in
from eulermotion.io.read.style import read_style
from eulermotion.io.read.values import Fields, Value, argument
from eulermotion.model.stories.slides import AUTO, Seconds, Story
from eulermotion.model.style import Style
from eulermotion.render.appearance import Appearance
from eulermotion.support import limits
from eulermotion.support.errors import InputError


class Preset(NamedTuple):
    size: tuple[int, int]
    fps: float


PRESETS = {
    "slide": Preset((1920, 1080), 30),
    "web": Preset((1280, 720), 20),
    "square": Preset((1080, 1080), 30),
    "portrait": Preset((1080, 1920), 30),
    "4k": Preset((3840, 2160), 60),
}
DRAFT_SIDE = 854  # pixels along a draft's longer side
DRAFT_FPS = 10
HOLD = 1.5  # seconds: long enough to read a label and find the change
TRANSITION = 1.5  # seconds: leaving, moving and arriving each get a visible share

_FPS, _DPI = (1, 120), (10, 2400)
_MOST_TWEENS = 1000
# A page's point is TeX's bp. TeX's own is a little smaller, and is what \textwidth is given in.
_POINTS_IN = {"pt": 72 / 72.27, "bp": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_WIDTHS = 72 * _POINTS_IN["pt"], 7200  # points; 72pt passes for an inch
_SIDES = 16, 8192  # pixels; players cannot decode more


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `Layout.save`. None leaves the choice to the preset or the layout."""

    preset: str | None = None
    size: tuple[int, int] | str | None = None
    fps: float | None = None
    hold: Seconds | None = None
    transition: Seconds | None = None
    tweens: int | None = None
    story: Any = None  # a path or the values of a story file; False for none
    build: bool = False
    timeline: bool = False
    draft: bool = False
    step: int | str | None = None
    strip: bool = False
    steps: tuple[int | str, int | str] | str | None = None
    width: float | str | None = None
    crop: bool = False
    panel_names: bool = False
    changes_only: bool = False
    zoom: bool = True
    theme: str | None = None
    title: str | None = None
    captions: bool = False
    highlight: bool = True
    trails: bool = False
    follow: str | None = None
    set_marks: bool | None = None
    colors: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    font: str | None = None
    math: bool | None = None
    background: str | None = None
    dpi: float | None = None
    title_size: float | None = None
    name_size: float | None = None
    label_size: float | None = None
    line_width: float | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, object], known: Collection[str] = ()) -> "Options":
        known = known or [option.name for option in fields(cls)]
        if unknown := sorted(keywords.keys() - known):
            raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(known)}")
        return cls(**keywords)  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        if self.step is not None and (self.strip or self.changes_only or self.steps is not None):
            raise InputError("a strip has several steps; give a range of steps instead of a step")
        self.points()
        given = self._given()
        if "preset" in given:
            object.__setattr__(self, "preset", given["preset"].choice(PRESETS, "preset"))
        if "fps" in given:
            given["fps"].between(*_FPS)
        for name, seconds in zip(("hold", "transition"), times_in(given), strict=True):
            object.__setattr__(self, name, seconds)
        if "dpi" in given:
            given["dpi"].between(*_DPI)
        if "tweens" in given:
            given["tweens"].whole(0, _MOST_TWEENS)
        given.get("title", Value.text, "")
        given.get("follow", Value.name, "")
        self.styled(Style())
        self.appearance()

    def _given(self) -> Fields:
        return argument("", vars(self)).fields(None)

    def styled(self, style: Style) -> Style:
        """The style with these options laid over it."""
        return read_style(self._given(), style)

    def appearance(self, usual_preset: str = "slide") -> Appearance:
        width, height = PRESETS[self.preset or usual_preset].size
        if self.size is not None:
            width, height = _pixels(self.size)
        elif self.draft:
            shrink = DRAFT_SIDE / max(width, height)
            width, height = round(width * shrink), round(height * shrink)
        return Appearance(
            width=width,
            height=height,
            captions=self.captions,
            highlight=self.highlight,
            trails=self.trails,
            zoom=self.zoom,
        )

    def frame_rate(self, usual_preset: str = "slide") -> float:
        return self.fps or (DRAFT_FPS if self.draft else PRESETS[self.preset or usual_preset].fps)

    def seconds(self, name: str, story: Story | None, slide: int) -> Seconds:
        """A hold or a transition. The slide's own comes first, then ours, and then the story's."""
        givers = (story.slides[slide], self, story) if story else (self,)
        given = (time for giver in givers if (time := getattr(giver, name)) is not None)
        return next(given, HOLD if name == "hold" else TRANSITION)

    def check_playing_time(self, story: Story | None, steps: int) -> None:
        """As far as it is known before anything is drawn."""
        slides = range(len(story.slides) if story else steps)
        times = [self.seconds("hold", story, slide) for slide in slides]
        times += [self.seconds("transition", story, slide) for slide in slides[1:]]
        check_seconds(sum(time for time in times if time != AUTO), story)

    def points(self) -> float | None:
        """`width` in points of 1/72 inch. A bare number is in pt."""
        if self.width is None:
            return None
        match = re.fullmatch(r"(\d{1,9}\.?\d*|\.\d+) *([a-z]*)", str(self.width).strip().lower())
        if not match or (match[2] or "pt") not in _POINTS_IN:
            raise InputError(
                f"width must be a length such as 347pt, 85mm or 3.3in, not {self.width!r}"
            )
        points = float(match[1]) * _POINTS_IN[match[2] or "pt"]
        if not _WIDTHS[0] <= points <= _WIDTHS[1]:
            raise InputError(f"width must be from 1in to 100in, not {self.width!r}")
        return points

    def chosen_step(self, labels: Sequence[str]) -> int | None:
        return None if self.step is None else index_of(self.step, labels)

    def strip_steps(self, labels: Sequence[str]) -> range | None:
        """The steps of the strip, if one is asked for."""
        if (step := self.chosen_step(labels)) is not None:
            return None if self.width is None else range(step, step + 1)
        if self.steps is None:
            asked = self.strip or self.changes_only or self.width is not None
            return range(len(labels)) if asked else None
        first, last = (index_of(end, labels) for end in _ends(self.steps, labels))
        if last < first:
            raise InputError(f"the range of steps {self.steps!r} ends before it begins")
        return range(first, last + 1)

    def followed(self, known: Mapping[str, Mapping[str, str]]) -> tuple[str, str] | None:
        """The kind and the name of `follow`. `known` has each name as shown, by kind."""
        if self.follow is None:
            return None
        wanted = argument("follow", self.follow).name()
        for kind, names in known.items():
            for name, shown in names.items():
                if wanted in (name, shown, f"{kind}:{name}"):
                    return kind, name
        hint = suggestion(wanted, [name for names in known.values() for name in names])
        raise InputError(f"there is no set, element or spider {quoted(wanted)} to follow{hint}")


def check_seconds(seconds: float, story: Story | None) -> None:
    place = story.source if story and story.source else "the animation"
    limits.PLAYING.check(math.ceil(seconds / 3600), f"{place} lasts {seconds / 3600:.1f} hours")


def index_of(step: int | str, labels: Sequence[str]) -> int:
    """A step is a label, or a number from 1, or from -1 backwards."""
    if step in labels:
        return labels.index(step)
    number = int(step) if re.fullmatch(r"-?\d{1,9}", str(step)) else 0
    if 1 <= abs(number) <= len(labels):
        return number - 1 if number > 0 else len(labels) + number
    example = next((f", or a label such as {label!r}" for label in labels if label), "")
    near = suggestion(str(step), filter(None, labels))
    near = f" ({near[2:]})" if near.endswith("?") else ""
    advice = f"give a number from 1 to {len(labels)}{example}"
    raise InputError(f"there is no step {step!r}; {advice}{near}")


def _ends(steps: Sequence[int | str] | int, labels: Sequence[str]) -> Sequence[int | str]:
    """Of a range such as "2-5", "3-" or "1990..2004"."""
    if isinstance(steps, tuple | list) and len(steps) == 2:
        return steps
    text = str(steps).strip()
    if text in labels:
        return text, text
    dashes = list(re.finditer(r"\.\.", text)) or list(re.finditer("[-–]", text))
    pairs = [(text[: dash.start()].strip(), text[dash.end() :].strip()) for dash in dashes]
    # Labels may have dashes of their own, as dates do.
    first, last = max(pairs, key=lambda pair: sum(map(labels.count, pair)), default=(text, text))
    return first or 1, last or -1


def _pixels(size: tuple[int, int] | str) -> tuple[int, int]:
    text = "x".join(map(str, size)) if isinstance(size, tuple | list) else str(size)
    match = re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", text)
    if not match:
        raise InputError(f"size must be a width and a height, such as 1280x720, not {size!r}")
    width, height = map(int, match.groups())
    return argument("the width", width).whole(*_SIDES), argument("the height", height).whole(
        *_SIDES
    )
