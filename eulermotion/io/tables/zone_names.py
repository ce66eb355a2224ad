"""The names of zones in a table of counts."""

import re
from collections import Counter
from collections.abc import Iterable

from eulermotion.io.names import tidy

_OTHER_ANDS = (",", ";", "|", "+", " and ", "/", "_")  # only between names with rows of their own
_ONLY = re.compile(r"only (.+)|(.+?)[ _]\(?only\)?", re.I)
_OUTSIDE = ("outside", "none", "neither", "no set")


class ZoneNames:
    """The sets that each of a table's names of zones stands for."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._plain = dict.fromkeys(map(_plain, texts))
        self._spaced = Counter(part for text in self._plain for part in text.split(" & "))
        self._halves = Counter(tidy(part) for text in self._plain for part in text.split("&"))

    def sets(self, text: str) -> list[str]:
        if text.lower() in _OUTSIDE:
            return []
        text = _plain(text)
        if text.lower() == "both":
            both = [name for name in self._plain if name.lower() not in (*_OUTSIDE, "both")]
            return both if len(both) == 2 else [text]
        for separator in (" & ", "∩", "&", *_OTHER_ANDS):
            parts = [tidy(part) for part in text.split(separator)]
            if len(parts) > 1 and all(parts) and self._parts_sets(text, separator, parts):
                return parts
        return [text]

    def _parts_sets(self, text: str, separator: str, parts: list[str]) -> bool:
        if separator == "&":  # "R&D" is one set, unless R or D is seen without the other
            return self._spaced[text] == 1 and any(self._halves[part] > 1 for part in parts)
        return separator not in _OTHER_ANDS or all(part in self._plain for part in parts)

    def has_overlap(self) -> bool:
        """Whether one names an overlap of others."""
        found = map(self.sets, self._plain)
        return any(len(sets) > 1 and not self._plain.keys().isdisjoint(sets) for sets in found)


def _plain(text: str) -> str:
    only = _ONLY.fullmatch(text)
    return only[1] or only[2] if only else text


def says_only(text: str) -> bool:
    return bool(_ONLY.fullmatch(text))
