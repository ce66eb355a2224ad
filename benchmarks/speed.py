"""How long every feature takes through the command, Python, the player and the editor.

    python benchmarks/speed.py [TIMELINE ...] [--only PART ...] [--beside FOLDER]

It prints the tables of docs/benchmarks.md. The `headline` and the `editor` also take any timelines
that are given, and the `headline` takes turns with the checkout in FOLDER. Times are by the wall
clock, so keep the machine quiet. It needs the `benchmark` extra, and Chromium for the player.
"""

import argparse
import compileall
import io
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path

import inputs
import pages
from commands import ROOT, in_turns, layout_seconds, run

import eulermotion

SAMPLE = inputs.SAMPLES / "europe.yaml"
THREE_SETS = {"steps": [{"sets": {"A": list("adfg"), "B": list("bdeg"), "C": list("cefg")}}]}
PACE = 1.5  # seconds of each hold and each transition
PACED = "--hold", PACE, "--transition", PACE
STYLES = "round", "smooth", "boxes"
# The steps and elements of a timeline, and how many there are of premises, circles or notes.
SMALL, LARGE = (3, 12, 2), (12, 120, 8)

Rows = Iterator[Iterable[object]]


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def shown(length: float) -> str:
    return f"{1000 * length:.0f} ms" if length < 0.1 else f"{length:.{1 + (length < 1)}f} s"


def side_by_side(columns: Mapping[str, Mapping[str, float]]) -> Rows:
    yield "", *columns
    for what in next(iter(columns.values())):
        yield what, *(shown(column[what]) for column in columns.values())


