"""The shortest ways between points, segments and boxes, for use in kernels."""

import numpy as np

from eulermotion.support.kernels import inner


@inner
def from_segment(ax: float, ay: float, bx: float, by: float) -> tuple[float, float, float]:
    """The way from segment ab to the origin, and how far along ab it starts, from 0 to 1."""
    ex, ey = bx - ax, by - ay
    along = min(1.0, max(0.0, -(ax * ex + ay * ey) / (ex * ex + ey * ey + 1e-300)))
    return -ax - along * ex, -ay - along * ey, along


@inner
def segment_to_box(
    ax: float, ay: float, bx: float, by: float, half_width: float, half_height: float
) -> tuple[float, float, float, float]:
    """The gap from segment ab to a box centred on the origin, its direction, and its start.

    Where they overlap the gap is negative, and the direction leads to the box's centre.
    """
    x, y, along = from_segment(ax, ay, bx, by)
    distance = np.sqrt(x * x + y * y)
    if half_width > 0 or half_height > 0:
        nx, ny = ay - by, bx - ax
        if nx * ax + ny * ay > 0:
            nx, ny = -nx, -ny
        corner_x = -half_width if nx > 0 else half_width
        corner_y = -half_height if ny > 0 else half_height
        if (
            nx * (corner_x - ax) + ny * (corner_y - ay) <= 0
            and min(ax, bx) <= half_width
            and max(ax, bx) >= -half_width
            and min(ay, by) <= half_height
            and max(ay, by) >= -half_height
        ):
            x, y = x / (distance + 1e-300), y / (distance + 1e-300)
            return min(0.0, distance - abs(x) * half_width - abs(y) * half_height), x, y, along
        x, y, along = from_segment(ax - corner_x, ay - corner_y, bx - corner_x, by - corner_y)
        for end in range(2):
            px, py = (bx, by) if end else (ax, ay)
            dx = min(half_width, max(-half_width, px)) - px
            dy = min(half_height, max(-half_height, py)) - py
            if dx * dx + dy * dy < x * x + y * y:
                x, y, along = dx, dy, float(end)
        distance = np.sqrt(x * x + y * y)
    return distance, x / (distance + 1e-300), y / (distance + 1e-300), along


@inner
def box_to_box(dx: float, dy: float, width: float, height: float) -> tuple[float, float, float]:
    """The gap between boxes whose centres are (dx, dy) apart, and its direction.

    `width` and `height` are the sums of their half sizes. Overlap gives a negative gap.
    """
    x, y = abs(dx) - width, abs(dy) - height
    sign_x, sign_y = (1.0 if dx >= 0 else -1.0), (1.0 if dy >= 0 else -1.0)
    if x > 0 and y > 0:
        gap = np.sqrt(x * x + y * y)
        return gap, sign_x * x / gap, sign_y * y / gap
    if x > y:
        return x, sign_x, 0.0
    return y, 0.0, sign_y
