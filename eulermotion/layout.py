"""A laid-out sequence, ready to be saved."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from eulermotion.io.atomic import replacing
from eulermotion.io.layout_file import write_layout
from eulermotion.model.frames import Film, Frame


class Layout:
    def __init__(self, film: Film) -> None:
        self._film = film

    def save(self, path: str | PathLike[str], *, tweens: int = 0) -> None:
        with replacing(Path(path)) as draft:
            write_layout(self._film, self._frames(tweens), draft)

    def _frames(self, tweens: int) -> Iterator[Frame]:
        keys = self._film.keys
        for step, key in enumerate(keys):
            yield key
            if tweens and step + 1 < len(keys):
                from eulermotion.sequence.transitions import Transition

                transition = Transition(key, keys[step + 1], self._film.text_size)
                yield from (transition.at(n / (tweens + 1)) for n in range(1, tweens + 1))