class Parts:
    """Each public method gives the rows of a table."""

    def __init__(self, folder: Path, timelines: list[Path], checkouts: list[Path]) -> None:
        self._folder, self._timelines, self._checkouts = folder, timelines, checkouts

    def _file(self, name: str, content: dict | list | str) -> Path:
        return inputs.saved(self._folder / name, content)

    def _render(self, name: str, *arguments: object, turns: int, cold: bool = False) -> list[float]:
        def timed(checkout: Path, *more: str) -> float:
            cache = {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=self._folder)} if cold else {}
            flags = *arguments, *more, "-o", self._folder / name
            return run("render", *flags, checkout=checkout, **cache).seconds

        for checkout in () if cold else self._checkouts:
            timed(checkout, *("--size", "160x90", "--fps", "4"))  # compiles what is needed
        return in_turns(timed, self._checkouts, turns)

    def headline(self) -> Rows:
        def row(what: str, times: list[float], remark: str = "") -> Iterable[str]:
            own, *others = times
            return what, shown(own), *(f"{own / o:.2f} of {shown(o)}" for o in others), remark

        yield "", "Time", *["Beside the other"] * (len(self._checkouts) - 1), ""
        for source in (SAMPLE, *self._timelines):
            playing = PACE * (2 * len(eulermotion.read(source).steps) - 1)
            times = self._render("a.mp4", source, *PACED, turns=3)
            yield row(f"{source.stem}, MP4", times, f"{times[0] / playing:.2f} of {playing} s")
            times = in_turns(partial(layout_seconds, source), self._checkouts, 3)
            yield row(f"{source.stem}, layout", times)
        three = self._file("three.json", THREE_SETS)
        yield row("Three sets, SVG", self._render("a.svg", three, turns=7))
        yield row("The first PNG", self._render("a.png", SAMPLE, turns=3, cold=True))
        draft = SAMPLE, "-o", self._folder / "a.pdf", "--hold", "auto", "--draft"
        yield row("The first draft film", self._render("a.mp4", *draft, turns=1, cold=True))

    def _commands(self, steps: int, elements: int, count: int) -> Iterator[tuple[str, tuple]]:
        source = self._file("timeline.json", inputs.timeline(steps, elements))
        argument = self._file("argument.txt", inputs.sorites(count))
        layout, story = self._folder / "layout.json", self._folder / "story.yaml"
        svg, mp4 = (("-o", self._folder / f"a.{suffix}") for suffix in ("svg", "mp4"))
        yield "`--help`", ("--help",)
        yield "A table to SVG", ("render", self._file("a.csv", inputs.table(steps, elements)), *svg)
        yield "Counts to SVG", ("render", self._file("counts.json", inputs.counts(steps)), *svg)
        yield "Circles to SVG", ("render", self._file("rcc.json", inputs.circles(count)), *svg)
        yield "A timeline to a layout file", ("render", source, "-o", layout)
        for suffix in ("mp4", "webm", "gif", "webp", "html", "pptx", "pdf", "tex", "png", "eps"):
            yield f"That to `.{suffix}`", ("render", layout, "-o", self._folder / f"a.{suffix}")
        yield "That to a strip", ("render", layout, "--strip", *svg)
        noted = self._file("notes.json", inputs.notes(count))
        yield "That with long notes", ("render", layout, "--story", noted, *svg)
        yield "`story`", ("story", layout, "-o", story)
        yield "That story to MP4", ("render", layout, "--story", story, "--trails", *mp4)
        yield "`report`", ("report", layout)
        yield "`check`", ("check", argument)
        yield "That argument to MP4", ("render", argument, *mp4)
        yield "`smooth`", ("smooth", self._file("sketch.svg", inputs.sketch(count)), *svg)

    def command(self) -> Rows:
        for _, arguments in self._commands(*SMALL):
            run(*arguments)  # compiles what is needed
        small, large = (
            {
                what: run(*arguments, watch=size is LARGE)
                for what, arguments in self._commands(*size)
            }
            for size in (SMALL, LARGE)
        )
        yield "", "Small", "Large", "Its peak memory"
        for what, own in large.items():
            yield what, shown(small[what].seconds), shown(own.seconds), f"{own.megabytes:.0f} MB"

    def _calls(self, steps: int, elements: int, count: int) -> dict[str, float]:
        from matplotlib.figure import Figure

        states, more = inputs.timeline(steps, elements), inputs.timeline(steps + 1, elements)
        rows = self._file("a.csv", inputs.table(steps, 100 * elements))
        layout, argument = eulermotion.lay_out(states), self._file("a.txt", inputs.sorites(count))
        editor, sketch = eulermotion.Editor(layout), self._file("a.svg", inputs.sketch(count))
        calls = {
            "`read`, with 100 times the elements": partial(eulermotion.read, rows),
            **{f"`lay_out`, {s}": partial(eulermotion.lay_out, states, contours=s) for s in STYLES},
            "`lay_out`, like another": partial(eulermotion.lay_out, more, like=layout),
            "`append`": partial(layout.append, more["steps"][-1]),
            "`at`, 30 times": lambda: [layout.at(k / 30).zones for k in range(30)],
            "`plot`": lambda: layout.plot(ax=Figure().add_subplot()),
            "`save`, PNG": partial(layout.save, io.BytesIO(), format="png"),
            "Showing it in a notebook": layout._repr_html_,
            "`check`": partial(eulermotion.check, argument),
            "`smooth`": partial(eulermotion.smooth, sketch),
            "`Editor.move`": partial(editor.move, "set", "D", (2, 1)),
        }
        return {what: seconds(call) for what, call in calls.items()}

    def python(self) -> Rows:
        self._calls(*SMALL)  # imports and compiles what is needed
        return side_by_side({"Small": self._calls(*SMALL), "Large": self._calls(*LARGE)})

    def _layouts(self) -> dict[str, eulermotion.Layout]:
        sizes = {"Small": SMALL, "Large": LARGE}
        return {name: eulermotion.lay_out(inputs.timeline(*own[:2])) for name, own in sizes.items()}

    def player(self) -> Rows:
        columns = {}
        for name, layout in self._layouts().items():
            layout.save(page := self._folder / f"{name}.html")
            columns[name] = pages.played(page)
        return side_by_side(columns)

    def editor(self) -> Rows:
        layouts = self._layouts() | {own.stem: eulermotion.lay_out(own) for own in self._timelines}
        pages.edited(layouts["Small"], self._folder / "first.json")  # compiles what is needed
        return side_by_side(
            {
                name: pages.edited(own, self._folder / f"{name}.json")
                for name, own in layouts.items()
            }
        )

    def scaling(self) -> Rows:
        def film(style: str, size: tuple[int, int]) -> float:
            source = self._file("timeline.json", inputs.timeline(*size))
            return run("render", source, "--contours", style, "-o", self._folder / "a.mp4").seconds

        yield "MP4", "4 to 40 steps", "30 to 300 elements", "300 to 3,000 elements"
        for style in STYLES:
            film(style, (2, 30))  # compiles what is needed
            base, long, full, huge = (
                film(style, size) for size in ((4, 30), (40, 30), (4, 300), (4, 3000))
            )
            yield style, *(f"{ratio:.1f}" for ratio in (long / base, full / base, huge / full))

    def sizes(self) -> Rows:
        cases = {
            **{suffix: (suffix,) for suffix in ("mp4", "webm", "gif", "webp", "html", "pptx")},
            "webp, a transparent draft": ("webp", "--draft", "--background", "transparent"),
            "webp, 8192 px wide at 2 frames a second": ("webp", "--size", "8192x4608", "--fps", 2),
        }
        yield "The Europe sample as", "Size", "Time", "Peak memory"
        for what, (suffix, *flags) in cases.items():
            path = self._folder / f"a.{suffix}"
            made = run("render", SAMPLE, *PACED, *flags, "-o", path, watch=True)
            size = f"{path.stat().st_size / 1e6:.1f} MB"
            yield what, size, shown(made.seconds), f"{made.megabytes:.0f} MB"


def main() -> None:
    parts = [name for name in vars(Parts) if not name.startswith("_")]
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("timelines", nargs="*", type=lambda path: Path(path).resolve())
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--beside", type=Path, metavar="FOLDER")
    asked = parser.parse_args()
    checkouts = [ROOT, *filter(None, [asked.beside])]
    for checkout in checkouts:  # as an installer does
        compileall.compile_dir(checkout / "eulermotion", quiet=1)
    sys.stdout.reconfigure(line_buffering=True)
    warnings.simplefilter("ignore", eulermotion.EulerMotionWarning)
    with tempfile.TemporaryDirectory() as folder:
        for name in asked.only:
            head, *rows = getattr(Parts(Path(folder), asked.timelines, checkouts), name)()
            print(f"\n## {name}\n\n| {' | '.join(head)} |\n{'|---' * len(head)}|")
            print("\n".join(f"| {' | '.join(row)} |" for row in rows))


if __name__ == "__main__":
    main()
