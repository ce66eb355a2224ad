"""The words under panels: the sentence that a diagram was written as, and its name."""

from collections.abc import Hashable
from dataclasses import replace
from math import ceil

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, size_of
from eulermotion.model.drawing import LINE_HEIGHT, Drawing
from eulermotion.model.frames import KeyFrames, Look, Panel, Words, bounds_of
from eulermotion.model.states import Diagram
from eulermotion.sequence.formulas.setting import room_for_words, set_again

WORDS_SIZE = 1.7  # in ems of an element label: like the names of sets
GAP = 0.25  # in ems of the words, above them

_CHARACTER = 0.52  # ems, with some to spare
_NAME = 0.9  # times the size of the name of a set, as a spider's is
_ABRIDGED = 1.3  # times the size of a name under a panel
_MOST_LINES = 3
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_DIGITS = 3  # of a coordinate, to which two drawings must agree to be the same


def words_under(text: str, box: Box, em: float) -> Words | None:
    lines = min(ceil(len(text) * _CHARACTER * em / (size_of(box)[0] or em)), _MOST_LINES)
    return Words(text, em, (GAP + LINE_HEIGHT * lines) * em) if text else None


def with_panel_names(key_frames: KeyFrames, abridged: range = range(0)) -> KeyFrames:
    """Each rectangle gets a name: d₁, d₂ and so on. A diagram that changes gets a new one.

    In the `abridged` steps, one that an earlier of those has shown is only its name.
    """
    shown: set[Hashable] = set()
    numbers: dict[Hashable, int] = {}
    names = (name for p in key_frames.panels for name in p.names.values())
    em = _NAME * max((name.em for name in names), default=WORDS_SIZE * key_frames.text_size)

    def with_name(panel: Panel, look: Hashable, known: bool) -> Panel:
        if panel.box is None:
            return panel
        name = f"d{numbers.setdefault(look, len(numbers) + 1)}".translate(_SUBSCRIPTS)
        if known:
            words = Words(name, _ABRIDGED * em, 0.0)
            box = box_at(centre_of(panel.box), (len(name) * _CHARACTER * words.em, words.em))
            return Panel(panel.id, Diagram(), Drawing(), box, words=words, look=Look(abridged=True))
        text = f"{name}: {panel.words.text}" if panel.words else name
        return replace(panel, words=words_under(text, panel.box, em))

    frames = []
    for key in key_frames.frames:
        width = size_of(bounds_of([key], names=False) or (0, 0, 0, 0))[0] + key_frames.text_size
        looks = [p.box and _look(p, p.box, key_frames.text_size) for p in key.panels]
        known = [key.step in abridged and look in shown for look in looks]
        shown.update(looks if key.step in abridged else ())
        key = replace(key, panels=tuple(map(with_name, key.panels, looks, known)))
        frames.append(set_again(key, width, room_for_words([key])))
    return replace(key_frames, frames=tuple(frames))


def _look(panel: Panel, box: Box, text_size: float) -> Hashable:
    """Equal for panels with the same drawing, wherever they stand."""
    left, top, _, _ = panel.drawing.bounds() or box
    drawing = panel.drawing.moved((-left / text_size, -top / text_size), 1 / text_size)
    points = {("set", name): rings[0][0] for name, rings in drawing.contours.items() if rings}
    places = [*points.items(), *((name, mark.at) for name, mark in drawing.elements.items())]
    places += [(name, foot) for name, spider in drawing.spiders.items() for foot in spider.feet]
    rounded = frozenset((name, round(x, _DIGITS), round(y, _DIGITS)) for name, (x, y) in places)
    counts = frozenset((zone, tally.text) for zone, tally in drawing.tallies.items())
    painted = panel.diagram.painted and (panel.diagram.painted, panel.words and panel.words.text)
    return rounded, drawing.shaded, drawing.empty_sets, drawing.links, counts, painted
