"""Picks the writer for a path, and finds what would stop it before any work is done."""

import os
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from eulermotion.io.options import needs
from eulermotion.io.options.kinds import points_in
from eulermotion.io.read.style import color_complaint, name_complaint
from eulermotion.io.write.atomic import check_target, check_writable
from eulermotion.io.write.copies import writing, writing_series
from eulermotion.io.write.job import RenderJob, Timing
from eulermotion.io.write.options import Options, check_seconds
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.frames import KeyFrames, followable
from eulermotion.model.stories.slides import AUTO, Seconds, Story
from eulermotion.model.style import TRANSPARENT, Style
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.words import listed

STEP_FIELD = "{step}"  # in a file's name, it asks for a file for each step
_LEAST_DIGITS = 3
_LEAST_CONTRAST = 3.0  # of text with the background


@dataclass(frozen=True, eq=False)
class Format:
    writer: str  # "folder.module.function" in this folder, imported when it is needed
    preset: str = "slide"
    still: bool = False  # can be one step, a file for each step, or a strip
    video: bool = False  # its codec needs even sides
    clear: bool = False  # can have a transparent background
    inset: bool = False  # goes in a page of the user's, so it has no white background of its own
    most_fps: float = float("inf")

    @property
    def suffix(self) -> str:
        return next((suffix for suffix, own in FORMATS.items() if own is self), "")

    @property
    def draws(self) -> bool:
        """Whether it has pictures or their words, and is no file of data."""
        return self not in (GEOMETRY, FORMATS[".csv"])

    @property
    def moves(self) -> bool:
        """Whether it shows transitions."""
        return self.draws and not self.still

    @property
    def plays(self) -> bool:
        """Whether it goes from step to step by itself."""
        return self.moves and self is not FORMATS[".pptx"]


GEOMETRY = Format("layout.write")
FRAMES = Format("stills.write_frames", clear=True)
AXES = Format("", still=True, clear=True, inset=True)  # matplotlib's, which are no file
FORMATS = {
    ".mp4": Format("video.mp4.write", video=True),
    # Browsers show a picture of 10 ms or less for 100. A GIF counts in hundredths of a second, and
    # a WebP in thousandths, with some rounding.
    ".gif": Format("video.gif.write", preset="web", most_fps=50),
    ".webm": Format("video.webm.write", preset="web", video=True, clear=True),
    ".webp": Format("video.webp.write", preset="web", clear=True, most_fps=80),
    ".html": Format("player.write", preset="web"),
    ".pptx": Format("slides.write", video=True),
    ".pdf": Format("stills.write", still=True, clear=True),
    ".tex": Format("stills.write", still=True, clear=True, inset=True),
    ".svg": Format("stills.write", still=True, clear=True),
    ".png": Format("stills.write", still=True, clear=True),
    ".eps": Format("stills.write", still=True),
    ".json": GEOMETRY,
    ".csv": Format("zone_table.write"),
    ".vtt": Format("stories.subtitles.write_vtt"),
}


@dataclass(frozen=True)
class Output:
    path: Path
    format: Format
    temporary: bool = False  # it is new, and is deleted after use

    @classmethod
    def at(cls, where: str | os.PathLike[str], suffix: str | None = None) -> "Output":
        """The output that a path asks for, once it is known that it can be written.

        `suffix` stands for the path's own.
        """
        path = Path(os.path.expanduser(where))  # noqa: PTH111 (Path's own raises for "~$a.gif")
        suffix = suffix or path.suffix.lower()
        if os.fspath(where).endswith(("/", os.sep)) or (_is_folder(where) and not suffix):
            output = cls(path, FRAMES)
        elif suffix in FORMATS:
            output = cls(path, FORMATS[suffix])
        else:
            raise InputError(
                f"{os.fspath(where)}: unknown kind of output; end the name with one of "
                f"{', '.join(FORMATS)}, or with / for a folder of SVG frames"
            )
        if STEP_FIELD in path.name and not output.format.still:
            raise InputError(f"{path}: {STEP_FIELD} works only for .svg, .png, .pdf, .eps and .tex")
        if output.format is FORMATS[".eps"]:
            from eulermotion.render.backends.eps import check_available

            check_available()
        check_writable(path, folder=output.format is FRAMES)
        if STEP_FIELD in path.name:
            check_target(path.with_name(output._names(1)[0]), folder=False)
        return output

    def _names(self, steps: int) -> list[str]:
        digits = max(_LEAST_DIGITS, len(str(steps)))
        return [self.path.name.replace(STEP_FIELD, f"{n + 1:0{digits}}") for n in range(steps)]

    @property
    def is_one_picture(self) -> bool:
        return self.format.still and STEP_FIELD not in self.path.name

    def replaces(self, other: Path) -> bool:
        try:
            return self.path.samefile(other)
        except OSError:
            return False

    def write(self, job: RenderJob) -> None:
        from eulermotion.io.write import stills

        suffix = self.format.suffix
        if self.format is FRAMES:
            with writing_series(self.path, self.path, stills.FRAME_NAMES) as folder:
                self._writer()(job, folder)
        elif STEP_FIELD in self.path.name:
            parts = map(re.escape, self.path.name.split(STEP_FIELD))
            series = re.compile(rf"\d{{{_LEAST_DIGITS},}}".join(parts))
            with writing_series(self.path, self.path.parent, series) as folder:
                stills.write_steps(job, [folder / n for n in self._names(len(job.steps))], suffix)
        elif self.temporary:
            self._writer()(job, self.path)
        else:
            # Only a layout that was edited, or that follows another, keeps its colours.
            edited = self.format is GEOMETRY and job.key_frames.color_slots
            with writing(self.path, ["edited", suffix] if edited else [suffix], suffix) as draft:
                self._writer()(job, draft)

    def _writer(self) -> Callable[[RenderJob, Path], None]:
        module, function = self.format.writer.rsplit(".", 1)
        return getattr(import_module(f"eulermotion.io.write.{module}"), function)


