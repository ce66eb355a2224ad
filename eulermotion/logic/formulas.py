"""Taking formulas apart and putting them together."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass

from eulermotion.model.states import (
    FALSE,
    TRUE,
    Content,
    Diagram,
    Formula,
    Spider,
    diagrams_of,
    operands,
)


@dataclass(frozen=True)
class Position:
    """A part of a formula."""

    part: Content
    path: tuple[int, ...]  # the operand that is taken at each level
    panels: range  # those that it holds, from 0 at the left of the whole
    polarity: int  # 1 if the whole says less when this part does, -1 if more, 0 if neither

    def inner(self) -> Iterator["Position"]:
        if isinstance(self.part, Diagram):
            return
        op, start = self.part.op, self.panels.start
        for index, arg in enumerate(operands(self.part)):
            sign = 0 if op == "iff" else -1 if op == "not" or (op, index) == ("implies", 0) else 1
            panels = range(start, start + len(diagrams_of(arg)))
            yield Position(arg, (*self.path, index), panels, sign * self.polarity)
            start = panels.stop


def _whole(content: Content) -> Position:
    return Position(content, (), range(len(diagrams_of(content))), 1)


def positions(content: Content) -> list[Position]:
    """Every part, from the whole inwards, and from the left on each level."""
    found = [_whole(content)]
    for position in found:
        found += position.inner()
    return found


def replaced(content: Content, path: Sequence[int], new: Content) -> Content:
    if not path or isinstance(content, Diagram):
        return new
    args = operands(content)
    args[path[0]] = replaced(args[path[0]], path[1:], new)
    return Formula(content.op, tuple(args))


def mapped(content: Content, change: Callable[[Diagram], Content]) -> Content:
    """With each diagram changed, from the left."""
    if isinstance(content, Diagram):
        return change(content)
    return Formula(content.op, tuple(mapped(arg, change) for arg in content.args))


def joined(op: str, parts: Sequence[Content]) -> Content:
    """A conjunction or a disjunction of any number of parts."""
    if len(parts) > 1:
        return Formula(op, tuple(parts))
    return parts[0] if parts else TRUE if op == "and" else FALSE


def parts_of(content: Content, op: str) -> list[Content]:
    """The operands, if this is its operator."""
    return operands(content) if isinstance(content, Formula) and content.op == op else []


def conjuncts_of(content: Content) -> list[Content]:
    return parts_of(content, "and") or [content]


def sets_of(*contents: Content) -> list[str]:
    diagrams = (diagram for content in contents for diagram in diagrams_of(content))
    return [*dict.fromkeys(name for diagram in diagrams for name in diagram.contours)]


def lacking(diagram: Diagram, other: Diagram) -> list[str]:
    """The contours that only the other has."""
    return [name for name in other.contours if name not in diagram.contours]


def unmatched(diagram: Diagram, other: Diagram) -> list[Spider]:
    """The spiders that the other lacks. Names choose between two that are alike."""
    left, found = Counter((s.habitat, s.name * s.constant) for s in other.spiders), []
    for spider in sorted(diagram.spiders, key=lambda spider: spider not in other.spiders):
        left[key := (spider.habitat, spider.name * spider.constant)] -= 1
        found += [spider] * (left[key] < 0)
    return found


def differing(old: Content, new: Content) -> list[tuple[Position, Position]]:
    """The parts of each that hold all the difference between them, from the whole inwards."""
    found = [(_whole(old), _whole(new))]
    for one, other in found:
        olds, news = [*one.inner()], [*other.inner()]
        if len(olds) == len(news) and getattr(one.part, "op", "") == getattr(other.part, "op", ""):
            pairs = zip(olds, news, strict=True)
            unlike = [(a, b) for a, b in pairs if syntax_of(a.part) != syntax_of(b.part)]
            found += unlike * (len(unlike) == 1)
    return found


def negated(content: Content) -> Formula:
    return Formula("not", (content,))


def syntax_of(content: Content) -> Hashable:
    """Equal for formulas that differ only in the order of sets and the local names of spiders."""
    if isinstance(content, Formula):
        return content.op, tuple(map(syntax_of, operands(content)))
    habitats = Counter((s.habitat, s.name * s.constant) for s in content.spiders)
    marks = habitats.items(), content.elements.items(), content.counts.items()
    sets = frozenset(content.contours)
    return sets, content.zones, content.shaded, *map(frozenset, marks), id(content.constraints)
