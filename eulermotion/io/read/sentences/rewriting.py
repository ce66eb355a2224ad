"""A sentence that says two things, or that something is possible, as plain sentences."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.words import AUXILIARIES, RELATIVES, bare

POSSIBLE = "possible"

_QUANTIFIER = r"(?:all|no|none|some|every|each|not all|at ?least)\b"
_PARTLY = re.compile(r"(?i)(?:only (?:a few|some)|some,? but not all,?) (.+)")
_TWO = re.compile(rf"(?i)(?:either )?(.+?)[,;]? (and|but|while|or) ({_QUANTIFIER}.+)")
_POSSIBILITIES = (
    r"(?:it is|there is) (?:a possibility|possible) (?:that|of|for) (.+)",
    r"(.+?),? (?:is|are) (?:also )?(?:a )?possibility",
    r"(.+ being .+?),? is possible",
)
_IMPOSSIBILITY = re.compile(r"(?i)(.+?),? is (?:not a|no|never a) possibility")
_MODAL = re.compile(
    r"(?i)(.+?) (may|might|can|could|must|will|would) ?(not|never)? (?:also )?be (.+)"
)


def plainly(text: str, others: Sequence[str]) -> tuple[str, list[str]]:
    """How the sentences are joined: "and", "or", or POSSIBLE, which has the one that denies it."""
    own = bare(text)
    if re.search('["“]', own):
        return "and", [text]
    if found := _IMPOSSIBILITY.fullmatch(own):
        return "and", [_denied(found[1])]
    for pattern in _POSSIBILITIES:
        if found := re.fullmatch(pattern, own, re.IGNORECASE):
            return POSSIBLE, [_denied(found[1])]
    if found := _PARTLY.fullmatch(own):
        return "and", [f"Some {found[1]}", f"Not all {found[1]}"]
    if (found := _TWO.fullmatch(own)) and all(map(_has_verb, found.group(1, 3))):
        return "or" if found[2].lower() == "or" else "and", [found[1], found[3]]
    if (found := _MODAL.fullmatch(own)) and re.match(_QUANTIFIER, own, re.IGNORECASE):
        subject, modal, negation, term = found.groups()
        maybe = modal in ("may", "might") and dictionary.tense(term.split()[0]) != "past"
        simple = not _has_verb(f"{subject} {term}") and RELATIVES.isdisjoint(subject.split()[-1:])
        if simple and (maybe or _is_term(term, modal, [o for o in others if o != text])):
            plain = f"{subject} are{' not' * bool(negation)} {term}"
            certain = negation or own.lower().startswith("no")
            if modal in ("may", "might") or (modal in ("can", "could") and not certain):
                return POSSIBLE, [_denied(plain)]
            return "and", [plain]
    return "and", [text]


def _denied(text: str) -> str:
    if not _has_verb(text):
        text = re.sub(r" (not )?(?:being|to be) ", r" are \1", text, count=1)
    common = re.match(_QUANTIFIER, text, re.IGNORECASE)
    return f"It is not true that {text[0].lower() + text[1:] if common else text}"


def _has_verb(text: str) -> bool:
    return not AUXILIARIES.isdisjoint(text.lower().split()[1:])


def _is_term(term: str, modal: str, others: Sequence[str]) -> bool:
    """In "can be trusted" the modal is a part of the term, and in "can be cups" it is not."""
    last = term.lower().split()[-1]
    forms = {last, *dictionary.singulars(last)}
    words = {low for other in others for low in re.findall(r"[\w-]+", other.lower())}
    known = any(forms & {low, *dictionary.singulars(low)} for low in words)
    repeated = any(f" be {term.lower()}" in other.lower() for other in others)
    passive = dictionary.tense(term.split()[0]) == "past" and modal not in ("may", "might")
    return known and not repeated and not passive


def with_quoted_terms(texts: Sequence[str]) -> list[str] | None:
    """If each side of "are" is found in just two sentences, no word in it bears on the logic."""
    ways = [[*_sides(bare(text))] for text in texts]
    uses = Counter(side for own in ways for side in {s.lower() for way in own for s in way[1::2]})
    fitting = [[w for w in own if all(uses[s.lower()] == 2 for s in w[1::2])] for own in ways]
    if not texts or any(len(own) != 1 for own in fitting):
        return None
    terms = [{*side.split()} for side, count in uses.items() if count == 2]
    if any(one < other for one in terms for other in terms):
        return None
    return ['{} "{}" {} "{}"'.format(*way) for (way,) in fitting]


def _sides(text: str) -> Iterator[tuple[str, str, str, str]]:
    """Each way to read it as a quantifier, a subject, a copula and a predicate."""
    opening = re.match(r"(?i)(all|no|some) ", text)
    for found in re.finditer(" are (?:not )?", text) if opening and '"' not in text else ():
        assert opening
        subject, said = text[opening.end() : found.start()], text[found.end() :]
        if not any(re.match(r"(?i)(non|not|no|never|only|all)\b", s) for s in (subject, said)):
            yield opening[1], subject, found[0].strip(), said
