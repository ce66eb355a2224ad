"""The mesh, the grid, and each force and constraint against the paper's formulas."""

import numpy as np
import pytest
import shapely
from outlines import box, circle, venn

from eulermotion.geometry.gaps import segment_to_box
from eulermotion.geometry.grid import overlaps
from eulermotion.smoothing.constraints import movement_acceleration, pinned_nodes, surrounding_edges
from eulermotion.smoothing.forces import paper
from eulermotion.smoothing.loop import cooling, iterate
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.smoothing.mesh.resampling import resample, resampled

NONE, FIRST = np.empty((0, 2)), np.array([0])


def exerted(part, mesh):
    force = np.zeros(mesh.points.shape)
    part(mesh, force)
    return force


def at(mesh, x, y):
    return int(np.flatnonzero((mesh.points == (x, y)).all(axis=1))[0])


def test_the_grid_finds_exactly_the_boxes_that_meet():
    random = np.random.default_rng(0)
    corners = random.uniform(0, 100, (300, 2))
    boxes = np.hstack([corners, corners + random.exponential(12, (300, 2))])
    expected = shapely.STRtree(shapely.box(*boxes[100:].T)).query(shapely.box(*boxes[:100].T))
    assert sorted(overlaps(boxes[:100], boxes[100:]).tolist()) == sorted(expected.T.tolist())
    crowd = np.tile([0.0, 0, 1, 1], (100, 1))
    assert len(overlaps(crowd, crowd)) == 100 * 100


def test_the_gap_from_a_segment_to_a_box_is_their_distance():
    for ax, ay, bx, by in np.random.default_rng(0).uniform(-6, 6, (300, 4)).tolist():
        expected = shapely.LineString([(ax, ay), (bx, by)]).distance(shapely.box(-3, -1, 3, 1))
        assert max(segment_to_box(ax, ay, bx, by, 3.0, 1.0)[0], 0) == pytest.approx(expected)


def test_crossings_become_junctions():
    mesh = Mesh(venn(), NONE)
    assert (mesh.bend_starts[0], len(mesh.run_ends)) == (6, 12)


def test_a_shared_side_is_one_run_even_where_the_points_differ():
    mesh = Mesh({"A": (box(0, 0, 4, 4),), "B": (box(4 + 1e-7, 1, 8, 3),)}, NONE)
    assert len(mesh.run_ends) == 3
    a, b = ({*map(tuple, rings[0].tolist())} for rings in mesh.contours().values())
    assert len(a & b) == 2


def test_identical_sets_share_one_loop_whichever_way_they_wind():
    ring = circle(0, 0, 5)
    mesh = Mesh({"A": (ring,), "B": (np.roll(ring[::-1], 7, axis=0),)}, NONE)
    assert (len(mesh.run_ends), len(mesh.points)) == (1, len(ring))


def test_independent_boundaries_share_nothing():
    assert len(Mesh(venn(), NONE, independent=True).run_ends) == 3


def test_curve_smoothing_leads_to_the_centroid():
    mesh = Mesh({"A": (box(0, 0, 6, 3),)}, NONE)
    assert exerted(paper.curve_smoothing(FIRST), mesh)[at(mesh, 0, 0)] == pytest.approx([2, 1])


def test_edge_contraction_grows_with_the_square_of_the_length():
    mesh = Mesh({"A": (box(0, 0, 6, 3),)}, NONE)
    assert exerted(paper.edge_contraction(2.0, FIRST), mesh)[at(mesh, 0, 0)] == pytest.approx(
        [18, 4.5]
    )


def test_a_force_can_be_held_to_some_sets():
    mesh = Mesh({"A": (box(0, 0, 6, 3),), "B": (box(9, 0, 12, 3),)}, np.array([[7.5, 1.5]]))
    repulsion = paper.edge_node_repulsion(1.0, FIRST, sets={"B"})
    for part in (paper.curve_smoothing(mesh.rings_of({"B"})), repulsion):
        force = exerted(part, mesh)
        assert not force[at(mesh, 6, 0)].any()
        assert force[at(mesh, 9, 0)].any()


def test_node_repulsion_is_the_papers_faded_with_distance():
    mesh = Mesh({"A": (box(-50, -50, 50, 50),)}, np.array([[0.0, 0], [1, 0], [0, 1], [30, 0]]))
    force = exerted(paper.node_node_repulsion(2.0, np.array([0, 1, 3])), mesh)
    assert force[1] == pytest.approx([4 * (1 - 1 / 12), 0])
    assert force[0] == pytest.approx(-force[1])
    assert not force[2:].any()


def test_a_segments_nearer_end_takes_more_of_the_push():
    mesh = Mesh({"A": (box(0, 0, 100, 100),)}, np.array([[25.0, 1]]))
    force = exerted(paper.edge_node_repulsion(2.0, FIRST), mesh)
    assert force[0] == pytest.approx([0, 4 * (1 - 1 / 12)])
    assert force[at(mesh, 0, 0)] == pytest.approx(-0.75 * force[0])
    assert force[at(mesh, 100, 0)] == pytest.approx(-0.25 * force[0])


def steps_under(constraints, pushes, size=1000, strides=None):
    mesh = Mesh({"A": (box(-size, -size, size, size),)}, np.zeros((1, 2)))
    pushes = list(pushes)

    def push(mesh, force):
        force[0] += pushes.pop(0)

    run = iterate(mesh, [push], constraints, strides or [np.inf] * len(pushes))
    places = [(0, 0), *(mesh.points[0].copy() for _ in run)]
    return np.hypot(*np.diff(places, axis=0).T).tolist(), mesh


def test_the_longest_move_falls_in_a_straight_line():
    steps, _ = steps_under([], [(50, 0)] * 4, strides=cooling(8.0, 4))
    assert steps == pytest.approx([8, 6, 4, 2])


def test_a_node_slows_fivefold_on_turning_back_and_then_speeds_threefold():
    steps, _ = steps_under([movement_acceleration(10.0)], [(50, 0), (-50, 0), (-50, 0), (-20, 50)])
    assert steps == pytest.approx([10, 2, 6, 6], rel=1e-3)


def test_a_pinned_node_stays():
    assert steps_under([pinned_nodes(FIRST, FIRST[:0])], [(5, 5)])[0] == [0]


def test_a_node_slides_along_a_contour_and_never_through_it():
    _, mesh = steps_under([surrounding_edges(1e-3)], [(100, 0.1)] * 40, size=10)
    assert 9.9 < mesh.points[0, 0] < 10
    assert mesh.points[0, 1] == pytest.approx(4)


@pytest.mark.parametrize(("element", "kept"), [((5, 4.9), True), ((5, -5), False)])
def test_a_bend_goes_only_if_nothing_is_in_its_corner(element, kept):
    ring = np.insert(circle(5, -36, 40, 16), 4, (5, 5), axis=0)
    ring[5] = 4.5, 4
    ring[3] = 5.5, 4
    mesh = Mesh({"A": (ring,)}, np.array([element], float))
    resample(mesh, np.array([2.0]), np.array([99.0]))
    assert (mesh.points == (5, 5)).all(axis=1).any() == kept


def test_long_segments_are_halved():
    mesh = Mesh({"A": (box(0, 0, 8, 8),)}, NONE)
    resampled(mesh, 2.5)
    assert len(mesh.points) == 16
