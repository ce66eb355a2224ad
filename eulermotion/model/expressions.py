r"""The one grammar of zones and regions: "(A ∪ B) \ C", "French only", "neither A nor B".

`parse` gives every sign its usual meaning, so "A" is all of A. `region_called` adds the rule of
the input formats, that a plain list of sets such as "A" or "A ∩ B" names one zone.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from eulermotion.support import limits

_MOST_SIGNS = 256  # in one text
_MOST_IN_A_NAME = 12  # signs that a set's own name may hold, within a longer text
MOST_TRIED = 10  # sets whose every combination is tried; each one more doubles the work

# The signs and the words for each kind of token. The first that fits is taken.
_SPELLINGS = {
    "only": (r"\(only\)|_only\b", "only"),
    "open": (r"[(\[]", ""),
    "close": (r"[)\]]", ""),
    "prime": (r"['′’ᶜ∁]|\^c\b", "complement(?! of)"),
    "minus": (r"[\\∖−–-]", "but not|except for|except|minus|without"),
    "and": ("[∩⋂∧&]", "and|intersect|intersection"),
    "or": ("[∪⋃∨|]", "or|union"),
    "xor": ("[△∆⊕]", "xor"),
    "not": ("[¬~!]", "not in|not|outside of|(?:the )?complement of"),
    "none": ("", "none of (?:these|them|the above)|none|no set"),
    "all_of": ("", "all of|either"),
    "both": ("", "both|all three"),
    "neither": ("", "neither"),
    "nor": ("", "nor"),
    "outside": ("", "outside"),
    "everything": ("", "everything"),
    "nothing": ("∅", ""),
}
_SIGN = re.compile(
    "|".join(
        f"(?P<{kind}>{signs or '(?!)'}|\\b(?:{words.replace(' ', ' +') or '(?!)'})\\b)"
        for kind, (signs, words) in _SPELLINGS.items()
    ),
    re.IGNORECASE,
)
_WRITTEN = {"and": "∩", "or": "∪", "minus": "\\", "xor": "△"}
_UNIVERSE = ("U", "ξ", "Ω", "ℰ")  # unless a set has that name
_AFTER_A_NAME = ("only", "close", "prime", "minus", "and", "or", "xor", "nor")
_STARTS = ("name", "open", "not")


@dataclass(frozen=True)
class Expression:
    """A region, whatever zones a diagram may have.

    `op` is "set", "everything", or an operation on `args`: "and", "or", "minus", "xor", "not",
    "only" (and in no set that goes unnamed), or "whole" (brackets, which change no meaning).
    """

    op: str
    args: "tuple[Expression, ...]" = ()
    name: str = ""  # of a set

    @cached_property
    def names(self) -> tuple[str, ...]:
        """In the order of their mention."""
        inner = (name for arg in self.args for name in arg.names)
        return (self.name,) if self.op == "set" else tuple(dict.fromkeys(inner))

    @property
    def is_plain(self) -> bool:
        """Whether it only lists sets, as "A" and "A ∩ B" do."""
        return self.op == "set" or (self.op == "and" and all(arg.is_plain for arg in self.args))

    def holds(self, zone: frozenset[str]) -> bool:
        """Whether the zone is part of the region."""
        inside = (arg.holds(zone) for arg in self.args)
        match self.op:
            case "set":
                return self.name in zone
            case "or":
                return any(inside)
            case "minus":
                return next(inside) and not any(inside)
            case "xor":
                return sum(inside) % 2 == 1
            case "not":
                return not any(inside)
            case "only":
                return zone.issubset(self.names) and all(inside)
        return all(inside)

    def renamed(self, meaning: "Callable[[Expression], Expression]") -> "Expression":
        """With each set replaced by what it is to mean."""
        if self.op == "set":
            return meaning(self)
        return Expression(self.op, tuple(arg.renamed(meaning) for arg in self.args))

    def one_zone(self, sets: Collection[str]) -> frozenset[str] | None:
        """The zone that it stands for where one is wanted. None if it has several, or none."""
        inner = self
        while inner.op in ("only", "whole"):
            inner = inner.args[0]
        if inner.is_plain:
            return frozenset(self.names)
        if len(self.names) > MOST_TRIED:
            return None
        # The sets that go unnamed are all alike here, so one stands for them.
        other = next(([name] for name in sets if name not in self.names), [])
        found = list(filter(self.holds, every_zone([*self.names, *other])))
        return found[0] if len(found) == 1 else None


EVERYTHING = Expression("everything")
IN_NO_SET = Expression("only", (EVERYTHING,))


def both(*regions: Expression) -> Expression:
    """The intersection of any number."""
    found = tuple(dict.fromkeys(part for region in regions for part in parts(region, "and")))
    return Expression("and", found) if len(found) > 1 else found[0] if found else EVERYTHING


def complement(region: Expression) -> Expression:
    return region.args[0] if region.op == "not" else Expression("not", (region,))


def literal(name: str, inside: bool = True) -> Expression:
    """A set, or its complement."""
    own = Expression("set", name=name)
    return own if inside else complement(own)


def parts(region: Expression, op: str) -> list[Expression]:
    """The operands of an intersection or a union, however it is nested. Others are one part."""
    if region.op in (op, "whole"):
        return [part for arg in region.args for part in parts(arg, op)]
    return [] if (region, op) == (EVERYTHING, "and") else [region]


def notation(region: Expression, within: str = "") -> str:
    """In signs, with brackets wherever two operations meet. `within` is the operation above."""
    if region.op == "whole":
        return notation(region.args[0], within)
    if not region.args:
        return region.name or "U"
    if region == complement(EVERYTHING):
        return "∅"
    operands = [notation(arg, "whole" if arg.op == "whole" else region.op) for arg in region.args]
    if region.op in ("not", "only"):
        return operands[0] + ("′" if region.op == "not" else " only")
    text = f" {_WRITTEN[region.op]} ".join(operands)
    return text if not within or within == region.op in ("and", "or") else f"({text})"


class RegionError(ValueError):
    """The text is no region. `unknown` is the name that is not a set, if that is the cause."""

    def __init__(self, cause: str, unknown: str = "") -> None:
        super().__init__(cause)
        self.unknown = unknown


def every_zone(sets: Collection[str]) -> Iterator[frozenset[str]]:
    return (frozenset(zone) for size in range(len(sets) + 1) for zone in combinations(sets, size))


def parse(text: str, sets: Collection[str] | None = None) -> Expression:
    """A name in `sets` wins over any sign in it. With no `sets`, any other words are a name."""
    if sets is not None and text in sets:
        return Expression("set", name=text)
    return _Parser(text, sets).whole()


def region_called(text: str, sets: Collection[str]) -> Expression | None:
    """What the text stands for among these sets, if anything."""
    try:
        found = parse(text, sets)
    except RegionError:
        return None
    return Expression("only", (found,)) if found.is_plain else found


@dataclass(frozen=True)
class _Token:
    kind: str  # a key of _SPELLINGS, "name" or "end"
    text: str
    at: int


def _tokens(text: str, sets: Collection[str] | None) -> Iterator[_Token]:
    signs = list(_SIGN.finditer(text))
    if len(signs) > _MOST_SIGNS:
        raise RegionError(f"it has more than {_MOST_SIGNS} signs")
    at = 0
    while (at := len(text) - len(text[at:].lstrip())) < len(text):
        ahead = [sign for sign in signs if sign.start() >= at]
        ends = [sign.start() for sign in ahead if sign.lastgroup in _AFTER_A_NAME] + [len(text)]
        names = (text[at:end].rstrip() for end in reversed(ends[:_MOST_IN_A_NAME]))
        if name := next((name for name in names if name and name in (sets or ())), ""):
            token = _Token("name", name, at)
        elif ahead and ahead[0].start() == at:
            token = _Token(ahead[0].lastgroup or "", ahead[0][0], at)
        else:
            name = text[at : ahead[0].start() if ahead else None].rstrip()
            token = _Token("everything" if name in _UNIVERSE else "name", name, at)
            if token.kind == "name" and sets is not None:
                raise RegionError(f'there is no set "{name}"', name)
        yield token
        at += len(token.text)
    yield _Token("end", "", at)


class _Parser:
    """Complement binds tightest, then intersection, then "only", then the rest from the left."""

    def __init__(self, text: str, sets: Collection[str] | None) -> None:
        self._tokens, self._sets = list(_tokens(text, sets)), sets or ()
        self._next = self._depth = 0

    def whole(self) -> Expression:
        found = self._union()
        self._expect("end", "a sign such as ∪ or ∩")
        return found

    @property
    def _ahead(self) -> _Token:
        return self._tokens[self._next]

    def _take(self, kind: str) -> bool:
        found = self._ahead.kind == kind
        self._next += found
        return found

    def _expect(self, kind: str, what: str) -> None:
        if not self._take(kind):
            raise self._error(f"expected {what}")

    def _error(self, cause: str) -> RegionError:
        token = self._ahead
        place = f'"{token.text}" (character {token.at + 1})' if token.text else "the end"
        return RegionError(f"{cause} at {place}")

    def _union(self) -> Expression:
        found = self._only()
        while (op := self._ahead.kind) in ("or", "minus", "xor"):
            self._next += 1
            found = Expression(op, (found, self._complement() if op == "minus" else self._only()))
            # Books differ on "A \ B ∩ C", and people on "A but not B or C".
            if op == "minus" and self._ahead.kind in ("and", "or", "xor"):
                raise self._error("brackets must show how much is taken away,")
        return found

    def _only(self) -> Expression:
        only = self._take("only")
        args = [self._complement()]
        while self._take("and"):
            args.append(self._complement())
        found = Expression("and", tuple(args)) if len(args) > 1 else args[0]
        return Expression("only", (found,)) if self._take("only") or only else found

    def _complement(self) -> Expression:
        self._depth += 1
        if self._depth > limits.NESTING.most:
            raise RegionError(limits.NESTING.complaint)
        found = self._operand()
        while self._take("prime"):
            found = Expression("not", (found,))
        self._depth -= 1
        return found

    def _operand(self) -> Expression:
        token = self._ahead
        if token.kind in (*_AFTER_A_NAME, "end"):
            raise self._error("expected a set")
        self._next += 1
        alone = self._ahead.kind not in _STARTS
        match token.kind:
            case "name":
                return Expression("set", name=token.text)
            case "open":
                inner = self._union()
                self._expect("close", "a closing bracket")
                return Expression("whole", (inner,))
            case "everything":
                return EVERYTHING
            case "nothing":
                return Expression("not", (EVERYTHING,))
            case "all_of":
                return Expression("whole", (self._complement(),))
            case "both":
                return self._both(token) if alone else self._pair()
            case "neither" if not alone:
                args = [self._complement()]
                while self._take("nor"):
                    args.append(self._complement())
                return Expression("not", (Expression("or", tuple(args)),))
            case "not" | "outside" if token.kind == "not" or not alone:
                return Expression("not", (self._complement(),))
        return IN_NO_SET

    def _pair(self) -> Expression:
        first = self._complement()
        self._expect("and", '"and"')
        return Expression("and", (first, self._complement()))

    def _both(self, token: _Token) -> Expression:
        """The sets named so far, as in "A or B but not both", or else all that there are."""
        count = 2 if token.text.lower() == "both" else 3
        named = dict.fromkeys(t.text for t in self._tokens[: self._next] if t.kind == "name")
        for names in (named, self._sets):
            if len(names) == count:
                return Expression("and", tuple(Expression("set", name=n) for n in sorted(names)))
        raise RegionError(f'"{token.text}" needs exactly {count} sets; name them')
