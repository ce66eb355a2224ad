"""Which sets there are, when all that is given is the names of their zones."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches

from eulermotion.io.names import quoted, tidy
from eulermotion.model.expressions import EVERYTHING, Expression, RegionError, parse
from eulermotion.model.zones import Zone

# These bring in new sets. Any other sign or word counts only between sets that are there.
_AND = re.compile(r"( & |∩|⋂)")
_AND_OR_MINUS = re.compile(r"( & |∩|⋂|∖| \\ | but not )", re.I)
_TIGHT_AND = re.compile("(&)")
_PAIR = re.compile(r"both (.+) and (.+)|neither (.+) nor (.+)", re.I)
_ONLY = re.compile(r"only (.+)|(.+?)[ _]\(?only\)?", re.I)
_LIST_SIGNS = ",;|+/_"  # that other programs put between the sets of a zone
_HYPHENATED = re.compile(r"\w[-–]\w")  # "Asia-Pacific" is no difference
_ALIKE = 0.85  # how near a text must be to a set's name to be taken for a slip in it
_MOST_JOINED = 4  # pieces that are tried as one declared name, as "R" and "D" are


def says_only(text: str) -> bool:
    return bool(_ONLY.fullmatch(text))


class NamedZones:
    """The zones that some texts name. A text whose parts are not sets there is itself a set.

    With `tight`, an "&" without spaces parts two sets even if they are never seen apart.
    """

    def __init__(self, texts: Iterable[str], declared: Iterable[str] = (), tight: bool = False):
        self._texts, self._declared = dict.fromkeys(texts), dict.fromkeys(declared)
        self._tight = tight
        self._find_sets()
        # What does not come to one zone is a name after all, as "A'" is in "A & A'".
        self._unread = {text: self._parsed(text) for text in self._texts if not self._read(text)}
        if self._unread:
            self._declared |= dict.fromkeys(
                name for text in self._unread for name in self._as_names(text)
            )
            self._find_sets()

    def sets(self, text: str) -> list[str]:
        """Those that contain the zone, in the order of their mention."""
        found, zone = self._read(text) or (None, ())
        return [name for name in found.names if name in zone] if found else [text]

    def mentioned(self, text: str) -> tuple[str, ...]:
        found = self._read(text)
        return found[0].names if found else (text,)

    def is_exact(self, text: str) -> bool:
        """Whether it rules other sets out, as "A only" and "neither" do, even in inclusive counts.

        There, "outside" is the grand total.
        """
        found = self._read(text)
        if not found or text.lower() == "outside":
            return False
        return not (found[0].args[0] if found[0].op == "whole" else found[0]).is_plain

    def doubt(self, text: str, elsewhere: Collection[str] = ()) -> str:
        """How the text was read, if it may well mean something else. Other steps' sets count."""
        names = self.sets(text)
        if self._unread.get(text):
            return f"is not one zone, so it is read as {_as_sets(names)}"
        if len(names) > 1:
            union = "|" in text and not any("|" in name for name in names)
            return "is read as an overlap, since a union is not one zone" if union else ""
        if names != [text] or text in self._declared:
            return ""
        others = {*self._sets, *elsewhere} - {text}
        parts = re.split(" and ", text)
        if _is_made_of(text, others) or not others.isdisjoint(parts) or text.lower() == "both":
            return f"is read as {_as_sets(names)}"
        return ""

    def _find_sets(self) -> None:
        pieces = {
            text: self._pieces(text, _AND_OR_MINUS)
            for text in self._texts
            if text not in self._declared
        }
        self._alone = {found[0] for found in pieces.values() if len(found) == 1}
        self._joined = {piece for found in pieces.values() if len(found) > 1 for piece in found}
        self._halves = Counter(
            tidy(half) for piece in self._alone | self._joined for half in piece.split("&")
        )
        self._sets = dict(self._declared)
        terms: dict[str, bool] = {}  # whether each is ever an operand
        for text, found in pieces.items():
            parts = [term for piece in found for term in self._terms(piece)]
            parts = list(map(_unbracketed, parts)) if _is_balanced(text) else parts
            terms |= {part: terms.get(part, False) or len(parts) > 1 for part in parts if part}
        for term in sorted(terms, key=len):
            if not self._is_derived(term, operand=terms[term]):
                self._sets[term] = None
        for term in terms:
            if term.lower() in ("both", "all three") and not self._parsed(term):
                self._sets[term] = None
        self._readings: dict[str, tuple[Expression, Zone] | None] = {}

    def _is_derived(self, term: str, operand: bool) -> bool:
        """Whether the term is made of shorter ones, or is a word for a zone."""
        if term.lower() in ("both", "all three"):
            return not operand
        found = self._parsed(term)
        if not found or found == EVERYTHING:
            return False
        if not found.names:
            return not operand
        return not _is_hyphenated(term, found)

    def _parsed(self, text: str) -> Expression | None:
        for sign in _LIST_SIGNS:
            if sign in text and text not in self._sets:
                names = [tidy(part) for part in _without_only(text).split(sign)]
                if all(name in self._sets for name in names):
                    found = Expression("and", tuple(Expression("set", name=n) for n in names))
                    return Expression("only", (found,)) if says_only(text) else found
        with suppress(RegionError):
            return parse(text, self._sets)
        return None

    def _read(self, text: str) -> tuple[Expression, Zone] | None:
        if text not in self._readings:
            found = self._parsed(text)
            zone = found.one_zone(self._sets) if found else None
            primed = found and found.op == "not" and found.names == (text.rstrip("'′’"),)
            self._readings[text] = (found, zone) if found and zone is not None else None
            if primed:  # alone, A' is as likely to be a set as a complement
                self._readings[text] = None
        return self._readings[text]

    def _as_names(self, text: str) -> list[str]:
        names = [term for piece in self._pieces(text, _AND) for term in self._terms(piece)]
        cut = _is_balanced(text) and not all(map(_is_balanced, names))
        return [text] if cut or not all(names) else names

    def _pieces(self, text: str, signs: re.Pattern[str]) -> list[str]:
        text = _without_only(text)
        if text not in self._declared and (pair := _PAIR.fullmatch(text)):
            return [tidy(name) for name in pair.groups() if name]
        return self._split(text, signs)

    def _terms(self, piece: str) -> list[str]:
        """One for "R&D", unless R or D is seen without the other."""
        if "&" not in piece:
            return [piece]
        halves = self._split(piece, _TIGHT_AND)
        apart = any(self._halves[half] > 1 or half in self._declared for half in halves)
        if self._tight:
            whole = piece in self._alone and piece in self._joined and not apart
        else:
            whole = piece in self._joined or not apart
        return [piece] if whole else halves

    def _split(self, text: str, signs: re.Pattern[str]) -> list[str]:
        """At the signs, but not within a declared name."""
        rest, found = signs.split(text), []
        while rest:
            spans = range(min(2 * _MOST_JOINED - 1, len(rest)), 1, -2)
            span = next((n for n in spans if tidy("".join(rest[:n])) in self._declared), 1)
            found.append(tidy("".join(rest[:span])))
            del rest[: span + 1]
        return found


