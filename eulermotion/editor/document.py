"""A layout that is being edited: it answers the page's messages, and saves after every edit."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from eulermotion.api.editing import Drag, Editor
from eulermotion.editor.pictures import Pictures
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

    def __init__(self, editor: Editor, path: Path) -> None:
        self.editor, self.path = editor, path
        self.written = False
        self._saved, self._trouble = editor._key_frames, ""
        self._pictures, self._revision = Pictures(editor._key_frames), 0
        self._drag: Drag | None = None
        self._only = False

    def answer(self, raw: object) -> Answer:
        """A bad message raises InputError, and changes nothing."""
        message = argument("message", raw).fields(None, ("do",))
        others: dict[str, Callable[[Fields], Answer]] = {
            "show": self._show,
            "save": self._save,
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
        if self._saved is not self.editor._key_frames:
            self._write()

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
        self._write()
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

    def _write(self) -> None:
        self.editor.layout.save(self.path)
        self._saved, self._trouble, self.written = self.editor._key_frames, "", True

    def _state(self, step: int) -> Answer:
        editor = self.editor
        try:
            if self._saved is not editor._key_frames:
                self._write()
        except OutputError as error:  # the edit stands, and the next one tries again
            self._trouble = str(error)
        return self.pictures.step(step) | {
            "step": step + 1,
            "labels": [key.label for key in editor._key_frames.frames],
            "title": editor._key_frames.title,
            "revision": self._revision,
            "can_undo": editor._present > 0,
            "can_redo": editor._present + 1 < len(editor._history),
            "file": self.path.name,
            "saved": self.written,
            "trouble": self._trouble,
            "formats": list(FORMATS),
        }
