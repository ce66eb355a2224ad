"""The lines in which a set's name is written."""

from collections import Counter
from collections.abc import Iterable
from math import sqrt

from eulermotion.labels.fonts import BOLD
from eulermotion.labels.shaping import printable
from eulermotion.labels.wrapping import TextBlock, block, least_room
from eulermotion.model.style import Style, Typeface

_ONE_LINE = 9.0  # ems; a longer name takes more lines
_SHAPE = 4.5  # ems of width for each line of a long name
_NARROW = 0.62  # of its usual width: a name's second wording, for a small contour
_LONGEST, _KEPT = 120, 50  # characters: a longer name keeps so many at each end
_ANY_LINES = 100


def display_texts(sets: Iterable[str], style: Style) -> dict[str, str]:
    """A very long name loses its middle, unless it would then look like another."""
    whole = {name: printable(style.names.get(name, name)) for name in sets}
    short = {
        name: f"{text[:_KEPT]}…{text[-_KEPT:]}"
        for name, text in whole.items()
        if len(text) > _LONGEST and not (style.math and "$" in text)
    }
    uses = Counter(short.values())
    return whole | {name: text for name, text in short.items() if uses[text] == 1}


def wordings(text: str, font: Typeface) -> list[TextBlock]:
    """The usual lines, and then narrower ones if the name can be broken further."""
    width, unbroken = block(text, font, BOLD).width, least_room(text, font, BOLD)

    def within(room: float) -> TextBlock:
        return block(text, font, BOLD, room=max(room, unbroken), most_lines=_ANY_LINES)

    usual = within(max(_ONE_LINE, sqrt(_SHAPE * width)))
    narrow = within(_NARROW * usual.width)
    return [usual, narrow] if narrow.lines != usual.lines else [usual]


def empty_wording(text: str, font: Typeface) -> TextBlock:
    return block(f"{text} = ∅", font, BOLD)
