"""What English words can be, from LemmInflect's dictionary. Words are in lower case."""

import re
import sys
from collections.abc import Mapping
from functools import cache, lru_cache
from types import ModuleType

# Plurals that the dictionary lacks, or does not give first.
_PLURALS = {"person": "people", "ox": "oxen", "fish": "fish", "sheep": "sheep", "deer": "deer"}
_SINGULARS = {many: one for one, many in _PLURALS.items()}
_WITHOUT_SINGULAR = ("poultry", "cattle", "police", "vermin", "livestock")
# For words that it does not know.
_ENDINGS = (("men$", "man"), ("ies$", "y"), ("(?<=[sxzho])es$", ""), ("(?<!s)s$", ""))
_CACHED = 4096


class _WithoutSpacy:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "spacy":
            raise ModuleNotFoundError(name)


@cache
def _lemminflect() -> ModuleType:
    """It would import spaCy if that is installed, which takes seconds and can fail."""
    sys.meta_path.insert(0, finder := _WithoutSpacy())
    try:
        import lemminflect
    finally:
        sys.meta_path.remove(finder)
    return lemminflect


@lru_cache(maxsize=_CACHED)
def _lemmas(word: str) -> Mapping[str, tuple[str, ...]]:
    """By part of speech. A letter is no word, and spares loading the dictionary."""
    if len(word) < 2 or not word.isalpha():
        return {}
    return _lemminflect().getAllLemmas(word)


def is_known(word: str) -> bool:
    return bool(_lemmas(word))


def singulars(word: str) -> set[str]:
    """The nouns of which it is the plural."""
    if word in _SINGULARS:
        return {_SINGULARS[word]}
    if "NOUN" in (known := _lemmas(word)):
        return {*known["NOUN"]} - {word}
    if word in {lemma for lemmas in known.values() for lemma in lemmas} or len(word) < 2:
        return set()
    return {re.sub(ending, one, word) for ending, one in _ENDINGS} - {word}


def is_plural(word: str) -> bool:
    return word in _WITHOUT_SINGULAR or bool(singulars(word))


def is_noun(word: str) -> bool:
    return "NOUN" in _lemmas(word) or is_plural(word)


def is_adjective(word: str, strictly: bool = False) -> bool:
    """Participles count, unless `strictly`, and so does an adjective after "un"."""
    known = _lemmas(word)
    if not known:
        return word.startswith("un") and is_adjective(word[2:]) or word.endswith(("able", "ous"))
    return "ADJ" in known or (tense(word) in ("past", "ing") and not ("NOUN" in known or strictly))


def can_modify(word: str) -> bool:
    """Whether it is known to say which things a noun means, as "black", "pet" and "my" do."""
    pointing = ("the", "my", "your", "our", "his", "her", "their", "these", "those", "non")
    return word in pointing or is_adjective(word) or is_noun(word) or bool(tense(word))


def lemma(word: str) -> str:
    """Its shortest form, of any part of speech."""
    verbs = _lemmas(word).get("VERB", ())
    return min(word, *verbs, *singulars(word), word, key=lambda form: (len(form), form))


def verb_of(word: str) -> str:
    """Of any form of it, or of a noun such as "swimmers"."""
    if doer := re.fullmatch(r"(\w{3,})ers?", word):
        stems = (doer[1] + "e", doer[1], doer[1][:-1] * (doer[1][-1] == doer[1][-2]))
        if found := next((stem for stem in stems if tense(stem) == "base"), ""):
            return found
    return _lemmas(word).get("VERB", ("",))[0]


def tense(word: str) -> str:
    """ "base", "s", "ing" or "past" for a verb, and otherwise nothing."""
    verbs = _lemmas(word).get("VERB", ())
    if not verbs or word in verbs:
        return "base" if verbs else ""
    return "s" if word.endswith("s") else "ing" if word.endswith("ing") else "past"


def infinitive(verb: str) -> str:
    if tense(verb) in ("s", "past"):
        return _lemmas(verb)["VERB"][0]
    return verb if is_known(verb) else min(singulars(verb), key=len, default=verb)


def inflected(word: str, tag: str) -> str:
    """`tag` is NNS for a noun's plural, VBZ for a verb's singular, VBD for its past, or VBN."""
    if tag == "NNS" and (word in _PLURALS or len(word) < 2):
        return _PLURALS.get(word, word)
    return next(iter(_lemminflect().getInflection(word, tag)), word)
