"""Every output tells of the same change."""

import warnings

import pytest

import eulermotion
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.render.scene import Dot
from eulermotion.sequence.changes import change_to

PETS = [
    {"Cats": {"Ann", "Bo"}, "Dogs": {"Bo", "Cy", "Di"}},
    {"Cats": {"Ann"}, "Dogs": {"Bo", "Cy", "Di"}, "Fish": {"Ann", "Cy"}},
]


def test_the_table_the_highlight_the_caption_and_the_trails_have_the_same_movers():
    layout = eulermotion.lay_out(PETS, draft=True)
    movers = {"Ann", "Bo", "Cy"}
    assert {row["element"] for row in layout.table() if row["change"] == "moved"} == movers
    [panel] = layout._key_frames.frames[1].panels
    assert {name for kind, name in panel.look.emphasis if kind == "element"} == movers

    def items(**options):
        job = job_for(layout._key_frames, FORMATS[".svg"], Options(**options))
        return job.builder, job.key_scene(1).items

    builder, plain = items(captions=True)
    caption = builder.heading_texts(builder.key_frames.frames[1])["caption"]
    assert caption == "Ann and Cy join Fish; Bo leaves Cats"
    trailed = items(captions=True, trails=True)[1]
    assert sum(isinstance(item, Dot) for item in trailed) == 2 * len(movers)  # a ring at each tail
    assert not any(isinstance(item, Dot) for item in plain)


@pytest.mark.parametrize("logical, movers", [(True, []), (False, ["x"])])
def test_to_erase_a_contour_from_a_logical_diagram_moves_no_one(logical, movers):
    steps = [{"sets": {"A": ["x"], "B": ["x", "y"]}}, {"sets": {"B": ["x", "y"]}}]
    with warnings.catch_warnings(action="ignore"):
        layout = eulermotion.lay_out({"proof": logical, "steps": steps}, draft=True)
    [change] = change_to(layout._key_frames, 1).panels.values()
    assert (change.movers, change.closed) == (movers, ["A"])
