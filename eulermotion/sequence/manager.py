"""States become key frames: match the panels, draw each through time, and check the result."""

from collections.abc import Callable, Sequence

from eulermotion.model.drawing import Drawing, Measure
from eulermotion.model.errors import EulerMotionError
from eulermotion.model.frames import Film, Panel
from eulermotion.model.states import Diagram, States
from eulermotion.model.truth import lies
from eulermotion.sequence.arrange import arrange
from eulermotion.sequence.changes import highlight
from eulermotion.sequence.concessions import area_error, concessions
from eulermotion.sequence.furnishing import Drawn
from eulermotion.sequence.lettering import lettering_for
from eulermotion.sequence.panels import Slot, match_panels
from eulermotion.sequence.rooms import area_for_one, orders_for
from eulermotion.sequence.settings import Settings
from eulermotion.sequence.spiders import place_spiders
from eulermotion.sequence.tracks import draw_track

Progress = Callable[[int, int], None]


def lay_out(
    states: States, settings: Settings, measure: Measure, progress: Progress | None = None
) -> Film:
    slots = match_panels(states.steps)
    drawn = _draw(slots, settings, measure, progress)
    panels = _panels(slots, drawn, measure)
    frames = highlight(arrange(states.steps, panels, settings.aspect), slots)
    return Film(tuple(frames), states.title, states.style)


def _draw(
    slots: Sequence[Sequence[Slot]], settings: Settings, measure: Measure, progress: Progress | None
) -> dict[tuple[int, str], Drawn]:
    tracks: dict[str, list[tuple[int, Slot]]] = {}
    for step, row in enumerate(slots):
        for slot in row:
            tracks.setdefault(slot.id, []).append((step, slot))
    diagrams = [slot.diagram for row in slots for slot in row]
    lettering = lettering_for(diagrams, measure)
    unit = area_for_one(diagrams, lettering)
    aspect = settings.aspect if max(map(len, slots)) == 1 else 1.2
    done = 0

    def advance() -> None:
        nonlocal done
        done += 1
        if progress:
            progress(done, len(diagrams))

    drawn: dict[tuple[int, str], Drawn] = {}
    for name, track in tracks.items():
        born, first = track[0]
        source = drawn[born - 1, first.sources[0]] if first.sources else None
        orders = orders_for([slot.diagram for _, slot in track], lettering, aspect, unit)
        for (step, _), result in zip(
            track, draw_track(orders, source, settings, advance), strict=True
        ):
            drawn[step, name] = result
    return drawn


def _panels(
    slots: Sequence[Sequence[Slot]], drawn: dict[tuple[int, str], Drawn], measure: Measure
) -> list[list[Panel]]:
    rows: list[list[Panel]] = []
    before: dict[str, tuple[Diagram, Panel]] = {}
    for step, row in enumerate(slots):
        rows.append([])
        for slot in row:
            result = drawn[step, slot.id]
            old = before.get(slot.id) or next((before[name] for name in slot.sources), None)
            if old and old[0] == slot.diagram:
                rows[-1].append(
                    Panel(
                        slot.id,
                        old[1].drawing,
                        None,
                        slot.sources,
                        old[1].concessions,
                        old[1].area_error,
                    )
                )
                continue
            drawing: Drawing = result.drawing
            if slot.diagram.spiders:
                drawing = place_spiders(
                    slot.diagram, drawing, old and (old[0], old[1].drawing), measure
                )
            if faults := lies(slot.diagram, drawing, result.regions):
                raise EulerMotionError(f"step {step + 1}: no true drawing was found: {faults[0]}")
            rows[-1].append(
                Panel(slot.id, drawing, None, slot.sources, concessions(result), area_error(result))
            )
        before = {slot.id: (slot.diagram, panel) for slot, panel in zip(row, rows[-1], strict=True)}
    return rows
