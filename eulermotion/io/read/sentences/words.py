"""A sentence as words, and the words that have a part in its logic."""

import re
from collections.abc import Container, Sequence
from typing import Self

COPULAS = {"is", "are", "am", "was", "were"}
MODALS = {"can", "will", "could", "would", "shall"}
# "Must not" denies no "must", so these are never read with "not".
ONE_SIDED_MODALS = {"must", "should", "may", "might", "ought"}
HAVE, DO = {"have", "has", "had"}, {"do", "does", "did"}
AUXILIARIES = COPULAS | MODALS | ONE_SIDED_MODALS | HAVE | DO
RELATIVES = {"that", "who", "which"}
ARTICLES = {"a", "an", "the"}
POSSESSIVES = {"mine": "my", "yours": "your", "ours": "our", "his": "his", "hers": "her"}
OF_PLACE = {"in", "on", "at", "from", "under", "over", "near", "among", "within", "inside"}
WITH = {"with", "without"}
PREPOSITIONS = OF_PLACE | WITH | {"of", "to", "for", "by", "about"}
AFTER_NOUN = PREPOSITIONS | RELATIVES
NEGATIONS = {"not", "never"}
EMPTY_ADVERBS = {"always", "ever", "also", "really", "definitely", "certainly", "invariably"}
THINGS = {"thing", "things", "ones", "objects"}
AGENTS = {"i": "me", "we": "us", "you": "you"}
EXCEPT = ("except for", "except", "excepting", "other than", "apart from", "save for", "but")

MAY_BE = 'only a conclusion can say what is possible, as in "Some S may be P"'
_ADVICE = {
    "except|excepting|but|besides|apart from|other than|save for": 'use "that are not"',
    "if|when|whenever|because|iff|unless|until|provided|then": 'write it as "All S are P"',
    "most|mostly|few|many|several|half|almost|nearly|exactly|sometimes|often|usually|seldom|rarely|"
    "hardly|scarcely|barely|generally|probably|possibly|perhaps|maybe|occasionally|frequently|"
    "commonly|typically|normally|mainly|largely|chiefly|partly|necessarily|likely to|tend to|"
    "tends to|majority": "say all, some or none",
    "possibility": MAY_BE,
    "not|never|no|none|nor|neither|either|both|and|or|only|alone|all|every|each|any|some|always|"
    "nothing|nobody|everything|everyone|everybody|something|someone|somebody|anything|anyone|"
    "anybody|is|are": "move it, or split the sentence",
}
# What may not be part of a name, and what to do about it.
LOGICAL = {word: advice for words, advice in _ADVICE.items() for word in words.split("|")}

_QUOTED = r'"[^"]+"|“[^”]+”'
_WORD = re.compile(rf"((?i:no[nt])-)?({_QUOTED}),?|\S+")
THEREFORE = re.compile(
    r"(?i)^(?:(?:therefore|hence|thus|so|ergo)\b[,:]?|conclusions?(?: [IV\d]+)?\s*:|∴)\s*"
)
_NUMBERED = re.compile(
    r"^(?:\(?\d+[.)]|[-*•]|" r"(?i:premiss?e?s?|statements?|p)\s*\d*[:.)]|C\d*[:.)]|[IV]+[.)])\s+"
)
_CONTRACTED = {"cannot": "can not", "can't": "can not", "won't": "will not", "shan't": "shall not"}
_CONTRACTED |= {"there's": "there is", "i'm": "i am", "no-one": "nobody", "noone": "nobody"}


class Unreadable(ValueError):  # noqa: N818
    """The message is the cause alone."""


class Word(str):
    """As a string it is in lower case; or nothing if it was in quotes, and so is no grammar."""

    text: str  # as it was written
    comma: bool  # one follows it

    def __new__(cls, text: str, low: str | None = None, comma: bool = False) -> Self:
        own = super().__new__(cls, text.lower() if low is None else low)
        own.text, own.comma = text, comma
        return own


Words = Sequence[Word]


def bare(text: str) -> str:
    """Without its number, its "therefore" and its full stop."""
    return unnumbered(THEREFORE.sub("", unnumbered(text))).rstrip(".;,! ")


def unnumbered(text: str) -> str:
    return _NUMBERED.sub("", _NUMBERED.sub("", text.strip()))


def words_of(text: str) -> list[Word]:
    found = []
    for match in _WORD.finditer(bare(text)):
        own, comma = match[0].rstrip(","), match[0].endswith(",")
        if match[2]:
            found += ([Word("non")] if match[1] else []) + [Word(match[2][1:-1], "", comma)]
            continue
        low = own.lower().replace("’", "'")
        *first, last = _CONTRACTED.get(low, re.sub("(?<=..)n't$", " not", low)).split() or [""]
        if last:
            found += [*map(Word, first), Word(last if first else own, last, comma)]
    return found


def text_of(words: Words) -> str:
    return " ".join(each.text + ("," if each.comma else "") for each in words).removesuffix(",")


def place_of(words: Words, among: Container[str], start: int = 0) -> int:
    """That of the first word which is one of these, or else the number of words."""
    return next((k for k in range(start, len(words)) if words[k] in among), len(words))


def after(words: Words, *openings: str) -> Words | None:
    """What follows the first of these phrases that the words open with."""
    for opening in map(str.split, openings):
        if [*words[: len(opening)]] == opening:
            return words[len(opening) :]
    return None
