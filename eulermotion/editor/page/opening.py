"""What the editor starts from: its input, or the earlier work in the file that it saves to.

`Opening.editor` is the whole procedure.
"""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from eulermotion.api.calls import argued, lay_out
from eulermotion.api.layout import Layout, key_frames_of, origin_of
from eulermotion.editor.api.editing import Editor
from eulermotion.editor.api.talk import playable
from eulermotion.editor.moves.afresh import is_drawn_in
from eulermotion.editor.moves.pins import with_pins_held
from eulermotion.editor.page.comparing import lost_steps, names_in, same_steps
from eulermotion.editor.page.digests import digest_of
from eulermotion.editor.page.merging import (
    changed_flags,
    digests_of,
    edited_style,
    lost_words,
    with_edited_steps,
)
from eulermotion.editor.page.saving import SavedFile, edited_from, read_saved
from eulermotion.io.options.table import LayingOut
from eulermotion.io.write.copies import contents, keep_copy, numbered
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import restyled
from eulermotion.logic.check import checked
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import States
from eulermotion.support.words import counted, listed

_MOST_STEPS = 4  # that a note lists for one thing
_PARTS = ("sheet", "sets", "columns")  # the options that pick one input out of a file
_ROWS = ("where", "define", "steps")  # and these, which a saved file has only if one was given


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
        self._given = key_frames_of(self.source) if isinstance(self.source, Layout) else self.source
        self._input = digest_of(self._given)
        self._part = ascii([self.options.get(name) for name in _PARTS])
        if any(rows := [self.options.get(name) for name in _ROWS]):
            self._part += ascii(rows)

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
        layout = self._following(source, self.like, self.settings)
        return Layout(restyled(key_frames_of(layout), options), origin=origin_of(layout))

    def _following(
        self, source: States | Layout, like: Layout | None, settings: Mapping[str, Any]
    ) -> Layout:
        """Laid out, with the pins of the layout that it is `like` held where they can be."""
        layout = lay_out(source, like=like, **settings)
        if like is None or not (states := origin_of(layout)):
            return layout
        held, lost = with_pins_held(key_frames_of(layout), key_frames_of(like), states)
        if lost:
            things = "; ".join(
                f"{thing} in step{'s' * (len(steps) > 1)} {listed([*map(str, steps)], _MOST_STEPS)}"
                for thing, steps in lost.items()
            )
            self.notes.append(f"these gave way to the new data, and are unpinned there: {things}")
        return Layout(held, origin=states)

    def _origin(self, old: KeyFrames) -> States | None:
        """The input as it was laid out, which a file's pictures do not tell in full."""
        if isinstance(self.source, Layout):
            return None
        asked = LayingOut(**self.settings)
        states = checked(argued(self.source, asked, old.settings.contours))
        return replace(states, story=None) if is_drawn_in(states, old) else None

    def editor(self, file: SavedFile) -> Editor:
        """The file is resumed, unless `--like` or other data rules that out.

        If what is opened lacks anything which the file holds, the file is copied.
        """
        path, like = file.path, self.like and digest_of(key_frames_of(self.like))
        flags = {"settings": self.settings, "style": self.style}
        record = {"input": self._input, "paths": self._seen_from(path), "part": self._part, **flags}
        file.edited_from = record | ({"like": like} if like else {})
        if contents(path) is None:
            return self._new(file)
        old, before = read_saved(path), edited_from(path)
        own = digest_of(playable(old))
        same_input = self._input in (own, before.get("input"))
        if like and (isinstance(self.source, Layout) or like not in (own, before.get("like"))):
            editor = self._new(file)
            self.notes.append(f"--like is followed, and not {path}, which the first edit replaces")
        elif not same_input and names_in(self._given).isdisjoint(names_in(old)):
            editor = self._new(file)
            self.notes.append(f"{path} shows other data, so the first edit replaces it")
        else:
            if self._input == own and before:  # it is its own input, and keeps its origin
                record = {kind: before.get(kind, {}) | flags[kind] for kind in flags}
            file.edited_from = before | record
            editor = self._resumed(file, old, before, same_input)
        new = key_frames_of(editor.layout)
        if (lost := lost_steps(old, new)) or lost_words(old, new):
            steps = f"{counted(lost, 'step')} that this layout changes or lacks"
            lacking = steps if lost else "words, colours or slides that this layout lacks"
            self.notes.append(f"{path} has {lacking}; it is kept as {keep_copy(path)}")
        return editor

    def _new(self, file: SavedFile) -> Editor:
        layout = self.afresh()
        file.edited_from["words"] = digests_of(self._given, key_frames_of(layout))
        return Editor(layout)

    def _resumed(
        self, file: SavedFile, old: KeyFrames, before: Mapping[str, Any], same_input: bool
    ) -> Editor:
        """Only the flags that have changed since the file was saved are applied to it."""
        given, earlier = self._given, asdict(old.settings)
        settings = changed_flags(self.settings, before.get("settings", {}))
        style = changed_flags(self.style, before.get("style", {}))
        if isinstance(given, KeyFrames):
            as_it_is = same_input or same_steps(given, old)
        else:
            as_it_is = same_input and settings.items() <= earlier.items()
        if as_it_is:
            editor = Editor(lay_out(Layout(old, origin=self._origin(old)), **settings))
            self.notes.append(f"resuming from {file.path}")
        else:
            editor = Editor(self._merged(file, old, settings, style))
        editor.restyle(**style)
        self.resumed, now = True, key_frames_of(editor.layout)
        asked = restyled(now, Options.of(self.style))
        if (asked.title, asked.style) != (now.title, now.style) or any(
            earlier.get(k, v) != v for k, v in self.settings.items() if k not in settings
        ):
            self.notes.append("a flag that has not changed gives way to your choice in the page")
        return editor

    def _merged(
        self, file: SavedFile, old: KeyFrames, settings: Mapping[str, Any], style: Mapping[str, Any]
    ) -> Layout:
        """The input follows the file's pictures, and takes what was edited of its words."""
        then, source, how = file.edited_from.get("words", {}), self.source, ""
        title, look = edited_style(self._given, old, then, self.style)
        if isinstance(source, States):
            earlier, usual = asdict(old.settings), asdict(Settings())
            kept = {k: v for k, v in earlier.items() if k in self.settings or v != usual[k]}
            kept = {k: v for k, v in kept.items() if k not in settings}
            how = f", with its settings ({', '.join(kept)})" if kept else ""
            source = replace(source, style=Options.of(style).styled(look))
            source = self._following(source, Layout(old), {**self.settings, **kept})
        else:
            source = lay_out(source, **settings)
        self.notes.append(
            f"resuming from {file.path}{how}, as far as the input and flags still allow"
        )
        drawn, origin = replace(key_frames_of(source), title=title, style=look), origin_of(source)
        file.edited_from["words"] = digests_of(self._given, drawn)
        return Layout(
            with_edited_steps(drawn, old, then), origin=origin and replace(origin, story=None)
        )
