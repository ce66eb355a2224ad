"""Which phrases of a file name one set."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import Phrase, is_people
from eulermotion.io.read.sentences.words import (
    ARTICLES,
    OF_PLACE,
    POSSESSIVES,
    PREPOSITIONS,
    RELATIVES,
    THINGS,
    Word,
    Words,
    text_of,
    word,
)
from eulermotion.model.arguments.claims import DETERMINERS
from eulermotion.model.expressions import EVERYTHING, Expression, both, complement, literal

Key = tuple[frozenset[str], ...]  # for each word, what it may be a form of

_OPPOSITE = ("un", "in", "im", "il", "ir", "dis")
_NO_OPPOSITES = {"nonsense", "nonchalant", "nonentity", "nondescript", "nonce", "nonagon"}
_NO_OPPOSITES |= {"inflammable", "invaluable", "infamous", "indifferent", "impassive"}
_NO_OPPOSITES |= {"inhabitable", "disinterested"}
# A small elephant is not small, and a fake diamond is no diamond.
_OF_SIZE = {"small", "little", "large", "big", "tall", "short", "long"}
_UNREAL = {"fake", "false", "former", "alleged", "artificial", "counterfeit", "imaginary", "future"}
_NOT_SEPARABLE = _OF_SIZE | _UNREAL | {"good", "bad", "great", "fast", "slow"}

_PEOPLE = "everything that is spoken of is taken to be a person"
_TENSE = '"was" and "were" are taken to mean "is" and "are"'


@lru_cache(maxsize=4096)
def key_of(words: tuple[Word, ...], verb: bool = False) -> Key:
    """Capitals, articles, plurals and "things" make no difference. Letters keep their case."""
    own = _owner_first(words)
    if len(own) > 1:
        own = [w for w in own if not (w.low in ARTICLES and w.text != "A")] or own
    if len(own) > 1 and not verb:
        own = [w for w in own if w.low not in THINGS] or own
    texts = [part for each in own for part in re.split(r"\s+|(?<=\w\w)-(?=\w)", each.text)]
    forms = [_forms(text) for text in texts]
    return (frozenset(["verb " + texts[0].lower()]), *forms[1:]) if verb else tuple(forms)


def _forms(text: str) -> frozenset[str]:
    if len(text.removesuffix("s")) == 1 and (len(text) == 1 or text[0].isupper()):
        return frozenset([text[0]])
    low = text.casefold().replace("’", "'")
    return frozenset([low, *dictionary.singulars(low)])


def key(own: Phrase) -> Key:
    return key_of(own.words, own.verb)


def alike(one: Key, other: Key) -> bool:
    return len(one) == len(other) and all(map(frozenset.intersection, one, other))


def phrases_in(region: Expression, deep: bool = True) -> Iterator[Phrase]:
    """If `deep`, with the parts of each."""
    if isinstance(region, Phrase):
        yield region
        if region.parts and deep:
            yield from phrases_in(region.parts)
    for arg in region.args:
        yield from phrases_in(arg, deep)


def _plain(words: Words, number: str = "") -> Phrase:
    return Phrase("set", name=text_of(words), words=tuple(words), number=number)


def _owner_first(words: Words) -> list[Word]:
    """Hats of mine are my hats."""
    if len(words) > 2 and words[-2].low == "of" and words[-1].low in POSSESSIVES:
        return [word(POSSESSIVES[words[-1].low]), *words[:-2]]
    return [*words]


class Vocabulary:
    """Gives phrases their sets, and notes each guess that it makes.

    Only if it is `free` may a phrase come apart, since other diagrams or rules could name its set.
    The guesses that are `barred` are not made.
    """

    def __init__(self, phrases: Iterable[Phrase], free: bool, barred: Collection[str] = ()) -> None:
        self._given = [*dict.fromkeys(phrases)]
        self._free, self._barred = free, barred
        self._every = [own for given in self._given for own in phrases_in(given)]
        self.guesses: dict[str, None] = {}
        self.spellings: dict[str, list[Phrase]] = {}  # of each set
        self.only_people = False

    def guess(self, what: str) -> bool:
        """Whether it may be made."""
        self.guesses[what] = None
        return what not in self._barred

    def occurs(self, wanted: Key, apart_from: Phrase | None = None) -> bool:
        others = (g for g in self._given if not (apart_from and alike(key(g), key(apart_from))))
        return any(alike(wanted, key(own)) for given in others for own in phrases_in(given))

    def meaning(self, region: Expression) -> Expression:
        if isinstance(region, Phrase):
            return self._of_phrase(region)
        args = [self.meaning(arg) for arg in region.args]
        if region.op in ("and", "not"):
            return both(*args) if region.op == "and" else complement(args[0])
        return Expression(region.op, tuple(args))

    def _of_phrase(self, own: Phrase) -> Expression:
        if own.denied:
            return self._of_denied(replace(own, denied=False))
        if is_people(own) and not self._people_are_a_set() and self.guess(_PEOPLE):
            self.only_people = True
            return EVERYTHING
        if own.parts:
            inner = [*phrases_in(own.parts)]
            apart = any(is_people(part) or self._is_known(part, own) for part in inner)
            return self.meaning(own.parts) if apart and self._free else self._set(own)
        if not own.verb and all(each.low for each in own.words):
            found = self._opposite(own) or (self._apart(own) if self._free else None)
            if found:
                return found
        return self._set(own)

    def _people_are_a_set(self) -> bool:
        return any(is_people(own) and not own.implied for own in self._given)

    def _of_denied(self, own: Phrase) -> Expression:
        """Non-black cats are cats, but non-guinea pigs need not be pigs."""
        first, rest = _plain(own.words[:1]), _plain(own.words[1:], own.number)
        guess = f'in "non-{own.name}", only "{first.name}" is taken to be denied'
        if self._free and dictionary.is_adjective(own.words[0].low) and self.guess(guess):
            return both(self._of_phrase(rest), complement(self._of_phrase(first)))
        return complement(self._of_phrase(own))

    def _opposite(self, own: Phrase) -> Expression | None:
        """Of a term that the file has too, as "nonvoters" and "unkind" are."""
        first, rest = own.words[0], own.words[1:]
        if first.low in _NO_OPPOSITES or (rest and rest[0].low not in THINGS | PREPOSITIONS):
            return None
        for prefix in filter(first.low.startswith, ("non", *_OPPOSITE)):
            base = word(first.text[len(prefix) :].lstrip("-") or first.text)
            stem = replace(own, name=text_of([base, *rest]), words=(base, *rest))
            if base == first or not self._is_known(stem):
                continue
            guess = f'"{first.low}" is taken to mean "not {base.low}"'
            if prefix == "non" or (
                self._free and dictionary.is_adjective(base.low) and self.guess(guess)
            ):
                return complement(self._of_phrase(stem))
        return None

    def _is_known(self, wanted: Phrase, apart_from: Phrase | None = None) -> bool:
        """Whether it is a term, or a part of one that may come apart."""
        nouns = (own for own in self._every if self._free and not own.verb)
        halves = (half for own in nouns for cut in self._cuts(own) for half in cut)
        found = any(alike(key(wanted), key(half)) for half in halves)
        return found or self.occurs(key(wanted), apart_from)

    def _cuts(self, own: Phrase) -> Iterator[tuple[Phrase, Phrase]]:
        """Each way to read it as something said of a noun that is a term elsewhere."""
        words = _owner_first(own.words)
        owner = words[:1] if words[0].low in DETERMINERS else []
        words = words[len(owner) :]
        cuts = range(1, len(words))
        ways = [(words[k:], words[:k]) for k in cuts if words[k].low in OF_PLACE]
        if not {each.low for each in words} & (PREPOSITIONS | RELATIVES):
            ways += [(words[:k], words[k:]) for k in cuts if words[-1].low not in THINGS]
        for said, noun in ways:
            modifier, head = _plain(said), _plain(owner + noun, own.number)
            adjectives = all(dictionary.is_adjective(each.low) for each in said)
            if not (adjectives or said[0].low in OF_PLACE or self.occurs(key(modifier))):
                continue
            separable = said[0].low not in _NOT_SEPARABLE and dictionary.is_noun(noun[-1].low)
            if is_people(head) or (separable and self.occurs(key(head), own)):
                yield modifier, head

    def _apart(self, own: Phrase) -> Expression | None:
        text = own.name.replace("′", "'")
        if re.fullmatch("([a-z]'?){2,3}", text) and not dictionary.is_known(text):  # Carroll's xy'
            letters = [(_plain([word(x[0])]), x[1:]) for x in re.findall("[a-z]'?", text)]
            if any(prime or self.occurs(key(letter)) for letter, prime in letters):
                return both(*(literal(self._set(x).name, not prime) for x, prime in letters))
        for modifier, head in self._cuts(own):
            guess = f'"{own.name}" is taken to mean both "{modifier.name}" and "{head.name}"'
            if is_people(head) or self.guess(guess):
                return both(self._of_phrase(head), self._of_phrase(modifier))
        return None

    def _set(self, own: Phrase) -> Expression:
        for name, known in self.spellings.items():
            same = any(alike(key(own), key(other)) for other in known)
            if same and (own.past == known[0].past or self.guess(_TENSE)):
                known.append(own)
                return literal(name)
        name = own.name
        while name in self.spellings:  # as for the insects and the verb in "flies fly"
            name = f"{'that' if own.verb else 'were' if own.past else 'are'} {name}"
        self.spellings[name] = [own]
        return Expression("set", name=name)
