"""An argument's own dictionary: its universe, and the terms that it defines."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.grammar import SET_SIGN
from eulermotion.io.read.sentences.phrases import Phrase, acted_on, clause, predicate, verb_phrase
from eulermotion.io.read.sentences.terms import (
    alike,
    key,
    key_of,
    mapped,
    owner_first,
    owner_last,
    phrases_in,
    plain,
)
from eulermotion.io.read.sentences.words import (
    AFTER_NOUN,
    AGENTS,
    ARTICLES,
    AUXILIARIES,
    POSSESSIVES,
    THINGS,
    Unreadable,
    Word,
    Words,
    words_of,
)
from eulermotion.io.read.values import Fields, Value
from eulermotion.model.expressions import EVERYTHING, Expression, both, complement, parts
from eulermotion.support.names import quoted

UNIVERSE = re.compile(r"(?i)univ(?:erse(?: of discourse)?\s*[:=]|\.:?)\s*[\"“]?(.+?)[\"”]?[.;]?$")
_DEFINITION = re.compile(r"(?=[^=]*\w)([^=<>!/]+)=(?=.*\w)([^=]+)")
_TAILS = AFTER_NOUN | {"here", "there"}  # open what follows a noun
_OWNED = {owner: alone for alone, owner in POSSESSIVES.items()}


@dataclass(frozen=True)
class Glossary:
    universe: str = ""
    entries: tuple[tuple[str, str, Value], ...] = ()  # the two sides, and where they stand


def is_definition(line: str) -> bool:
    """Unlike "A = B", which is a premise."""
    found = _DEFINITION.fullmatch(line)
    return bool(found and re.search(r"[^\W\d]{2}", line) and not SET_SIGN.search(line))


def read_glossary(fields: Fields) -> Glossary:
    universe, entries, given = fields.get("universe", Value.name, ""), [], fields["dictionary"]
    for value in [given] if given.is_mapping else given.one_or_more("a list of lines"):
        for left, right in value.entries().items() if value.is_mapping else [("", value)]:
            sign = ":" if left.lower() == "universe" else " ="
            line = f"{left}{sign} {right.name()}" if left else right.name()
            if found := UNIVERSE.match(line):
                if universe:
                    raise right.error("the universe is given twice")
                universe = found[1]
            elif found := _DEFINITION.fullmatch(line):
                entries.append((found[1].strip(), found[2].strip(), right))
            else:
                raise right.expected('a line such as "slow = not fast" or "Universe: boats"')
    return Glossary(universe, tuple(entries))


def side_of(text: str, known: Sequence[Phrase], place: Value) -> Expression:
    """Nothing but the sentences can show that "waltz" is a verb."""
    words, ways = words_of(text), []
    for way in (predicate, verb_phrase, acted_on):
        with suppress(Unreadable):
            ways.append(way(words))
    if not ways:
        raise place.error(f"{quoted(text)} is not understood as a term; put it in double quotes")

    def support(region: Expression) -> bool:
        return any(alike(key(own), key(other)) for own in phrases_in(region) for other in known)

    verbal = words[0] in (*AGENTS, *AUXILIARIES)
    return max(ways[::-1] if verbal else ways, key=support)


def definitions(entries: Iterable[tuple[Expression, Expression, Value]]) -> dict[str, Expression]:
    """What each set stands for that the entries do away with."""
    found: dict[str, Expression] = {}
    for left, right, place in entries:
        left, right = substituted(left, found), substituted(right, found)
        for one, other in ((left, right), (right, left)):
            if one.op == "not":
                one, other = complement(one), complement(other)
            if one.op == "set" and one.name not in other.names:
                found = {n: substituted(own, {one.name: other}) for n, own in found.items()}
                found[one.name] = other
                break
        else:
            cause = "one side of this line must be a single term that the other does not rest on"
            if {*parts(left, "and")} != {*parts(right, "and")}:
                raise place.error(cause)
    return found


def substituted(region: Expression, meanings: Mapping[str, Expression]) -> Expression:
    return mapped(region, lambda own: meanings.get(own.name, own)) if meanings else region


def head_of(words: Words) -> int:
    """The place of a phrase's noun."""
    for index, (noun, following) in enumerate(pairwise(words)):
        participle = dictionary.tense(following) in ("past", "ing")
        more = _TAILS.intersection(words[index + 2 : index + 3])
        modified = dictionary.is_plural(noun) or (more and dictionary.is_noun(noun))
        if following in _TAILS or (participle and modified):
            return index
    return len(words) - 1


class Universe:
    """Takes out of terms the words that are true of everything.

    Unless it is `free`, it leaves alone a term that has other words too.
    """

    def __init__(self, text: str, free: bool) -> None:
        words = _unfolded(words_of(text))
        head = head_of(words)
        self._before, self._noun, self._tail = words[:head], words[head:][:1], words[head + 1 :]
        if self._noun and self._noun[0] in ("people", "persons"):
            self._noun = [Word("people"), Word("persons")]
        self._free = free

    def without(self, region: Expression) -> Expression:
        return mapped(region, self._of_phrase)

    def _of_phrase(self, region: Phrase) -> Expression:
        if not self._noun or region.verb or not all(region.words[:1]):
            return region
        if region.parts:
            inner = self.without(region.parts)
            return inner if self._free and inner != region.parts else region
        pieces = self._pieces(region.words)
        if pieces is None or (pieces and not self._free):
            return region
        found = [
            clause(piece)
            if piece[1:] and piece[0] in ("with", "without")
            else plain(piece, region.number * dictionary.is_plural(piece[head_of(piece)]))
            for piece in pieces
        ]
        if region.denied:  # in "non-black cats" that is said of the first word
            return both(*map(complement, found[:1] or [EVERYTHING]), *found[1:])
        return both(*found)

    def _pieces(self, given: Words) -> list[Words] | None:
        """What is left of a term. None if that is all of it."""
        words, size = _unfolded(given), len(self._tail)
        count, owners = len(words), {*map(_OWNED.get, self._before)}
        for k in range(count - size + 1 if size else 0):
            if alike(key_of(words[k : k + size]), key_of(self._tail)):
                del words[k : k + size]
                break
        if len(words) == 1 and words[0] in owners:
            return []
        head = head_of(words)
        before = [w for w in words[:head] if not _is_among(w, self._before)]
        noun, tail = words[head : head + 1], words[head + 1 :]
        if noun and (noun[0] in (*THINGS, "them") or _is_among(noun[0], self._noun)):
            owner = [Word(_OWNED[w]) for w in before[:1] if w in _OWNED]
            return [*filter(None, [owner, before[len(owner) :], tail])]
        words = [*before, *noun, *tail]
        return None if len(words) == count else [*filter(None, [words])]


def _unfolded(words: Words) -> list[Word]:
    """Without its article, and with any owner where a key has it."""
    own = owner_last(owner_first(words))
    return own[bool(own[1:]) and own[0] in ARTICLES :]


def _is_among(own: Word, words: Words) -> bool:
    return any(alike(key_of([own]), key_of([other])) for other in words)
