"""How elements are shown: by name, or as bare dots."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from eulermotion.labels.numbering import Numbering
from eulermotion.labels.wrapping import wrap
from eulermotion.model.drawing import DOT_ROOM, DOT_SIZE, INDENT, LINE_HEIGHT, Mark, Measure
from eulermotion.model.states import Diagram

_SHORT_SIDE = 860 / 11  # the most ems in it, if labels are to be 11 px where it is 1080 px

LARGEST_LABEL = 40  # pixels, in such a picture: stops the zoom on a small diagram
_BORDERS = (94, 150)  # pixels of its width and height, for margins and headings
DOT = Mark((0.0, 0.0), (DOT_SIZE, DOT_SIZE))

_LONGEST_LINE = 5.6  # ems; squarer labels fit round zones better, but two lines read slower
_LABEL_SHAPE = 4  # ems of width for each line of a long label; more gives fewer, longer lines
_SHORT_LABEL, _STUB = 8.4, 0.25  # a label under so many ems is not broken to leave so small a share
_LONGEST_LISTED = 15.0  # ems; one name of two lines spaces out its whole list
MOST_NAMES = 300  # in a diagram; more are not read, however short they are


def picture_height(aspect: float) -> float:
    """The most ems that the drawings may be high, if labels are to be readable."""
    return _SHORT_SIDE / min(aspect, 1)


def frame_for(aspect: float) -> tuple[float, float]:
    """The ems that a picture has for its drawings when labels are at their largest."""
    width, height = 1080 * max(aspect, 1) - _BORDERS[0], 1080 * max(1 / aspect, 1) - _BORDERS[1]
    return width / LARGEST_LABEL, height / LARGEST_LABEL


@dataclass(frozen=True)
class LabelPolicy:
    """How a whole sequence shows its elements and its numbers."""

    measure: Measure
    named: bool = True  # or else they are dots
    numbering: Numbering = field(default_factory=Numbering)
    listed: frozenset[str] = frozenset()  # the elements that stand in lists
    # If names carry their weights, the widest text of each. It has that room in every step.
    widest: Mapping[str, str] = field(default_factory=dict)
    _labels: dict[tuple[str, bool], Mark] = field(default_factory=dict, compare=False, repr=False)

    def marks(self, diagram: Diagram) -> dict[str, Mark]:
        """Every element's mark, yet to be placed."""
        given = diagram.drawing.elements if diagram.drawing else {}
        texts = {n: " ".join(given[n].lines) if n in given else n for n in diagram.elements}
        return {
            name: self.label(self.widest.get(name, text), name in self.listed)
            if text.strip() and self.named
            else DOT
            for name, text in texts.items()
        }

    def weighing(self, diagrams: Sequence[Diagram]) -> "LabelPolicy":
        """For names that carry their weights."""
        texts = {(name, self._with_weight(name, d)) for d in diagrams for name in d.weights}
        return replace(self, widest=dict(sorted(texts, key=lambda t: (self.measure(t[1]), t))))

    def weighed(self, marks: Mapping[str, Mark], diagram: Diagram) -> dict[str, Mark]:
        """Each in the room that it has, with the weight of this very step."""
        return {
            name: replace(
                mark, lines=self.label(self._with_weight(name, diagram), mark.listed).lines
            )
            if mark.lines and name in self.widest
            else mark
            for name, mark in marks.items()
        }

    def _with_weight(self, name: str, diagram: Diagram) -> str:
        weight = diagram.weights.get(name)
        return name if weight is None else f"{name} {self.numbering.text(weight, diagram)}"

    def label(self, text: str, listed: bool = False) -> Mark:
        if (text, listed) not in self._labels:
            lines = (_wrapped_in_list if listed else _wrapped)(" ".join(text.split()), self.measure)
            size = label_width(lines, listed, self.measure), LINE_HEIGHT * len(lines)
            self._labels[text, listed] = Mark((0.0, 0.0), size, lines, listed)
        return self._labels[text, listed]


def label_width(lines: Sequence[str], listed: bool, measure: Measure) -> float:
    if listed:
        return max(measure(line) + (INDENT if row else 0) for row, line in enumerate(lines))
    return DOT_ROOM + max(map(measure, lines))


def _wrapped_in_list(text: str, measure: Measure) -> tuple[str, ...]:
    rows = math.ceil(math.sqrt(measure(text) / _LONGEST_LISTED))
    return wrap(text, measure, rows) if rows > 1 else (text,)


def _wrapped(text: str, measure: Measure) -> tuple[str, ...]:
    width = measure(text)
    if width <= _LONGEST_LINE:
        return (text,)
    lines = wrap(text, measure, max(2, round((width / _LABEL_SHAPE) ** 0.5)))
    stub = width < _SHORT_LABEL and min(map(measure, lines)) < _STUB * width
    return (text,) if stub else lines
