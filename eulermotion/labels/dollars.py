"""Where texts are joined into a line, a dollar sign of one must not pair with that of another."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from eulermotion.labels.mathematics import FORMULA
from eulermotion.model.frames import KeyFrames
from eulermotion.model.style import Style

_DOLLARS = re.compile(rf"{FORMULA.pattern}|(?<!\\)\$")


def escaped(text: str, style: Style) -> str:
    """Drawn as it would be alone, whatever stands beside it."""
    if not style.math:
        return text
    return _DOLLARS.sub(lambda found: r"\$" if found[0] == "$" else found[0], text)


@lru_cache(maxsize=1)
def name_escaper(key_frames: KeyFrames) -> Callable[[str], str]:
    """Escapes each name and number of the sequence in a sentence that has them."""
    style, texts = key_frames.style, {*key_frames.style.names.values()}
    keys = (*key_frames.frames, *(k for s in key_frames.slides for k in (s.whole, s.since) if k))
    for key in keys if style.math else ():
        texts.add(key.label)
        for own in (panel.drawing for panel in key.panels):
            texts.update(own.contours, own.empty_sets, own.elements, own.spiders)
            texts.update(tally.text for tally in own.tallies.values())
    names = sorted((text for text in texts if "$" in text), key=lambda text: (-len(text), text))
    if not names:
        return str
    mention = re.compile(rf"(?<![^\s(“])(?:{'|'.join(map(re.escape, names))})(?![^\s,;:.)”′])")
    return partial(mention.sub, lambda found: escaped(found[0], style))
