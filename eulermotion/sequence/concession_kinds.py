"""The kinds of concession that are not all reported alike."""

from collections.abc import Sequence

RUN_TOGETHER = "curves that run together"
ZONES_IN_PIECES = "zones in pieces"
BROKEN = "constraints that the picture breaks"
PAST_READING = (
    "too many sets overlap for the diagram to be read, though it is true; "
    "keep the five or six that matter most, merge similar sets, or draw them in groups"
)


def worth_a_note(concessions: Sequence[str]) -> list[str]:
    """Those that change what a reader can learn. Each is its steps, a colon and its text."""
    texts = [concession.partition(": ")[2] for concession in concessions]
    if PAST_READING in texts:
        return [concessions[texts.index(PAST_READING)]]
    pairs = zip(concessions, texts, strict=True)
    return [whole for whole, text in pairs if not text.startswith((RUN_TOGETHER, ZONES_IN_PIECES))]
