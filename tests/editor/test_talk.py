"""Words, colours, slides and fresh layouts, from Python."""

from pathlib import Path

import oracle
import pytest
from edits import CLUBS, circles, clubs, panels

import eulermotion
from eulermotion import Editor, InputError
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.opening import Opening
from eulermotion.editor.page.saving import SavedFile
from eulermotion.io.read.reading import states_from


def test_words_and_colours_are_saved_and_can_be_undone():
    editor = Editor(clubs())
    editor.restyle(title="Clubs", colors={"A": "red"}, names={"B": "Bees"})
    editor.set_caption("First", step="one")
    saved = oracle.saved(editor.layout)
    assert (saved["title"], saved["frames"][0]["caption"]) == ("Clubs", "First")
    assert (editor.layout[0].colors["A"], editor.layout[0].names["B"].text) == ("#ff0000", "Bees")
    editor.restyle(colors={"A": ""})
    assert oracle.saved(editor.layout)["style"] == {"names": {"B": "Bees"}}
    assert [edit.step for edit in editor.edits] == [None, 1, None]
    while editor.undo():
        pass
    assert oracle.saved(editor.layout) == oracle.saved(clubs()) and len(editor.undone) == 3


def test_slides_are_added_changed_ordered_and_removed():
    editor = Editor(clubs())
    editor.add_slide(step=3, focus="C", zoom=True)
    editor.add_slide(step="one", at=1, hold=4)
    editor.change_slide(2, notes={"cat": "New"}, zoom=None)
    editor.move_slide(2, 1)
    slides = [
        {"step": "three", "focus": ["C"], "notes": {"cat": "New"}},
        {"step": "one", "hold": 4},
    ]
    assert editor.slides == oracle.saved(editor.layout)["story"]["slides"] == slides
    with pytest.raises(InputError, match='slide 2.*"dog"'):
        editor.change_slide(2, focus="dog")
    assert editor.slides == slides
    editor.remove_slide(1), editor.remove_slide(1)
    assert "story" not in oracle.saved(editor.layout)


@pytest.mark.parametrize("from_file", [False, True])
def test_laying_out_again_and_resetting_keep_the_talk(tmp_path, from_file):
    editor = Editor(clubs())
    editor.set_caption("Kept"), editor.add_slide(step=1), editor.restyle(colors={"A": "red"})
    editor.move("set", "C", (2, 0), only=True), editor.flip()
    if from_file:
        editor.layout.save(tmp_path / "a.json")
        editor = Editor(tmp_path / "a.json")
    before = panels(editor.layout)
    editor.reset(step=3)
    *others, last = panels(editor.layout)
    assert [p["contours"] for p in others] == [p["contours"] for p in before[:2]]
    assert before[2]["by_hand"] and "by_hand" not in last
    assert from_file or last["contours"] == panels(clubs())[2]["contours"]
    editor.lay_out_again(contours="boxes", seed=2)
    saved = oracle.saved(editor.layout)
    assert saved["settings"] == {"contours": "boxes", "seed": 2} and saved["story"]
    assert (saved["frames"][2]["caption"], editor.layout[0].colors["A"]) == ("Kept", "#ff0000")
    for step, panel in zip(CLUBS, panels(editor.layout), strict=True):
        oracle.assert_truthful(step, panel, exact=False)
    assert editor.layout[0].contours["A"].area > 0.8 * editor.layout[0].contours["A"].envelope.area


def test_a_mistyped_circle_is_refused_and_a_new_one_is_never_made_in_silence(tmp_path):
    editor = Editor({"steps": [{"constraints": ["NTPP(Cats, Mammals)"]}]})
    with pytest.raises(InputError, match='did you mean "Mammals"'):
        editor.add_constraint("PO(Cats, Mamals)")
    with pytest.warns(match='no circle "Dogs", so one is added'):
        editor.add_constraint("DC(Cats, Dogs)")
    document = Document(Editor(circles()), tmp_path / "a.json")
    with pytest.raises(InputError, match='no circle "Z"'):
        document.answer({"do": "add_constraint", "step": 1, "constraint": "DC(P, Z)"})


def test_what_was_typed_in_the_page_outlasts_new_data_unless_that_changes_it_too(tmp_path):
    def session(**document):
        file = SavedFile(tmp_path / "a.json")
        return Document(Opening(states_from(document), [], {}, None, {}, {}).editor(file), file)

    first = session(title="Given", style={"colors": {"B": "blue"}}, steps=CLUBS[:2])
    first.editor.restyle(title="Mine", colors={"A": "red", "B": "green"})
    first.editor.set_caption("Typed", step=1), first.editor.add_slide(step=2)
    first.close()
    saved = oracle.saved(
        session(title="Given", style={"colors": {"B": "black"}}, steps=CLUBS).editor.layout
    )
    assert (saved["title"], saved["frames"][0]["caption"], len(saved["frames"])) == (
        "Mine",
        "Typed",
        3,
    )
    assert saved["style"]["colors"] == {"A": "#ff0000", "B": "#000000"} and saved["story"]
    assert len(eulermotion.read(tmp_path / "a.old.json")) == 2


@pytest.mark.parametrize(
    "message",
    [
        {"do": "restyle", "with": {"font": "x"}},
        {"do": "restyle", "with": {"colors": {"A": "nonsense"}}},
        {"do": "restyle", "with": {"names": ["A"]}},
        {"do": "add_slide", "with": {"step": [1]}},
        {"do": "add_slide", "with": {}},
        {"do": "remove_slide", "number": 1},
        {"do": "lay_out_again", "with": {"seed": -1}},
        {"do": "set_caption", "text": {}},
        {"do": "undo", "with": {"x": 1}},
        {"do": "show", "slide": "x"},
    ],
)
def test_a_bad_message_changes_nothing(tmp_path, message):
    document = Document(Editor(clubs()), tmp_path / "a.json")
    with pytest.raises(InputError):
        document.answer({"step": 1, **message})
    assert not document.editor.edits


def test_a_proof_from_a_layout_file_alone_is_laid_out_again_with_the_same_panels(tmp_path):
    def lineage(layout):
        return [[(p.id, p.sources) for p in key.panels] for key in layout._key_frames.frames]

    automatic = eulermotion.lay_out(Path(__file__).parents[2] / "samples" / "by-cases.yaml")
    automatic.save(tmp_path / "a.json")
    editor = Editor(tmp_path / "a.json")
    editor.lay_out_again()
    assert lineage(editor.layout) == lineage(automatic)


def test_a_set_that_is_empty_in_a_step_cannot_be_put_in_focus():
    editor = Editor([{"A": {"x"}, "B": set()}])
    with pytest.raises(InputError, match='the set "B" is not in step 1'):
        editor.add_slide(step=1, focus="B")


def test_a_position_that_the_input_changes_is_not_taken_back_to_its_old_pin(tmp_path):
    for x in (0, 2):
        step = {
            "drawing": {"A": {"circle": [0, 0, 9]}},
            "positions": {"ant": [x, 0], f"b{x}": [0, 4]},
        }
        file = SavedFile(tmp_path / "a.json")
        opening = Opening(states_from({"steps": [step]}), [], {}, None, {}, {})
        document = Document(opening.editor(file), file)
        document.answer({"do": "save", "step": 1})
    assert panels(document.editor.layout)[0]["elements"]["ant"]["at"] == pytest.approx([2, 0])
    assert "gave way" not in str(opening.notes)
