"""The sentences of one file, read together, with the other ways in which they could be."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.glossary import (
    Glossary,
    Universe,
    definitions,
    head_of,
    side_of,
    substituted,
)
from eulermotion.io.read.sentences.grammar import AMBIGUOUS, ONE_BY_ONE, Parse, denial, parses
from eulermotion.io.read.sentences.phrases import Phrase
from eulermotion.io.read.sentences.quantities import MOST, may_be_quantity
from eulermotion.io.read.sentences.rewriting import POSSIBLE, plainly, with_quoted_terms
from eulermotion.io.read.sentences.rivals import APART, Likenesses
from eulermotion.io.read.sentences.speaking import term_of
from eulermotion.io.read.sentences.terms import Vocabulary, alike, key, key_of, phrases_in
from eulermotion.io.read.sentences.words import THINGS, Unreadable, Word, bare
from eulermotion.io.read.values import Value
from eulermotion.model.arguments.claims import CLOSE, DETERMINERS, OPEN, Claim, Reading, Rival, Term
from eulermotion.model.expressions import EVERYTHING, Expression, complement, parts
from eulermotion.support import limits
from eulermotion.support.names import quoted
from eulermotion.support.words import opening

_MAY_BE_ONE = ("one", "either", "exists")
_POINTERS = (*DETERMINERS, "this", "that", "you")
_MOST_RIVALS = 24  # of each kind
_MOST_COMPARED = 200  # sentences; comparing each with all others takes the square of their number
_FEW_SETS = 4  # among so few, the noun that every sentence is about keeps its contour
# Nouns that say next to nothing, as in "some playful creatures".
_GENERAL = {"people", "creatures", "beings", "individuals", "animals", "men", "items", "articles"}
_GENERAL |= {"entities", "substances", "events", "acts", "actions", "places"}


@dataclass
class _Outcome:
    """Of reading all the sentences in one way."""

    claims: list[Claim]
    vocabulary: Vocabulary
    faults: dict[str, str]


class SentenceReader:
    """`texts` are the sentences that will be asked for. `free` is as for a Vocabulary.

    In an argument of sentences, `conclusion` is one of them, or "" if it is to be found.
    """

    def __init__(
        self, texts: Sequence[str], free: bool, glossary: Glossary, conclusion: str | None = None
    ) -> None:
        self._free, self._texts = free, dict.fromkeys(texts)
        self._glossary, self._conclusion = glossary, conclusion
        self._read_all()

    def _read_all(self) -> None:
        compared = [*self._texts][:_MOST_COMPARED]
        self._plain = {text: plainly(text, compared) for text in self._texts}
        self._concluded = self._plain[self._conclusion][1] if self._conclusion else []
        given = [own for _, found in self._plain.values() for own in found]
        self._faults: dict[str, str] = {}
        ways: dict[str, list[Parse]] = {}
        for text in dict.fromkeys(given):
            try:
                ways[text] = parses(text)
            except Unreadable as fault:
                self._faults[text] = str(fault)
        if self._faults and self._free and (whole := with_quoted_terms(given[:_MOST_COMPARED])):
            with suppress(Unreadable, ValueError):
                ways, self._faults = dict(zip(given, map(parses, whole), strict=True)), {}
        self._parses = {text: _likeliest(text, ways) for text in ways}
        universe, rivals = self._universe()
        read = self._read(universe)
        claims, spellings = read.claims, read.vocabulary.spellings
        self._faults |= read.faults
        terms, muddle = {name: term_of(known) for name, known in spellings.items()}, None
        if len(claims) <= _MOST_COMPARED:
            for guess, remedy in islice(read.vocabulary.guesses.items(), _MOST_RIVALS):
                rivals.append(Rival(guess, (*self._read(universe, [guess]).claims,), (), remedy))
            if self._conclusion is not None:
                # The conclusion may repeat a premise, and its terms then occur twice.
                said = [claims[[*ways].index(t)] for t in self._concluded if t in ways]
                repeated = said * any(given.count(text) > 1 for text in self._concluded)
                likenesses = Likenesses(claims + repeated, spellings, not self._conclusion)
                rivals, muddle = [*rivals, *likenesses.rivals()], likenesses.muddle()
        if self._free and not universe and (noun := _common_noun(claims, terms)):
            claims = _substituted(claims, {noun.name: EVERYTHING})
            universe = [terms[noun.name].noun.strip(OPEN + CLOSE)]
        self._claims = dict(zip(ways, claims, strict=True))
        lines = tuple(f"{left} = {right}" for left, right, _ in self._glossary.entries)
        noun_of_all = (*universe, "things")[0]
        self.reading = Reading(tuple(claims), terms, noun_of_all, tuple(rivals), lines, muddle)

    def claims(self, value: Value) -> tuple[str, list[Claim]]:
        """What a sentence says, after how the claims are joined, as `plainly` has that."""
        text = value.text()
        if text not in self._texts:  # as in a generator, which could not be looked through
            self._texts[text] = None
            self._read_all()
        op, texts = self._plain[text]
        fault = next((self._faults[own] for own in texts if own in self._faults), "")
        if op == POSSIBLE and (text != self._conclusion or value.key != "conclusion"):
            fault = "only the conclusion of an argument can say that something is possible"
        if fault:
            raise value.error(f"the sentence {quoted(text)} cannot be read: {fault}")
        for own in texts:
            value.within(limits.ZONES, 2 ** len(self._claims[own].sets) - 1)
        return op, [self._claims[own] for own in texts]

    def _universe(self) -> tuple[list[str], list[Rival]]:
        """What everything is. A noun that is never a term by itself may be that, too."""
        stated = [*filter(None, [self._glossary.universe])]
        if stated == ["things"] or len(self._parses) > _MOST_COMPARED:
            return stated, []
        without = self._without(stated)
        given = [own for p in self._parses.values() for own in _phrases(_narrowed(p, without))]
        alone = [key(own) for own in given if not own.implied]
        nouns = [*dict.fromkeys(_nouns(given, self._free))][:_MOST_RIVALS]
        unnamed = [n for n in nouns if not any(alike(key_of([Word(n)]), k) for k in alone)]
        tried = [noun for noun in nouns if noun in unnamed or noun == "people"]
        if not tried:
            return stated, []
        plainest, taken, rivals = self._read(stated), stated, []
        for noun in (noun for noun in unnamed if noun in _GENERAL):
            sets = self._read([*stated, noun]).vocabulary.spellings
            if noun == "people" or len(sets) < len(plainest.vocabulary.spellings):
                taken = [*stated, noun]
                rivals = [Rival(f"the universe is taken to be {noun}", tuple(plainest.claims))]
                break
        more = (Claim("all"),)  # a narrower universe is one more premise, so it spoils no proof
        for noun in (noun for noun in tried if noun not in taken):
            remedy = f'add the line "Universe: {noun}", or else "Universe: things"'
            if stated:
                remedy = f'if they are, add the line "{noun} = things", {APART.format("the term")}'
            claims = tuple(self._read([*taken, noun]).claims)
            rivals.append(Rival(f"not all things are taken to be {noun}", claims, more, remedy))
        return taken, rivals

    def _without(self, universe: Sequence[str]) -> Callable[[Expression], Expression]:
        found = [Universe(own, self._free or bool(self._glossary.universe)) for own in universe]
        return lambda region: reduce(lambda rest, own: own.without(rest), found, region)

    def _read(self, universe: Sequence[str], barred: Collection[str] = ()) -> _Outcome:
        without = self._without(universe)
        narrowed = {text: _narrowed(parse, without) for text, parse in self._parses.items()}
        # A subject that may be an individual is no evidence that there is such a set.
        sure = [
            own
            for parse in narrowed.values()
            for own in _phrases(parse, subject=parse.doubt not in _MAY_BE_ONE)
        ]
        known = [own for parse in self._parses.values() for own in _phrases(parse, deep=True)]
        entries = [
            (without(side_of(left, known, place)), without(side_of(right, known, place)), place)
            for left, right, place in self._glossary.entries
        ]
        sure += [own for *sides, _ in entries for side in sides for own in phrases_in(side, False)]
        defined = [own for left, *_ in entries for own in phrases_in(left, False)]
        vocabulary, claims, faults = Vocabulary(sure, self._free, barred, defined), [], {}
        individuals: dict[str, str] = {}
        for text, parse in narrowed.items():
            try:
                self._refuse_vagueness(text)
                claim = self._settled(text, parse, vocabulary)
            except Unreadable as fault:
                claim, faults[text] = parse.claim, str(fault)
            name = claim.individual
            claim = replace(
                _changed(claim, vocabulary.meaning),
                individual=individuals.setdefault(name.casefold() if name[1:] else name, name),
                words=bare(text) if claim.in_signs else opening(bare(text)),
            )
            claims.append(denial(claim) if parse.denied else claim)
        meanings = definitions(
            (vocabulary.meaning(a), vocabulary.meaning(b), at) for a, b, at in entries
        )
        return _Outcome([*map(_obverted, _substituted(claims, meanings))], vocabulary, faults)

    def _refuse_vagueness(self, text: str) -> None:
        """ "Some" is all that "many" gives to a conclusion, but it is less than "many" asks."""
        parse = self._parses[text]
        shares = sum(other.vague in MOST for other in self._parses.values())
        if parse.vague and (
            self._conclusion is None
            or text in self._concluded
            or parse.denied
            or (parse.vague in MOST and shares > 1)
        ):
            cause = f'"{parse.vague}" says more than "at least one", and that may matter here'
            raise Unreadable(f"{cause}; say all, some or none")
        subject = parse.claim.subject
        if parse.doubt not in ("many", "either") or not isinstance(subject, Phrase):
            return
        if unsure := may_be_quantity(subject.words):
            plainer = (
                key(own)
                for other in self._parses.values()
                for own in _phrases(other, subject=not other.doubt)
            )
            wanted = [key(subject), key_of(unsure)]
            counted = parse.doubt == "many" or dictionary.is_plural(subject.words[-1])
            if counted and not any(alike(one, other) for other in plainer for one in wanted):
                raise Unreadable(
                    f'{quoted(subject.name)} may not mean all; open with "All" or "Some"'
                )

    def _settled(self, text: str, parse: Parse, vocabulary: Vocabulary) -> Claim:
        claim, doubt, said = parse.claim, parse.doubt, f'"{bare(text)}" is taken to'
        if doubt == "not" and self._conclusion is None:
            raise Unreadable(AMBIGUOUS)
        if parse.other:
            unclear = 'write "No" or "Some"' if doubt == "not" else 'use "that are not"'
            guess = {
                "⊂": '"⊂" is taken to allow equal sets',
                "a": f"{said} be about all",
                "not": f'{said} mean "No …", and not "Some … not"',
                "except": f"{said} deny it of the exceptions",
            }[doubt]
            tossed = doubt == "not" or (doubt == "except" and text in self._concluded)
            return claim if vocabulary.guess(guess, unclear * tossed) else parse.other
        subject = self._parses[text].claim.subject
        if doubt not in _MAY_BE_ONE or not isinstance(subject, Phrase):
            return claim
        last = subject.words[head_of(subject.words)]
        plural = dictionary.is_known(last) and dictionary.is_plural(last)
        if doubt == "either" and (plural or subject.parts):
            return claim
        self._refuse_identity(parse)
        guess = f'"{subject.name}" is taken to be a set, and no individual'
        named = isinstance(claim.subject, Phrase) and vocabulary.occurs(key(claim.subject))
        # "Loud music" is a kind of music, but "this music" and "Mrs. King" are individuals.
        first, noun = subject.words[0], subject.words[-1:]
        common = noun[0].text.islower() and "'" not in first and head_of(subject.words) > 0
        if common and first not in _POINTERS:
            named = named or claim.subject != subject or vocabulary.occurs(key_of(noun))
        if named and (doubt != "one" or vocabulary.guess(guess)):
            return claim
        if doubt == "exists":
            raise Unreadable("an individual that is named is taken to exist; leave it out")
        if subject.parts:
            raise Unreadable(ONE_BY_ONE)
        name = subject.name[0].lower() + subject.name[1:] if first in _POINTERS else subject.name
        return Claim("is", predicate=claim.predicate, individual=name)

    def _refuse_identity(self, parse: Parse) -> None:
        subjects = (other.claim.subject for other in self._parses.values() if other.doubt == "one")
        names = {subject.name for subject in subjects if len(subject.name) > 1}
        for own in phrases_in(parse.claim.predicate):
            if own.name in names and own.name.istitle() and not own.number:
                raise Unreadable("two names cannot be made one individual; use one name")


def _changed(claim: Claim, change: Callable[[Expression], Expression]) -> Claim:
    return replace(claim, subject=change(claim.subject), predicate=change(claim.predicate))


def _narrowed(parse: Parse, without: Callable[[Expression], Expression]) -> Parse:
    other = parse.other and _changed(parse.other, without)
    return replace(parse, claim=_changed(parse.claim, without), other=other)


def _obverted(claim: Claim) -> Claim:
    if claim.form == "all" and claim.predicate.op == "not" and not claim.in_signs:
        return replace(claim, form="no", predicate=complement(claim.predicate))
    return claim


def _nouns(given: Sequence[Phrase], within: bool) -> Iterator[str]:
    """The "people" of "everyone", and the nouns `within` longer terms, in the plural."""
    for own in given:
        inner = next(phrases_in(own.parts)) if own.parts else own
        noun = inner.words[head_of(inner.words)]
        longer = within and len(own.words) > 1 and not inner.verb and noun not in THINGS
        if own.implied or (longer and noun in ("person", "persons")):
            yield "people"
        elif longer and (dictionary.is_plural(noun) or (own.number and dictionary.is_noun(noun))):
            yield noun if dictionary.is_plural(noun) else dictionary.inflected(noun, "NNS")


def _phrases(parse: Parse, subject: bool = True, deep: bool = False) -> list[Phrase]:
    sides = ([parse.claim.subject] if subject else []) + [parse.claim.predicate]
    return [own for side in sides for own in phrases_in(side, deep)]


def _likeliest(text: str, ways: Mapping[str, Sequence[Parse]]) -> Parse:
    """The one with most terms that other sentences have too."""
    if len(ways[text]) == 1:
        return ways[text][0]
    others = [
        (key(own), 1 / (rank + 1))
        for other, found in islice(ways.items(), _MOST_COMPARED)
        for rank, parse in enumerate(found if other != text else ())
        for own in _phrases(parse, deep=True)
    ]

    def support(parse: Parse) -> float:
        keys = map(key, _phrases(parse, deep=True))
        return sum(max((w for k, w in others if alike(k, own)), default=0) for own in keys)

    return max(ways[text], key=support)


def _common_noun(claims: Sequence[Claim], terms: Mapping[str, Term]) -> Expression | None:
    """If every sentence is about kittens, the rectangle can stand for them."""
    if len(terms) <= _FEW_SETS or {c.form for c in claims} - {"all", "not all", "no", "some"}:
        return None
    nouns = (p for p in parts(claims[0].subject, "and") if p.op == "set" and terms[p.name].noun)
    return next((n for n in nouns if all(n in parts(c.subject, "and") for c in claims)), None)


def _substituted(claims: Sequence[Claim], meanings: Mapping[str, Expression]) -> list[Claim]:
    return [_changed(claim, lambda side: substituted(side, meanings)) for claim in claims]
