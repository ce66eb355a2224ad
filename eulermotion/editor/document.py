"""A layout that is being edited: it answers the page's messages, and saves after every edit."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from eulermotion.api.editing import Drag, Editor
from eulermotion.editor.pictures import Pictures
from eulermotion.editor.saving import SavedFile
from eulermotion.io.export.outputs import FORMATS
from eulermotion.io.values import Fields, Value, argument
from eulermotion.support.errors import InputError, OutputError

Answer = dict[str, Any]

_THING = ("kind", "name")
# The calls of Editor that a message may name, with their arguments.
_CALLS = {
    "flip": ("way", "step", "panel", "only"),
    "turn": ("degrees", "step", "panel", "only"),
    "pin": (*_THING, "step", "panel", "only"),
    "unpin": (*_THING, "step", "panel", "only"),
    "add_constraint": ("constraint", "step", "panel", "only"),
    "remove_constraint": ("constraint", "step", "panel", "only"),
    "add_circle": ("name", "step", "panel"),
    "remove_circle": ("name", "step", "panel"),
    "undo": (),
    "redo": (),
}
_USUAL = {"panel": 1, "only": False}


class Document:
    """It is not safe for two threads to use at once."""

    def __init__(self, editor: Editor, file: SavedFile | Path) -> None:
        self.editor, self.file = editor, SavedFile(file) if isinstance(file, Path) else file
        self._opened = editor._key_frames
        self._to_be_saved = False  # from the first edit, or a press of Save
        self._pictures, self._revision = Pictures(editor._key_frames), 0
        self._drag: Drag | None = None
        self._only = False

    def answer(self, raw: object) -> Answer:
        """A bad message raises InputError, and changes nothing."""
        message = argument("message", raw).fields(None, ("do",))
        others: dict[str, Callable[[Fields], Answer]] = {
            "show": self._show,
            "save": self._save,
            "check": lambda _: self._saving(),
            "grab": self._grab,
            "drag": self._move,
            "drop": self._drop,
            "cancel": self._cancel,
        }
        action = message["do"].choice([*others, *_CALLS], "action")
        return others[action](message) if action in others else self._call(action, message)

    def thumbnail(self, step: int) -> bytes:
        return self.pictures.thumbnail(self._index(argument("step", step)))

    def transition(self, step: int) -> Answer:
        index = self._index(argument("step", step))
        if index + 1 == len(self.editor.layout):
            raise InputError(f"step {step} is the last")
        return self.pictures.transition(index)

    def close(self) -> None:
        """Whatever is still held is dropped where it is, and saved."""
        self._let_go()
        if not (trouble := self._saving()["trouble"]):
            return
        with suppress(OSError, OutputError):
            spare = SavedFile(Path(tempfile.mkdtemp(prefix="eulermotion-"), self.file.path.name))
            spare.edited_from = self.file.edited_from
            spare.write(self.editor._key_frames)
            trouble += f"; the edits are in {spare.path}"
        raise OutputError(trouble)

    @property
    def pictures(self) -> Pictures:
        if self._pictures.key_frames is not self.editor._key_frames:
            self._pictures, self._revision = Pictures(self.editor._key_frames), self._revision + 1
        return self._pictures

    def _index(self, step: Value) -> int:
        return step.whole(1, len(self.editor.layout)) - 1

    def _call(self, action: str, message: Fields) -> Answer:
        step = self._index(message["step"])
        given = {name: message[name].raw for name in _CALLS[action] if name in message}
        if missing := [name for name in _CALLS[action] if name not in given | _USUAL]:
            raise message.whole.error(f'the key "{missing[0]}" is missing')
        self._let_go()
        stop = getattr(self.editor, action)(**given)
        return self._state(step) | {"obstacle": {"text": stop} if isinstance(stop, str) else None}

    def _show(self, message: Fields) -> Answer:
        step = self._index(message["step"])
        self._let_go()
        return self._state(step)

    def _save(self, message: Fields) -> Answer:
        step = self._index(message["step"])
        self._let_go()
        self._to_be_saved = True
        return self._state(step)

    def _grab(self, message: Fields) -> Answer:
        step, panel = self._index(message["step"]), message.get("panel", lambda v: v.raw, 1)
        self._let_go()
        self._only = message["only"].flag()
        self._drag = self.editor.drag(
            *(message[key].raw for key in _THING), step=step + 1, panel=panel
        )
        return {}

    def _held(self) -> Drag:
        if self._drag is None:
            raise InputError("nothing has been picked up")
        return self._drag

    def _aimed(self, message: Fields) -> Drag:
        self._held()._aim(message["by"].raw, message.get("scale", Value.number, 1.0))
        return self._held()

    def _move(self, message: Fields) -> Answer:
        gesture = self._aimed(message)._gesture
        at_rest = gesture.advance()
        stop = gesture.obstacle() if at_rest or gesture.held_back else None
        moving = self.pictures.moving(gesture.frame(), gesture.place[1], gesture.part, stop)
        return moving | {"at_rest": at_rest}

    def _drop(self, message: Fields) -> Answer:
        gesture = self._aimed(message)._gesture
        self._let_go()
        step, panel = gesture.place
        stop = self.pictures.obstacle(
            self.pictures.key_frames.frames[step], panel, gesture.obstacle()
        )
        return self._state(step) | {"obstacle": stop}

    def _cancel(self, message: Fields) -> Answer:
        step, self._drag = self._index(message["step"]), None
        return self._state(step)

    def _let_go(self) -> None:
        drag, self._drag = self._drag, None
        if drag:
            drag.drop(only=self._only)

    def _saving(self) -> Answer:
        """Write the layout unless it is on disk, and tell how that stands."""
        key_frames, trouble = self.editor._key_frames, ""
        self._to_be_saved |= key_frames is not self._opened
        try:
            if self._to_be_saved and not self.file.holds(key_frames):
                self.file.write(key_frames)
        except OutputError as error:  # the edit stands, and the next message tries again
            trouble = str(error)
        return {
            "file": self.file.path.name,
            "whereabouts": self.file.whereabouts,
            "saved": self._to_be_saved and not trouble,
            "trouble": trouble,
        }

    def _state(self, step: int) -> Answer:
        editor, saving = self.editor, self._saving()
        return self.pictures.step(step) | {
            "step": step + 1,
            "labels": [key.label for key in editor._key_frames.frames],
            "title": editor._key_frames.title,
            "revision": self._revision,
            "can_undo": editor._present > 0,
            "can_redo": editor._present + 1 < len(editor._history),
            **saving,
            "formats": list(FORMATS),
        }
