import pickle
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from discs import diagram, disc, discs, zones
from given_frames import panel_of

from eulermotion.geometry.fourier import ellipse, outlines_of, ring_of
from eulermotion.geometry.rings import region_of
from eulermotion.model.contours import Contour, Curve
from eulermotion.model.drawing import Drawing, DrawnSpider, Mark, Tally, Text
from eulermotion.model.frames import Frame, Group, Sign
from eulermotion.model.regions import Regions
from eulermotion.model.zones import ordered
from eulermotion.motion.contours.correspondence import correspond
from eulermotion.motion.contours.projection import Projection
from eulermotion.motion.easing import ease
from eulermotion.motion.timeline import Stages, Timeline
from eulermotion.motion.transitions import Transition
from eulermotion.sequence.spiders.placement import place_spiders

VISIBLE = 0.001  # of the diagonal: the radius of the least face that shows beside a stroke


def between(old, new):
    return Transition(
        Frame(0, 0.0, (panel_of("p0", old),)), Frame(1, 0.0, (panel_of("p0", new),)), 1.0
    )


def tweens(old, new, count=29):
    transition = between(old, new)
    return [transition.at(t).panels[0] for t in np.linspace(0, 1, count + 2)[1:-1]]


def film(old, new, fps=40):
    return tweens(old, new, round(between(old, new).seconds * fps) - 1)


def opacity(panel, kind, name, parts):
    return panel.look.fades.get((kind, name), 1.0) if name in parts else 0.0


def assert_clean(old, new, panels):
    kept = frozenset(old.contours.keys() & new.contours.keys())
    ends = [Regions(drawing.contours) for drawing in (old, new)]
    allowed = {zone & kept for end in ends for zone in end.zones()} | {frozenset()}
    homes = {}
    for name in old.elements.keys() & new.elements.keys():
        was, now = (
            end.zones_at(drawing.elements[name].at)[0] & kept
            for end, drawing in zip(ends, (old, new), strict=True)
        )
        if was == now:
            homes[name] = now
    for panel in panels:
        regions = Regions(panel.drawing.contours)
        assert not regions.tangled()
        assert {zone & kept for zone in regions.zones(VISIBLE)} <= allowed
        found = regions.zones_at([panel.drawing.elements[name].at for name in homes])
        assert [zone & kept for zone in found] == list(homes.values())


def largest_hop(drawings, name):
    outlines = [region_of(drawing.contours[name]) for drawing in drawings]
    return max(a.hausdorff_distance(b) for a, b in pairwise(outlines))


def blobs(seed, sets=5):
    """Two drawings of wavy contours that are far apart, with an element in each shared zone."""
    rng = np.random.default_rng(seed)
    centres, radii = rng.normal(0, 7, (sets, 2)), rng.uniform(7, 14, sets)
    angles = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    ends = []
    for _ in range(2):
        contours = {}
        for name, centre, radius in zip("ABCDEFG", centres, radii, strict=False):
            waves = sum(0.08 * np.cos(k * angles + rng.uniform(0, 7)) for k in (2, 3, 4))
            contours[name] = (centre + disc(0, 0, radius) * (1 + waves)[:, None],)
        ends.append(Regions(contours))
        centres = centres + rng.normal(0, 6, centres.shape)
    shared = ordered(ends[0].zones(0.02) & ends[1].zones(0.02))

    def mark(end, zone):
        circle = shapely.maximum_inscribed_circle(shapely.union_all(end.faces[zone]))
        return Mark(circle.coords[0], (2.0, 1.1), ("x",))

    return [
        Drawing(end.contours, elements={"".join(sorted(z)): mark(end, z) for z in shared})
        for end in ends
    ]


@pytest.mark.parametrize("seed", range(8))
def test_random_transitions_are_clean(seed):
    old, new = blobs(seed)
    assert_clean(old, new, tweens(old, new, 11))


