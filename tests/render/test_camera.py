"""The camera of a timeline whose steps differ much in size."""

import re
from functools import cache

import numpy as np
import pytest
import shapely
from scenes import outline, texts

import eulermotion
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.labels.names.placement import with_names
from eulermotion.model.frames import bounds_of
from eulermotion.motion.transitions import Transition
from eulermotion.render.appearance import Appearance
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Label, Stroke

GROWING = (20, 3, 2), (24, 4, 3), (400, 2600, 2000)


@cache
def counted(steps, contours="round"):
    states = [{"counts": dict(zip(("A", "B", "A & B"), step, strict=True))} for step in steps]
    return eulermotion.lay_out({"steps": states}, contours=contours)._key_frames


def frames_of(key_frames):
    transition = Transition(*key_frames.frames[1:])
    return [key_frames.frames[0], *map(transition.at, np.linspace(0, 1, 25))]


def scales(key_frames, **appearance):
    builder = SceneBuilder(key_frames, Appearance(**appearance))
    return [builder.view(key).camera.scale for key in key_frames.frames]


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_a_small_step_has_true_areas_and_is_seen_close_but_still_smaller(contours):
    key_frames = counted(GROWING, contours)
    assert all(key.panels[0].area_error < 0.02 for key in key_frames.frames)
    builder = SceneBuilder(key_frames)
    first, _, last = (np.diff(builder.view(key).bounds[1::2])[0] for key in key_frames.frames)
    assert 350 < first < 0.7 * last
    for frame in frames_of(key_frames):
        shown = builder.view(frame).camera.box(bounds_of([frame]))
        assert shapely.box(0, 0, 1920, 1080).contains(shapely.box(*shown))


def test_the_camera_moves_only_for_a_large_gain():
    first, second, last = scales(counted(GROWING))
    assert first == second > 5 * last
    assert len(set(scales(counted(GROWING), zoom=False))) == 1
    assert len(set(scales(counted(((20, 3, 2), (60, 30, 20)))))) == 1
    assert len(set(scales(with_names(counted(GROWING), one_camera=True)))) == 1


@pytest.mark.parametrize("build", [False, True])
@pytest.mark.parametrize("zoom", [True, False])
def test_names_and_numbers_can_be_read_with_either_camera(zoom, build):
    options = Options(zoom=zoom, build=build, fps=5)
    job = job_for(counted(GROWING), FORMATS[".mp4"], options)
    builder = job.builder
    for frame in job.frames(job.steps):
        sizes = [item.size for item in builder.diagrams(frame) if isinstance(item, Label)]
        assert min(sizes) > 20 and max(sizes) < 85


def test_names_have_one_size_in_a_strip(tmp_path):
    eulermotion.Layout(counted(GROWING)).save(tmp_path / "a.svg", strip=True)
    sizes = re.findall(r'font-size="(.*?)"[^>]* data-set', (tmp_path / "a.svg").read_text("utf-8"))
    assert len(sizes) == 6 and len(set(sizes)) == 1


def test_the_key_is_true_to_the_areas():
    builder = SceneBuilder(counted(GROWING))
    for key, (only, _, both) in zip(builder.key_frames.frames, GROWING, strict=True):
        scene = builder.scene(key)
        [count] = [float(text[2:]) for text in texts(scene) if text.startswith("= ")]
        square = [item for item in scene.items if isinstance(item, Stroke)][-1]
        areas = [shapely.Polygon(line.paths[0]).area for line in (square, outline(scene, "A"))]
        assert areas[1] / areas[0] * count == pytest.approx(only + both, rel=0.05)
