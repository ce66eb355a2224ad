"""The sentences of one file, read together, with the other ways in which they could be."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from eulermotion.io.read.names import quoted
from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.grammar import ONE_BY_ONE, Parse, denial, parses
from eulermotion.io.read.sentences.phrases import Phrase
from eulermotion.io.read.sentences.speaking import term_of
from eulermotion.io.read.sentences.terms import Key, Vocabulary, alike, key, key_of, phrases_in
from eulermotion.io.read.sentences.words import Unreadable, bare
from eulermotion.io.read.values import Value
from eulermotion.model.arguments.claims import CLOSE, DETERMINERS, OPEN, Claim, Reading, Rival, Term
from eulermotion.model.expressions import EVERYTHING, Expression, both, complement, literal, parts
from eulermotion.support import limits
from eulermotion.support.words import listed, opening

_MAY_BE_ONE = ("one", "either", "exists")
_MOST_RIVALS = 24  # of each kind
_MOST_COMPARED = 200  # sentences; comparing each with all others takes the square of their number
_FEW_SETS = 4  # among so few, the noun that every sentence is about keeps its contour
_SHORTEST_PART = 4  # letters of a word that is found within a longer one


class SentenceReader:
    """`texts` are the sentences that will be asked for. `free` is as for a Vocabulary."""

    def __init__(self, texts: Sequence[str], free: bool) -> None:
        self._free, self._texts = free, dict.fromkeys(texts)
        self._read_all()

    def _read_all(self) -> None:
        self._faults: dict[str, str] = {}
        ways: dict[str, list[Parse]] = {}
        for text in self._texts:
            try:
                ways[text] = parses(text)
            except Unreadable as fault:
                self._faults[text] = str(fault)
        self._parses = {text: _likeliest(text, ways) for text in ways}
        claims, vocabulary = self._read((), self._faults)
        terms = {name: term_of(known) for name, known in vocabulary.spellings.items()}
        universe = "people" if vocabulary.only_people else "things"
        if self._free and (noun := _universe(claims, terms)):
            claims = [_within(claim, noun) for claim in claims]
            universe = terms[noun.name].noun.strip(OPEN + CLOSE)
        self._claims, rivals = dict(zip(ways, claims, strict=True)), []
        if len(claims) <= _MOST_COMPARED:
            guesses = [*vocabulary.guesses][:_MOST_RIVALS]
            rivals += [Rival(guess, tuple(self._read([guess], {})[0])) for guess in guesses]
            rivals += islice(_containments(claims, vocabulary), _MOST_RIVALS)
        self.reading = Reading(tuple(claims), terms, universe, tuple(rivals))

    def claim(self, value: Value) -> Claim:
        text = value.text()
        if text not in self._texts:  # as in a generator, which could not be looked through
            self._texts[text] = None
            self._read_all()
        if text in self._faults:
            raise value.error(f"the sentence {quoted(text)} cannot be read: {self._faults[text]}")
        value.within(limits.ZONES, 2 ** len(self._claims[text].sets) - 1)
        return self._claims[text]

    def _read(
        self, barred: Collection[str], faults: dict[str, str]
    ) -> tuple[list[Claim], Vocabulary]:
        # A subject that may be an individual is no evidence that there is such a set.
        sure = [
            own
            for parse in self._parses.values()
            for own in _phrases(parse, subject=parse.doubt not in _MAY_BE_ONE)
        ]
        vocabulary, claims = Vocabulary(sure, self._free, barred), []
        individuals: dict[str, str] = {}
        for text, parse in self._parses.items():
            try:
                claim = self._settled(text, parse, vocabulary)
            except Unreadable as fault:
                claim, faults[text] = parse.claim, str(fault)
            name = claim.individual
            claim = replace(
                claim,
                subject=vocabulary.meaning(claim.subject),
                predicate=vocabulary.meaning(claim.predicate),
                individual=individuals.setdefault(name.casefold() if name[1:] else name, name),
                words=bare(text) if claim.in_signs else opening(bare(text)),
            )
            if claim.form == "all" and claim.predicate.op == "not" and not claim.in_signs:
                claim = replace(claim, form="no", predicate=complement(claim.predicate))
            claims.append(denial(claim) if parse.denied else claim)
        return claims, vocabulary

    def _settled(self, text: str, parse: Parse, vocabulary: Vocabulary) -> Claim:
        claim, subject, doubt = parse.claim, parse.claim.subject, parse.doubt
        if doubt == "⊂" and not vocabulary.guess('"⊂" is taken to allow equal sets'):
            return replace(claim, form="proper")
        if doubt == "a" and not vocabulary.guess(f'"{bare(text)}" is taken to be about all'):
            return replace(claim, form="some")
        if doubt not in _MAY_BE_ONE or not isinstance(subject, Phrase):
            return claim
        last = subject.words[-1].low
        plural = dictionary.is_known(last) and dictionary.is_plural(last)
        if doubt == "either" and (plural or subject.parts):
            return claim
        self._refuse_identity(parse)
        guess = f'"{subject.name}" is taken to be a set, and no individual'
        if vocabulary.occurs(key(subject)) and (doubt != "one" or vocabulary.guess(guess)):
            return claim
        if doubt == "exists":
            raise Unreadable("an individual that is named is taken to exist; leave it out")
        if subject.parts:
            raise Unreadable(ONE_BY_ONE)
        common = subject.words[0].low in (*DETERMINERS, "this", "that", "you")
        name = subject.name[0].lower() + subject.name[1:] if common else subject.name
        return Claim("is", predicate=claim.predicate, individual=name)

    def _refuse_identity(self, parse: Parse) -> None:
        subjects = (other.claim.subject for other in self._parses.values() if other.doubt == "one")
        names = {subject.name for subject in subjects if len(subject.name) > 1}
        for own in phrases_in(parse.claim.predicate):
            if own.name in names and own.name.istitle() and not own.number:
                raise Unreadable("two names cannot be made one individual; use one name")


def _phrases(parse: Parse, subject: bool = True) -> list[Phrase]:
    sides = ([parse.claim.subject] if subject else []) + [parse.claim.predicate]
    return [own for side in sides for own in phrases_in(side, deep=False)]


def _likeliest(text: str, ways: Mapping[str, Sequence[Parse]]) -> Parse:
    """The one with most terms that other sentences have too."""
    if len(ways[text]) == 1:
        return ways[text][0]
    others = [
        (key(inner), 1 / (rank + 1))
        for other, found in islice(ways.items(), _MOST_COMPARED)
        for rank, parse in enumerate(found if other != text else ())
        for own in _phrases(parse)
        for inner in phrases_in(own)
    ]

    def support(parse: Parse) -> float:
        keys = [key(inner) for own in _phrases(parse) for inner in phrases_in(own)]
        return sum(max((w for k, w in others if alike(k, own)), default=0) for own in keys)

    return max(ways[text], key=support)


def _universe(claims: Sequence[Claim], terms: Mapping[str, Term]) -> Expression | None:
    """If every sentence is about kittens, the rectangle can stand for them."""
    if len(terms) <= _FEW_SETS or any(
        c.form not in ("all", "not all", "no", "some") for c in claims
    ):
        return None
    nouns = (p for p in parts(claims[0].subject, "and") if p.op == "set" and terms[p.name].noun)
    return next((n for n in nouns if all(n in parts(c.subject, "and") for c in claims)), None)


def _within(claim: Claim, universe: Expression) -> Claim:
    subject, predicate = (
        both(side.renamed(lambda own: EVERYTHING if own == universe else own))
        for side in (claim.subject, claim.predicate)
    )
    return replace(claim, subject=subject, predicate=predicate)


def _containments(claims: Sequence[Claim], vocabulary: Vocabulary) -> Iterator[Rival]:
    """A term that has others in it may be a part of them, their overlap, or its opposite."""
    used = dict.fromkeys(name for claim in claims for name in claim.sets)
    keys = {name: key_of(vocabulary.spellings[name][0].words) for name in used}
    for name in used:
        if others := [o for o in used if o != name and _contains(keys[name], keys[o])]:
            own, common = literal(name), both(*map(literal, others))
            guess = (
                f'"{name}" contains {listed([*map(quoted, others)])}, but is taken as a set apart'
            )
            for form, region in (("all", common), ("equal", common), ("equal", complement(common))):
                yield Rival(guess, (), (Claim(form, own, region),))


def _contains(outer: Key, inner: Key) -> bool:
    if any(alike(outer[k : k + len(inner)], inner) for k in range(len(outer))):
        return True
    return len(outer) == len(inner) == 1 and any(
        len(part) >= _SHORTEST_PART and whole.endswith(part)
        for whole in outer[0]
        for part in inner[0]
    )
