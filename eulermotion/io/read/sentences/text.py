"""A text file of sentences, as a states document."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from eulermotion.io.read.sentences.glossary import UNIVERSE, is_definition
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
from eulermotion.model.arguments.claims import FIGURES
from eulermotion.support.errors import InputError

_TRIED = 40  # lines
_LEAST_SURE = 1 / 3  # of them; a list of titles has a sentence here and there
_QUANTIFIER = re.compile(
    r"(?i)(?:not )?(?:all|every\w*|each|any\w*|no|none|nobody|nothing|some\w*|only)\b"
)
_SYLLOGISM = 3  # sentences; a shorter paragraph with no "therefore" may be a part of an argument
_FORM = re.compile(r"([AEIO]{3})[-– ]?([1-4])")
_SENTENCES = {
    "A": "All {} are {}",
    "E": "No {} are {}",
    "I": "Some {} are {}",
    "O": "Some {} are not {}",
}
_QUESTION = re.compile(r"(?i)(?:what follows|conclusion)?\s*[?…]|\.\.\.")
# Between two sentences on one line: not after a title or a lone letter, nor within quotes.
_ENDS = r"(?<=\w\w[.;])(?<!\b[MD]r\.)(?<!\bMrs\.)(?<!\bSt\.)\s+(?=[^\"]*(?:\"[^\"]*\"[^\"]*)*$)"
_BETWEEN = re.compile(_ENDS + r"|(?<=\s\w[.;])\s+(?=All |No |Some |Therefore|So |∴)")


@dataclass
class _Argument:
    """Each sentence and each line of the dictionary comes with the number of its line."""

    title: str = ""
    dictionary: list[tuple[int, str]] = field(default_factory=list)
    sentences: list[tuple[int, str]] = field(default_factory=list)

    @property
    def is_closed(self) -> bool:
        return bool(self.sentences) and _concludes(self.sentences[-1][1])

    def document(self, source: str) -> dict[str, object]:
        *premises, (_, conclusion) = self.sentences
        for number, sentence in premises:
            if _concludes(sentence) and not sentence.lower().startswith("so"):
                advice = "or be followed by a blank line and another argument"
                raise InputError(
                    f"{source}, line {number}: the conclusion must be the last line, {advice}"
                )
        document: dict[str, object] = {"title": self.title}
        document |= {"dictionary": [line for _, line in self.dictionary]} if self.dictionary else {}
        document |= (
            {"premises": [own for _, own in premises]} if premises or _asks(conclusion) else {}
        )
        return document | ({} if _asks(conclusion) else {"conclusion": conclusion})

    def line_of(self, path: Sequence[str | int]) -> int:
        lines = self.dictionary if "dictionary" in path else self.sentences
        return lines[path[-1] if path and isinstance(path[-1], int) else -1][0]


def argument_in(text: str, source: str) -> Value | None:
    """One argument, or a lecture of several. None for a table."""
    head = (line for line in text[: 1000 * _TRIED].splitlines() if _has_sentence(line))
    if not _is_argument([own for line in head for own in _spelt_out(line)][:_TRIED]):
        return None
    title, found = _arguments(text.splitlines())
    if alone := [own.dictionary[0][0] for own in found if not own.sentences]:
        raise InputError(f"{source}, line {alone[0]}: a dictionary goes under its argument's title")
    if len(found) == 1:
        document = found[0].document(source) | {"title": title or found[0].title}
        return Value(document, Origin(source, found[0].line_of))
    marked = any(own.is_closed for own in found)
    for own in found:
        number, last = own.sentences[-1]
        in_signs = RELATION.search(last) or SET_SIGN.search(last)
        if not in_signs and (len(own.sentences) == 1 or marked != own.is_closed):
            cause = 'each argument of a lecture needs premises, and then "Therefore" or a line "?"'
            raise InputError(f"{source}, line {number}: {cause}")

    def line_of(path: Sequence[str | int]) -> int | None:
        return found[path[1]].line_of(path[2:]) if path[1:] and isinstance(path[1], int) else None

    lecture = {"title": title, "arguments": [own.document(source) for own in found]}
    return Value(lecture, Origin(source, line_of))


def _arguments(lines: Sequence[str]) -> tuple[str, list[_Argument]]:
    """The lecture's title, if two titles open it, and its arguments."""
    paragraphs = [_Argument()]  # a title or a blank line opens each
    titles: list[str] = []
    lecture = ""
    for number, line in enumerate(lines, 1):
        if line.startswith("#") or not line.strip():
            paragraphs.append(_Argument(line.lstrip("# ").strip()))
        elif _has_sentence(line) or _asks(line):
            paragraphs[-1].sentences += [(number, own) for own in _spelt_out(line)]
    paragraphs = [own for own in paragraphs if own.title or own.sentences]
    whole = [own for own in paragraphs if own.sentences]
    unmarked = all(len(own.sentences) >= _SYLLOGISM and not own.is_closed for own in whole)
    found: list[_Argument] = []
    for own in paragraphs:
        titles += [own.title] if own.title else []
        if not own.sentences:
            continue
        opens = titles and not _concludes(own.sentences[0][1])
        if not found or found[-1].is_closed or unmarked or opens:
            if not found:
                lecture = titles[0] if titles[1:] else ""
            found.append(_Argument(titles[-1] if titles else ""))
        found[-1].sentences += own.sentences
        titles = []
    for own in found:
        lines = [line for _, line in own.sentences if not UNIVERSE.match(line)]
        worded = any(_has_sentence(line) and not RELATION.search(line) for line in lines)
        for entry in own.sentences[: -1 if lines else None]:
            if UNIVERSE.match(entry[1]) or (worded and is_definition(entry[1])):
                own.dictionary.append(entry)
                own.sentences.remove(entry)
    return lecture, found


def _spelt_out(line: str) -> list[str]:
    """The sentences of a line, or of a form such as AAA-1."""
    if found := _FORM.fullmatch(line.strip()):
        terms = (*FIGURES[int(found[2]) - 1], "SP")
        *premises, last = (_SENTENCES[m].format(*t) for m, t in zip(found[1], terms, strict=True))
        return [*premises, f"Therefore, {last}"]
    if all(UNIVERSE.match(own) or is_definition(own) for own in line.split("; ")):
        return line.strip().split("; ")
    return _BETWEEN.split(unnumbered(line))


def _concludes(sentence: str) -> bool:
    return bool(THEREFORE.match(sentence)) or _asks(sentence)


def _has_sentence(line: str) -> bool:
    return bool(re.search(r"\w", line)) and not line.startswith("#") and not _asks(line)


def _asks(line: str) -> bool:
    own = THEREFORE.sub("", line.strip())
    return bool(_QUESTION.fullmatch(own) or (line.strip() and not own))


def _is_argument(lines: Sequence[str]) -> bool:
    if not lines or any("\t" in bare(line) for line in lines[:2]):
        return False
    if UNIVERSE.match(lines[0]) and lines[1:]:
        return True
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
