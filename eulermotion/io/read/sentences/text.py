"""A text file of sentences, as a states document."""

import re
from collections.abc import Sequence

from eulermotion.io.read.sentences.grammar import RELATION, SET_SIGN, parses
from eulermotion.io.read.sentences.words import (
    AUXILIARIES,
    THEREFORE,
    Unreadable,
    bare,
    unnumbered,
    words_of,
)
from eulermotion.io.read.values import Origin, Value
from eulermotion.support.errors import InputError

_TRIED = 40  # lines
_LEAST_SURE = 1 / 3  # of them; a list of titles has a sentence here and there
_QUANTIFIER = re.compile(
    r"(?i)(?:not )?(?:all|every\w*|each|any\w*|no|none|nobody|nothing|some\w*|only)\b"
)
_QUESTION = re.compile(r"(?i)(?:what follows|conclusion)?\s*[?…]|\.\.\.")
# Between two sentences on one line: not after a title or a lone letter, nor within quotes.
_ENDS = r"(?<=\w\w[.;])(?<!\b[MD]r\.)(?<!\bMrs\.)(?<!\bSt\.)\s+(?=[^\"]*(?:\"[^\"]*\"[^\"]*)*$)"
_BETWEEN = re.compile(_ENDS + r"|(?<=\s\w[.;])\s+(?=All |No |Some |Therefore|So |∴)")


def argument_in(text: str, source: str) -> Value | None:
    """The last sentence is the conclusion, unless a line "?" asks for that. None for a table."""
    head = (line for line in text[: 1000 * _TRIED].splitlines() if _has_sentence(line))
    if not _is_argument([*head][:_TRIED]):
        return None
    lines = dict(enumerate(text.splitlines(), 1))
    titles = [line.lstrip("# ") for line in lines.values() if line.startswith("#")]
    found = [
        (number, sentence)
        for number, line in lines.items()
        if _has_sentence(line) or _asks(line)
        for sentence in _BETWEEN.split(unnumbered(line))
    ]
    for number, sentence in found[:-1]:
        if THEREFORE.match(sentence) and not sentence.lower().startswith("so") or _asks(sentence):
            raise InputError(f"{source}, line {number}: the conclusion must be the last line")
    *premises, conclusion = (sentence for _, sentence in found)

    def line_of(path: Sequence[str | int]) -> int | None:
        return found[path[-1] if isinstance(path[-1], int) else -1][0]

    document: dict[str, object] = {"title": "".join(titles[:1])}
    document |= {"premises": premises} if premises or _asks(conclusion) else {}
    document |= {} if _asks(conclusion) else {"conclusion": conclusion}
    return Value(document, Origin(source, line_of))


def _has_sentence(line: str) -> bool:
    return bool(re.search(r"\w", line)) and not line.startswith("#") and not _asks(line)


def _asks(line: str) -> bool:
    own = THEREFORE.sub("", line.strip())
    return bool(_QUESTION.fullmatch(own) or (line.strip() and not own))


def _is_argument(lines: Sequence[str]) -> bool:
    if not lines or any("\t" in bare(line) for line in lines[:2]):
        return False
    if len(lines) == 1 and SET_SIGN.search(lines[0].strip()):
        return True
    if any(
        _QUANTIFIER.match(bare(line)) and re.search(r"(?i) (is|are)(n.t)? ", line)
        for line in lines[:2]
    ):
        return True
    if sum(map(_is_sentence, lines)) >= _LEAST_SURE * len(lines):
        return True
    # "Kidney stones" could be parsed, so nothing but a full stop shows that "Dogs bark" is meant.
    return all(line.rstrip().endswith(".") or THEREFORE.match(line) for line in lines) and all(
        map(_parses, lines)
    )


def _is_sentence(line: str) -> bool:
    """Names and titles have capitals where these have none."""
    words = words_of(line)
    if RELATION.search(line) and not re.search(r"[,;{]", bare(line)):
        return True
    if any(each.text in AUXILIARIES for each in words[1:-1]):
        return True
    opens = _QUANTIFIER.match(bare(line)) or THEREFORE.match(line)
    return bool(opens) and len(words) > 2 and words[-1].text.islower() and _parses(line)


def _parses(line: str) -> bool:
    try:
        return any(each.text.islower() for each in words_of(line)[1:]) and bool(parses(line))
    except Unreadable:
        return False
