"""Which panel of an earlier layout each new panel follows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from eulermotion.model.frames import Frame, Panel
from eulermotion.model.states import Diagram, Step, diagrams_of
from eulermotion.sequence.matching.panels import ALIKE, MatchedPanel, likeness


@dataclass(frozen=True, eq=False)
class Guide:
    step: int
    label: str
    diagram: Diagram  # what the panel shows
    panel: Panel


def guides_in(frames: Sequence[Frame], steps: Sequence[Step]) -> list[Guide]:
    """`steps` are what the frames show."""
    return [
        Guide(key.step, key.label, diagram, panel)
        for key, step in zip(frames, steps, strict=True)
        for diagram, panel in zip(diagrams_of(step.content), key.panels, strict=True)
    ]


def meaning(diagram: Diagram) -> Hashable:
    """Equal for diagrams that one picture can show, if their zones allow."""
    return (
        frozenset(diagram.contours),
        frozenset(diagram.elements.items()),
        frozenset(diagram.counts.items()),
        frozenset((s.name * s.named, s.habitat) for s in diagram.spiders),
        diagram.zones - diagram.shaded,
    )


def match_guides(
    labels: Sequence[str], rows: Sequence[Sequence[MatchedPanel]], guides: Sequence[Guide]
) -> dict[tuple[int, str], Guide]:
    """By step and id: the old panel that says the same, or else has the same label.

    A panel that never has either begins from the old one that is most like it.
    """
    by_meaning: dict[Hashable, list[Guide]] = {}
    by_label: dict[str, list[Guide]] = {}
    for guide in guides:
        by_meaning.setdefault(meaning(guide.diagram), []).append(guide)
        by_label.setdefault(guide.label, []).append(guide)
    found: dict[tuple[int, str], Guide] = {}
    unguided: dict[str, tuple[int, Diagram] | None] = {}
    reached = -1  # the old step that was matched last
    for step, (label, row) in enumerate(zip(labels, rows, strict=True)):
        for match in row:
            namesakes = by_label.get(label, []) if label else []
            same = by_meaning.get(meaning(match.diagram), [])
            same = [g for g in same if g in namesakes] or [g for g in same if g.step >= reached]
            best = min(
                same, key=lambda g: (g.step <= reached, g.panel.id != match.id), default=None
            )
            if best := best or _most_alike(match.diagram, namesakes, ALIKE):
                found[step, match.id], unguided[match.id] = best, None
            unguided.setdefault(match.id, None if match.sources else (step, match.diagram))
        reached = max(
            (found[step, m.id].step for m in row if (step, m.id) in found), default=reached
        )
    for name, first in unguided.items():
        if first and (best := _most_alike(first[1], guides, 0.0)):
            found[first[0], name] = best
    return found


def _most_alike(diagram: Diagram, guides: Sequence[Guide], least: float) -> Guide | None:
    """The latest, of equals."""
    best = max(reversed(guides), key=lambda g: likeness(diagram, g.diagram), default=None)
    return best if best and likeness(diagram, best.diagram) > least else None
