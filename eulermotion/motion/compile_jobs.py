"""Tiny transitions that need every kernel of motion, so that a helper can compile them early."""

from dataclasses import replace

from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.frames import Frame, Panel
from eulermotion.model.given import diagram_of
from eulermotion.motion.transitions import Transition
from eulermotion.sequence.compile_jobs import two_boxes, two_discs


def move_things() -> None:
    """Those of labels come first, as they take longest and nearly every film needs them."""
    for ends in (map(_shifting, (-1, 1)), map(_crossing, (-1, 1)), map(two_boxes, (12, 24))):
        before, after = (Frame(0, 0.0, (Panel("", diagram_of(own), own),)) for own in ends)
        Transition(before, after).at(0.35)


def _shifting(side: int) -> Drawing:
    drawing = two_discs(12)
    marks = {name: replace(own, at=(own.at[0], side)) for name, own in drawing.elements.items()}
    return replace(drawing, elements=marks)


def _crossing(side: int) -> Drawing:
    """A dented contour passes through another, while names change sides."""
    drawing = two_discs(0)
    ring = Contour.circle((16.0 * side, 8.0), 4 + side / 2, 24)[0]
    ring[0] = ring[1:].mean(axis=0)
    places = {"mover": (6.0 * side + 6, -4.0), "bystander": (12.0 * side, 0.0)}
    marks = {name: Mark(at, (2.0, 1.1), (name,)) for name, at in places.items()}
    contours = {"A": drawing.contours["A"], "B": Contour([ring])}
    return replace(drawing, contours=contours, elements=marks)
