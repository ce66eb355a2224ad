"""A laid-out sequence, ready to be saved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from eulermotion.io.options import Options
from eulermotion.io.writing import GEOMETRY, Output, staged
from eulermotion.model.frames import Film
from eulermotion.model.states import States
from eulermotion.terminal import announce_compiling, progress_bar

if TYPE_CHECKING:
    from eulermotion.sequence.settings import Settings


class Layout:
    """The drawings of every step, from `lay_out`, `smooth` or `read`. It never changes."""

    def __init__(
        self,
        film: Film,
        *,
        origin: "tuple[States, Settings] | None" = None,
        timing: Mapping[str, Any] | None = None,
    ) -> None:
        """Not public. `timing` replaces the usual hold, transition or fps of an animation."""
        self._film = film
        self._origin = origin
        self._timing = timing or {}

    def __len__(self) -> int:
        return len(self._film.keys)

    def __repr__(self) -> str:
        steps = "1 step" if len(self) == 1 else f"{len(self)} steps"
        return f"<Layout of {steps}; concessions: {len(self.concessions) or 'none'}>"

    @property
    def concessions(self) -> tuple[str, ...]:
        """What the layout gave up to stay truthful, in words, each with the steps it holds for."""
        steps: dict[str, dict[int, None]] = {}
        for number, key in enumerate(self._film.keys, 1):
            for panel in key.panels:
                for concession in panel.concessions:
                    steps.setdefault(concession, {})[number] = None
        return tuple(f"{_runs(list(numbers))}: {text}" for text, numbers in steps.items())

    def save(self, path: str | PathLike[str], **options: Any) -> None:
        """Write one output, whole or not at all. The path's ending picks the format.

        .mp4, .gif and .html are the animation, and a folder ending in / gets it as SVG frames.
        .pdf and .pptx have a page for each step. .svg and .png show the last step or, with
        {step} in the name, each step in a file of its own. .json is the geometry.

        Size and timing: preset, size, fps, hold, transition, tweens, draft.
        What is shown: step, strip, title, captions, highlight.
        Style: theme, colors, names, font, title_size, name_size, label_size, line_width.
        """
        save_all(self, [Output.at(path)], Options.of(options))


def save_all(layout: Layout, outputs: Sequence[Output], options: Options) -> None:
    """Write each output. A bad option is found before the first is touched."""
    unset = {
        name: value for name, value in layout._timing.items() if getattr(options, name) is None
    }
    shows = [staged(layout._film, output.format, replace(options, **unset)) for output in outputs]
    for output, show in zip(outputs, shows, strict=True):
        if output.format is not GEOMETRY:
            show.stage  # noqa: B018 (setting the stage checks the style)
    for output, show in zip(outputs, shows, strict=True):
        if not output.format.still and show.pace.tweens:
            announce_compiling()
        with progress_bar(output.path.name) as show.progress:
            output.write(show)


def _runs(numbers: list[int]) -> str:
    """Such as "steps 1-3, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    listed = ", ".join("-".join(map(str, run)) for run in runs)
    return f"step {listed}" if len(numbers) == 1 else f"steps {listed}"
