"""Small pieces of English."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int | None = None) -> str:
    """Like "A, B and C", or with `most` 2 and more names, "A, B and 5 others"."""
    if most is not None and len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' if number != 1 else ''}"


def opening(text: str) -> str:
    """With a capital first, and the other letters as they are."""
    return text[:1].upper() + text[1:]
