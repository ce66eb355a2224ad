"""A sentence that says two things, or that something is possible, as plain sentences."""

import re
from collections.abc import Sequence

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.words import AUXILIARIES, bare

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
        if modal in ("may", "might") or _is_term(term, [o for o in others if o != text]):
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


def _is_term(term: str, others: Sequence[str]) -> bool:
    """In "can be trusted" the modal is a part of the term, and in "can be cups" it is not."""
    last = term.lower().split()[-1]
    forms = {last, *dictionary.singulars(last)}
    words = {low for other in others for low in re.findall(r"[\w-]+", other.lower())}
    known = any(forms & {low, *dictionary.singulars(low)} for low in words)
    repeated = any(f" be {term.lower()}" in other.lower() for other in others)
    return known and not repeated and dictionary.tense(term.split()[0]) != "past"
