"""Key frames with an appearance and a timing: what every writer is given."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, fields
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.appearance import Appearance
from eulermotion.support.progress import Progress
from eulermotion.support.workers import in_order

if TYPE_CHECKING:
    from eulermotion.render.builder import SceneBuilder
    from eulermotion.render.scene import Scene
    from eulermotion.render.strip import Strip

Result = TypeVar("Result")
Results = AbstractContextManager[Iterator[Result]]  # leaving it stops the work

CHUNK_PICTURES = 24  # fewer share the work more evenly; more repay an encoder's start better
SEEK_SECONDS = 5  # the most between the key frames of a video; fewer seek faster, in a larger file
LONG_RUN = 2e8  # pixels to draw; a few seconds of work
MOST_SHARED = 2e7  # pixels of a picture; a helper would take another gigabyte for a larger one


@dataclass(frozen=True)
class Timing:
    fps: float
    holds: tuple[int, ...] = ()  # the frames for which each key frame stays, 1 or more
    tweens: tuple[int, ...] = ()  # the frames that follow each; none follow the last

    def hold_of(self, step: int) -> int:
        return self.holds[step]

    def tweens_after(self, step: int) -> int:
        return self.tweens[step]

    def frames_for(self, frame: Frame) -> int:
        """How long a picture stays."""
        return 1 if frame.t else self.hold_of(frame.step)

    @property
    def seek_gap(self) -> int:
        """The most frames from one that a video player can start at to the next."""
        return round(SEEK_SECONDS * self.fps)

    def start_of(self, step: int) -> int:
        return sum(self.holds[:step]) + sum(self.tweens[:step])

    def length(self, steps: int) -> int:
        """The playing time, in frames, up to the end of the hold of so many steps."""
        return self.start_of(steps) - self.tweens_after(steps - 1)


@dataclass
class RenderJob:
    key_frames: KeyFrames
    appearance: Appearance
    timing: Timing
    step: int | None = None  # the one that a still picture shows
    strip: "Strip | None" = None
    crop: bool = False
    clear: bool = False  # the background is left out
    dpi: tuple[float, bool] | None = None  # of a PNG, and whether its pixels are fixed
    progress: Progress | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process makes its own scene builder, and reports no progress."""
        return RenderJob, tuple(getattr(self, f.name) for f in fields(self) if f.name != "progress")

    @cached_property
    def builder(self) -> "SceneBuilder":
        from eulermotion.render.builder import SceneBuilder

        return SceneBuilder(self.key_frames, self.appearance)

    @property
    def steps(self) -> range:
        return range(len(self.key_frames.frames))

    def key_scene(self, step: int) -> "Scene":
        return self.builder.scene(self.key_frames.frames[step])

    def finished(self, scene: "Scene", still: bool = True) -> "Scene":
        """Cropped, and without its background, if those were asked for."""
        from eulermotion.render.backends.transparency import transparent
        from eulermotion.render.cropping import cropped

        scene = transparent(scene) if self.clear else scene
        return cropped(scene) if self.crop and still else scene

    def overlays(self) -> list["Scene"]:
        """Every step, finished. Any cropping is the same for all."""
        from eulermotion.render.cropping import cropped_alike

        scenes = [self.finished(self.key_scene(step), still=False) for step in self.steps]
        return cropped_alike(scenes) if self.crop else scenes

    def tweens(self, step: int, most: int | None = None) -> Iterator[Frame]:
        """The frames that lead from this step to the next."""
        count = self.timing.tweens_after(step)
        if count := min(count, most or count):
            from eulermotion.motion.transitions import planned
            from eulermotion.sequence.stories.hiding import fading_in

            before, after = self.key_frames.frames[step : step + 2]
            transition = planned(before, after, self.key_frames.text_size)
            slides = self.key_frames.slides
            hidden = slides[step].cue.hidden if slides else frozenset()
            for number in range(1, count + 1):
                yield fading_in(transition.at(number / (count + 1)), after, hidden)

    def frames(self, steps: range) -> Iterator[Frame]:
        """Each step's key frame, once, and the frames that follow it."""
        for step in steps:
            yield self.key_frames.frames[step]
            yield from self.tweens(step)

    def scenes(self, steps: range) -> Iterator["Scene"]:
        return map(self.builder.scene, self.frames(steps))

    def by_chunk(self, work: "Callable[[RenderJob, range], Result]") -> Results[Result]:
        """Do the work for each short run of steps, on every core. The results come in order."""
        chunks, start, pictures = [], 0, 0
        for step in self.steps:
            pictures += 1 + self.timing.tweens_after(step)
            if pictures >= CHUNK_PICTURES or step == self.steps[-1]:
                chunks.append(range(start, step + 1))
                start, pictures = step + 1, 0
        pixels = self.appearance.width * self.appearance.height * sum(self.timing.tweens)
        return closing(self._results(work, chunks, long=pixels > LONG_RUN))

    def by_step(self, work: "Callable[[RenderJob, int], Result]") -> Results[Result]:
        """The same for each step."""
        return closing(self._results(work, self.steps))

    def _results(
        self, work: Callable[..., Result], parts: Sequence[Any], long: bool = False
    ) -> Generator[Result, None, None]:
        if self.appearance.width * self.appearance.height > MOST_SHARED:
            results = (work(self, part) for part in parts)
        else:
            results = in_order(partial(_do, work, self, parts), len(parts), long)
        with closing(results):
            yield from self.reported(results, len(parts))

    def reported(self, parts: Iterable[Result], count: int) -> Iterator[Result]:
        """The same, with the progress told as each has been used."""
        for done, part in enumerate(parts, 1):
            yield part
            if self.progress:
                self.progress(done, count)


def _do(work: Callable[..., Result], job: RenderJob, parts: Sequence[Any], number: int) -> Result:
    return work(job, parts[number])


def warm_up() -> None:
    """Load, or else compile, what drawing a transition needs."""
    from eulermotion.motion.compile_jobs import move_things
    from eulermotion.render.backends.raster import painter

    import_module("eulermotion.render.builder")
    painter()
    move_things()
