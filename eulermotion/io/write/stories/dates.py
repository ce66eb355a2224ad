"""Where the steps stand on a timeline."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from eulermotion.io.read.tables.steps.order import moments_of

_NUMBERED = re.compile(r"(\D*)(\d{1,9})(?:st|nd|rd|th)?(\D*)")


def timeline_of(labels: Sequence[str]) -> tuple[tuple[str, float], ...]:
    """Each step's label and its place from 0 to 1: by date or number, or else evenly spaced."""
    for moments in _readings(labels):
        if len(set(moments)) > 1 and any(
            all(way * (b - a) >= 0 for a, b in pairwise(moments)) for way in (1, -1)
        ):
            break
    else:
        moments = list(range(len(labels)))
    span = moments[-1] - moments[0] or 1
    return tuple(
        (label or str(number), (moment - moments[0]) / span)
        for number, (label, moment) in enumerate(zip(labels, moments, strict=True), 1)
    )


def _readings(labels: Sequence[str]) -> Iterator[list[float]]:
    for moments in moments_of(labels):
        yield [
            (at - datetime.min).total_seconds() if isinstance(at, datetime) else float(at)
            for at in moments
        ]
    # "Season 6" and "116th Congress", if the words are the same for all.
    found = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    if len(found) == len(labels) and len({(match[1], match[3]) for match in found}) == 1:
        yield [float(match[2]) for match in found]
