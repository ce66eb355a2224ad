"""A layout that is being edited: it answers the page's messages, and saves after every edit.

Every change but starting afresh is made by a public call of `Editor`.
"""

import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from eulermotion.api.layout import key_frames_of
from eulermotion.api.shapes import frame_of
from eulermotion.editor.api.editing import Drag, Editor
from eulermotion.editor.api.history import Edit, start_afresh
from eulermotion.editor.api.talk import broken_slides, playable
from eulermotion.editor.page.opening import Opening
from eulermotion.editor.page.pictures import Pictures
from eulermotion.editor.page.saving import SavedFile
from eulermotion.io.read.story import SLIDE_KEYS
from eulermotion.io.read.tables.steps.choice import index_of
from eulermotion.io.read.values import Fields, Value, argument
from eulermotion.io.write.copies import keep_copy
from eulermotion.io.write.outputs import FORMATS
from eulermotion.support.errors import InputError, OutputError

Answer = dict[str, Any]

_THING, _WHERE = ("kind", "name"), ("step", "panel", "only")
# The calls of Editor that a message may name, with their arguments.
_CALLS = {
    "flip": ("way", *_WHERE),
    "turn": ("degrees", *_WHERE),
    "pin": (*_THING, *_WHERE),
    "unpin": (*_THING, *_WHERE),
    "tidy": _WHERE,
    "reset": ("step",),
    "add_constraint": ("constraint", *_WHERE),
    "remove_constraint": ("constraint", *_WHERE),
    "add_circle": ("name", "step", "panel"),
    "remove_circle": ("name", "step", "panel"),
    "set_caption": ("text", "step"),
    "restyle": (),
    "lay_out_again": (),
    "add_slide": ("at",),
    "change_slide": ("number",),
    "move_slide": ("number", "to"),
    "remove_slide": ("number",),
    "undo": (),
    "redo": (),
}
# The further keywords that some take, under the key "with".
_KEYWORDS = {
    "restyle": ("title", "subtitle", "source", "theme", "colors", "names"),
    "lay_out_again": ("contours", "seed", "one_map"),
    "add_slide": SLIDE_KEYS,
    "change_slide": SLIDE_KEYS,
}
_USUAL = {"panel": 1, "only": False, "at": None}
_UNSEEN = "The whole diagram moved in every step, and the picture is centred, so it looks the same."


