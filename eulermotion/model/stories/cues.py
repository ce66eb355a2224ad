"""What a slide asks of its picture, once its names have been looked up."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from eulermotion.model.expressions import Expression

# ("set", name), ("element", name) or ("spider", name), or else a region.
Target = tuple[str, str] | Expression


@dataclass(frozen=True)
class Note:
    target: Target
    subject: str  # the target in words
    text: str


@dataclass(frozen=True)
class Cue:
    hidden: frozenset[str] = frozenset()  # the sets of the step that are not drawn
    focus: tuple[Target, ...] = ()
    # For each set, element, spider and tally on the slide, whether it is dimmed.
    dimmed: Mapping[tuple[str, Hashable], bool] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    zoom: bool = False
    speaker: str = ""

    @property
    def regions(self) -> tuple[Expression, ...]:
        """The areas that are in focus."""
        return tuple(filter(None, map(region_of, self.focus)))


def needs_every_set(region: Expression) -> bool:
    return region.op in ("only", "everything") or any(map(needs_every_set, region.args))


def region_of(target: Target) -> Expression | None:
    if isinstance(target, Expression):
        return target
    return Expression("set", name=target[1]) if target[0] == "set" else None
