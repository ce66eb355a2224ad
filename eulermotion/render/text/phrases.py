"""The product's own words in a picture, each of which a user may replace."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace

from eulermotion.labels.shaping import measurer
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.style import Style
from eulermotion.model.zones import OUTSIDE
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import suggestion

_SLOT = re.compile(r"\{(\w+)\}")
_ABOUT_SETS = ("joins", "join", "leaves", "leave", "is new in", "are new in")
_ABOUT_THEM = ("is new", "are new", "is gone", "are gone", "changes sets", "change sets")
_PLAIN = ("moved", "new", "moved or new", "changed", "empty", "including", "no set", "no set shown")
_OF_PROOFS = ("does not follow", "does not prove the goal", "undecided")

# A phrase is known by its English words.
PHRASES = {
    **{words: f"{{who}} {words} {{sets}}" for words in _ABOUT_SETS},
    **{words: f"{{who}} {words}" for words in _ABOUT_THEM},
    **{words: f"{{who}} {words} {{way}}" for words in ("moves", "move", "rises", "falls")},
    **{words: f"{{what}}, {words} {{way}}" for words in ("which rises", "which falls")},
    **{words: f"{{n}} {words}" for words in ("others", "more", "in no set", "in neither set")},
    "are gone by": "{who} are gone by {step}",
    **{words: f"{words}: {{what}}" for words in ("Source", "Gone", "Moves with no arrow")},
    **{words: words for words in (*_PLAIN, *_OF_PROOFS)},
    "from": "from {what}",
    "to": "{old} to {new}",
    "and": "{one} and {other}",
    "sets shown": "{n} of {all} sets",
}


class Phrases:
    def __init__(self, words: Mapping[str, str]) -> None:
        self._forms = dict(PHRASES)
        for key in words.keys() & PHRASES.keys():
            before, _, after = PHRASES[key].partition(f" {key}" if PHRASES[key][0] == "{" else key)
            plain = f"{before} {words[key]}{after}"
            self._forms[key] = words[key] if _SLOT.search(words[key]) else plain

    def __call__(self, key: str, **parts: object) -> str:
        return _SLOT.sub(lambda slot: str(parts.get(slot[1], slot[0])), self._forms[key]).strip()

    def listed(self, names: Sequence[str], most: int | None = None) -> str:
        """Like "A, B and C", or with `most` 2 and more names, "A, B and 5 others"."""
        if most is not None and len(names) > most + 1:
            if not most:
                return f"{len(names):,}"
            names = [*names[:most], self("others", n=f"{len(names) - most:,}")]
        return (
            self("and", one=", ".join(names[:-1]), other=names[-1]) if names[1:] else "".join(names)
        )

    def way(self, old: str, new: str) -> str:
        return self("from", what=self("to", old=old, new=new))


def source_line(style: Style) -> str:
    return style.source and Phrases(style.words)("Source", what=style.source)


def in_own_words(key_frames: KeyFrames) -> KeyFrames:
    """With the user's words in those texts that the layout made. Checks all of them."""
    words = key_frames.style.words
    if not words:
        return key_frames
    whole = {key.label for key in key_frames.frames}
    whole |= {key.argument.verdict for key in key_frames.frames if key.argument}
    for key, own in words.items():
        if key not in PHRASES and key not in whole:
            near = suggestion(key, PHRASES)
            cause = f'"{key}" is none of eulermotion\'s phrases, and no label or verdict{near}'
            warnings.warn(f"words: {cause}", EulerMotionWarning, stacklevel=1)
        slots, used = (set(_SLOT.findall(text)) for text in (PHRASES.get(key, own), own))
        if used != slots and (used or key not in PHRASES.get(key, key)):
            raise InputError(
                f'words: "{own}" must have the same parts in braces as "{PHRASES[key]}"'
            )
    say, measure = Phrases(words), measurer(key_frames.style.typeface)

    def with_outside(panel: Panel) -> Panel:
        tally = panel.drawing.tallies.get(OUTSIDE)
        found = tally and re.fullmatch("(.*) (in no set|in neither set)", tally.text)
        if not tally or not found:
            return panel
        # It stays within the room that it was given.
        text = say(found[2], n=found[1])
        em = min(tally.size[1] / LINE_HEIGHT, tally.size[0] / (measure(text) or 1))
        tally = replace(tally, text=text, size=(em * measure(text), em * LINE_HEIGHT))
        drawing = replace(panel.drawing, tallies={**panel.drawing.tallies, OUTSIDE: tally})
        return replace(panel, drawing=drawing)

    def reworded(key: Frame) -> Frame:
        text = key.argument
        text = text and replace(text, verdict=words.get(text.verdict, text.verdict))
        label = key.label if key.label in PHRASES else words.get(key.label, key.label)
        return replace(key, panels=tuple(map(with_outside, key.panels)), label=label, argument=text)

    return replace(key_frames, frames=tuple(map(reworded, key_frames.frames)))
