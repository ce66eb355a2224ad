"""An embedding becomes a drawing: every element gets a clear place in its zone."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress, groupby
from math import log, prod

import numpy as np

from eulermotion.embedding.spec import Embedding, Item
from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import box_at
from eulermotion.labels.boxes import BoxPlacer
from eulermotion.labels.elements import DOT
from eulermotion.labels.lists.grid import listing_at
from eulermotion.model.drawing import Columns, Drawing, Mark
from eulermotion.model.margins import margins_among
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

_GROWTH = (1.03, 1.04, 1.06, 1.08, 1.1, 1.15)  # tried in turn while labels touch
# A small drawing goes on growing, by so much and so often, until its diagonal is so many ems.
_FURTHER, _MOST_FURTHER, _ROOMY = 1.2, 4, 80.0


def placed(step: StepSpec, embedding: Embedding, rigid: bool = False) -> StepLayout:
    """Every item in its zone. An embedding that is not `rigid` may grow to make room."""
    spec = step.spec
    fixed = rigid or spec.proportional or step.diagram.pins or not embedding.contours
    for growth in (1.0, *(() if fixed else growths(embedding))):
        if growth > 1:
            embedding = embedding.moved((0, 0), growth)
        preferred = [
            item.pin or embedding.positions.get(item.key, (np.nan, np.nan)) for item in spec.items
        ]
        placer = BoxPlacer(
            embedding.regions,
            spec.items,
            np.array(preferred, float).reshape(-1, 2),
            reserved_boxes(step, embedding),
        )
        crowded = {spec.items[index].key for index in placer.place()}
        moved = (placer.centres != np.reshape(preferred, (-1, 2))).any(axis=1)
        strays = {item.key for item in compress(spec.items, moved) if item.listed}
        if not crowded | strays:
            break
    positions = {
        t.key: (x, y) for t, (x, y) in zip(spec.items, placer.centres.tolist(), strict=True)
    }
    embedding = replace(embedding, positions={**embedding.positions, **positions})
    drawing = _drawing(step, embedding, crowded)
    return StepLayout(step, embedding, drawing, spec.target_areas, len(crowded) + len(strays) / 2)


def growths(embedding: Embedding) -> tuple[float, ...]:
    spare = _ROOMY / (prod(_GROWTH) * embedding.regions.diagonal)
    return _GROWTH + (_FURTHER,) * min(int(log(spare, _FURTHER)), _MOST_FURTHER)


def reserved_boxes(step: StepSpec, embedding: Embedding) -> list[Box]:
    """Where the embedder made room for the names of sets."""
    sizes, positions = step.spec.names.items(), embedding.positions
    return [box_at(positions["name", n], size) for n, size in sizes if ("name", n) in positions]


def _drawing(step: StepSpec, embedding: Embedding, crowded: Collection[Hashable]) -> Drawing:
    diagram, positions = step.diagram, embedding.positions
    # A label across a contour would put its dot in the wrong zone.
    elements = {
        name: replace(DOT if name in crowded else mark, at=positions[name])
        for name, mark in step.marks.items()
    }
    shaded = diagram.shaded | embedding.extra
    margins = None
    if step.spec.margins is not None:
        margins = margins_among(embedding.regions.zones() - shaded, diagram.zones)
    return Drawing(
        embedding.contours,
        shaded,
        elements,
        {},
        diagram.links,
        {},
        diagram.empty_sets,
        margins,
        lists=tuple(
            own for items in step.lists.values() for own in _lists(items, elements, positions)
        ),
    )


def _lists(
    items: Sequence[Item], marks: Mapping[str, Mark], positions: Mapping[Hashable, Point]
) -> Iterator[Columns]:
    """The list of one zone, and then any name that has left it."""
    cells = listing_at(items, positions).cells
    names = [str(item.key) for item in items if item.key in marks and marks[str(item.key)].listed]
    in_line = sorted((name for name in names if name in cells), key=cells.__getitem__)
    if in_line:
        yield tuple(tuple(own) for _, own in groupby(in_line, lambda name: cells[name][0]))
    yield from (((name,),) for name in names if name not in cells)