class Document:
    """It is not safe for two threads to use at once."""

    def __init__(
        self, editor: Editor, file: SavedFile | Path, opening: Opening | None = None
    ) -> None:
        self.editor, self.file = editor, SavedFile(file) if isinstance(file, Path) else file
        self._opening, self._notes = opening, opening.notes if opening else []
        self._to_be_saved = False  # from the first edit, or a press of Save
        self._shown, self.revision = editor.layout, 0
        self._pictures: dict[bool, Pictures] = {}  # of the slides, and of the steps
        self._drag: Drag | None = None
        self._grabbed: tuple[int, int, Any] = 0, 0, None  # its step, its panel and the thing
        self._only = False

    def answer(self, raw: object) -> Answer:
        """A bad message raises InputError, and changes nothing."""
        message = argument("message", raw).fields(None, ("do",))
        others: dict[str, Callable[[Fields], Answer]] = {
            "show": self._show,
            "save": self._save,
            "start_afresh": self._start_afresh,
            "check": lambda _: self._saving() | {"revision": self.revision},
            "grab": self._grab,
            "drag": self._move,
            "drop": self._drop,
            "cancel": self._cancel,
        }
        action = message["do"].choice([*others, *_CALLS], "action")
        return others[action](message) if action in others else self._call(action, message)

    def close(self) -> None:
        """Whatever is still held is dropped where it is, and saved."""
        self._let_go()
        if not (trouble := self._saving()["trouble"]):
            return
        with suppress(OSError, OutputError):
            spare = SavedFile(Path(tempfile.mkdtemp(prefix="eulermotion-"), self.file.path.name))
            spare.edited_from = self.file.edited_from
            spare.write(key_frames_of(self.editor.layout))
            trouble += f"; the edits are in {spare.path}"
        raise OutputError(trouble)

    def pictures(self, slides: bool = False) -> Pictures:
        if self._shown is not self.editor.layout:
            self._shown, self._pictures, self.revision = self.editor.layout, {}, self.revision + 1
        if slides not in self._pictures:
            self._pictures[slides] = Pictures(playable(key_frames_of(self._shown)), slides)
        return self._pictures[slides]

    def _index(self, step: Value) -> int:
        return step.whole(1, len(self.editor.layout)) - 1

    def _call(self, action: str, message: Fields) -> Answer:
        step, slide = self._index(message["step"]), _slide_in(message)
        given = {name: message[name].raw for name in _CALLS[action] if name in message}
        if missing := [name for name in _CALLS[action] if name not in given | _USUAL]:
            raise message.whole.error(f'the key "{missing[0]}" is missing')
        more = message["with"].fields(_KEYWORDS.get(action, ()))
        given |= {name: value.raw for name, value in more.given.items()}
        given |= {"new_circles": False} if action == "add_constraint" else {}
        self._let_go()
        before = self.editor.layout
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            stop = getattr(self.editor, action)(**given)
        said, edit = " ".join(f"{doubt.message}." for doubt in doubts[:1]), None
        if self.editor.layout is not before:
            edit = self.editor.undone[0] if action == "undo" else self.editor.edits[-1]
        if edit and action in ("undo", "redo"):
            step, slide = (edit.step - 1, 0) if edit.step else (step, slide)
            said = f"{'Undid' if action == 'undo' else 'Redid'}: {edit.text}."
        obstacle = {"text": stop} if isinstance(stop, str) else None
        return self._state(step, slide, edit) | {"obstacle": obstacle, "said": said}

    def _show(self, message: Fields) -> Answer:
        step, slide = self._index(message["step"]), _slide_in(message)
        if not message["looking"].flag():  # as another tab does, which must not end a drag
            self._let_go()
        return self._state(step, slide)

    def _save(self, message: Fields) -> Answer:
        self._index(message["step"])
        self._to_be_saved = True
        return self._show(message)

    def _start_afresh(self, message: Fields) -> Answer:
        if not self._opening:
            raise InputError("there is no input to start from")
        self._let_go()
        layout = self._opening.afresh()
        if trouble := self._saving()["trouble"]:
            raise OutputError(trouble)
        if self.file.path.exists():
            self._notes = [
                f"your work before starting afresh is kept as {keep_copy(self.file.path)}"
            ]
        start_afresh(self.editor, layout)
        return self._state(0, 0, self.editor.edits[-1])

    def _grab(self, message: Fields) -> Answer:
        step, panel = self._index(message["step"]), message.get("panel", lambda v: v.raw, 1)
        self._let_go()
        self._only, thing = message["only"].flag(), [message[key].raw for key in _THING]
        self._drag = self.editor.drag(*thing, step=step + 1, panel=panel)
        self._grabbed = step, int(panel) - 1, thing
        return {}

    def _aimed(self, message: Fields) -> Drag:
        if self._drag is None:
            raise InputError("nothing has been picked up")
        self._drag.aim(message["by"].raw, message.get("scale", Value.number, 1.0))
        return self._drag

    def _move(self, message: Fields) -> Answer:
        at_rest = (drag := self._aimed(message)).advance()
        moving = self.pictures().moving(frame_of(drag.frame), *self._grabbed[1:], drag.obstacle)
        return moving | {"at_rest": at_rest}

    def _drop(self, message: Fields) -> Answer:
        drag, (step, panel, _), before = self._aimed(message), self._grabbed, self.pictures()
        self._let_go()
        now = self.pictures()
        stop = now.obstacle(now.key_frames.frames[step], panel, drag.obstacle)
        edit = None if now is before else self.editor.edits[-1]
        unseen = edit and not stop and now.looks_like(before, step)
        return self._state(step, 0, edit) | {"obstacle": stop, "said": _UNSEEN if unseen else ""}

    def _cancel(self, message: Fields) -> Answer:
        step, self._drag = self._index(message["step"]), None
        return self._state(step)

    def _let_go(self) -> None:
        drag, self._drag = self._drag, None
        if drag:
            drag.drop(only=self._only)

    def _saving(self) -> Answer:
        """Write the layout unless it is on disk, and tell how that stands."""
        key_frames, trouble = key_frames_of(self.editor.layout), ""
        self._to_be_saved |= bool(self.editor.edits)
        try:
            if self._to_be_saved and not self.file.holds(key_frames):
                self.file.write(key_frames)
        except OutputError as error:  # the edit stands, and the next message tries again
            trouble = str(error)
        return {
            "file": self.file.path.name,
            "whereabouts": self.file.whereabouts,
            "saved": self._to_be_saved and not trouble,
            "resumed": bool(self._opening and self._opening.resumed),
            "trouble": trouble,
        }

    def _state(self, step: int, slide: int = 0, edit: Edit | None = None) -> Answer:
        """`slide` counts from 1, and is shown in place of the step if the story has it."""
        editor, steps = self.editor, self.pictures()
        slides = self._slides()
        slide = min(slide, len(slides))
        own = slides[slide - 1] if slide else {"of": 0, "played": 0}
        step = min(own["of"] or step + 1, len(steps)) - 1
        return (
            self.pictures(bool(own["played"])).step(own["played"] - 1 if own["played"] else step)
            | steps.words(step)
            | {
                "step": step + 1,
                "slide": slide,
                "slides": slides,
                "notes": self._notes,
                "revision": self.revision,
                "changed": edit and edit.changed,
                "can_undo": editor.edits[-1].text if editor.edits else False,
                "can_redo": editor.undone[0].text if editor.undone else False,
                **self._saving(),
                "formats": list(FORMATS),
            }
        )

    def _slides(self) -> list[dict[str, Any]]:
        """Each with the number of its step, and its own among those that are played, or 0."""
        key_frames = key_frames_of(self.editor.layout)
        slides, numbers = self.editor.slides, count(1)
        broken, labels = broken_slides(key_frames), [key.label for key in key_frames.frames]
        for index, slide in enumerate(slides):
            slide |= {"fault": broken.get(index), "played": 0 if index in broken else next(numbers)}
            try:
                slide["of"] = index_of(slide["step"], labels) + 1
            except InputError:
                slide |= {"of": 0, "fault": f"its step ({slide['step']}) is not in the data"}
        return slides


def _slide_in(message: Fields) -> int:
    return message.get("slide", lambda number: number.whole(0, 10**6), 0)