def _is_folder(where: str | os.PathLike[str]) -> bool:
    return os.path.isdir(where)  # noqa: PTH112 (Path's own takes "" for "." and can raise)


def warn_of_idle_options(outputs: Sequence[Output], options: Options) -> None:
    """Say so if an option was given that none of the outputs has a use for."""
    formats = {output.format for output in outputs}
    moving = {form for form in formats if form.moves}
    options.warn_of_idle(
        {
            needs.ONE_STILL: any(output.is_one_picture for output in outputs),
            needs.STILL: any(form.still for form in formats),
            needs.PNG: FORMATS[".png"] in formats,
            needs.FRAME_LIST: formats & {GEOMETRY, FRAMES},
            needs.ANIMATION: moving,
            needs.TIMED: moving if options.tweens is None else moving - {FRAMES},
            needs.PLAYING: any(form.plays for form in formats),
            needs.PICTURE: any(form.draws for form in formats),
            needs.STORED: formats - {FORMATS[".csv"]},
        }
    )
    for output in outputs:
        if (options.fps or 0) > (most := output.format.most_fps):
            message = f"{output.path}: fps is lowered to {most}, as browsers slow a faster one down"
            warnings.warn(message, EulerMotionWarning, stacklevel=1)


def _warn_of_nothing_to_act_on(key_frames: KeyFrames, options: Options) -> None:
    panels = key_frames.panels
    known, several = followable(key_frames), len(key_frames.frames) > 1
    members = any(p.diagram.homes for p in panels if not p.box)
    labelled = known["element"] or known["spider"] or any(p.drawing.tallies for p in panels)
    options.warn_of_idle(
        {
            needs.MOVERS: several and members,
            needs.PANELS: any(p.box for p in panels),
            needs.COLOR: key_frames.style.theme != "print",
            needs.MARKS: known["element"],
            needs.LABELS: labelled,
        }
    )


def job_for(key_frames: KeyFrames, form: Format, options: Options) -> RenderJob:
    """The job of writing this format with these options. Bad options are refused here."""
    appearance = replace(options.appearance(form.preset), traces=not form.moves)
    if options.captions is None and form.plays and not any(p.box for p in key_frames.panels):
        appearance = replace(appearance, captions=True)
    if form.video:
        appearance = replace(
            appearance,
            width=appearance.width + appearance.width % 2,
            height=appearance.height + appearance.height % 2,
        )
    key_frames = restyled(key_frames, options)
    if form.plays:
        options.check_playing_time(options.story, len(key_frames.frames))
    if form.draws:
        _warn_of_nothing_to_act_on(key_frames, options)
    if options.follow is not None:
        appearance = replace(appearance, follow=options.followed(followable(key_frames, True)))
    if form is not GEOMETRY or key_frames.named_for:
        from eulermotion.labels.names.placement import named

        key_frames = named(key_frames, appearance.width / appearance.height)
    from eulermotion.sequence.formulas.words import with_panel_names

    if options.panel_names and form is not GEOMETRY and not (options.changes_only and form.still):
        key_frames = with_panel_names(key_frames)
    key_frames, story = _told(key_frames, form, options)
    if form.draws:
        from eulermotion.labels.names.one_camera import for_one_camera
        from eulermotion.render.text.phrases import in_own_words
        from eulermotion.sequence.wishes.few import with_few_named

        key_frames = in_own_words(key_frames)
        key_frames = key_frames if appearance.zoom else for_one_camera(key_frames)
        key_frames = with_few_named(key_frames, appearance.follow, appearance.zoom)
    if key_frames.style.math:
        from eulermotion.io.read.formulas import check_key_frames

        check_key_frames(key_frames)
    labels = [key.label for key in key_frames.frames]
    step, steps = options.chosen_step(labels), options.strip_steps(labels)
    if options.changes_only and steps and form.still:
        key_frames = with_panel_names(key_frames, steps)
    fps = float(min(options.frame_rate(form.preset), form.most_fps))
    job = RenderJob(key_frames, appearance, Timing(fps), step, crop=options.crop)
    job.clear = _is_clear(key_frames.style, form)
    job.dpi = (options.dpi, bool(options.size or options.preset)) if options.dpi else None
    job.timing = _paced(job, form, options, story)
    if form.plays:
        check_seconds(job.timing.length(len(job.steps)) / job.timing.fps, story)
    if steps and form.still:
        from eulermotion.render.strip import Strip

        width = points_in(options.width) if options.width else None
        job.strip = Strip(steps, width, numbered=step is None)
    return job


