"""A laid-out sequence, ready to be saved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Unpack, overload

from eulermotion.api.options import PictureOptions, SaveOptions
from eulermotion.io.read.story import story_from
from eulermotion.io.read.tables.steps.choice import StepChoice, plain_range
from eulermotion.io.read.values import argument
from eulermotion.io.write.open_files import Destination, output_for
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import AXES, FORMATS, Output, job_for, warn_of_idle_options
from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import States
from eulermotion.model.stories.slides import Story
from eulermotion.support import limits
from eulermotion.support.compiling import expect_compiling
from eulermotion.support.errors import InputError
from eulermotion.support.progress import progress_bar

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from eulermotion.api.shapes import FrameGeometry

# A notebook stores what it shows, so these trade looks for the size of its file.
NOTEBOOK_SIDE = 960
NOTEBOOK_FPS = 12
MOST_RUNS = 8  # of steps that a concession names; the report has them all


class Layout:
    """The drawings of every step, from `lay_out`, `smooth` or `read`. It never changes."""

    def __init__(
        self,
        key_frames: KeyFrames,
        *,
        origin: States | None = None,
        timing: Mapping[str, Any] | None = None,
    ) -> None:
        """Not public. `timing` replaces the usual hold, transition or fps of an animation."""
        story = origin and origin.story
        self._key_frames = replace(key_frames, story=story) if story else key_frames
        self._origin = origin
        self._timing = timing or {}

    def __len__(self) -> int:
        return len(self._key_frames.frames)

    @overload
    def __getitem__(self, index: int) -> "FrameGeometry": ...
    @overload
    def __getitem__(self, index: slice) -> "tuple[FrameGeometry, ...]": ...
    def __getitem__(self, index: int | slice) -> "FrameGeometry | tuple[FrameGeometry, ...]":
        """The same as `frames[index]`."""
        return self.frames[index]

    def __repr__(self) -> str:
        steps = "1 step" if len(self) == 1 else f"{len(self)} steps"
        return f"<Layout of {steps}; concessions: {len(self.concessions) or 'none'}>"

    @property
    def concessions(self) -> tuple[str, ...]:
        """What the layout gave up to stay truthful, in words, each with the steps it holds for."""
        steps: dict[str, dict[int, None]] = {}
        for number, key in enumerate(self._key_frames.frames, 1):
            for panel in key.panels:
                for concession in panel.concessions:
                    steps.setdefault(concession, {})[number] = None
        return tuple(f"{_runs(list(numbers))}: {text}" for text, numbers in steps.items())

    @cached_property
    def frames(self) -> "tuple[FrameGeometry, ...]":
        """Each step's contours, zones and elements as Shapely geometry."""
        from eulermotion.api.shapes import FrameGeometry, colors_of

        return tuple(
            FrameGeometry(key, partial(colors_of, self._named)) for key in self._named.frames
        )

    def at(self, t: float) -> "FrameGeometry":
        """The geometry of any moment: 0 is `frames[0]`, and 0.5 is half-way to `frames[1]`.

        >>> layout = eulermotion.lay_out([{"A": {"x"}}, {"A": {"x"}, "B": {"y"}}])
        >>> moment = layout.at(0.5)
        >>> moment.contours["A"].contains(moment.elements["x"])
        True
        """
        from eulermotion.api.shapes import FrameGeometry, colors_of
        from eulermotion.motion.transitions import planned

        whole, share = divmod(argument("t", t).between(0, len(self) - 1), 1)
        step = int(whole)
        if not share:
            return self.frames[step]
        transition = planned(*self._named.frames[step : step + 2], self._key_frames.text_size)
        return FrameGeometry(transition.at(share), partial(colors_of, self._named))

    @cached_property
    def _named(self) -> KeyFrames:
        from eulermotion.labels.names.placement import named

        return named(self._key_frames, self._key_frames.settings.aspect)

    def plot(
        self, step: int | str = -1, ax: "Axes | None" = None, **options: Unpack[PictureOptions]
    ) -> "Axes":
        """Draw one step in matplotlib axes, or in the current ones, and return them.

        `step` is a label, or a number from 1, or from -1 backwards. All steps have one scale unless
        `zoom=True`. The options are those of `save` that bear on one picture.

        >>> ax = eulermotion.lay_out([{"Cats": {"Tom"}}]).plot()
        >>> sorted(text.get_text() for text in ax.texts)
        ['Cats', 'Tom']
        """
        from eulermotion.api.plotting import axes_for, size_for

        ax = axes_for(ax)
        from eulermotion.render.backends.axes import draw

        given = Options.of(options, PictureOptions.__annotations__)
        given = replace(given, size=given.size or size_for(ax), zoom=options.get("zoom", False))
        job = job_for(self._key_frames, AXES, self._completed(replace(given, step=step)))
        expect_compiling()
        shown = job.step or 0
        draw(job.overlays()[shown] if job.crop else job.finished(job.key_scene(shown)), ax)
        return ax

    def table(self) -> list[dict[str, Any]]:
        """Each step's zones with their members, and who moved: the rows of a .csv output.

        >>> [row["zone"] for row in eulermotion.lay_out([{"A": {1, 2}, "B": {2}}]).table()]
        ['A', 'A & B']
        """
        from eulermotion.io.write.zone_table import rows_of

        return list(rows_of(self._key_frames))

    def append(self, state: Any) -> "Layout":
        """A longer layout, whose earlier steps are drawn exactly as they are here.

        `state` is one step as Python values, or what `read` returned. A story gains a slide for it.

        >>> len(eulermotion.lay_out([{"A": {"x"}}]).append({"A": {"x", "y"}}))
        2
        """
        from eulermotion.io.read.reading import states_from
        from eulermotion.io.write.stories.telling import continued
        from eulermotion.labels.shaping import measurer
        from eulermotion.logic.check import checked
        from eulermotion.render.set_styles import keeping_colors
        from eulermotion.sequence.manager import extend
        from eulermotion.sequence.shown import states_shown

        states = self._origin or states_shown(self._key_frames)
        if not isinstance(state, States):
            state = states_from([state], after=states.steps[-1])
        steps, proof = states.steps + state.steps, states.proof or state.proof
        runs = (own.parts or (own,) for own in (states, state) if state.arguments)
        parts = () if states.worksheet else tuple(part for run in runs for part in run)
        states = replace(states, steps=steps, proof=proof, posed=None, parts=parts)
        states = checked(states, first=len(self))
        expect_compiling()
        key_frames = extend(self._key_frames, states, measurer(states.style.typeface))
        if (story := self._key_frames.story) or state.story:
            states = replace(states, story=continued(story, state.story, key_frames, len(self)))
        return Layout(keeping_colors(key_frames, self._key_frames), origin=states)

    def save(
        self, path: Destination, *, format: str | None = None, **options: Unpack[SaveOptions]
    ) -> None:
        """Write one output, whole or not at all, to a path or to an open file.

        The path's ending picks the format, unless `format` names one, such as "png".

        .mp4, .webm, .gif, .webp and .html are the animation, and a folder ending in / gets it as
        SVG frames.
        .pdf and .pptx have a page for each step, and .tex a Beamer overlay. .svg, .png and .eps
        show the last step or, with {step} in the name, each step. .json is the geometry, and .csv
        lists the zones and their members. .vtt is the captions, with the animation's times.

        Size and timing: preset, size, dpi, fps, hold, transition, duration, tweens, draft.
        What is shown: step, title, captions, highlight, trails, follow, panel_names, zoom, crop.
        Stories: story (a path, a list of slides, or False for none), build, timeline.
        Some of the steps, which a still shows as a strip: steps.
        Strips: strip, width, changes_only.
        Style: theme, background, colors, names, font, math, set_marks,
        title_size, name_size, label_size, line_width.

        >>> import io
        >>> layout = eulermotion.lay_out([{"Cats": {"Tom"}}])
        >>> layout.save(file := io.BytesIO(), format="png", background="transparent")
        >>> file.getvalue()[1:4]
        b'PNG'
        """
        with output_for(path, format) as output:
            save_all(self, [output], Options.of(options))

    def _repr_html_(self) -> str:
        """In a notebook, the player."""
        from eulermotion.io.write.player import inline_frame

        options = self._completed(Options(size=self._notebook_size(), fps=NOTEBOOK_FPS))
        return inline_frame(job_for(self._key_frames, FORMATS[".html"], options), self._repr_png_())

    def _repr_png_(self) -> bytes:
        """The last step, for a viewer that runs no scripts."""
        from eulermotion.render.backends.raster import png

        options = Options(size=self._notebook_size())
        return png(job_for(self._key_frames, FORMATS[".png"], options).key_scene(-1))

    def _notebook_size(self) -> tuple[int, int]:
        aspect = min(max(self._key_frames.settings.aspect, 1 / 4), 4)
        return round(NOTEBOOK_SIDE * min(1, aspect)), round(NOTEBOOK_SIDE / max(1, aspect))

    def _completed(self, options: Options) -> Options:
        """With the story read, and with the layout's own story and times where none are given."""
        unset = {
            name: time for name, time in self._timing.items() if getattr(options, name) is None
        }
        story = options.story
        if story is None or story is True:
            story = self._key_frames.story
        return replace(
            options, **unset, story=story if story is None or story is False else story_from(story)
        )