def test_sets_that_swap_places_squeeze_past_each_other():
    old = discs({"a": (0, 0), "b": (20, 3)}, A=(0, 0, 6), B=(20, 3, 6))
    new = discs({"a": (20, 0), "b": (0, 3)}, A=(20, 0, 6), B=(0, 3, 6))
    assert_clean(old, new, tweens(old, new))


def test_pressed_contours_move_without_flicker():
    old, new = discs(A=(0, 0, 6), B=(14, 9, 6)), discs(A=(28, 0, 6), B=(14, 9, 6))
    panels = film(old, new, 80)
    assert max(panel.drawing.contours["B"][0][:, 1].min() for panel in panels) > 4  # B is dented
    drawings = [old, *(panel.drawing for panel in panels), new]
    assert largest_hop(drawings, "A") < 0.45
    assert largest_hop(drawings, "B") < 0.2


def test_a_pressed_contour_has_no_corner():
    old, new = discs(A=(0, 0, 6), B=(14, 9, 6)), discs(A=(28, 0, 6), B=(14, 9, 6))
    for panel in tweens(old, new, 11):
        line = shapely.LinearRing(panel.drawing.contours["B"][0])
        points = line.interpolate(np.linspace(0, 1, 61), normalized=True)
        steps = np.diff(shapely.get_coordinates(points) @ (1, 1j))
        assert abs(np.angle(steps / np.roll(steps, 1))).max() < 0.4


def test_a_zone_that_both_steps_show_stays_open():
    old = discs({"b": (-11, 0)}, A=(0, 0, 9), B=(-8, 0, 6))
    new = discs({"b": (11, 0)}, A=(0, 0, 9), B=(8, 0, 6))
    panels = tweens(old, new)
    assert_clean(old, new, panels)
    assert all(frozenset("B") in Regions(p.drawing.contours).zones(0.005) for p in panels)


def oval(x, y, major, minor, angle):
    series = ellipse(complex(x, y), major, minor, angle)
    return Contour([ring_of(outlines_of(series[None], 96)[0])], Curve(series))


@pytest.mark.parametrize("turn", [0.6, np.pi / 2, 3.0])
def test_an_ellipse_stays_an_ellipse(turn):
    old, new = (Drawing({"A": own}) for own in (oval(0, 0, 12, 4, 0), oval(9, 3, 9, 5, turn)))
    for panel in tweens(old, new, 9):
        x, y = panel.drawing.contours["A"][0].T
        conic = np.column_stack([x * x, x * y, y * y, x, y, x**0])
        assert np.linalg.svd(conic)[1][-1] < 1e-6 and panel.drawing.contours["A"].kind == "ellipse"


def test_a_convex_contour_gets_no_dent():
    corners = np.array([(-12, -1), (12, -1), (12, 1), (-12, 1)], float), disc(3, 0, 9, 3)
    for panel in tweens(*(Drawing({"A": Contour([ring])}) for ring in corners), 9):
        area = region_of(panel.drawing.contours["A"])
        assert area.area == pytest.approx(area.convex_hull.area)


def test_a_contour_waits_for_another_to_cross_its_way_and_neither_is_bent():
    old = Drawing({"A": oval(-14, 0, 3, 3, 0), "B": oval(0, -14, 3, 3, 0)})
    new = Drawing({"A": oval(14, 0, 3, 3, 0), "B": oval(0, 14, 3, 3, 0)})
    panels = tweens(old, new)
    assert_clean(old, new, panels)
    assert {own.kind for p in panels for own in p.drawing.contours.values()} == {"ellipse"}


def test_contours_that_run_together_open_no_gap():
    def halves(x, tilt):
        top, bottom = (x - tilt, 0.0), (x + tilt, 20.0)
        left, right = [(0, 0), top, bottom, (0, 20)], [(0, 0), (30, 0), (30, 20), (0, 20)]
        return Drawing({"A": (np.array(left, float),), "B": (np.array(right, float),)})

    old, new = halves(8, 4), halves(22, -5)
    assert_clean(old, new, tweens(old, new))