def narrower(
    text: str, found: Expression, zones: Callable[[], Iterable[Zone]], bare: bool = False
) -> str:
    """A warning, if a text that names one zone may have been meant as a larger region.

    "A & B", and "A" as an item of a list, are the usual names of zones and get none.
    """
    usual = "&" in text or (found.op == "set" and not bare)
    if usual or not found.is_plain or not any(Zone(found.names) < zone for zone in zones()):
        return ""
    whole, only = quoted(f"({text})"), quoted(f"{text} only")
    return f"{quoted(text)} is read as one zone; write {only} for that, or {whole} for all of it"


def unknown_in(text: str, error: RegionError, sets: Collection[str]) -> str:
    """The name to blame. A slip in "Research and Development" is not in its first word."""
    whole = error.unknown and get_close_matches(text, list(sets), cutoff=_ALIKE)
    return text if whole else error.unknown


def regions_among(names: Collection[str]) -> Iterator[str]:
    """The names that are made of the others, as "A or B" is."""
    return (name for name in names if _is_made_of(name, set(names) - {name}))


def _is_made_of(text: str, sets: Collection[str]) -> bool:
    with suppress(RegionError):
        found = parse(text, sets)
        return bool(found.names) and not _is_hyphenated(text, found)
    return False


def _is_hyphenated(text: str, found: Expression) -> bool:
    own = sum(len(_HYPHENATED.findall(name)) for name in found.names)
    return len(_HYPHENATED.findall(text)) > own


def _as_sets(names: list[str]) -> str:
    if len(names) == 1:
        return "the name of one set"
    return f"the overlap of the sets {' and '.join(map(quoted, names))}"


def _without_only(text: str) -> str:
    only = _ONLY.fullmatch(text)
    return tidy(only[1] or only[2]) if only else text


def _is_balanced(text: str) -> bool:
    return text.count("(") == text.count(")")


def _unbracketed(term: str) -> str:
    """What is left of "(A" or "B)'" when a text is split between its brackets."""
    if term.count("(") > term.count(")"):
        return tidy(term.split("(", term.count("(") - term.count(")"))[-1])
    return tidy(term.rsplit(")", term.count(")") - term.count("("))[0])