def key_frames_of(layout: Layout) -> KeyFrames:
    """For the package's own use."""
    return layout._key_frames


def origin_of(layout: Layout) -> States | None:
    """The states that it was made from, unless it was read from a file or edited."""
    return layout._origin


def with_steps(layout: Layout, steps: StepChoice | None, day_first: bool | None = None) -> Layout:
    """Only these, each marked with what changed since the one before it among them."""
    if steps is None:
        return layout
    from eulermotion.io.read.choosing import indices_of, story_within
    from eulermotion.io.write.stories.telling import plain_story, told

    key_frames = layout._key_frames
    labels, slides = [key.label for key in key_frames.frames], plain_story(key_frames).slides
    kept = indices_of(steps, labels, day_first)
    part = told(key_frames, Story(tuple(slides[index] for index in kept)))
    story = story_within(key_frames.story, labels, kept)
    return Layout(replace(part, slides=(), story=story), timing=layout._timing)


def is_strip_of(options: Options, labels: Sequence[str]) -> bool:
    """Whether `steps` is a run of these steps or of their slides, which then keep their numbers."""
    from eulermotion.io.write.stories.telling import steps_of

    if isinstance(options.story, Story):
        try:
            labels = [labels[step] for step in steps_of(options.story, labels)]
        except InputError:  # it may be a story of the chosen steps
            return False
    more = [""] * limits.SETS.most * options.build  # a build adds a slide for each set
    return options.steps is not None and bool(plain_range(options.steps, [*labels, *more]))