@pytest.mark.parametrize(
    "rings",
    [(disc(0, 0, 5), disc(16, 0, 4)), (disc(0, 0, 9), disc(1, 0, 3))],
    ids=["piece", "hole"],
)
def test_a_second_ring_comes_and_goes_gradually(rings):
    whole, parted = discs(A=(0, 0, 7), B=(0, 22, 4)), discs(B=(0, 22, 4))
    parted = replace(parted, contours={"A": rings, **parted.contours})
    for old, new in ((whole, parted), (parted, whole)):
        panels = tweens(old, new)
        assert_clean(old, new, panels)
        areas = [region_of(d.contours["A"]).area for d in (old, *(p.drawing for p in panels), new)]
        assert np.abs(np.diff(areas)).max() < 6


def test_a_horseshoe_turns_over_without_crossing_itself():
    arc = disc(0, 0, 10)[12:-12]
    horseshoe = np.concatenate([arc, 0.75 * arc[::-1]])
    old, new = Drawing({"A": (horseshoe,)}), Drawing({"A": (-horseshoe,)})
    assert_clean(old, new, tweens(old, new))


def test_matching_points_changes_neither_shape():
    square = np.array([(0, 0), (0, 9), (9, 9), (9, 0)], float)
    for given, matched in zip(
        (square, disc(3, 3, 5)), correspond(square, disc(3, 3, 5)), strict=True
    ):
        assert shapely.LinearRing(given).hausdorff_distance(shapely.LinearRing(matched)) < 1e-3


def test_the_far_side_of_a_contour_keeps_still_while_it_grows_an_arm():
    round_ = disc(0, 0, 10)
    reach = 1 + 1.2 * np.exp(-((np.arctan2(round_[:, 1], round_[:, 0]) / 0.35) ** 2))
    for panel in tweens(Drawing({"A": (round_,)}), Drawing({"A": (round_ * reach[:, None],)}), 5):
        ring = panel.drawing.contours["A"][0]
        assert np.hypot(*ring[ring[:, 0] < 0].T) == pytest.approx(10, abs=0.1)


def test_a_bystander_goes_round_a_contour_in_its_way():
    circles = {"A": (0, 0, 14), "B": (0, 0, 5)}
    old, new = discs({"a": (-9, 0.5)}, **circles), discs({"a": (9, 0.5)}, **circles)
    panels = film(old, new)
    assert_clean(old, new, panels)
    path = np.array([(-9, 0.5), *(p.drawing.elements["a"].at for p in panels), (9, 0.5)])
    assert np.linalg.norm(np.diff(path, axis=0), axis=1).max() < 0.9
    assert not any(panel.look.fades or panel.look.emphasis for panel in panels)


def test_a_bystander_is_unseen_when_it_changes_to_another_piece_of_its_zone():
    contours = {"A": (disc(0, 0, 10) * (1.5, 0.4),), "B": (disc(0, 0, 10) * (0.4, 1),)}
    old, new = (replace(discs({"a": (x, 0)}), contours=contours) for x in (-9, 9))
    panels = tweens(old, new, 59)
    assert_clean(old, new, panels)
    for one, other in pairwise(panels):
        if abs(one.drawing.elements["a"].at[0] - other.drawing.elements["a"].at[0]) > 1.5:
            assert max(one.look.fades["element", "a"], other.look.fades["element", "a"]) < 0.1


def test_leavers_go_before_anything_moves_and_arrivals_come_after():
    old = discs({"gone": (20, 0)}, A=(0, 0, 8), B=(20, 0, 4))
    new = discs({"come": (4, 20)}, A=(4, 0, 8), C=(4, 20, 4))
    panels = tweens(old, new, 59)
    for panel in panels:
        drawing = panel.drawing
        if "B" in drawing.contours or "gone" in drawing.elements:
            assert drawing.contours["A"] is old.contours["A"]
        if "C" in drawing.contours or "come" in drawing.elements:
            assert drawing.contours["A"] is new.contours["A"]
            assert region_of(new.contours["C"]).contains(region_of(drawing.contours["C"]))
    for name, first, last in (("B", 1, 0), ("C", 0, 1)):
        levels = [first, *(opacity(p, "contour", name, p.drawing.contours) for p in panels), last]
        assert np.abs(np.diff(levels)).max() < 0.15


