"""Shares of a motion: from time to distance, and from one place to another."""

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point

# The share of a motion spent gathering speed, and again losing it. More raises the top speed.
RAMP = 0.3


def clamp(share: float) -> float:
    return min(1.0, max(0.0, share))


def eased(shares: Floats) -> Floats:
    """Speed up evenly, cruise, and slow down evenly."""
    near = np.minimum(shares, 1 - shares).clip(0)
    done = np.where(near < RAMP, near**2 / (2 * RAMP), near - RAMP / 2) / (1 - RAMP)
    return np.where(shares > 0.5, 1 - done, done)


def ease(share: float) -> float:
    return float(eased(np.array(share))) if 0 < share < 1 else clamp(share)


def mix(one: float, other: float, share: float) -> float:
    return one + (other - one) * share


def mix_points(one: Point, other: Point, share: float) -> Point:
    return mix(one[0], other[0], share), mix(one[1], other[1], share)


def mix_boxes(one: Box, other: Box, share: float) -> Box:
    return (*mix_points(one[:2], other[:2], share), *mix_points(one[2:], other[2:], share))
