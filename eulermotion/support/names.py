"""Names as people type them."""

import difflib
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

from eulermotion.support.errors import EulerMotionWarning

# Nothing can draw these, and XML cannot hold most of them. A terminal's colour codes go whole.
_UNPRINTABLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = " \u200b\u200e\u200f\u2060\ufeff"  # pasted along with names from web pages
_MOST_LISTED = 12  # a longer list of choices is no help in a message
_MOST_QUOTED = 60
# Accents, and what parts words. The signs in 1.5, -1, A' and CD4- tell names apart.
_IDLE = re.compile(
    r"[\u0300-\u036f]|(?<=\D)[-–_'’ ](?=\w)|[-–_ ](?=[^\W\d])|(?<=\D)[.,]|\.$|(?<=\d)\.0$"
)
# What a name may go with or without: "FC Porto", "Dr Lee", "Acme Ltd", "John F. Kennedy".
_AFFIX = re.compile(
    r"^([A-Z]\w?[A-Z]|The|Dr|Mrs?|Ms|Prof)\.? | [A-Z]\.?(?= )| \(.*\)$"
    r"|,? (A?FC|CF|SC|Inc|Ltd|LLC|[Pp]lc|Co|Corp|GmbH|AG|SA)\.?$"
)
_LONG_WORD = re.compile(r"\b[^\W\d_][a-zß-ÿа-я]{3,}\b")  # codes and numerals differ by design
_SHORTEST_MISSPELT = 8  # letters; Iceland is no slip for Ireland
_MOST_COMPARED = 5_000  # names; among more, many differ by a letter, and the search is slow


@lru_cache(maxsize=1 << 17)
def tidy(text: str) -> str:
    """The text on one line, trimmed and in Unicode's composed form."""
    if not text.isprintable():
        lines = text.replace("\t", "\n").replace("\xa0", " ").splitlines()
        text = _UNPRINTABLE.sub("", " ".join(filter(None, map(str.strip, lines))))
    return unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE).strip())


def quoted(text: str) -> str:
    """The user's text, cut to a length that suits a message."""
    text = tidy(text[: 2 * _MOST_QUOTED])
    return f'"{text}"' if len(text) <= _MOST_QUOTED else f'"{text[:_MOST_QUOTED]}…"'


def suggestion(word: str, choices: Iterable[str], however_far: bool = False) -> str:
    """The end of a message about a word that is not one of the choices."""
    word, known = word[:_MOST_QUOTED].casefold(), {own.casefold(): own for own in choices}
    close = difflib.get_close_matches(word, known, 1)
    if however_far and not close:  # it may have been cut short, or be typed without accents
        close = [own for own in known if _folded(word) in _folded(own)]
        close = close or difflib.get_close_matches(word, known, 1, cutoff=0)
    return f"; did you mean {quoted(known[close[0]])}?" if close else listing(known.values())


def listing(choices: Collection[str]) -> str:
    return f"; the choices are {', '.join(choices)}" if 0 < len(choices) <= _MOST_LISTED else ""


def warn(place: str, message: str) -> None:
    warnings.warn(f"{place}: {message}", EulerMotionWarning, stacklevel=3)


def warn_of_twins(names: Collection[str], kind: str, source: str) -> None:
    """Names that nearly match may be meant as one."""
    firsts: dict[str, str] = {}
    twins = [(first, n) for n in names if (first := firsts.setdefault(_folded(n), n)) != n]
    blanked: dict[str, str] = {}
    for key, name in firsts.items() if len(firsts) <= _MOST_COMPARED else ():
        for near in _near(name) if len(name) <= _MOST_QUOTED else ():
            other = blanked.setdefault(near, name) if "\0" in near else firsts.get(near, name)
            if near != key and other != name:
                twins.append((other, name))
    if pairs := list({frozenset(pair): pair for pair in twins}.values()):
        listed = "; ".join(" and ".join(map(quoted, pair)) for pair in pairs[:5])
        more = f" (and {len(pairs) - 5:,} more pairs)" if len(pairs) > 5 else ""
        by_case = all(one.casefold() == other.casefold() for one, other in pairs)
        how = "differ only by case" if by_case else "nearly match"
        warn(source, f"these {kind} {how}, and are kept apart: {listed}{more}")


def _folded(name: str) -> str:
    if name.isascii() and (name.isalnum() or name.replace(" ", "").isalpha()):  # for speed
        return name.replace(" ", "").lower()
    spaced = " ".join(unicodedata.normalize("NFKD", name).casefold().split())
    return _IDLE.sub("", spaced.replace(" & ", " and "))


def _near(name: str) -> Iterator[str]:
    """Folded: without an affix, surname last, or with a letter dropped, swapped or made NUL."""
    yield _folded(_AFFIX.sub("", name))
    yield _folded(" ".join(name.split(", ")[::-1]))
    for word in _LONG_WORD.finditer(name):
        for at in range(word.start() + 1, word.end()):
            head, letter, tail = name[:at], name[at], name[at + 1 :]
            if len(name) >= _SHORTEST_MISSPELT:
                slips = head + tail, head + tail[:1] + letter + tail[1:], head + "\0" + tail
                yield from map(_folded, slips)
            elif letter + tail == "s":
                yield _folded(head)
