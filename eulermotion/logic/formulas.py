"""Taking formulas apart and putting them together."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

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


class Position(NamedTuple):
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
            panels = range(start, start := start + len(diagrams_of(arg)))
            yield Position(arg, (*self.path, index), panels, sign * self.polarity)


def whole_of(content: Content) -> Position:
    return Position(content, (), range(len(diagrams_of(content))), 1)


def positions(content: Content) -> list[Position]:
    """Every part, from the whole inwards, and from the left on each level."""
    found = [whole_of(content)]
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


def with_origins(diagram: Diagram, origins: tuple[int, ...]) -> Diagram:
    """A proof does this to each panel of each step, and `replace` takes five times as long."""
    new = object.__new__(Diagram)
    vars(new).update(vars(diagram), origins=origins)
    return new


def numbered(content: Content, numbers: Iterator[int] | None = None) -> Content:
    """With each diagram as its own origin."""
    numbers = numbers or count()
    return mapped(content, lambda diagram: with_origins(diagram, (next(numbers),)))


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


def without_shared(one: Content, other: Content) -> list[Content]:
    """Each without the conjuncts that both have."""
    sides = [{syntax_of(part): part for part in conjuncts_of(side)} for side in (one, other)]
    shared = sides[0].keys() & sides[1].keys()
    return [joined("and", [side[key] for key in side if key not in shared]) for side in sides]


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


def differing(old: Position, new: Position) -> tuple[Position, Position]:
    """The smallest part of each that holds all the difference between them."""
    olds, news = [*old.inner()], [*new.inner()]
    alike = len(olds) == len(news) and getattr(old.part, "op", "") == getattr(new.part, "op", "")
    unlike = [(a, b) for a, b in zip(olds, news, strict=False) if not same(a.part, b.part)]
    return differing(*unlike[0]) if alike and len(unlike) == 1 else (old, new)


def negated(content: Content) -> Formula:
    return Formula("not", (content,))


def same(one: Content, other: Content) -> bool:
    return syntax_of(one) == syntax_of(other)


def syntax_of(content: Content) -> Hashable:
    """Equal for formulas that differ only in the order of sets and the local names of spiders."""
    kept = vars(content)  # as `cached_property` keeps it
    if "syntax" in kept:
        return kept["syntax"]
    if isinstance(content, Formula):
        return kept.setdefault("syntax", (content.op, tuple(map(syntax_of, operands(content)))))
    habitats = Counter((s.habitat, s.name * s.constant) for s in content.spiders)
    marks = (frozenset(own.items()) for own in (habitats, content.elements, content.counts))
    zones = frozenset(content.contours), content.zones, content.shaded
    return kept.setdefault("syntax", (*zones, *marks, id(content.constraints)))
