"""What the editor starts from: its input, or the earlier work in the file that it saves to."""

import hashlib
import os
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import asdict, dataclass, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from eulermotion.api.calls import lay_out
from eulermotion.api.layout import Layout, key_frames_of, origin_of
from eulermotion.editor.api.editing import Editor
from eulermotion.editor.api.talk import playable
from eulermotion.editor.page.keeping import keep_what_is_lost
from eulermotion.editor.page.matching import same_steps
from eulermotion.editor.page.resuming import (
    changed_flags,
    digests_of,
    edited_style,
    with_edited_steps,
)
from eulermotion.editor.page.saving import SavedFile, edited_from, read_saved
from eulermotion.io.write.copies import contents, numbered
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import restyled
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import States, diagrams_of
from eulermotion.sequence.shown import states_shown
from eulermotion.support.errors import InputError

_PARTS = ("sheet", "sets", "columns")  # the options that pick one input out of a file


@dataclass
class Opening:
    """What the command was given. It gathers `notes` for the terminal and the page."""

    source: States | Layout
    paths: Sequence[str]
    options: Mapping[str, Any]
    like: Layout | None
    settings: Mapping[str, Any]
    style: Mapping[str, Any]

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        self.resumed = False
        self._input = _digest(self.source)
        self._part = ascii([self.options.get(name) for name in _PARTS])

    def usual_file(self) -> Path:
        """The one that this input was last saved to, or else a new one."""
        stem = Path(self.paths[0]).stem.partition(".edited")[0]
        series = re.compile(re.escape(stem) + r"\.edited(-\d+)*\.json")
        found = sorted(p for p in Path().iterdir() if series.fullmatch(p.name) and p.is_file())
        if own := [path for path in found if self._was_saved_to(path)]:
            return max(own, key=lambda path: path.stat().st_mtime_ns)
        if found:
            self.notes.append(f"{found[-1]} is left as it is; to resume it, add -o {found[-1]}")
        return next(p for p in numbered(Path(f"{stem}.edited.json")) if contents(p) is None)

    def _was_saved_to(self, path: Path) -> bool:
        before = edited_from(path)
        if (before.get("paths"), before.get("part")) == (self._seen_from(path), self._part):
            return True
        moved = not any(map(os.path.exists, before.get("paths", ())))
        return moved and before.get("input") == self._input

    def _seen_from(self, file: Path) -> list[str]:
        """The inputs' paths, relative unless they are on another drive."""
        folder, paths = file.resolve().parent, [Path(path).resolve() for path in self.paths]
        return [os.path.relpath(p, folder) if p.anchor == folder.anchor else str(p) for p in paths]

    def afresh(self) -> Layout:
        """As if there were no earlier work."""
        source, options = self.source, Options.of(self.style)
        if isinstance(source, States):  # so that there is room for the text
            source = replace(source, style=options.styled(source.style))
        layout = lay_out(source, like=self.like, **self.settings)
        return Layout(restyled(key_frames_of(layout), options), origin=origin_of(layout))

    def editor(self, file: SavedFile) -> Editor:
        """If its layout lacks anything which the file holds, the file is copied."""
        path, like = file.path, self.like and _digest(self.like)
        flags = {"settings": self.settings, "style": self.style}
        record = {"input": self._input, "paths": self._seen_from(path), "part": self._part, **flags}
        record |= {"like": like} if like else {}
        if contents(path) is None:
            return self._new(file, record)
        try:
            old, before = read_saved(path), edited_from(path)
        except InputError as error:
            cause = str(error).removeprefix(str(path)).lstrip(":, ")
            advice = "so it is not replaced; give -o another name"
            raise InputError(f"{path}: not a readable layout file ({cause}), {advice}") from None
        own = _digest(Layout(playable(old)))
        if like and (isinstance(self.source, Layout) or like not in (own, before.get("like"))):
            editor = self._new(file, record)
            self.notes.append(f"--like is followed, and not {path}, which the first edit replaces")
        elif self._input != own and self._is_other_data(old, before):
            editor = self._new(file, record)
            self.notes.append(f"{path} shows other data, so the first edit replaces it")
        else:
            if self._input == own and before:  # it is its own input, and keeps its origin
                record = before | {kind: before.get(kind, {}) | flags[kind] for kind in flags}
            file.edited_from = before | {k: v for k, v in record.items() if k != "like"}
            editor = self._resumed(file, old, before, self._input in (own, before.get("input")))
        self.notes += keep_what_is_lost(path, old, key_frames_of(editor.layout))
        return editor

    def _new(self, file: SavedFile, record: Mapping[str, Any]) -> Editor:
        layout = self.afresh()
        file.edited_from = {**record, "words": digests_of(self._given, key_frames_of(layout))}
        return Editor(layout)

    @property
    def _given(self) -> States | KeyFrames:
        return key_frames_of(self.source) if isinstance(self.source, Layout) else self.source

    def _is_other_data(self, old: KeyFrames, before: Mapping[str, Any]) -> bool:
        given = self._given
        names = _names(given if isinstance(given, States) else states_shown(given))
        return before.get("input") != self._input and names.isdisjoint(_names(states_shown(old)))

    def _resumed(
        self, file: SavedFile, old: KeyFrames, before: Mapping[str, Any], same_input: bool
    ) -> Editor:
        given, earlier, usual = self._given, asdict(old.settings), asdict(Settings())
        settings = changed_flags(self.settings, before.get("settings", {}))
        style = changed_flags(self.style, before.get("style", {}))
        if isinstance(given, KeyFrames):
            as_it_is = same_input or same_steps(given, old)
        else:
            as_it_is = same_input and settings.items() <= earlier.items()
        if as_it_is:
            layout, how = lay_out(Layout(old), **settings), ""
        else:
            then, source = before.get("words", {}), self.source
            title, look = edited_style(given, old, then, self.style)
            kept = {k: v for k, v in earlier.items() if k in self.settings or v != usual[k]}
            kept = {k: v for k, v in kept.items() if k not in settings}
            if isinstance(source, States):
                source = replace(source, style=Options.of(style).styled(look))
                source = lay_out(source, like=Layout(old), **{**self.settings, **kept})
            else:
                source, kept = lay_out(source, **settings), {}
            drawn = replace(key_frames_of(source), title=title, style=look)
            file.edited_from = {**file.edited_from, "words": digests_of(given, drawn)}
            merged, origin = with_edited_steps(drawn, old, then), origin_of(source)
            layout = Layout(merged, origin=origin and replace(origin, story=None))
            how = f", with its settings ({', '.join(kept)})" if kept else ""
            how += ", as far as the input and flags still allow"
        self.resumed = True
        self.notes.append(f"resuming from {file.path}{how}")
        (editor := Editor(layout)).restyle(**style)
        now = key_frames_of(editor.layout)
        asked = restyled(now, Options.of(self.style))
        if (asked.title, asked.style) != (now.title, now.style) or any(
            earlier.get(k, v) != v for k, v in self.settings.items() if k not in settings
        ):
            self.notes.append("a flag that has not changed gives way to your choice in the page")
        return editor


def _names(states: States) -> set[str]:
    diagrams = (diagram for step in states.steps for diagram in diagrams_of(step.content))
    return {name for diagram in diagrams for name in (*diagram.contours, *diagram.elements)}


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