def test_shading_lasts_while_a_new_contour_divides_its_zone():
    old, new = discs(shaded=["A"], A=(0, 0, 8)), discs(shaded=["A", "AB"], A=(2, 0, 8), B=(9, 0, 6))
    for panel in tweens(old, new):
        shown = {zone for zone in Regions(panel.drawing.contours).zones() if "A" in zone}
        assert all(opacity(panel, "shading", zone, panel.drawing.shaded) == 1 for zone in shown)


def test_a_number_is_unseen_when_it_changes():
    old, new = (
        replace(discs(A=(x, 0, 8)), tallies={frozenset("A"): Tally(text, (x, 0), (2, 1.1))})
        for x, text in ((0, "5"), (6, "12"))
    )
    panels = tweens(old, new, 60)
    for one, other in pairwise(panels):
        if len({p.drawing.tallies[frozenset("A")].text for p in (one, other)}) == 2:
            assert one.look.fades["tally", frozenset("A")] < 0.05
    assert panels[-1].drawing.tallies[frozenset("A")].text == "12"


def test_feet_stay_in_their_zones_and_a_new_foot_fades_in():
    was = diagram("A B AB", s=["A", "AB"])
    now = diagram("A B AB", s=["A", "AB", "B"])
    old = place_spiders(was, discs(A=(0, 0, 8), B=(9, 0, 8)), None, len)
    new = place_spiders(now, discs(A=(9, 6, 8), B=(16, 10, 8)), (was, old), len)
    seen = []
    for panel in tweens(old, new):
        feet = panel.drawing.spiders["s"].feet
        homes = Regions(panel.drawing.contours).zones_at(feet)
        levels = [panel.look.fades.get(("foot", ("s", i)), 1.0) for i in range(len(feet))]
        solid = {home for home, level in zip(homes, levels, strict=True) if level == 1}
        assert solid == zones("A", "AB")
        seen.append(sum(levels))
    assert seen == sorted(seen) and seen[0] == 2 and seen[-1] > 2.8


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize(("hub", "legs"), [([], [(0, 1)]), ([(0, 20)], [(0, 2), (2, 1)])])
def test_a_spider_stays_in_one_piece_when_the_foot_that_joined_it_goes(hub, legs, backwards):
    name = Text("s", (-3, -2), (1, 1))
    spiders = [
        DrawnSpider(((-3, 0), (12, 0), (4.5, 0)), ((0, 2), (1, 2)), name),
        DrawnSpider(((-4, 1), (13, 1), *hub), tuple(legs), name),
    ]
    ends = [replace(discs(A=(0, 0, 8), B=(9, 0, 8)), spiders={"s": s}) for s in spiders]
    panels = tweens(*ends[:: -1 if backwards else 1], 99)
    inks = []
    for panel in panels:
        spider = panel.drawing.spiders["s"]
        levels = [panel.look.fades.get(("leg", ("s", i)), 1.0) for i in range(len(spider.legs))]
        seen = [set(leg) for leg, level in zip(spider.legs, levels, strict=True) if level >= 0.5]
        assert {0, 1} in seen or ({0, 2} in seen and {1, 2} in seen)
        inks.append(sum(levels))
    assert np.abs(np.diff(inks)).max() < 0.2
    assert {round(inks[0], 1), round(inks[-1], 1)} == {2, len(legs)}


def test_an_unchanged_panel_is_the_very_same_drawing():
    drawing = discs({"a": (0, 0)}, A=(0, 0, 8))
    assert all(panel.drawing is drawing for panel in tweens(drawing, drawing, 3))


def test_a_frame_does_not_depend_on_earlier_calls():
    transition = between(*blobs(3))
    fresh = pickle.loads(pickle.dumps(transition))
    for t in (0.9, 0.2):
        transition.at(t)
    one, other = (each.at(0.47).panels[0].drawing for each in (transition, fresh))
    assert one.elements == other.elements
    assert all(np.array_equal(one.contours[name][0], other.contours[name][0]) for name in "ABCDE")


