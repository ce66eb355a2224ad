"""YAML, read from the parser's events, and the line at which a value stands."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import yaml

from eulermotion.io.read.text_files import position
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

_DEEPEST = 2 * limits.NESTING.most + 16  # each level of a formula is a mapping and a list
_NULLS = ("", "~", "null", "Null", "NULL")
_MERGE = "<<"
_PUNCTUATION = 2  # characters that it takes to write any value


def parse_yaml(text: str, source: str) -> object:
    limits.VALUES.check(text.count(",") + text.count("- "), source)  # a quick first estimate
    try:
        return _Builder(text, source).build()
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_message(error, text, source)) from None
    except yaml.YAMLError:
        control = re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        place = position(text, control.start() if control else 0)
        raise InputError(f"{source}, {place}: YAML does not allow this character") from None


def refuse_repeated_key(text: str, source: str) -> None:
    """With its place. JSON has no positions, but nearly all of it is YAML."""
    with suppress(yaml.YAMLError):
        _Builder(text, source).build()


def _syntax_message(error: yaml.MarkedYAMLError, text: str, source: str) -> str:
    mark, opened = error.problem_mark, error.context_mark
    place = _place(source, mark)
    if "nesting depth" in str(error.problem):
        return f"{place}: {limits.NESTING.complaint}"
    if mark and re.match(" *\t", "".join(text.split("\n")[mark.line :][:1])):
        return f"{place}: YAML is indented with spaces, not tabs"
    if (colon := text.find(":\xa0")) >= 0:
        place = f"{source}, {position(text, colon + 1)}"
        return f"{place}: YAML needs a plain space, not a no-break one"
    context = f" ({error.context} from line {opened.line + 1})" if opened else ""
    return f"{place}: not valid YAML: {error.problem}{context}"


def _events(text: str) -> Iterator[Any]:
    return yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))


def _place(source: str, mark: Any) -> str:
    return f"{source}, line {mark.line + 1}, column {mark.column + 1}" if mark else source


class _Builder:
    """Builds values from the parser's events: no tag is acted on, and aliases are counted."""

    def __init__(self, text: str, source: str) -> None:
        self.source, self.events = source, _events(text)
        self.count = 0  # of the values written out
        self.size = 0  # in characters, with aliases expanded
        self.aliased = 0  # the part of that which aliases stand for
        self.anchors: dict[str, tuple[object, int]] = {}

    def build(self) -> object:
        document = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if document is not None:
                    raise self._error(event, "a second YAML document starts here; use one")
                document = self._node(event, 0) or None
        return document

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(f"{_place(self.source, event.start_mark)}: {cause}")

    def _node(self, event: Any, depth: int) -> object:
        before = self.size
        self.size += _PUNCTUATION
        self.count += 1
        if self.count > limits.VALUES.most:
            raise self._error(event, limits.VALUES.complaint)
        if depth > _DEEPEST:
            raise self._error(event, limits.NESTING.complaint)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if event.tag and not re.fullmatch(r"!|tag:yaml\.org,2002:\w+", event.tag):
            raise self._error(event, f"the tag {quoted(event.tag)} is not supported; quote it")
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = event.value
            self.size += len(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = items = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                items.append(self._node(item, depth + 1))
        else:
            value = self._mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before
        return value

    def _alias(self, event: Any) -> object:
        if event.anchor not in self.anchors:
            raise self._error(event, f"the alias *{event.anchor} has no finished anchor before it")
        value, size = self.anchors[event.anchor]
        self.size += size
        self.aliased += size
        if self.aliased > limits.ALIASED.most:
            raise self._error(event, limits.ALIASED.complaint)
        return value

    def _mapping(self, depth: int) -> dict[str, object]:
        own: dict[str, object] = {}
        merged: dict[str, object] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._node(event, depth)
            if not isinstance(key, str):
                raise self._error(event, "a key must be a name, not a list or a mapping")
            if key in own:
                raise self._error(event, f"the key {quoted(key)} is given twice")
            first = next(self.events)
            value = self._node(first, depth)
            if key == _MERGE and _is_plain(event):
                for part in reversed(value) if isinstance(value, list) else [value]:
                    if not isinstance(part, dict):
                        raise self._error(first, "only mappings can be merged with <<")
                    merged |= part
            else:
                own[key] = None if _is_plain(first) and value in _NULLS else value
        return merged | own


def _is_plain(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style and not event.tag


def line_of(text: str, path: Sequence[str | int]) -> int | None:
    """The line of the value at `path` in a document that has parsed, for a message."""
    try:
        events = _events(text)
        event = next(event for event in events if isinstance(event, yaml.NodeEvent))
        line = event.start_mark.line
        for key in path:
            found = _child(event, events, key)
            if found is None:
                break
            line, event = found
    except (yaml.YAMLError, StopIteration):
        return None
    return int(line) + 1


def _child(parent: Any, events: Iterator[Any], key: str | int) -> tuple[int, Any] | None:
    if not isinstance(parent, yaml.CollectionStartEvent):
        return None
    in_mapping = isinstance(parent, yaml.MappingStartEvent)
    depth = index = 0
    for event in events:
        if depth == 0 and isinstance(event, yaml.NodeEvent):
            if not in_mapping and index == key:
                return event.start_mark.line, event
            if in_mapping and index % 2 == 0 and getattr(event, "value", None) == key:
                return event.start_mark.line, next(events)
            index += 1
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth < 0:
            break
    return None
