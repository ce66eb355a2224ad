"""Which phrases of a file name one set."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, Generic, TypeVar

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import Phrase
from eulermotion.io.read.sentences.words import (
    AFTER_NOUN,
    ARTICLES,
    AUXILIARIES,
    OF_PLACE,
    POSSESSIVES,
    PREPOSITIONS,
    THINGS,
    Word,
    Words,
    after,
    text_of,
)
from eulermotion.model.arguments.claims import DETERMINERS
from eulermotion.model.expressions import Expression, both, complement, literal

Key = tuple[frozenset[str], ...]  # for each word, what it may be a form of
_Filed = TypeVar("_Filed")

_OPPOSITE = ("un", "in", "im", "il", "ir", "dis")
_NO_OPPOSITES = {"nonsense", "nonchalant", "nonentity", "nondescript", "nonce", "nonagon"}
_NO_OPPOSITES |= {"inflammable", "invaluable", "infamous", "indifferent", "impassive"}
_NO_OPPOSITES |= {"inhabitable", "disinterested"}
# A small elephant is not small, and a fake diamond is no diamond.
_OF_SIZE = {"small", "little", "large", "big", "tall", "short", "long"}
_RELATIVE = _OF_SIZE | {"good", "bad", "great", "fast", "slow"}
UNREAL = {"fake", "false", "former", "alleged", "artificial", "counterfeit", "imaginary", "future"}
UNREAL |= {"toy", "model", "mock", "imitation", "pretend", "fictional", "forged", "supposed", "ex"}
_MATERIALS = {"wooden", "plastic", "stuffed", "stone", "paper", "rubber", "chocolate", "glass"}
_SMALL = ARTICLES | AUXILIARIES | AFTER_NOUN | THINGS | {*DETERMINERS, "be", "very"}
_BREAK = re.compile(r"\s+|(?<=\w\w)-(?=\w)")  # within quotes, or in a compound

_TENSE = '"was" and "were" are taken to mean "is" and "are"'


def key_of(words: Words, verb: bool = False) -> Key:
    """Capitals, articles, plurals and "things" make no difference. Letters keep their case."""
    own = owner_last(owner_first(words))
    if len(own) > 1:
        own = [w for w in own if not (w in ARTICLES and w.text != "A")] or own
    if len(own) > 1 and not verb:
        own = [w for w in own if w not in THINGS | {"really"}] or own
    texts = [part for each in own for part in _BREAK.split(each.text.rstrip(","))]
    forms = [_forms(text) for text in texts]
    return (frozenset(["verb " + texts[0].lower()]), *forms[1:]) if verb else tuple(forms)


def _forms(text: str) -> frozenset[str]:
    if len(text.removesuffix("s")) == 1 and (len(text) == 1 or text[0].isupper()):
        return frozenset([text[0]])
    low = text.casefold().replace("’", "'")
    return frozenset(
        re.sub(r"(?<=\w{3})our", "or", own) for own in (low, *dictionary.singulars(low))
    )


@lru_cache(maxsize=4096)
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


def plain(words: Words, number: str = "") -> Phrase:
    return Phrase("set", name=text_of(words), words=tuple(words), number=number)


def owner_first(words: Words) -> list[Word]:
    """Hats of mine are my hats."""
    for k in range(1, len(words) - 1):
        owner = POSSESSIVES.get(words[k + 1])
        if words[k] == "of" and owner and (owner != "his" or k + 2 == len(words)):
            return [Word(owner), *words[:k], *words[k + 2 :]]
    return [*words]


def owner_last(words: Words) -> list[Word]:
    """Ada's cousins are cousins of Ada, and so are cousins of Ada's."""
    for k, each in enumerate(words):
        if re.fullmatch(r"\w\w+('s|(?<=s)')", each) and words[1:]:
            owner = Word(re.sub("['’]s?$", "", each.text))
            start = max((j + 1 for j in range(k) if words[j] in PREPOSITIONS), default=0)
            if k + 1 == len(words):
                return [*words[:k], owner]
            return [*words[:start], *words[k + 1 :], Word("of"), *words[start:k], owner]
    return [*words]


def stems(words: Words) -> frozenset[str]:
    """Of the words that carry its meaning."""
    lows = (low for each in words for low in re.split(r"[-\s]|'s?$", each.text.lower()))
    return frozenset(dictionary.lemma(low) for low in lows if low and low not in _SMALL)


def _deed(own: Phrase) -> Key | None:
    """The same for "swim", "have swum", "swimming" and "swimmers"."""
    done = own.verb and after(own.words, "have")
    words = done if done and dictionary.tense(done[0]) == "past" else own.words
    first = words[0]
    if own.verb or first.endswith("ing") or (len(words) == 1 and re.search("ers?$", first)):
        verb = dictionary.verb_of(first) if first not in AUXILIARIES - {"have"} else ""
        return key_of((Word(verb), *words[1:]), True) if verb else None
    return None


class _Index(Generic[_Filed]):
    """Whatever was filed under keys, found by any key that is alike."""

    def __init__(self, pairs: Iterable[tuple[Key, _Filed]] = ()) -> None:
        self._by_first_word: dict[str, list[tuple[Key, _Filed]]] = {}
        for pair in pairs:
            self.add(*pair)

    def add(self, own: Key, filed: _Filed) -> None:
        for form in own[0]:
            self._by_first_word.setdefault(form, []).append((own, filed))

    def under(self, wanted: Key) -> set[_Filed]:
        near = (pair for form in wanted[0] for pair in self._by_first_word.get(form, ()))
        return {filed for own, filed in near if alike(own, wanted)}


class Vocabulary:
    """Gives phrases their sets, and notes each guess that it makes.

    Only if it is `free` may a phrase come apart, since other diagrams or rules could name its set.
    The guesses that are `barred` are not made. Phrases that are `defined` stay whole.
    """

    def __init__(
        self,
        phrases: Iterable[Phrase],
        free: bool,
        barred: Collection[str] = (),
        defined: Iterable[Phrase] = (),
    ) -> None:
        given = [*dict.fromkeys(phrases)]
        self._free, self._barred, self._defined = free, barred, [*map(key, defined)]
        self._every = [own for whole in given for own in phrases_in(whole)]
        self._terms = _Index((key(own), whole) for whole in given for own in phrases_in(whole))
        self._denied = _Index((key(stem), own) for own in self._every for stem in _denied_by(own))
        self.guesses: dict[str, str] = {}  # with the remedy, if it is no better than a coin's toss
        self.spellings: dict[str, list[Phrase]] = {}  # of each set
        self._spelt, self._deeds = _Index[str](), _Index[str]()  # the names of those sets

    def guess(self, what: str, remedy: str = "") -> bool:
        """Whether it may be made."""
        self.guesses[what] = remedy
        return what not in self._barred

    def occurs(self, wanted: Key, apart_from: Phrase | None = None) -> bool:
        found = self._terms.under(wanted)
        return any(not (apart_from and alike(key(own), key(apart_from))) for own in found)

    def meaning(self, region: Expression) -> Expression:
        return mapped(region, self._of_phrase)

    def _of_phrase(self, own: Phrase) -> Expression:
        if own.denied:
            return self._of_denied(replace(own, denied=False))
        if self._is_defined(own):
            return self._set(own)
        if own.parts:
            apart = any(self._is_known(part, own) for part in phrases_in(own.parts))
            return self.meaning(own.parts) if apart and self._free else self._set(own)
        if not own.verb and all(own.words):
            found = self._opposite(own) or (self._apart(own) if self._free else None)
            if found:
                return found
        return self._set(own)

    def _is_defined(self, own: Phrase) -> bool:
        return any(alike(key(own), other) for other in self._defined)

    def _of_denied(self, own: Phrase) -> Expression:
        """Non-black cats are cats, but non-guinea pigs need not be pigs."""
        first, rest = plain(own.words[:1]), plain(own.words[1:], own.number)
        guess = f'in "non-{own.name}", only "{first.name}" is taken to be denied'
        separable = self._free and rest.words and dictionary.is_adjective(own.words[0])
        if separable and self.guess(guess):
            return both(self._of_phrase(rest), complement(self._of_phrase(first)))
        return complement(self._of_phrase(own))

    def _opposite(self, own: Phrase) -> Expression | None:
        """Of a term that the file has too, as "nonvoters" and "unkind" are."""
        for stem in filter(self._is_known, _denied_by(own)):
            first, base = own.words[0], stem.words[0]
            guess = f'"{first}" is taken to mean "not {base}"'
            if first.startswith("non") or (self._free and self.guess(guess)):
                return complement(self._of_phrase(stem))
        return None

    def _is_known(self, wanted: Phrase, apart_from: Phrase | None = None) -> bool:
        """Whether it is a term, or a part of one that may come apart."""
        return bool(self._halves.under(key(wanted))) or self.occurs(key(wanted), apart_from)

    @cached_property
    def _halves(self) -> _Index[Phrase]:
        nouns = (own for own in self._every if self._free and not own.verb)
        return _Index((key(half), own) for own in nouns for cut in self._cuts(own) for half in cut)

    def _is_term(self, wanted: Phrase) -> bool:
        """It or its opposite."""
        either = (self.occurs(key(own)) for own in (wanted, *_denied_by(wanted)))
        return any(either) or bool(self._denied.under(key(wanted)))

    def _cuts(self, own: Phrase) -> Iterator[tuple[Phrase, Phrase]]:
        """Each way to read it as something said of a noun, if either is a term elsewhere."""
        words = owner_first(own.words)
        owner = words[:1] if words[0] in DETERMINERS else []
        words = words[len(owner) :]
        cuts = range(1, len(words))
        ways = [(words[k:], words[:k]) for k in cuts if _opens_tail(words[k])]
        if not {*words[1:]} & (AFTER_NOUN | ARTICLES | {"as"}):
            simple = cuts and words[0] not in PREPOSITIONS and words[-1] not in THINGS
            ways += [(words[:k], words[k:]) for k in cuts if simple]
        for said, noun in ways:
            modifier, head, first = plain(said), plain(owner + noun, own.number), said[0]
            if first in UNREAL or (_is_unsure(first) and not self._is_term(modifier)):
                continue
            adjectives = all(map(dictionary.is_adjective, said))
            if self._is_term(modifier):
                nouns = dictionary.is_noun(noun[-1]) and (
                    adjectives or _opens_tail(first) or "-" in first or self._is_defined(modifier)
                )
                if nouns or (dictionary.is_adjective(noun[-1]) and self._is_term(head)):
                    yield modifier, head
            elif (adjectives or first in OF_PLACE) and first not in _RELATIVE:
                known = dictionary.is_noun(noun[-1]) and self.occurs(key(head), own)
                yield from [(modifier, head)] * known

    def _apart(self, own: Phrase) -> Expression | None:
        text = own.name.replace("′", "'")
        if re.fullmatch("([a-z]'?){2,3}", text) and not dictionary.is_known(text):  # Carroll's xy'
            letters = [(plain([Word(x[0])]), x[1:]) for x in re.findall("[a-z]'?", text)]
            if any(prime or self.occurs(key(letter)) for letter, prime in letters):
                return both(*(literal(self._set(x).name, not prime) for x, prime in letters))
        for modifier, head in self._cuts(own):
            guess = f'"{own.name}" is taken to mean both "{modifier.name}" and "{head.name}"'
            line = f"{own.name} = {head.name} that are {modifier.name}"
            unsure = modifier.name in _RELATIVE and not self._is_defined(modifier)
            remedy = f'if it does, add the line "{line}", or else put it in double quotes'
            if self.guess(guess, remedy * unsure):
                return both(self._of_phrase(head), self._of_phrase(modifier))
        # Small elephants are elephants, and so are my elephants and elephants of India.
        words = owner_last(owner_first(own.words))
        kinds = [words[:k] for k in range(1, len(words)) if words[k] in PREPOSITIONS]
        if words[0] in (*_RELATIVE, *DETERMINERS, "these", "those") and words[1:]:
            kinds.append(words[1:])
        for kind in (plain(noun, own.number) for noun in kinds):
            counted = own.number or dictionary.is_plural(kind.words[-1])
            if counted and self._is_known(kind, own) and not alike(key(kind), key(own)):
                return both(self._of_phrase(kind), self._set(own))
        return None

    def _set(self, own: Phrase) -> Expression:
        spelt = self._spelt.under(key(own))
        for name, known in self.spellings.items():
            if name in spelt and (own.past == known[0].past or self.guess(_TENSE)):
                return self._noted(name, own)
        deed = _deed(own) if self._free else None
        doers = self._deeds.under(deed) if deed else set()
        for name, known in self.spellings.items():
            akin = name in doers and (own.verb or known[0].verb)
            if akin and self.guess(f'"{own.name}" is taken to mean "{name}"'):
                return literal(name)
        name = own.name
        while name in self.spellings:  # as for the insects and the verb in "flies fly"
            name = f"{'that' if own.verb else 'were' if own.past else 'are'} {name}"
        if deed:
            self._deeds.add(deed, name)
        return self._noted(name, own)

    def _noted(self, name: str, own: Phrase) -> Expression:
        self.spellings.setdefault(name, []).append(own)
        self._spelt.add(key(own), name)
        return literal(name)


def mapped(region: Expression, change: Callable[[Any], Expression]) -> Expression:
    """With each set or phrase changed."""
    if region.op == "set":
        return change(region)
    args = [mapped(arg, change) for arg in region.args]
    if region.op in ("and", "not"):
        return both(*args) if region.op == "and" else complement(args[0])
    return Expression(region.op, tuple(args))


def _is_unsure(low: str) -> bool:
    """A wooden table is a table, but a wooden horse is no horse, and nor is a rocking horse."""
    return low in _MATERIALS or (low.endswith("ing") and not dictionary.is_adjective(low, True))


def _opens_tail(low: str) -> bool:
    return low in OF_PLACE or low == "here" or dictionary.tense(low) == "past"


@lru_cache(maxsize=4096)
def _denied_by(own: Phrase) -> tuple[Phrase, ...]:
    """The terms whose opposite it may be."""
    first, rest = own.words[0], own.words[1:]
    if own.verb or first in _NO_OPPOSITES or (rest and rest[0] not in THINGS | PREPOSITIONS):
        return ()
    prefixes = filter(first.startswith, ("non", *_OPPOSITE))
    bases = [(first.text[len(prefix) :].lstrip("-"), prefix == "non") for prefix in prefixes]
    bases += [(first.text[:-4] + "ful", False)] * first.endswith("less")
    found = ((Word(base), sure) for base, sure in bases if base)
    return tuple(
        replace(own, name=text_of([base, *rest]), words=(base, *rest))
        for base, sure in found
        if sure or dictionary.is_adjective(base) or dictionary.tense(base) == "past"
    )
