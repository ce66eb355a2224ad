"""The matplotlib axes that a step is drawn in. Matplotlib need not be installed."""

from typing import TYPE_CHECKING

from eulermotion.io.read.values import argument
from eulermotion.support.errors import EulerMotionError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIDE = 1440  # the geometric mean of a slide's sides, in pixels
_MOST_ASPECT = 4


class MissingExtra(EulerMotionError, ImportError):  # noqa: N818
    pass


def axes_for(ax: "Axes | None") -> "Axes":
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        advice = 'pip install "eulermotion[matplotlib]"'
        raise MissingExtra(f"plot needs matplotlib; install it with: {advice}") from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.gca()
    if not isinstance(ax, Axes):
        raise argument("ax", ax).expected("one matplotlib Axes")
    return ax


def size_for(ax: "Axes") -> tuple[int, int]:
    """That of a picture with their shape."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    root = min(max(box.width / (box.height or 1), 1 / _MOST_ASPECT), _MOST_ASPECT) ** 0.5
    return round(_SIDE * root), round(_SIDE / root)
