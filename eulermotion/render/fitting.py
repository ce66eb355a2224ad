"""Making text fit: by breaking lines, by shrinking, and at the last by cutting it short."""

from bisect import bisect_left
from dataclasses import dataclass

from eulermotion.model.drawing import LINE_HEIGHT, Point
from eulermotion.render.scene import REGULAR, Color, Label, Owner
from eulermotion.render.text import BASELINE, printable, shape

_LONGEST = 600  # characters: more than any picture has room for


@dataclass(frozen=True)
class Block:
    """Lines of text, and the size of their box in ems."""

    lines: tuple[str, ...]
    width: float
    weight: int

    @property
    def height(self) -> float:
        return LINE_HEIGHT * len(self.lines)

    def labels(
        self,
        at: Point,
        size: float,
        color: Color,
        opacity: float = 1.0,
        align: float = 0.5,
        owner: Owner | None = None,
    ) -> list[Label]:
        """`at` is half way down the box, and `align` of the way across."""
        top = at[1] + (BASELINE - (self.height - LINE_HEIGHT) / 2) * size
        return [
            Label(
                line,
                (at[0], top + row * LINE_HEIGHT * size),
                size,
                color,
                opacity,
                align,
                self.weight,
                owner,
            )
            for row, line in enumerate(self.lines)
        ]


def block(
    text: str, font: str | None, weight: int = REGULAR, *, room: float = 1e9, most_lines: int = 1
) -> Block:
    """The text in as few and as even lines as fit the room, in ems."""

    def width(line: str) -> float:
        return shape(line, font, weight).width

    text = printable(text)[:_LONGEST]
    lines = [text]
    if width(text) > room:
        # Scripts without spaces break between any two characters.
        glue = " " if " " in text or text.isascii() else ""
        words = text.split(glue) if glue else list(text)
        space = width("x x") - width("xx") if glue else 0
        widths = [width(word) + space for word in words]
        rows = min(len(_broken(widths, room + space)), most_lines)
        limit = sum(widths) / rows
        while len(starts := _broken(widths, limit)) > rows:
            limit *= 1.04
        lines = [glue.join(words[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=True)]
        if max(map(width, lines)) > room:
            starts = _broken(widths, room + space)[:most_lines]
            ends = [*starts[1:], None]
            lines = [glue.join(words[a:b]) for a, b in zip(starts, ends, strict=True)]
    for row, line in enumerate(lines):
        if width(line) > room * 1.001:
            fits = bisect_left(range(len(line)), room, key=lambda n: width(line[:n] + "…"))
            lines[row] = line[: max(fits - 1, 1)].rstrip() + "…"
    return Block(tuple(lines), max(map(width, lines)), weight)


def _broken(widths: list[float], room: float) -> list[int]:
    """The word that starts each line."""
    starts, used = [0], 0.0
    for index, width in enumerate(widths):
        if used and used + width > room:
            starts.append(index)
            used = 0.0
        used += width
    return starts
