"""Terms that were read as two, and may be meant as one."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import combinations, product

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import Phrase
from eulermotion.io.read.sentences.terms import UNREAL, key, stems
from eulermotion.io.read.sentences.words import words_of
from eulermotion.model.arguments.claims import Claim, Rival
from eulermotion.model.expressions import literal

_MOST_PAIRS = 24  # of terms that are tried as one, the likest first
_LEAST_LIKENESS = 0.75  # of a misspelt word to the right one
_SHORTEST_ROOT = 4  # letters that words such as "gloom" and "gloomy" share
_MOST_LOOSE = 2  # phrases that occur once; with more, several terms are probably in other words
_SYLLOGISM = 3  # sentences
APART = "or else put {} in double quotes"


class Likenesses:
    """In a syllogism or a sorites each term occurs twice, so one that occurs once is suspect.

    Plain nouns are not: puzzles have idle ones, and the fallacy of four terms needs two.
    """

    def __init__(
        self, claims: Sequence[Claim], spellings: Mapping[str, list[Phrase]], asked: bool
    ) -> None:
        self._claims, self._spellings = claims, spellings
        self._ends = 2 * asked  # a conclusion that is to be found has two terms
        # In a long argument, any term may be another's in other words.
        short = len(claims) <= _SYLLOGISM and not asked
        self._concluded = {*claims[-1].sets} if short and claims else set()
        uses = Counter(name for claim in claims for name in claim.sets)
        names = [name for name in uses if not _is_quoted(spellings[name][0])]
        self._once = {name for name in names if uses[name] == 1}
        self._loose = [n for n in names if n in self._once and not self._is_plain(n)]
        pairs = [
            (one, other) if other not in self._once else (other, one)
            for one, other in combinations(names, 2)
            if {one, other} & self._once
        ]
        likeness = {pair: self._likeness(*pair) for pair in pairs}
        found = [pair for pair in pairs if likeness[pair] or self._is_open(*pair)]
        self._pairs = sorted(found, key=lambda pair: -likeness[pair])[:_MOST_PAIRS]
        self._related = [pair for pair in self._pairs if likeness[pair]]

    def rivals(self) -> Iterator[Rival]:
        for name, other in self._pairs:
            if (name, other) in self._related:
                yield from self._kinds(name, other)
                yield from self._kinds(other, name)
            unreal = any(self._spellings[n][0].words[0] in UNREAL for n in (name, other))
            if not unreal and not any({name, other} <= {*claim.sets} for claim in self._claims):
                for same in (True, False):
                    alike = Claim("equal", literal(name), literal(other, same))
                    yield replace(self._as_one(name, other, same), assumed=(alike,))
        people = Counter(claim.individual for claim in self._claims if claim.individual)
        for name, term in product(people, self._once):
            if people[name] == 1 and stems(words_of(name)) & stems(self._spellings[term][0].words):
                guess = f'"{name}" is taken to be an individual, and no set'
                home = Claim("is", predicate=literal(term), individual=name)
                yield Rival(guess, (), (home,), 'spell the term alike, and open with "All"')
        for name, other in combinations(people, 2):
            titled = {*name.split()} & {*other.split()} - {"the", "this", "that", "my"}
            if 1 in (people[name], people[other]) and (titled or _is_misspelt(name, other)):
                renamed = (
                    replace(c, individual=other) if c.individual == name else c
                    for c in self._claims
                )
                guess = f'"{name}" is not taken to be "{other}"'
                yield Rival(guess, tuple(renamed), remedy="give one individual one name")

    def muddle(self) -> Rival | None:
        """If so many terms may be in other words that no one pair would mend the argument."""
        many = len(self._once) - self._ends >= _MOST_LOOSE + (not self._ends)
        if many and self._pairs and (self._ends or len(self._loose) > _MOST_LOOSE or self._related):
            name, other = self._pairs[0]
            rival = self._as_one(name, other, True)
            return replace(rival, guess=f"{len(self._once)} terms occur only once; {rival.guess}")
        return None

    def _as_one(self, name: str, other: str, same: bool) -> Rival:
        line = f"{name} = {'' if same else 'not '}{other}"
        guess = f'"{name}" is not taken to mean {"" if same else "the opposite of "}"{other}"'
        return Rival(guess, remedy=f'if it does, add the line "{line}", {APART.format("it")}')

    def _kinds(self, name: str, other: str) -> Iterator[Rival]:
        """Sea lions are no lions, but sea birds are birds."""
        own, inner = self._spellings[name][0], self._spellings[other][0]
        if stems(inner.words) < stems(own.words):
            guess = f'"{name}" is not taken to be a kind of "{other}"'
            remedy = f'if it is, add the premise "All {name} are {other}", {APART.format("it")}'
            unreal = own.words[0] in UNREAL
            kind = Claim("all", literal(name), literal(other))
            yield Rival(guess, (), (kind,), "" if unreal else remedy)

    def _is_plain(self, name: str) -> bool:
        known = self._spellings[name]
        words = known[0].words
        if known[0].verb or len(key(known[0])) > 1:
            return False
        low = words[-1]
        counted = dictionary.is_plural(low) or any(own.number == "one" for own in known)
        return counted or not dictionary.is_adjective(low)

    def _is_open(self, name: str, other: str) -> bool:
        """Whether they may be synonyms or opposites, for all that their spelling shows."""
        loose = (name in self._loose) + (other in self._loose)
        middle = {name, other} <= self._once and not {name, other} & self._concluded
        return loose + middle > 1

    def _likeness(self, name: str, other: str) -> float:
        one, two = self._spellings[name][0], self._spellings[other][0]
        if one.words[0] in UNREAL or two.words[0] in UNREAL:
            return float(stems(one.words) < stems(two.words) or stems(two.words) < stems(one.words))
        if self._is_plain(name) and self._is_plain(other):
            return float(_is_misspelt(one.words[-1], two.words[-1]))
        first, second = stems(one.words), stems(two.words)
        shared = sum(any(_is_akin(a, b) for b in second) for a in first)
        return shared / max(len(first), len(second), 1)


def _is_quoted(own: Phrase) -> bool:
    return not own.words[0] or (len(own.words) == 1 and len(own.name.removesuffix("s")) <= 1)


def _is_misspelt(one: str, other: str) -> bool:
    known = dictionary.is_known(one.lower()) and dictionary.is_known(other.lower())
    like = SequenceMatcher(None, one, other).ratio() >= _LEAST_LIKENESS
    return like and not known and (one + other).replace(" ", "").isalpha()


def _is_akin(one: str, other: str) -> bool:
    root = min(one, other, key=len)
    root = root[: max(_SHORTEST_ROOT, len(root) - 2)]
    within = len(root) >= _SHORTEST_ROOT and root in one and root in other
    return one == other or within or _is_misspelt(one, other)
