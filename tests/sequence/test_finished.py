"""What EulerSmooth adds to a step, and what is said of the result."""

import random
from pathlib import Path

import numpy as np
import shapely
from oracle import panels, roundness, zones_step
from outlines import box
from timelines import sets_step

import eulermotion
from eulermotion.embedding.embedder import embed
from eulermotion.io.reading import states_from
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.shaping import measurer
from eulermotion.model.concessions import worth_a_note
from eulermotion.model.drawing import Drawing
from eulermotion.model.margins import margins_among
from eulermotion.model.regions import Regions
from eulermotion.model.settings import Settings
from eulermotion.model.style import Style
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.refining import refined
from eulermotion.sequence.planning.step_specs import step_specs
from eulermotion.smoothing.finishing import Finishing, finished
from eulermotion.smoothing.parting import parted, running_together


def test_free_curves_come_out_rounder_than_with_no_refiner():
    step = zones_step("A B C D AB BC CD AD AC BD")
    plain, smooth = (panels([step], refiner=name)[0] for name in ("none", "eulersmooth"))
    assert sum(roundness(smooth, n) - roundness(plain, n) for n in "ABCD") > 0.02


def test_elements_come_out_further_apart_than_with_no_refiner():
    def gap(refiner):
        [panel] = panels([sets_step(A="a b c d e f g x", B="x y z")], refiner=refiner)
        places = np.array([mark["at"] for mark in panel["elements"].values()]) @ (1, 1j)
        return np.sort(abs(places[:, None] - places), axis=1)[:, 1].mean()

    assert gap("eulersmooth") > 1.05 * gap("none")


def test_rounding_does_not_make_a_wide_drawing_taller():
    [ring] = finished(Drawing({"A": (box(0, 0, 40, 12),)}), Finishing(["A"])).contours["A"]
    assert np.ptp(ring[:, 1]) < 12.3


def test_curves_that_run_together_are_parted_by_margins_alone():
    def outline(*corners):
        return (shapely.get_coordinates(shapely.box(*corners).segmentize(1))[:-1],)

    welded = {"A": outline(0, 0, 30, 20), "B": outline(0, 0, 18, 20), "C": outline(12, 0, 30, 20)}
    before, after = Regions(welded).zones(), Regions(parted(welded)).zones()
    assert running_together(welded) and not running_together(parted(welded))
    assert before < after and margins_among(after - before, before) == after - before


def test_a_diagram_past_reading_gets_one_note_and_a_good_one_none():
    chance = random.Random(1)
    crowd = {f"Set {n}": chance.sample(range(40), 14) for n in range(8)}
    concessions = eulermotion.lay_out([crowd], draft=True).concessions
    [note] = worth_a_note(concessions)
    assert len(concessions) > 1 and "keep the five or six that matter most" in note
    assert (
        eulermotion.lay_out(Path(__file__).parents[2] / "samples" / "europe.yaml").concessions == ()
    )


def test_a_welded_step_is_parted_if_it_may_have_margins():
    step = sets_step(A="a1 a2 a3 x", B="b1 b2 b3 x", C="a1 a2 a3 b1 b2 b3 x")
    diagrams, policy = [states_from([step]).steps[0].content], LabelPolicy(measurer(None))
    exact, free = (step_specs(diagrams, policy, 1.0, 1.0, e, Style())[0] for e in (True, False))
    welded = placed(free, embed(exact.spec).moved((0, 0), 1.5))
    done = refined(welded, None, Settings())
    assert running_together(welded.drawing.contours)
    assert not running_together(done.drawing.contours) and not done.violations()


def test_a_hill_climber_can_finish_instead():
    step = zones_step("A B C ABC")
    plain, climbed = (panels([step], refiner=name)[0] for name in ("none", "fast-climber"))
    assert climbed["contours"] != plain["contours"]
