"""Headers that each name a step: "2021", "league2021", "Wave 2" or "March"."""

import re
from collections.abc import Sequence

from eulermotion.io.read.tables.header import role_of
from eulermotion.io.read.tables.steps.order import is_timelike

_DATED = re.compile(r"(\D*)((?:1[5-9]|2[01])\d\d(?:[-–/_.]\d{1,4})*)(\D*)")
_NUMBER = re.compile(r"\d+(\.\d+)*")
_WORDS = ("t", "v", "before", "after", "pre", "post", "baseline", "followup", "then", "now")


def is_step(title: str) -> bool:
    words = re.findall(r"[^\W\d_]+", title.lower().replace("-", ""))
    if _NUMBER.search(title) and "step" in map(role_of, words):
        return True
    named = len(words) == 1 and (words[0] in _WORDS or is_timelike(f"{words[0]} 2000"))
    return named or bool(_DATED.fullmatch(title)) or is_timelike(title)


def are_numbered(titles: Sequence[str]) -> bool:
    """Whether they differ only by their numbers."""
    return len({_NUMBER.sub("0", title) for title in titles}) == 1


def steps_in(titles: Sequence[str]) -> list[str]:
    """The years or dates alone, if the rest of each header is the same."""
    dated = [found for found in map(_DATED.fullmatch, titles) if found]
    if len(dated) == len(titles) and are_numbered(titles):
        return [found[2] for found in dated]
    return list(titles)