def boxed(name, x, sources=()):
    return panel_of(name, discs(A=(x, 0, 8)), (x - 12, -12, x + 12, 12), sources)


def test_a_copy_slides_out_of_its_source():
    after = Frame(
        1, 0.0, (boxed("p0", -15), boxed("p1", 15, ("p0",))), (Sign("s", "or", (0, 0), 5),)
    )
    transition = Transition(Frame(0, 0.0, (boxed("p0", 0),)), after, 1.0)
    early = next(frame for frame in map(transition.at, np.linspace(0, 1, 40)) if frame.travel)
    late = transition.at(0.9)
    assert early.panels[1].box == pytest.approx(early.panels[0].box, abs=1)
    assert early.panels[1].look.opacity == 1 and not early.signs
    assert late.panels[1].box == pytest.approx(after.panels[1].box, abs=2)
    assert 0 < late.signs[0].opacity < 1


def test_panels_that_combine_move_together():
    before = Frame(0, 0.0, (boxed("p0", -15), boxed("p1", 15)), (), (Group("g", (0, 0, 1, 1)),))
    late = Transition(before, Frame(1, 0.0, (boxed("p0", 0, ("p1",)),)), 1.0).at(0.98)
    assert late.panels[1].id == "p1" and not late.groups
    assert late.panels[1].box == pytest.approx(late.panels[0].box, abs=1)


def test_many_sets_and_many_elements():
    def row(step):
        circles = {f"s{i}": (i % 10 * step, i // 10 * step, 4, 24) for i in range(70)}
        spots = disc(0, 0, 1, 1000) * np.linspace(0, 1, 1000)[:, None] + (step, step)
        marks = {f"e{i}": Mark((x, y)) for i, (x, y) in enumerate(spots.tolist())}
        return replace(discs(**circles), elements=marks)

    old, new = row(7), row(9)
    assert_clean(old, new, tweens(old, new, 1))


def test_easing_starts_and_ends_at_rest_and_stages_never_overlap():
    speeds = np.diff([ease(t) for t in np.linspace(0, 1, 101)]) * 100
    assert speeds.min() > 0 and speeds[0] < 0.05 and speeds[-1] < 0.05 and speeds.max() < 1.5
    for t in np.linspace(0.01, 0.99, 50):
        now = Timeline(Stages(*[0.5] * 9)).at(t)
        assert sum(0 < share < 1 for share in now._replace(moving=0)[2:]) <= 1


def test_a_set_that_arrives_inside_another_never_pokes_out_of_it():
    old, new = discs(A=(0, 30, 5)), discs(A=(0, 30, 5), B=(0, 0, 10), C=(6, 0, 3))
    shown = {Regions(panel.drawing.contours).zones() for panel in tweens(old, new, 9)}
    assert shown == {zones("A"), zones("A", "B", "BC")}


def test_a_small_set_with_no_way_through_vanishes_rather_than_lie():
    old, new = (discs(A=(0, 0, 9), B=(x, 0, 1)) for x in (-11, 11))
    assert_clean(old, new, tweens(old, new))


def test_a_moment_far_smaller_than_the_ends_is_still_corrected():
    small = discs(A=(0, 0, 5), B=(8, 0, 5), C=(4, 7, 5)).contours
    corrected = Projection("ABC", zones("A", "B", "C"), [disc(0, 0, 400)])(small)
    assert Regions(corrected).zones(VISIBLE) == zones("A", "B", "C")


ALL_KERNELS = """
import sys
from eulermotion.motion.compile_jobs import move_things
move_things()
own = [vars(module) for name, module in sys.modules.items() if "eulermotion.motion" in name]
kernels = {n: len(f.signatures) for names in own for n, f in names.items() if hasattr(f, "py_func")}
assert len(kernels) > 8 and all(kernels.values()), kernels
"""


def test_warming_up_reaches_every_kernel():
    subprocess.run([sys.executable, "-c", ALL_KERNELS], check=True)