def _is_clear(style: Style, form: Format) -> bool:
    """Warns of a background that cannot be had, or that text cannot be read on."""
    from eulermotion.render.color import contrast
    from eulermotion.render.theme import theme_of

    theme = theme_of(style)
    if style.background is None or form in (FORMATS[".vtt"], FORMATS[".csv"]):
        return form.inset and style.theme != "dark"
    if style.background == TRANSPARENT and not form.clear and form is not GEOMETRY:
        able = listed([suffix for suffix, own in FORMATS.items() if own.clear])
        message = f"{form.suffix} cannot be transparent, so it has a background; {able} can"
        warnings.warn(message, EulerMotionWarning, stacklevel=1)
    if contrast(theme.ink, theme.background) < _LEAST_CONTRAST:
        message = f"the theme's text is hard to read on {theme.background}; try another theme"
        warnings.warn(message, EulerMotionWarning, stacklevel=1)
    return style.background == TRANSPARENT and form.clear


def _told(key_frames: KeyFrames, form: Format, options: Options) -> tuple[KeyFrames, Story | None]:
    """The key frames to write, and the story if they are its slides. Data files list steps."""
    story = options.story or None
    if not isinstance(story, Story | None):
        raise InputError("a story cannot be given here")
    if options.story is not None:
        key_frames = replace(key_frames, story=story)
    if options.timeline and form.draws:
        from eulermotion.io.write.stories.dates import timeline_of

        key_frames = replace(key_frames, timeline=timeline_of([k.label for k in key_frames.frames]))
    if not story and not options.build:
        return key_frames, None
    from eulermotion.io.write.stories.telling import plain_story, told, with_build

    # Faults are found in the story as it was written, whose slides the build would renumber.
    slides = told(key_frames, story) if story else key_frames
    if not form.draws:
        return key_frames, None
    if options.build:
        story = with_build(story or plain_story(key_frames), key_frames)
        slides = told(key_frames, story)
    return slides, story


def frames_taken(job: RenderJob, name: str, step: int, seconds: Seconds) -> int:
    """By the "hold" of a step, or by the "transition" that leads to it."""
    if seconds == AUTO:
        from eulermotion.io.write.stories.pacing import hold_for, transition_for

        seconds = (hold_for if name == "hold" else transition_for)(job.builder, step)
    return round(job.timing.fps * seconds)


def _paced(job: RenderJob, form: Format, options: Options, story: Story | None) -> Timing:
    if options.duration and form.plays and (form is not FRAMES or options.tweens is None):
        from eulermotion.io.write.stories.pacing import fitted

        return fitted(job, options, story)

    def frames(name: str, step: int) -> int:
        return frames_taken(
            job, name, step, options.seconds(name, story, step) if form.moves else 0
        )

    counted = options.tweens if form in (GEOMETRY, FRAMES) else None
    holds = [max(1, frames("hold", step)) for step in job.steps]
    tweens = [frames("transition", step) if counted is None else counted for step in job.steps[1:]]
    return replace(job.timing, holds=tuple(holds), tweens=(*tweens, 0))


def restyled(key_frames: KeyFrames, options: Options) -> KeyFrames:
    drawings = [panel.drawing for panel in key_frames.panels]
    sets = {name for drawing in drawings for name in (*drawing.contours, *drawing.empty_sets)}
    unknown = [(name, name_complaint) for name in sorted(options.names.keys() - sets)]
    colored = options.colors.keys() - sets - followable(key_frames)["element"].keys()
    colored -= {*key_frames.settings.named, options.follow}
    for name, complain in unknown + [(name, color_complaint) for name in sorted(colored)]:
        zones = {z for panel in key_frames.panels for z in panel.zones}
        if complaint := complain(name, sets, zones):
            warnings.warn(complaint, EulerMotionWarning, stacklevel=1)
    if options.captions is False:
        keys = key_frames.frames
        bare = (
            replace(k, caption="") if isinstance(k.caption, AutomaticCaption) else k for k in keys
        )
        key_frames = replace(key_frames, frames=tuple(bare))
    title = key_frames.title if options.title is None else options.title
    return replace(key_frames, title=title, style=options.styled(key_frames.style))
