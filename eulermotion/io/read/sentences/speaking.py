"""How a set is spoken of, from the phrases that named it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import Phrase
from eulermotion.io.read.sentences.words import (
    AFTER_NOUN,
    MODALS,
    ONE_SIDED_MODALS,
    THINGS,
    Word,
    Words,
    place_of,
    text_of,
)
from eulermotion.model.arguments.claims import CLOSE, DETERMINERS, OPEN, Term


def term_of(spellings: Sequence[Phrase]) -> Term:
    words = spellings[0].words
    if spellings[0].verb:
        return _of_verb(words[0] or words[0].text, text_of(words[1:]))
    if len(words) == 1 and (len(words[0].text.removesuffix("s")) <= 1 or not words[0]):
        return _of_noun(words[0].text, words[0].text)
    if len(words) > 1 and words[-1] in THINGS:
        return _of_adjective(_lowered(words[:-1]))
    many = [own.words for own in spellings if own.number == "many" or _has_plural(own.words)]
    ones = [own.words for own in spellings if own.number == "one"]
    if not many and len(ones) < len(spellings):
        return _of_adjective(_lowered(words))
    several = _lowered(many[0] if many else _with_head(ones[0], _plural))
    if words[0] in DETERMINERS:
        return _of_noun(several, f"one of {several}")
    one = _lowered(ones[0] if ones else _with_head(many[0], _singular))
    return _of_noun(several, f"{'an' if one[:1] in 'aeiouAEIOU' else 'a'} {one}")


def _head(words: Words) -> int:
    places = range(place_of(words, AFTER_NOUN, 1))[::-1]
    return next((k for k in places if dictionary.singulars(words[k])), places[0])


def _has_plural(words: Words) -> bool:
    return dictionary.is_plural(words[_head(words)])


def _with_head(words: Words, form: Callable[[Word], str]) -> Words:
    head = _head(words)
    return [Word(form(w), w, w.comma) if k == head else w for k, w in enumerate(words)]


def _plural(noun: Word) -> str:
    return dictionary.inflected(noun.text, "NNS")


def _singular(noun: Word) -> str:
    one = min(dictionary.singulars(noun), key=lambda one: (len(one), one), default=noun.text)
    return one.capitalize() if noun.text.istitle() else one


def _lowered(words: Words) -> str:
    """A common word has a capital only because it opened a sentence."""
    text, first = text_of(words), words[0]
    common = dictionary.is_known(first) or first in DETERMINERS
    return text.lower() if common and text[1:].islower() else text


def _of_noun(plural: str, singular: str) -> Term:
    many, one = _marked(plural), _marked(singular)
    return Term(many, (f"are {many}", f"is {one}"), (f"are not {many}", f"is not {one}"))


def _of_adjective(text: str) -> Term:
    return replace(_of_noun(text, text), noun="")


def _of_verb(verb: str, rest: str) -> Term:
    def said(form: str, opening: str = "") -> str:
        return opening + _marked(f"{form} {rest}".strip())

    if verb in MODALS | ONE_SIDED_MODALS:
        denial = "cannot" if verb == "can" else f"{verb} not"
        denied = f"{denial} {_marked(rest)}" if verb in MODALS else said(verb, "are not such as ")
        return Term("", (said(verb),) * 2, (denied,) * 2)
    if dictionary.tense(verb) == "past":
        return Term("", (said(verb),) * 2, (said(dictionary.infinitive(verb), "did not "),) * 2)
    singular = said(dictionary.inflected(verb, "VBZ"))
    return Term("", (said(verb), singular), (said(verb, "do not "), said(verb, "does not ")))


def _marked(text: str) -> str:
    return f"{OPEN}{text}{CLOSE}"
