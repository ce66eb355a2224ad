"""The sentences of a states file, as steps, as operands, or as premises and a conclusion."""

from collections.abc import Callable, Iterator, Mapping

from eulermotion.io.read.sentences.glossary import read_glossary
from eulermotion.io.read.sentences.grammar import RELATION, SET_SIGN
from eulermotion.io.read.sentences.reading import SentenceReader
from eulermotion.io.read.sentences.rewriting import POSSIBLE
from eulermotion.io.read.sentences.words import bare
from eulermotion.io.read.states.keys import ARGUMENT
from eulermotion.io.read.values import Fields, Value, text_of
from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.formulas import joined
from eulermotion.model.states import Argument, Content
from eulermotion.support import limits
from eulermotion.support.names import quoted
from eulermotion.support.words import opening


class Sentences:
    """All those of one file, which are read together."""

    def __init__(self, fields: Fields, argued: bool, depth: int) -> None:
        given = [fields[key].raw for key in (*ARGUMENT, "steps")]
        free = argued and all(isinstance(raw, str) for own in given for raw in _listed(own))
        texts, last = [*_sentences_in(given, depth, {})], fields["conclusion"].raw
        for key in ("universe", "dictionary"):
            if key in fields and not texts:
                raise fields[key].error(f"{quoted(key)} is for sentences, and there are none")
        concluded = None if not free else texts[-1] if isinstance(last, str) else ""
        self.reader = SentenceReader(texts, free, read_glossary(fields), concluded)

    def content(self, value: Value) -> Content:
        op, claims = self.reader.claims(value)
        if claims[0].form == "set":
            raise value.error(f"{quoted(claims[0].words)} is a set, and says nothing; add = or ⊆")
        return joined(op, [*map(diagram_of, claims)])

    def argument(self, fields: Fields, operand: Callable[[Value], Content]) -> Argument:
        for key in ("steps", "backward"):
            if key in fields:
                raise fields[key].error(f'{quoted(key)} and "premises" cannot be used together')
        given, wanted = fields["premises"], fields["conclusion"]
        listed = [given] if isinstance(given.raw, str) else given.items("a list of premises")
        if not listed and "conclusion" not in fields:
            raise given.error("there are no premises")
        for number, value in enumerate(listed, 1):
            value.title = f"premise {number}"
        premises = tuple(map(operand, listed))
        lines = tuple(map(_line, (*listed, wanted)))
        if "conclusion" not in fields:
            return Argument(premises, None, asked=True, lines=lines)
        op, claims = self.reader.claims(wanted) if isinstance(wanted.raw, str) else ("", [])
        if not premises and claims and claims[0].in_signs and not claims[0].individual:
            return Argument((), diagram_of(claims[0]), sides=claims[0], lines=lines)
        return Argument(premises, operand(wanted), lines=lines, possibility=op == POSSIBLE)


def _line(value: Value) -> str:
    """A premise or a conclusion as it is shown."""
    raw = value.raw.get("sentence") if value.is_mapping else value.raw
    text = bare(text_of(raw)) if isinstance(raw, str) else ""
    return text if RELATION.search(text) or SET_SIGN.search(text) else opening(text)


def _listed(raw: object) -> list[object]:
    return [] if raw is None else [*raw] if isinstance(raw, list | tuple) else [raw]


def _sentences_in(raw: object, depth: int, seen: dict[int, None]) -> Iterator[str]:
    """Wherever an operand can stand. An alias is followed once."""
    if isinstance(raw, str):
        yield text_of(raw)[: limits.TEXT.most + 1]
    elif depth and id(raw) not in seen and isinstance(raw, list | tuple | Mapping):
        seen[id(raw)] = None
        keys = ("sentence", "args", "diagram")
        for inner in map(raw.get, keys) if isinstance(raw, Mapping) else _listed(raw):
            yield from _sentences_in(inner, depth - 1, seen)
