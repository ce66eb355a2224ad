"""While the contours move, bystanders keep off each other and off the lines, and never fade."""

import numpy as np
from given_frames import drawing, key_frames_of

from eulermotion.motion.transitions import Transition


def played(before, after):
    transition = Transition(*key_frames_of(before, after).frames)
    return [transition.at(t).panels[0] for t in np.linspace(0, 1, 121)]


def overlap(one, other):
    reach = np.add(one.size, other.size) / 2 * (1, 0.7)
    return (reach > np.abs(np.subtract(one.at, other.at))).all()


def test_names_that_swap_places_go_round_each_other_and_a_third():
    ends = [{"one": (-x, 0), "two": (x, 0), "still": (-2, 0)} for x in (8, -8)]
    panels = played(*(drawing({"A": (0, 0, 14)}, own) for own in ends))
    for panel in panels:
        one, two, third = panel.drawing.elements.values()
        assert not (overlap(one, two) or overlap(one, third) or overlap(two, third))
        assert not panel.look.fades and not panel.look.cards
    strides = np.diff([panel.drawing.elements["one"].at for panel in panels], axis=0)
    assert np.hypot(*strides.T).max() < 0.8


def test_a_name_is_written_smaller_only_where_its_zone_is_too_narrow():
    def sizes(neck):
        sets = {"A": (0, 0, 16), "B": (0, -8 - neck / 2, 8), "C": (0, 8 + neck / 2, 8)}
        panels = played(*(drawing(sets, {"i": (x, 0)}) for x in (-9, 9)))
        assert not any(panel.look.fades for panel in panels)
        return [panel.drawing.elements["i"].size[1] / 1.1 for panel in panels]

    assert min(sizes(3)) == 1
    assert 0.59 < min(sizes(0.6)) < 0.9
