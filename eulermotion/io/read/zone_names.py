"""Which sets there are, when all that is given is the names of their zones."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from difflib import get_close_matches
from string import ascii_uppercase

from eulermotion.model.expressions import (
    EVERYTHING,
    IN_NO_SET,
    Expression,
    RegionError,
    both,
    literal,
    parse,
)
from eulermotion.model.zones import Zone
from eulermotion.support.names import quoted, tidy

# These bring in new sets. Any other sign or word counts only between sets that are there.
_AND = re.compile(r"( & |∩|⋂)")
_AND_OR_MINUS = re.compile(r"( & |∩|⋂|∖| \\ | but not )", re.I)
_TIGHT_AND = re.compile("(&)")
_PAIR = re.compile(r"both (.+) and (.+)|neither (.+) nor (.+)", re.I)
_ONLY = re.compile(r"only (.+)|(.+?)[ _]\(?only\)?", re.I)
_LIST_SIGNS = ",;|+/_"  # that other programs put between the sets of a zone
_HYPHENATED = re.compile(r"\w[-–]\w")  # "Asia-Pacific" is no difference
_INITIALS = re.compile(r"(?<![\w&])[A-Z]{1,2}&[A-Z]{1,2}(?![\w&])")  # "R&D", "AT&T", "S&P 500"
_BESIDE_CODES = re.compile("outside|none|neither|total", re.I)
_ALIKE = 0.85  # how near a text must be to a set's name to be taken for a slip in it
_MOST_JOINED = 4  # pieces that are tried as one declared name, as "R" and "D" are


def says_only(text: str) -> bool:
    return bool(_ONLY.fullmatch(text))


class NamedZones:
    """The zones that some texts name. A text whose parts are not sets there is itself a set.

    `earlier` are the sets of the steps before. `apart` gives the names that the rest of the
    input has as sets; it is called only if an "&" without spaces leaves a doubt.
    """

    def __init__(
        self,
        texts: Iterable[str],
        declared: Iterable[str] = (),
        earlier: Collection[str] = (),
        apart: Callable[[], Collection[str]] = tuple,
    ):
        self._texts, self._declared = dict.fromkeys(texts), dict.fromkeys(declared)
        self._earlier, self._elsewhere = earlier, apart
        self.coded = _coded_sets(self._texts, [*self._declared], earlier)
        self._declared |= dict.fromkeys(self.coded)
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
        return (*self.coded, *(found[0].names if found else [text]))

    def is_exact(self, text: str) -> bool:
        """Whether it rules other sets out, as "A only" and "neither" do, even in inclusive counts.

        There, "outside" is the grand total.
        """
        found = self._read(text)
        if not found or text.lower() == "outside":
            return False
        return not (found[0].args[0] if found[0].op == "whole" else found[0]).is_plain

    def has_overlap(self) -> bool:
        """Whether one text names an overlap of others."""
        zones = [self.sets(text) for text in self._texts]
        alone = {sets[0] for sets in zones if len(sets) == 1}
        return bool(self.coded) or any(len(sets) > 1 and alone & {*sets} for sets in zones)

    def doubt(self, text: str) -> str:
        """How the text was read, if it may well mean something else."""
        names = self.sets(text)
        if self._unread.get(text):
            return f"is not one zone, so it is read as {_as_sets(names)}"
        if len(names) > 1:
            union = "|" in text and not any("|" in name for name in names)
            return "is read as an overlap, since a union is not one zone" if union else ""
        if names != [text] or text in self._declared:
            return ""
        others = {*self._sets, *self._earlier} - {text}
        parts = re.split(" and ", text)
        joined = text.lower() == "both" or ("&" in text and not _INITIALS.search(text))
        if joined or region_named(text, others) or not others.isdisjoint(parts):
            return f"is read as {_as_sets(names)}"
        return ""

    def _find_sets(self) -> None:
        pieces = {
            text: self._pieces(text, _AND_OR_MINUS)
            for text in self._texts
            if text not in self._declared and not decoded(text, self.coded)
        }
        self._joined = {piece for found in pieces.values() if len(found) > 1 for piece in found}
        self._apart = sets_apart([*self._declared, *pieces])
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
        if found := decoded(text, self.coded):
            return found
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
        apart = not self._apart.isdisjoint(halves) or any(h in self._elsewhere() for h in halves)
        if piece in self._joined and _INITIALS.search(piece) and not _is_run(halves):
            return [piece]
        return halves if apart else [piece]

    def _split(self, text: str, signs: re.Pattern[str]) -> list[str]:
        """At the signs, but not within a declared name."""
        rest, found = signs.split(text), []
        while rest:
            spans = range(min(2 * _MOST_JOINED - 1, len(rest)), 1, -2)
            span = next((n for n in spans if tidy("".join(rest[:n])) in self._declared), 1)
            found.append(tidy("".join(rest[:span])))
            del rest[: span + 1]
        return found


def sets_apart(texts: Iterable[str]) -> set[str]:
    """The names that show an "&" without spaces beside them to part two sets.

    They stand alone, or are in two such pairs, or are letters in a row as A and B are. Beside
    longer names, it is by chance that "R&D" and "L&D" share a D, or that "S&T" is in a row.
    """
    pieces = {tidy(p) for text in texts for p in _AND_OR_MINUS.split(_without_only(text))[::2]}
    alone = {piece for piece in pieces if "&" not in piece}
    worded = any(len(name) > 2 and not _BESIDE_CODES.fullmatch(name) for name in alone)
    halves = {piece: [*map(tidy, piece.split("&"))] for piece in pieces - alone}
    uses = Counter(
        half for p in halves if not (worded and _INITIALS.search(p)) for half in {*halves[p]}
    )
    letters = {name for own in (alone, *halves.values()) for name in own if len(name) == 1}
    runs = [
        own for own in (letters, *halves.values()) if _is_run(own) and ("A" in own or not worded)
    ]
    return alone.union(*runs, (half for half in uses if uses[half] > 1))


def _is_run(names: Iterable[str]) -> bool:
    """Whether they are letters that follow each other in the alphabet, or digits that do."""
    ranks = sorted(ord(name) if len(name) == 1 else -1 for name in names)
    return len(ranks) > 1 and ranks == [*range(ranks[0], ranks[0] + len(ranks))]


def decoded(text: str, sets: Sequence[str]) -> Expression | None:
    """The zone of a code with a place for each set: "10" and "Ab" are in the first of two."""
    if len(sets) < 2 or not 0 < len(text) <= len(sets):
        return None
    if set(text) <= {*"01"}:  # a spreadsheet drops the zeros in front
        inside = [digit == "1" for digit in text.zfill(len(sets))]
    elif text.upper() in (ascii_uppercase[: len(sets)], "".join(sets)) and len(text) == len(sets):
        inside = [*map(str.isupper, text)]
    else:
        return None
    found = [literal(name) for name, own in zip(sets, inside, strict=True) if own]
    return both(*found) if found else IN_NO_SET


def _coded_sets(texts: Iterable[str], declared: list[str], earlier: Collection[str]) -> list[str]:
    """The sets in the order of their places, if the texts are codes rather than names."""
    codes = [text for text in texts if not _BESIDE_CODES.fullmatch(text)]
    size = max(map(len, codes), default=0)
    if not 1 < size <= len(ascii_uppercase) or not {*declared, *earlier}.isdisjoint(codes):
        return []
    letters = codes[0].upper()
    if not (letters.isalpha() and _is_run(letters)):
        letters = ascii_uppercase[:size]
    same_length = all(len(code) == size for code in codes)
    if codes[0].isalpha():  # "No" and "NO" are one name, typed in two ways
        sure = len(codes) > 2 or (len(codes) > 1 and letters[0] == "A")
    elif same_length:  # two such as 10 and 11 may be classes or rooms
        sure = len(codes) > 2 or (len(codes) > 1 and min(codes)[0] == "0")
    else:
        sure = len(codes) >= 2**size - 1
    sets = [*letters]
    if same_length or sure:
        named = declared or ([*earlier] if sure or [*earlier] == sets else [])
        sets, sure = (named, True) if len(named) == size else (sets, sure and not declared)
    return sets if sure and all(decoded(code, sets) for code in codes) else []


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


def region_named(text: str, sets: Collection[str]) -> Expression | None:
    """What a name such as "A or B" stands for, if it is made of the other sets."""
    with suppress(RegionError):
        found = parse(text, set(sets) - {text})
        return found if found.names and not _is_hyphenated(text, found) else None
    return None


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