def save_all(layout: Layout, outputs: Sequence[Output], options: Options) -> None:
    """Write each output. A bad option is found before the first is touched."""
    labels, steps = [key.label for key in layout._key_frames.frames], options.steps
    whole = layout._completed(options)
    steps = tuple(steps) if isinstance(steps, list) and len(steps) == 2 else steps  # two ends
    jobs = []
    for output in outputs:
        if steps is None or (output.is_one_picture and is_strip_of(whole, labels)):
            jobs.append(job_for(layout._key_frames, output.format, whole))
            continue
        part, own = with_steps(layout, steps), replace(options, steps=None)
        own = part._completed(replace(own, strip=output.is_one_picture))
        jobs.append(job_for(part._key_frames, output.format, own))
    warn_of_idle_options(outputs, options)
    expect_compiling()
    for output, job in zip(outputs, jobs, strict=True):
        with progress_bar(output.path.name) as job.progress:
            output.write(job)


def _runs(numbers: list[int]) -> str:
    """Such as "steps 1-3, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    listed = ", ".join("-".join(map(str, run)) for run in runs[:MOST_RUNS])
    if len(runs) > MOST_RUNS:
        listed += f" and {sum(number >= runs[MOST_RUNS][0] for number in numbers)} more"
    return f"step {listed}" if len(numbers) == 1 else f"steps {listed}"
