"""Digests of an input and of its words, which a saved file keeps to tell what has changed since."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import MISSING, fields, is_dataclass, make_dataclass, replace
from typing import Any

import numpy as np

from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import States
from eulermotion.model.stories.slides import Story

# Fields newer than the first saved digests count only when used, so that those still match.
_LATER = {
    "Diagram": ("weights",),
    "Settings": ("named", "sides", "alphabetical"),
    "Slide": ("speaker",),
    "States": ("worksheet", "sides"),
    "Step": ("argument", "recognised"),
    "Style": ("subtitle", "source", "key", "words"),
}
_SHORT = 16  # digits, for one of the words


def digest_of(source: States | KeyFrames) -> str:
    """Of what was read, so that a file's name, comments and spacing make no difference."""
    return _hashed(plain(source))


def short_digest(said: Any) -> str | None:
    """Of a title, a caption, a choice of style or a story, if there is one."""
    if isinstance(said, Story):
        slides = (make_dataclass("Slide", own)(**own) for own in map(_counted, said.slides))
        said = replace(said, slides=tuple(slides), source="")
    return None if said in (None, "") else _hashed(said)[:_SHORT]


def plain(value: Any) -> Any:
    """As lists, in an order that is the same in every run."""
    if is_dataclass(value):
        later = _LATER.get(type(value).__name__, ())
        return [plain((n, own) if n in later else own) for n, own in _counted(value).items()]
    if isinstance(value, Mapping | Set):
        return sorted(map(plain, value.items() if isinstance(value, Mapping) else value), key=str)
    if isinstance(value, np.ndarray):
        return value.tolist()
    return list(map(plain, value)) if isinstance(value, tuple | list) else value


def _counted(record: Any) -> dict[str, Any]:
    """The fields that go into a digest."""
    found = {}
    for field in (f for f in fields(record) if f.compare or not isinstance(record, States)):
        usual = field.default if field.default_factory is MISSING else field.default_factory()
        own = getattr(record, field.name)
        if field.name not in _LATER.get(type(record).__name__, ()) or own != usual:
            found[field.name] = own
    return found


def _hashed(value: Any) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()
