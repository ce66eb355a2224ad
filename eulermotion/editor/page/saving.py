"""The file that edits go to. What another program or editor wrote there is never replaced."""

import json
import os
import sys
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from filelock import FileLock

from eulermotion.editor.api.talk import broken_slides, playable
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.io.read.story import document_of, read_story
from eulermotion.io.read.values import Origin, Value
from eulermotion.io.write import layout as writer
from eulermotion.io.write.atomic import replacing
from eulermotion.io.write.copies import contents, numbered
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import GEOMETRY, job_for
from eulermotion.model.frames import KeyFrames
from eulermotion.support.errors import InputError
from eulermotion.support.folders import cache_folder

# The keys that the editor adds to a layout file.
_EDITED_FROM = "edited_from"  # what was opened
_BROKEN = "broken_slides"  # a story of their own, so that the file's story can be played
_KINDS: dict[str, type] = {"paths": list, "settings": dict, "style": dict, "words": dict}


class SavedFile:
    """It may replace what `path` holds now, and what it writes itself."""

    def __init__(self, path: Path) -> None:
        self.asked = self.path = path  # `path` changes if something else writes there
        self.edited_from: dict[str, Any] = {}
        self.written: KeyFrames | None = None
        self._known = contents(path)

    def holds(self, key_frames: KeyFrames) -> bool:
        """Whether they were written, and are still on disk."""
        return key_frames is self.written and contents(self.path) == self._known

    @property
    def whereabouts(self) -> str:
        if self.path == self.asked:
            return self.path.name
        return f"{self.path.name}, because something else wrote to {self.asked.name}"

    def write(self, key_frames: KeyFrames) -> None:
        job = job_for(playable(key_frames), GEOMETRY, Options())
        own: dict[str, Any] = {_EDITED_FROM: self.edited_from}
        if (story := key_frames.story) and (broken := broken_slides(key_frames)):
            own[_BROKEN] = document_of(story)
            own[_BROKEN]["slides"] = [own[_BROKEN]["slides"][n] | {"at": n + 1} for n in broken]
        with ExitStack() as stack:
            with suppress(OSError):  # a cache folder that is read-only must not stop a save
                stack.enter_context(FileLock(cache_folder() / "editor.lock"))
            path = self.path
            if contents(path) not in (None, self._known):
                path = next(name for name in numbered(self.asked) if not os.path.lexists(name))
            with replacing(path) as draft:
                writer.write(job, draft)
                head = json.dumps(own, separators=(",", ":"))
                data = f"{head[:-1]},".encode() + draft.read_bytes()[1:]
                draft.write_bytes(data)
        self.path, self._known, self.written = path, data, key_frames


def edited_from(path: Path) -> dict[str, Any]:
    """What a file says that it was edited from, if anything."""
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        record = {**json.loads(contents(path) or "")[_EDITED_FROM]}
        return {key: own for key, own in record.items() if isinstance(own, _KINDS.get(key, str))}
    return {}


def read_saved(path: Path) -> KeyFrames:
    """With any broken slides back in their places."""
    try:
        saved = read_layout(path)
        root = Value(json.loads(path.read_bytes()), Origin(str(path), typed=True)).fields(None)
        if not (broken := root.get(_BROKEN, read_story, None)):
            return saved
        items = root[_BROKEN].fields(None)["slides"].items()
        numbers = [item.fields(None, ["at"])["at"].whole(1, sys.maxsize) for item in items]
    except InputError as error:
        cause = str(error).removeprefix(str(path)).lstrip(":, ")
        advice = "so it is not replaced; give -o another name"
        raise InputError(f"{path}: not a readable layout file ({cause}), {advice}") from None
    slides = list(saved.story.slides if saved.story else ())
    for number, slide in zip(numbers, broken.slides, strict=True):
        slides.insert(number - 1, slide)
    return replace(saved, story=replace(saved.story or broken, slides=tuple(slides)))
