"""What each figure means, which way is better, and how it compares with its threshold."""

from collections.abc import Iterator, Mapping
from math import ceil, floor
from statistics import fmean
from typing import NamedTuple

Measured = Mapping[str, Mapping[str, float]]  # by input, and then by figure

MORE, LESS = 1, -1
_ROUNDING = 1e-9


class Figure(NamedTuple):
    better: int
    # A suggested threshold is worse than what was measured by this share of it, plus this amount.
    share: float
    amount: float


FIGURES = {
    # Shares of panels: with the zones, shading, elements and feet of the state, no tangle, and
    # no extra zone but a shaded one or a margin; also with one ring for each set and no shaded
    # extra; also with no margin.
    "truthful": Figure(MORE, 0, 0),
    "whole": Figure(MORE, 0, 0.02),
    "exact": Figure(MORE, 0, 0.1),
    "roundness": Figure(MORE, 0.03, 0),  # 4π area / length² of a contour; 1 is a circle
    "split_zones": Figure(LESS, 0.15, 0.015),  # share of zones in several pieces
    "doubled": Figure(LESS, 0.1, 0.005),  # share of a contour that lies on or beside another
    "corners": Figure(LESS, 0.15, 0.5),  # in a picture, with a radius under 10 px
    "empty": Figure(LESS, 0.15, 0.01),  # share of the enclosed area in zones that hold no one
    "area_error": Figure(LESS, 0.15, 0.002),  # worst gap between shares of area and of counts
    "fill": Figure(MORE, 0.05, 0),  # share of the picture that the contours enclose
    "named": Figure(MORE, 0, 0.005),  # share of elements whose names are written
    "names_in_zone": Figure(MORE, 0, 0),  # share of those that the picture has in the right sets
    "name_px": Figure(MORE, 0.04, 0),  # a picture's median; an unwritten name counts as 0
    "listed": Figure(MORE, 0, 0.05),  # share of names, among four or more, aligned with a neighbour
    "touching": Figure(LESS, 0.15, 0.005),  # labels that meet a line or a label, for each element
    "drift": Figure(LESS, 0.1, 0.005),  # 1 - intersection / union of a contour, as zones change
    "drift_minor": Figure(LESS, 0.1, 0.005),  # the same, while they do not
    "bystander_move": Figure(LESS, 0.1, 0.002),  # of an element that keeps its sets, in diagonals
    "clean": Figure(MORE, 0, 0.02),  # share of transitions: no tangle, false zone or stray element
    "jerk": Figure(LESS, 0.1, 0),  # most of a contour's journey in an eighth of a second
    "element_jerk": Figure(LESS, 0.1, 0),  # the same for elements
    # Shares of names in a transition: that stand, not lifted, in a false set; that lie on other
    # text; that leave the picture.
    "trespassing": Figure(LESS, 0, 0),
    "overprinted": Figure(LESS, 0.15, 0.01),
    "astray": Figure(LESS, 0, 0),
    # Of those whose sets change: that fly over a false set; that fade or go under another card;
    # that reach a new set before it is drawn.
    "flown": Figure(LESS, 0.15, 0.03),
    "lost": Figure(LESS, 0.15, 0.03),
    "early": Figure(LESS, 0, 0),
    # Of the others: that fade or are lifted; that a line passes through; that go more than an em.
    "blinking": Figure(LESS, 0.15, 0.01),
    "struck": Figure(LESS, 0.15, 0.01),
    "restless": Figure(LESS, 0.1, 0.01),
    "stirring": Figure(LESS, 0.1, 0.02),  # share of transitions in which a contour moves
    "warped": Figure(LESS, 0.15, 0.03),  # of contours that move: dented or flattened on the way
}


class Row(NamedTuple):
    figure: str
    value: float | None
    threshold: float | None
    miss: str  # empty if the threshold is met


def rows(measured: Measured, thresholds: Mapping[str, float]) -> Iterator[Row]:
    """Each figure as the mean over the inputs that have it."""
    for figure, (better, _, _) in FIGURES.items():
        values = {name: found[figure] for name, found in measured.items() if figure in found}
        threshold = thresholds.get(figure)
        if values:
            value, (_, worst) = fmean(values.values()), min((better * values[n], n) for n in values)
            missed = threshold is not None and better * (threshold - value) > _ROUNDING
            miss = f"worst is {worst}: {values[worst]:.3f}" if missed else ""
            yield Row(figure, value, threshold, miss)
        elif threshold is not None:
            yield Row(figure, None, threshold, "no input gives this figure")


def suggested(figure: str, value: float) -> float:
    better, share, amount = FIGURES[figure]
    threshold = max(0, value - better * (share * value + amount))
    return (floor if better == MORE else ceil)(round(1000 * threshold, 6)) / 1000
