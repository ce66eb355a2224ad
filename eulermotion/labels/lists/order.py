"""The order of a list: alphabetical, but with those that will leave a gap nearer to its end."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import groupby
from unicodedata import combining, normalize

from eulermotion.embedding.spec import Item
from eulermotion.model.zones import Zone

BLANK = "\0"  # opens the key of a place that is kept for the list's own name, and sorts first


def natural(name: str) -> tuple[list[str | int], str]:
    """A key that ignores case and accents, and puts "g2" before "g10"."""
    plain = "".join(c for c in normalize("NFKD", name.casefold()) if not combining(c))
    parts = re.split(r"([0-9]{1,30})", plain)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def last_places(homes: Sequence[Mapping[str, Zone]]) -> list[dict[Hashable, int]]:
    """By step and name: the fewest names that its list has while it stays there.

    A name that stands no later than that never has an empty place before it.
    """
    counts = [Counter(step.values()) for step in homes]
    lives: dict[str, list[tuple[int, Zone]]] = {}
    for index, step in enumerate(homes):
        for name, zone in step.items():
            lives.setdefault(name, []).append((index, zone))
    found: list[dict[Hashable, int]] = [{} for _ in homes]
    for name, life in lives.items():
        for (_, zone), run in groupby(enumerate(life), lambda at: (at[1][0] - at[0], at[1][1])):
            stay = [index for _, (index, _) in run]
            fewest = min(counts[index][zone] for index in stay)
            for index in stay:
                found[index][name] = fewest
    return found


def in_order(items: Sequence[Item], last: Mapping[Hashable, int], first: int = 0) -> list[Item]:
    """Lawler's rule, for places that start at `first`. The items come in alphabetical order."""
    waiting, backwards = list(items), []
    while waiting:
        latest = [min(last.get(t.key, 1 << 30), first + len(waiting)) for t in reversed(waiting)]
        backwards.append(waiting.pop(-1 - latest.index(max(latest))))
    return backwards[::-1]
