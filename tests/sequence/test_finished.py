"""What EulerSmooth adds to a step, and what is said of the result."""

import random
from pathlib import Path

import numpy as np
from oracle import panels, roundness, zones_step
from outlines import box
from timelines import sets_step

import eulermotion
from eulermotion.model.drawing import Drawing
from eulermotion.sequence.concession_kinds import worth_a_note
from eulermotion.smoothing.finishing import Finishing, finished


def test_free_curves_come_out_rounder_than_with_no_refiner():
    step = zones_step("A B C D AB BC CD AD AC BD")
    plain, smooth = (panels([step], refiner=name)[0] for name in ("none", "eulersmooth"))
    assert sum(roundness(smooth, n) - roundness(plain, n) for n in "ABCD") > 0.02


def test_elements_come_out_further_apart_than_with_no_refiner():
    def gap(refiner):
        [panel] = panels([sets_step(A="a b c d e f g x", B="x y z")], refiner=refiner, lists=False)
        places = np.array([mark["at"] for mark in panel["elements"].values()]) @ (1, 1j)
        return np.sort(abs(places[:, None] - places), axis=1)[:, 1].mean()

    assert gap("eulersmooth") > 1.05 * gap("none")


def test_rounding_does_not_make_a_wide_drawing_taller():
    [ring] = finished(Drawing({"A": (box(0, 0, 40, 12),)}), Finishing(["A"])).contours["A"]
    assert np.ptp(ring[:, 1]) < 12.3


def test_a_diagram_past_reading_gets_one_note_and_a_good_one_none():
    chance = random.Random(1)
    crowd = {f"Set {n}": chance.sample(range(40), 14) for n in range(8)}
    concessions = eulermotion.lay_out([crowd], draft=True).concessions
    [note] = worth_a_note(concessions)
    assert len(concessions) > 1 and "keep the five or six that matter most" in note
    assert (
        eulermotion.lay_out(Path(__file__).parents[2] / "samples" / "europe.yaml").concessions == ()
    )


def test_a_hill_climber_can_finish_instead():
    step = zones_step("A B C ABC")
    plain, climbed = (panels([step], refiner=name)[0] for name in ("none", "fast-climber"))
    assert climbed["contours"] != plain["contours"]
