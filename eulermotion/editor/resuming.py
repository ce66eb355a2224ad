"""Words, colours and slides that were edited in the page outlast a change in the data."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from eulermotion.io.stories.telling import told
from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.model.states import States, Step
from eulermotion.model.stories.slides import Story
from eulermotion.model.style import Style
from eulermotion.support.errors import InputError

_BY_NAME = ("colors", "names")


def digests_of(states: States) -> dict[str, str]:
    """Of what the input says for each, so that a later reading can tell which it has changed."""
    return {key: _digest(value) for key, value in _words(states).items()}


def with_edited_words(new: KeyFrames, old: KeyFrames, then: Mapping[str, Any]) -> KeyFrames:
    """`new` is from the input. Where that says what it said `then`, the `old` words stand."""
    given, edited = _words(new), _words(old)
    same = (key for key in {**given, **edited} if then.get(key) == _digest(given.get(key)))
    words = given | {key: edited.get(key) for key in same}

    def under(kind: str) -> dict[str, Any]:
        own = ((key.partition(":"), value) for key, value in words.items() if value is not None)
        return {name: value for (start, _, name), value in own if start == kind}

    captions = under("caption")
    frames = (replace(k, caption=captions.get(k.label or str(k.step), "")) for k in new.frames)
    twins = len({key.label for key in new.frames if key.label}) < sum(
        bool(k.label) for k in new.frames
    )
    merged = replace(
        new,
        frames=new.frames if twins else tuple(frames),
        title=words.get("title") or "",
        style=Style(colors=under("colors"), names=under("names"), **under("style")),
        story=words.get("story"),
    )
    try:
        return merged if not merged.story or told(merged, merged.story) else new
    except InputError:  # it names what the data no longer has
        return replace(merged, story=new.story)


def lost_words(old: KeyFrames, new: KeyFrames) -> bool:
    return not _words(old).items() <= _words(new).items()


def _words(source: States | KeyFrames) -> dict[str, Any]:
    """Those that are stated, each under a key of its own."""
    steps: Sequence[Step | Frame] = source.steps if isinstance(source, States) else source.frames
    style, usual = asdict(source.style), asdict(Style())
    found = {"title": source.title, "story": source.story}
    found |= {f"caption:{step.label or n}": step.caption for n, step in enumerate(steps)}
    found |= {f"{kind}:{name}": own for kind in _BY_NAME for name, own in style.pop(kind).items()}
    stated = {key: value for key, value in found.items() if value}
    return stated | {f"style:{key}": own for key, own in style.items() if own != usual[key]}


def _digest(value: object) -> Any:
    if value is None:
        return None
    plain = replace(value, source="") if isinstance(value, Story) else value
    return hashlib.sha256(ascii(plain).encode()).hexdigest()[:16]
