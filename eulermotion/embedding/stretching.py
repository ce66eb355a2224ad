"""A crowded diagram is embedded in a squeezed plane, and stretched back to the picture's shape.

Its contours are then at rest as ellipses that lie along the picture, where they would be circles.
A `stretch` multiplies widths and divides heights, so areas stay as they are.
"""

from dataclasses import replace
from math import pi, sqrt

import numpy as np

from eulermotion.embedding.spec import Embedding, EmbeddingSpec, Item
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.fourier import Coefficients, across_and_down

_CROWDED = 22.0, 27.0  # radii in ems, from where text is about to get small to where it is
_CROWDED_LISTS = 12.5, 17.0  # lists are meant to be read from further away
_MOST = 0.33  # the stretch then, as a power of the aspect; more gives larger text, and less round


def stretch_for(area: float, aspect: float, listed: bool) -> float:
    crowded = _CROWDED_LISTS if listed else _CROWDED
    return float(aspect ** np.interp(sqrt(area / pi), crowded, (0, _MOST)))


def squeezed_spec(spec: EmbeddingSpec, stretch: float) -> EmbeddingSpec:
    return replace(
        spec,
        items=tuple(_item(item, 1 / stretch) for item in spec.items),
        names={name: _point(size, 1 / stretch) for name, size in spec.names.items()},
        aspect=spec.aspect / stretch**2,
        half_height=spec.half_height * stretch,
    )


def stretched(embedding: Embedding, stretch: float) -> Embedding:
    if stretch == 1:
        return embedding
    matrix = np.diag([stretch, 1 / stretch])
    return replace(
        embedding,
        contours={name: own.mapped(matrix, (0, 0)) for name, own in embedding.contours.items()},
        curves={name: _curve(curve, stretch) for name, curve in embedding.curves.items()},
        positions={key: _point(at, stretch) for key, at in embedding.positions.items()},
    )


def _item(item: Item, stretch: float) -> Item:
    columns = ((*_point(box[:2], stretch), *_point(box[2:], stretch)) for box in item.columns)
    return replace(item, size=_point(item.size, stretch), columns=tuple(columns))


def _point(at: Point, stretch: float) -> Point:
    return at[0] * stretch, at[1] / stretch


def _curve(curve: Coefficients, stretch: float) -> Coefficients:
    across, down = across_and_down(curve)
    return stretch * across + down / stretch
