"""What the options of an output come to: its size, its times and its steps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eulermotion.io.options.table import HOLD, PRESETS, Saving, Styling
from eulermotion.io.read.style import overlaid
from eulermotion.io.read.tables.steps.choice import index_of, plain_range
from eulermotion.model.stories.slides import AUTO, Seconds, Story
from eulermotion.model.style import Style
from eulermotion.render.appearance import Appearance
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion

DRAFT_SIDE = 854  # pixels along a draft's longer side
DRAFT_FPS = 10


@dataclass(frozen=True, kw_only=True)
class Options(Styling, Saving):
    """The keywords of `Layout.save`."""

    def __post_init__(self) -> None:
        if self.step is not None and (self.strip or self.changes_only or self.steps is not None):
            raise InputError("a strip has several steps; give a range of steps instead of a step")
        super().__post_init__()

    def styled(self, style: Style) -> Style:
        return overlaid(style, self.given())

    def appearance(self, usual_preset: str = "slide") -> Appearance:
        width, height = self.size or PRESETS[self.preset or usual_preset].size
        if self.draft and not self.size:
            shrink = DRAFT_SIDE / max(width, height)
            width, height = round(width * shrink), round(height * shrink)
        return Appearance(
            width=width,
            height=height,
            captions=bool(self.captions),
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
        return next(given, HOLD if name == "hold" else AUTO)

    def check_playing_time(self, story: Story | None, steps: int) -> None:
        """As far as it is known before anything is drawn."""
        slides = range(len(story.slides) if story else steps)
        times = [self.seconds("hold", story, slide) for slide in slides]
        times += [self.seconds("transition", story, slide) for slide in slides[1:]]
        check_seconds(sum(time for time in times if time != AUTO), story)

    def chosen_step(self, labels: Sequence[str]) -> int | None:
        return None if self.step is None else index_of(self.step, labels)

    def strip_steps(self, labels: Sequence[str]) -> range | None:
        """The steps of the strip, if one is asked for."""
        if (step := self.chosen_step(labels)) is not None:
            return None if self.width is None else range(step, step + 1)
        if self.steps is None:
            asked = self.strip or self.changes_only or self.width is not None
            return range(len(labels)) if asked else None
        if not (steps := plain_range(self.steps, labels)):
            raise InputError(
                f"there are no steps {self.steps!r}; give some from 1 to {len(labels)}"
            )
        return steps

    def followed(self, known: Mapping[str, Mapping[str, str]]) -> tuple[str, str] | None:
        """The kind and the name of `follow`. `known` has each name as shown, by kind."""
        if (wanted := self.follow) is None:
            return None
        for kind, names in known.items():
            for name, shown in names.items():
                if wanted in (name, shown, f"{kind}:{name}"):
                    return kind, name
        hint = suggestion(wanted, [name for names in known.values() for name in names])
        raise InputError(f"there is no set, element or spider {quoted(wanted)} to follow{hint}")


def check_seconds(seconds: float, story: Story | None) -> None:
    place = story.source if story and story.source else "the animation"
    limits.PLAYING.check(math.ceil(seconds / 3600), f"{place} lasts {seconds / 3600:.1f} hours")
