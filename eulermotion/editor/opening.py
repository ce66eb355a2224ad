"""What the editor starts from: its input, or the earlier work in the file that it saves to."""

import hashlib
import json
from collections.abc import Callable, Mapping, Set
from dataclasses import asdict, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from eulermotion.api.calls import lay_out
from eulermotion.api.layout import Layout, key_frames_of
from eulermotion.editor.keeping import keep_what_is_lost
from eulermotion.editor.resuming import digests_of, with_edited_words
from eulermotion.editor.saving import EDITED_FROM, SavedFile, contents
from eulermotion.io.layout.reader import read_layout
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import States, diagrams_of
from eulermotion.model.style import Style
from eulermotion.sequence.matching.guides import meaning
from eulermotion.sequence.shown_states import states_shown
from eulermotion.support.errors import InputError


def opened(
    source: States | Layout,
    like: Layout | None,
    settings: Mapping[str, Any],
    file: SavedFile,
    say: Callable[[str], None],
    restyled: Callable[[Style], Style] = lambda style: style,
) -> Layout:
    """The layout to edit. If that lacks anything which the file holds, the file is copied.

    Any new layout leaves room for text as it is once `restyled`.
    """
    path = file.path
    digests: dict[str, Any] = {"input": _digest(source)} | ({"like": _digest(like)} if like else {})
    if isinstance(source, States):
        digests["words"] = digests_of(source)
        source = replace(source, style=restyled(source.style))
    file.edited_from = digests
    if (data := contents(path)) is None:
        return lay_out(source, like=like, **settings)
    try:
        old = read_layout(path)
    except InputError as error:
        cause = str(error).removeprefix(str(path)).lstrip(":, ")
        advice = "so it is not replaced; give -o another name"
        raise InputError(f"{path}: not a readable layout file ({cause}), {advice}") from None
    before = json.loads(data).get(EDITED_FROM)
    before, own = before if isinstance(before, dict) else {}, _digest(Layout(old))
    if like and (isinstance(source, Layout) or digests["like"] not in (own, before.get("like"))):
        layout = lay_out(source, like=like, **settings)
        say(f"--like is followed, and not {path}, which the first edit replaces")
    elif digests["input"] == own:
        file.edited_from = before or digests
        say(f"resuming from {path}")
        return lay_out(source, **settings)
    else:
        file.edited_from = before | {k: own for k, own in digests.items() if k != "like"}
        same = before.get("input") == digests["input"]
        layout = _resumed(source, old, same, before.get("words"), settings, path, say)
    for note in keep_what_is_lost(path, old, key_frames_of(layout)):
        say(note)
    return layout


def _resumed(
    source: States | Layout,
    old: KeyFrames,
    same_input: bool,
    words: object,
    settings: Mapping[str, Any],
    path: Path,
    say: Callable[[str], None],
) -> Layout:
    earlier = asdict(old.settings)
    if isinstance(source, Layout):
        as_it_is = same_input or _meanings(key_frames_of(source)) == _meanings(old)
    else:
        as_it_is = same_input and settings.items() <= earlier.items()
    if as_it_is:
        say(f"resuming from {path}")
        return lay_out(Layout(old), **settings)
    if isinstance(source, Layout) or _sets(source).isdisjoint(_sets(states_shown(old))):
        say(f"{path} shows other data, so it is not followed, and the first edit replaces it")
        return lay_out(source, **settings)
    usual = asdict(Settings())
    kept = {name: v for name, v in earlier.items() if name not in settings and v != usual[name]}
    with_its = f", with its settings ({', '.join(kept)})" if kept else ""
    say(f"resuming from {path}{with_its}, as far as the input and flags still allow")
    layout = lay_out(source, like=Layout(old), **kept, **settings)
    if not isinstance(words, dict):
        return layout
    merged = with_edited_words(key_frames_of(layout), old, words)
    return Layout(merged, origin=replace(source, story=merged.story))


def _meanings(key_frames: KeyFrames) -> list[Any]:
    return [
        (step.label, [(meaning(d), d.shaded, d.links) for d in diagrams_of(step.content)])
        for step in states_shown(key_frames).steps
    ]


def _sets(states: States) -> set[str]:
    return {name for s in states.steps for d in diagrams_of(s.content) for name in d.contours}


def _digest(source: States | Layout) -> str:
    """Of what was read, so that a file's name, comments and spacing make no difference."""
    plain = _plain(key_frames_of(source) if isinstance(source, Layout) else source)
    return hashlib.sha256(ascii(plain).encode()).hexdigest()


def _plain(value: Any) -> Any:
    """As lists, in an order that is the same in every run."""
    if is_dataclass(value):
        read = (f.name for f in fields(value) if f.compare or not isinstance(value, States))
        return [_plain(getattr(value, name)) for name in read]
    if isinstance(value, Mapping | Set):
        return sorted(map(_plain, value.items() if isinstance(value, Mapping) else value), key=str)
    if isinstance(value, np.ndarray):
        return value.tolist()
    return list(map(_plain, value)) if isinstance(value, tuple | list) else value
