"""How elements are shown: by name, as bare dots, or as a number for a whole zone."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from eulermotion.model.drawing import DOT_ROOM, DOT_SIZE, LINE_HEIGHT, Mark, Measure
from eulermotion.model.states import Diagram
from eulermotion.model.zones import Zone

_LONGEST_LINE = 5.6  # ems; squarer labels fit round zones better, but two lines read slower
_MOST_NAMES = 250  # in a diagram; no picture has room for more
_MOST_DOTS, _MOST_DOTS_IN_ZONE = 500, 100  # more cannot be counted by eye, and lay out slowly
_ORIGIN = (0.0, 0.0)


@dataclass(frozen=True)
class Lettering:
    measure: Measure
    most_names: int = _MOST_NAMES  # in one zone; a fuller one shows dots
    most_dots: int = _MOST_DOTS_IN_ZONE  # a zone fuller than both shows a number
    _named: dict[str, Mark] = field(default_factory=dict, compare=False, repr=False)

    def marks(self, diagram: Diagram) -> dict[str, Mark]:
        """Every element's mark, yet to be placed."""
        crowd = Counter(diagram.elements.values())
        dot, hidden = Mark(_ORIGIN, (DOT_SIZE, DOT_SIZE)), Mark(_ORIGIN)
        linked = {name for link in diagram.links for name in link}.union(diagram.pins)
        return {
            name: self._label(name)
            if crowd[zone] <= self.most_names
            else dot
            if crowd[zone] <= self.most_dots or (name in linked and len(linked) <= _MOST_DOTS)
            else hidden
            for name, zone in diagram.elements.items()
        }

    def _label(self, name: str) -> Mark:
        if name not in self._named:
            lines = _wrapped(name, self.measure)
            size = DOT_ROOM + max(map(self.measure, lines)), LINE_HEIGHT * len(lines)
            self._named[name] = Mark(_ORIGIN, size, lines)
        return self._named[name]


def fullest_zone(crowds: Iterable[Mapping[Zone, int]], total: float, limit: int) -> int:
    """The fullest that zones may be, if those no fuller are to hold at most `total` elements."""
    for crowd in crowds:
        sizes = sorted(crowd.values())
        over = (size for size, sum_ in zip(sizes, accumulate(sizes), strict=True) if sum_ > total)
        limit = min(limit, next(over, limit + 1) - 1)
    return limit


def lettering_for(
    diagrams: Iterable[Diagram], measure: Measure, names: float = _MOST_NAMES
) -> Lettering:
    """One rule for a whole run, naming at most so many elements in any diagram."""
    crowds = [Counter(diagram.elements.values()) for diagram in diagrams]
    return Lettering(
        measure,
        fullest_zone(crowds, names, _MOST_NAMES),
        fullest_zone(crowds, _MOST_DOTS, _MOST_DOTS_IN_ZONE),
    )


def _wrapped(name: str, measure: Measure) -> tuple[str, ...]:
    words, width = name.split(), measure(" ".join(name.split()))
    if width <= _LONGEST_LINE or len(words) < 2:
        return (" ".join(words),)
    count = min(len(words), max(2, round((width / 4) ** 0.5)))
    lines: list[str] = []
    while count > 1:
        # Break where the line comes nearest to its share of what is left.
        share = measure(" ".join(words)) / count
        cuts = range(1, len(words) - count + 2)
        cut = min(cuts, key=lambda cut: abs(measure(" ".join(words[:cut])) - share))
        lines.append(" ".join(words[:cut]))
        words, count = words[cut:], count - 1
    return (*lines, " ".join(words))
