"""Labels in motion keep off each other."""

import numpy as np
import pytest
from given_frames import drawing, key_frames_of
from timelines import sets_step

import eulermotion
from eulermotion.motion.transitions import Transition

SETS = {"A": (-14, 0, 11), "B": (14, 0, 11)}


def played(before, after):
    transition = Transition(*key_frames_of(drawing(SETS, before), drawing(SETS, after)).frames)
    return [transition.at(t).panels[0] for t in np.linspace(0, 1, 91)]


def overlap(one, other):
    return (np.add(one.size, other.size) / 2 > np.abs(np.subtract(one.at, other.at))).all()


def test_labels_that_swap_places_go_round_each_other_and_a_bystander():
    still = {"still": (-8, 0)}
    panels = played(
        {"one": (-15, 0), "two": (15, 0), **still}, {"one": (15, 0), "two": (-15, 0), **still}
    )
    for panel in panels:
        one, two, bystander = panel.drawing.elements.values()
        assert not (overlap(one, two) or overlap(one, bystander) or overlap(two, bystander))
        assert bystander.at == (-8, 0) and not panel.look.fades
    strides = np.diff([panel.drawing.elements["one"].at for panel in panels], axis=0)
    assert np.hypot(*strides.T).max() < 1.5


def test_a_label_that_cannot_be_avoided_fades_while_it_is_passed_over():
    wall = {f"wall {n}": (0, 1.3 * n) for n in range(-12, 13)}
    panels = played({"mover": (-14, 0), **wall}, {"mover": (14, 0), **wall})
    under = [
        panel.look.fades.get(("element", name), 1)
        for panel in panels
        for name in wall
        if overlap(panel.drawing.elements["mover"], panel.drawing.elements[name])
    ]
    assert under and max(under) < 0.4
    assert not panels[1].look.fades and not panels[-2].look.fades
    assert all(("element", "mover") not in panel.look.fades for panel in panels)


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_names_that_make_the_same_move_travel_as_one(contours):
    movers = ["b", "f", "j"]
    steps = [sets_step(A="a b c d e f g h i j", B="k"), sets_step(A="a c d e g h i", B="b f j k")]
    transition = Transition(*eulermotion.lay_out(steps, contours=contours)._key_frames.frames)
    frames = [transition.at(t) for t in np.linspace(0, 1, 91)]
    marks = [[frame.panels[0].drawing.elements[name] for name in movers] for frame in frames]
    corners = np.array([[np.subtract(m.at, np.divide(m.size, 2)) for m in own] for own in marks])
    under_way = corners[[0.3 < frame.travel < 0.7 for frame in frames]]
    assert len(under_way) > 9 and np.allclose(np.diff(under_way, axis=1), (0, marks[0][0].size[1]))
    assert abs(np.diff(corners, axis=0)).max() < 1
