"""The successive drawings of one panel, planned together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from eulermotion.embedding.brief import Sketch
from eulermotion.embedding.embedder import embed
from eulermotion.sequence.furnishing import Drawn, furnish
from eulermotion.sequence.rooms import Order
from eulermotion.sequence.settings import Settings

_DRAFT_EFFORT = 0.35


def draw_track(
    orders: Sequence[Order], start: Drawn | None, settings: Settings, advance: Callable[[], None]
) -> list[Drawn]:
    """Draw each order from its neighbour, beginning at `start` or at the most demanding.

    Taking zones out of a good drawing leaves a good one, while forcing them in leaves a tangle.
    """
    first = 0 if start else max(range(len(orders)), key=lambda index: _demand(orders[index]))
    later = _walk(orders[first:], start, settings, advance)
    earlier = _walk(orders[:first][::-1], later[0], settings, advance)
    return earlier[::-1] + later


def _demand(order: Order) -> tuple[int, float]:
    return len(order.brief.rooms), sum(order.brief.rooms.values())


def _walk(
    orders: Sequence[Order], last: Drawn | None, settings: Settings, advance: Callable[[], None]
) -> list[Drawn]:
    drawn = []
    for order in orders:
        last = draw(order, last, settings)
        drawn.append(last)
        advance()
    return drawn


def draw(order: Order, last: Drawn | None, settings: Settings) -> Drawn:
    if last and _same_shapes(order, last.order):
        diagram = order.diagram
        drawing = replace(
            last.drawing, shaded=diagram.shaded | last.sketch.extra, empty_sets=diagram.empty_sets
        )
        same = (drawing.shaded, drawing.empty_sets) == (
            last.drawing.shaded,
            last.drawing.empty_sets,
        )
        return replace(last, order=order, drawing=last.drawing if same else drawing)
    previous = last.sketch if last and settings.stability else None
    effort = _DRAFT_EFFORT if settings.draft else 1.0
    sketch = embed(
        order.brief, previous, stability=settings.stability, seed=settings.seed, effort=effort
    )
    if previous:
        sketch = _remembering(sketch, previous)
    return furnish(order, sketch, last.drawing if last and previous else None, settings)


def _same_shapes(one: Order, other: Order) -> bool:
    def shape(order: Order) -> tuple:
        diagram = order.diagram
        return diagram.zones, order.brief.things, diagram.elements, diagram.counts, diagram.links

    return shape(one) == shape(other)


def _remembering(sketch: Sketch, previous: Sketch) -> Sketch:
    """Keep the places of sets and elements that have left, in case they return."""
    return replace(
        sketch,
        curves={**previous.curves, **sketch.curves},
        spots={**previous.spots, **sketch.spots},
    )
