"""JSON and YAML as plain lists, dicts and text. Numbers stay as typed: 007 and 1.10 are names."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from eulermotion.io.read.text_files import position, read_text
from eulermotion.io.read.values import Origin, Value
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

_LONGEST_SEARCHED = 2_000_000  # characters; finding a line in more would delay the message


class _RepeatedKeyError(Exception):
    pass


def read_document(path: Path, encoding: str | None = None) -> Value:
    text = read_text(path, encoding)
    origin = Origin(str(path), partial(_line_of, text))
    if path.suffix.lower() == ".json":
        return Value(_parse_json(text, origin.name), origin)
    from eulermotion.io.read.states.yaml_text import parse_yaml

    return Value(parse_yaml(text, origin.name), origin)


def _parse_json(text: str, source: str) -> object:
    limits.VALUES.check(text.count(",") + text.count("[") + text.count("{"), source)
    try:
        return json.loads(
            text,
            parse_int=str,
            parse_float=str,
            parse_constant=lambda word: None if word == "NaN" else word,
            object_pairs_hook=_unique,
        )
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        if not text[error.pos :].strip():
            cause = "the file ends too early"
        place = f"{source}, {position(text, error.pos)}"
        raise InputError(f"{place}: not valid JSON: {cause[0].lower()}{cause[1:]}") from None
    except RecursionError:
        raise InputError(f"{source}: {limits.NESTING.complaint}") from None
    except _RepeatedKeyError as error:
        from eulermotion.io.read.states.yaml_text import refuse_repeated_key

        if len(text) <= _LONGEST_SEARCHED:
            refuse_repeated_key(text, source)
        raise InputError(f"{source}: the key {quoted(str(error))} is given twice") from None


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise _RepeatedKeyError(key)
        mapping[key] = value
    return mapping


def _line_of(text: str, path: Sequence[str | int]) -> int | None:
    from eulermotion.io.read.states.yaml_text import line_of

    return line_of(text, path) if len(text) <= _LONGEST_SEARCHED else None
