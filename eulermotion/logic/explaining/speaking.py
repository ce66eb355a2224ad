"""Regions, spiders and whole diagrams in a logician's words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eulermotion.logic.arguments.wording import Wording, pieces
from eulermotion.logic.conditions import drawn_zones
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import Expression, both, every_zone, literal, parts
from eulermotion.model.states import Content, Diagram, Spider, operands
from eulermotion.model.zones import Region, ordered
from eulermotion.support.words import counted, listed

# How much is said: what whole diagrams say, or else just where things are, or else neither.
FULL, PLACES, BRIEF = DETAILS = range(3)
MOST_SETS_TOLD = 5  # with more, regions are told zone by zone
_MOST_PIECES = 3  # of a region, and names in a list


@dataclass(frozen=True)
class Speaker:
    wording: Wording
    names: Mapping[str, str]  # display names, by set
    detail: int = FULL

    def _in_words(self, sets: Sequence[str]) -> bool:
        """Whether sentences gave these sets their terms, and no display name overrules them."""
        plain = (self._is(literal(name)) == f"is in {name}" for name in sets)
        return self.names.keys().isdisjoint(sets) and not all(plain)

    def _is(self, region: Expression) -> str:
        return self.wording.clause(Claim("is", predicate=region, individual="x"))[2:]

    def sets(self, sets: Sequence[str]) -> str:
        told = [f"“{n}”" if self._in_words([n]) else self.names.get(n, n) for n in sets]
        return listed(told, 1 if self.detail == BRIEF else _MOST_PIECES)

    def where(self, diagram: Diagram, *cases: Region) -> str:
        """Such as "is in A only, or in both A and B"."""
        told = [self._within(region, diagram) for region in cases]
        return _either(told, "; or " if any(" or " in each for each in told) else ", or ")

    def _within(self, region: Region, diagram: Diagram) -> str:
        sets = diagram.contours
        if len(sets) > MOST_SETS_TOLD:
            zones = ordered(region)[: _MOST_PIECES + 1]
            found = [both(*(literal(name, name in zone) for name in sets)) for zone in zones]
        else:
            missing = Region(every_zone(sets)) - drawn_zones(diagram)
            found = min(([*pieces(region, sets, spare)] for spare in (Region(), missing)), key=len)
        if self.detail == BRIEF or len(found) > _MOST_PIECES:
            return f"is in {'one of ' * (len(region) > 1)}{counted(len(region), 'zone')}"
        tell = self._is if self._in_words(sets) else lambda piece: self._piece(piece, len(sets))
        told = [*map(tell, found)]
        return _either(told, ", or " if any(" not " in each for each in told) else " or ")

    def _piece(self, piece: Expression, sets: int) -> str:
        sides = parts(piece, "and")
        named = [(self.names.get(side.names[0], side.names[0]), side.op) for side in sides]
        inside, outside = ([name for name, op in named if op == own] for own in ("set", "not"))
        if inside and outside:
            rest = "only" if len(sides) == sets else f"but not {' or '.join(outside)}"
            return f"is in {listed(inside)} {rest}"
        if not sides:
            return "exists"
        each = ("", "both ", "all of ")[min(len(sides), 3) - 1]
        return f"is {'in' if inside else 'outside'} {each}{listed(inside or outside)}"

    def who(self, spider: Spider) -> str:
        return spider.name if spider.named else "this spider"

    def home(self, spider: Spider, diagram: Diagram, unnamed: str = "this spider") -> str:
        return f"{spider.name if spider.named else unnamed} {self.where(diagram, spider.habitat)}"

    def closed(self, region: Region, diagram: Diagram) -> str:
        """That the region holds nothing but the diagram's spiders and elements."""
        held = [self.who(spider) for spider in diagram.spiders if spider.habitat & region]
        held += [name for name, zone in diagram.elements.items() if zone in region]
        sets, where = diagram.contours, self.where(diagram, region).replace("one of", "any of", 1)
        if held:
            unnamed = "this spider" in held or len(held) > _MOST_PIECES
            return f"nothing {'else' if unnamed else f'but {listed(held)}'} {where}"
        if self._in_words(sets) and len(sets) <= MOST_SETS_TOLD and self.detail != BRIEF:
            return self.wording.clause(*self.wording.of_empty(region, sets))
        return f"nothing {where}"

    def gist(self, content: Content) -> str:
        """All that it says, or "" if that is too much."""
        if self.detail != FULL:
            return ""
        if not isinstance(content, Diagram):
            told = [self.gist(arg) if isinstance(arg, Diagram) else "" for arg in operands(content)]
            sayable = all(told) and content.op in ("and", "or")
            return f"; {content.op} ".join(told) if sayable else ""
        if content.words:
            return f"“{content.words}”"
        if content.elements or len(content.contours) > MOST_SETS_TOLD:
            return ""
        told = [
            self.home(spider, content, "something else" if k else "something")
            for k, spider in enumerate(content.spiders)
        ]
        every = Region(every_zone(content.contours))
        if closed := every - drawn_zones(content) | content.shaded:
            told.append(self.closed(closed, content))
        return ", and ".join(told)


def _either(places: Sequence[str], joint: str) -> str:
    """Without saying "is" again."""
    short = all(place.startswith(("is in ", "is outside ")) for place in places)
    return joint.join([*places[:1], *(place[3 * short :] for place in places[1:])])
