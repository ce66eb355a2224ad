"""Arrows, bars and cards that say in a still what its step changed."""

import numpy as np
import pytest
import shapely
from given_frames import drawing, key_frames_of
from scenes import text_box, texts
from timelines import sets_step

import eulermotion
from eulermotion.model.regions import Regions
from eulermotion.motion.transitions import Transition
from eulermotion.render.appearance import Appearance
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Area, Dot, Label, Stroke
from eulermotion.render.theme import theme_named

STEPS = [sets_step(A="a x m1 m2 quitter", B="b x n"), sets_step(A="a x n", B="b x m1 m2 n")]


def arrows(scene):
    """Each is a shaft, a head of four points, and a ring."""
    return [
        np.vstack([shaft.paths[0], head.rings[0][:1]])
        for shaft, head, ring in zip(scene.items, scene.items[1:], scene.items[2:], strict=False)
        if isinstance(head, Area) and len(head.rings[0]) == 4 and isinstance(ring, Dot)
    ]


def last_scene(key_frames, **appearance):
    builder, key = SceneBuilder(key_frames, Appearance(**appearance)), key_frames.frames[-1]
    return builder.scene(key), Regions(builder.view(key).contours(key.panels[0].drawing))


@pytest.mark.parametrize("options", [{}, {"contours": "boxes"}, {"show": "counts"}])
def test_each_group_has_one_arrow_from_its_old_zone_to_its_new(options):
    key_frames = eulermotion.lay_out(STEPS, **options)._key_frames
    scene, regions = last_scene(key_frames, trails=True)
    ways = [["".join(sorted(z)) for z in regions.zones_at(a[[0, -1]])] for a in arrows(scene)]
    assert ways == [["A", "B"], ["B", "AB"]]
    labels = [text_box(item) for item in scene.items if isinstance(item, Label)]
    assert not any(shapely.LineString(a).intersects(labels).any() for a in arrows(scene))
    assert not arrows(last_scene(key_frames)[0])


def test_those_who_left_are_struck_out_in_grey_outside_every_set():
    key_frames = eulermotion.lay_out(STEPS)._key_frames
    scene, regions = last_scene(key_frames, trails=True)
    name = texts(scene)["quitter"]
    assert name.color == theme_named("light").muted and "Gone:" in texts(scene)
    assert not text_box(name).intersects(list(regions.sets.values())).any()
    lines = (i.paths[0] for i in scene.items if isinstance(i, Stroke) and len(i.paths[0]) == 2)
    assert any(text_box(name).buffer(1).contains(shapely.LineString(line)) for line in lines)

    builder, transition = (
        SceneBuilder(key_frames, Appearance(trails=True)),
        Transition(*key_frames.frames),
    )
    shown = [texts(builder.scene(transition.at(t))).get("Gone:") for t in (0, 0.5, 0.95)]
    assert shown[:2] == [None, None] and 0 < shown[2].opacity < 1


def test_a_zone_that_is_gone_is_named_at_the_tail():
    before = drawing({"A": (0, 0, 6), "B": (8, 0, 6)}, {"e": (4, 0)})
    after = drawing({"A": (0, 0, 6), "B": (14, 0, 6)}, {"e": (14, 0)})
    scene, _ = last_scene(key_frames_of(before, after), trails=True)
    [arrow], card = arrows(scene), texts(scene)["from A & B"]
    assert text_box(card).distance(shapely.Point(arrow[0])) < card.size


def test_where_most_changed_a_group_has_one_mark():
    crowd = " ".join(f"m{n}" for n in range(9))
    steps = [sets_step(A=f"a {crowd}", B="b"), sets_step(A="a", B=f"b {crowd}")]
    key_frames = eulermotion.lay_out(steps)._key_frames
    builder, yellow = SceneBuilder(key_frames), theme_named("light").highlight
    [mark] = [item for item in builder.diagrams(key_frames.frames[1]) if item.color == yellow]
    assert 0 < len(mark.paths) < 5
    assert all(i.color != yellow for i in last_scene(key_frames, highlight=False)[0].items)
