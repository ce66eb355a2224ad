"""The editor's page in a real browser, with its real mouse, keys and touch."""

import json
import re
import threading
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np
import oracle
import pytest
from click.testing import CliRunner
from edits import (
    CLUBS,
    TEAMS,
    assert_true_and_clear,
    centre,
    circle,
    circles,
    clubs,
    panels,
    place,
    teams,
)
from playwright.sync_api import expect

import eulermotion
from eulermotion.api.layout import key_frames_of
from eulermotion.cli import main
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.opening import Opening
from eulermotion.editor.page.saving import SavedFile
from eulermotion.editor.page.server import serving

SAMPLES = Path(__file__).parents[2] / "samples"
MARKUP = '<img src=x onerror="window.hit=1">'
PATIENCE = 60_000  # milliseconds; the first drag may wait for the compiler
expect.set_options(timeout=PATIENCE)


@pytest.fixture
def opened(tab, tmp_path):
    """The page must ask for nothing but its own server, and raise no error."""
    complaints, addresses = [], []
    listeners = {
        "pageerror": lambda error: complaints.append(error),
        "request": lambda r: r.url.startswith(tuple(addresses)) or complaints.append(r.url),
    }
    with ExitStack() as stack:

        def open_editor(source, name="out.json", page=tab):
            opening = Opening(eulermotion.read(source), [], {}, None, {}, {})
            file = SavedFile(tmp_path / name)
            document = Document(opening.editor(file), file, opening)
            address = stack.enter_context(serving(document))
            addresses.append(address)
            stack.callback(page.goto, "about:blank")
            page.emulate_media(reduced_motion="reduce", color_scheme="light")
            for event, listener in listeners.items() if len(addresses) == 1 else ():
                page.on(event, listener)
                stack.callback(page.remove_listener, event, listener)
            page.goto(address)
            shows(page, 1, 0)
            return page

        yield open_editor
    assert not complaints


@pytest.fixture
def saved(tmp_path):
    return lambda name="out.json": panels(eulermotion.read(tmp_path / name))


def shows(page, step, edits):
    """It looks often, where `expect` would wait longer and longer between looks."""
    selector = f'body:not(.busy, .moving) #picture[data-shown="{step}:{edits}"]'
    page.wait_for_function(
        "(s) => document.querySelector(s)", arg=selector, polling=10, timeout=PATIENCE
    )


def middle(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def thing(page, label):
    return page.get_by_role("button", name=re.compile(f"^{re.escape(label)}(, pinned)?$"))


def foot_of(page, name):
    """The lowest point of a contour."""
    box = thing(page, f"the set {name}").bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] - 6])


def drag(page, start, by, drop=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*start + by, steps=6)
    if drop:
        page.mouse.up()


def test_a_side_a_list_and_one_name_are_dragged_and_boxes_turn_by_quarters(opened, saved):
    page, old = opened(teams()), panels(teams())[0]
    drag(page, middle(thing(page, "the bottom side of Reds")), (30, 70))
    shows(page, 1, 1)
    low, high = np.array([np.sort(p["contours"]["Reds"][0], axis=0) for p in (old, saved()[0])])
    assert high[0] == pytest.approx(low[0], abs=0.05) and high[-1, 1] > low[-1, 1] + 1

    old = saved()[0]
    drag(page, middle(thing(page, "Cy")), (0, 30))
    shows(page, 1, 2)
    moves = [place(saved()[0], name) - place(old, name) for name in ("Ada", "Cy")]
    assert moves[0] == pytest.approx(moves[1]) and moves[0][1] > 0.5
    expect(thing(page, "the list with Ada")).to_be_focused()

    old = saved()[0]
    page.mouse.click(*middle(thing(page, "Dora")))
    expect(thing(page, "Dora")).to_be_focused()
    drag(page, middle(thing(page, "Dora")), (20, 50))
    shows(page, 1, 3)
    moves = [place(saved()[0], name) - place(old, name) for name in ("Ada", "Dora")]
    assert moves[1][1] > moves[0][1] + 0.5

    page.get_by_role("button", name="Turn ↻").click()
    shows(page, 1, 4)
    assert_true_and_clear(TEAMS, saved())


def test_drag_undo_save_reopen_and_render(opened, saved, tmp_path):
    page, old = opened(clubs()), panels(clubs())
    page.get_by_role("button", name="three").click()
    shows(page, 3, 0)
    drag(page, foot_of(page, "A"), (0, 60))
    shows(page, 3, 1)
    dragged = saved()
    assert all(
        centre(new, "A")[1] > centre(was, "A")[1] + 1 for was, new in zip(old, dragged, strict=True)
    )
    assert_true_and_clear(CLUBS, dragged)
    page.get_by_role("button", name="Undo").click()
    shows(page, 3, 2)
    assert saved() == old
    page.keyboard.press("Control+Shift+Z")
    shows(page, 3, 3)
    (tmp_path / "out.json").unlink()
    with page.expect_response("**/message"):
        page.get_by_role("button", name="Save").click()
    assert saved() == dragged

    page = opened(tmp_path / "out.json", "again.json")
    page.get_by_label("This step only").check()
    drag(page, middle(thing(page, "bee")), (0, 25))
    shows(page, 1, 1)
    again = saved("again.json")
    assert place(again[0], "bee")[1] > place(dragged[0], "bee")[1] + 0.3
    assert again[1]["elements"] == dragged[1]["elements"]
    arguments = ["render", str(tmp_path / "again.json"), "-o", str(tmp_path / "a.svg")]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    page.keyboard.press("End")
    shows(page, 3, 1)
    page.get_by_role("button", name="Export…").click()
    page.get_by_label("Format").select_option(".svg")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "again.svg"
    assert download.value.path().read_bytes() == (tmp_path / "a.svg").read_bytes()


def test_a_move_that_cannot_be_made_shows_what_is_in_the_way(opened):
    page = opened(clubs())
    thing(page, "the set B").focus()
    page.keyboard.press("p")
    shows(page, 1, 1)
    before = page.locator("#diagram").inner_html()
    drag(page, middle(thing(page, "bee")), (0, 330), drop=False)
    expect(page.get_by_role("status")).to_contain_text("bee must stay inside B, and B is pinned")
    expect(page.locator("#blocked-zone")).to_be_visible()
    assert page.locator("#diagram").inner_html() != before
    page.keyboard.press("Escape")
    page.mouse.up()
    shows(page, 1, 1)
    assert page.locator("#diagram").inner_html() == before


def test_the_keys_and_the_grip_move_and_resize(opened, saved):
    page, old = opened(clubs()), circle(panels(clubs())[0], "B")
    thing(page, "the set B").focus()
    page.keyboard.press("Shift+ArrowDown")
    shows(page, 1, 1)
    assert circle(saved()[0], "B")[1] > old[1] + 0.5
    drag(page, middle(page.locator("#grip")), (30, 30))
    shows(page, 1, 2)
    assert circle(saved()[0], "B")[2] > 1.1 * old[2]


def test_a_finger_drags(opened, saved, phone, request):
    request.addfinalizer(partial(phone.set_viewport_size, phone.viewport_size))
    phone.set_viewport_size({"width": 700, "height": 900})
    page = opened(clubs(), page=phone)
    (x, y), screen = foot_of(page, "B"), page.context.new_cdp_session(page)
    for kind, down in [("Start", [0]), ("Move", [20]), ("Move", [50]), ("End", [])]:
        points = [{"x": x, "y": y + far} for far in down]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    shows(page, 1, 1)
    assert centre(saved()[0], "B")[1] > centre(panels(clubs())[0], "B")[1] + 1


def test_it_plays_the_transitions(opened):
    page = opened(clubs())
    page.emulate_media(reduced_motion="no-preference")
    page.wait_for_function("() => [...document.images].filter((i) => i.naturalWidth).length == 3")
    page.get_by_role("button", name="two").click()
    shows(page, 2, 0)
    page.evaluate(
        """() => new MutationObserver(() => (window.seen ??= new Set()).add(diagram.innerHTML))
            .observe(diagram, { childList: true })"""
    )
    page.get_by_role("button", name="Play").click()
    shows(page, 3, 0)
    assert page.evaluate("seen.size") > 2


def test_a_broken_constraint_is_marked_and_a_name_stays_text(opened):
    page = opened(circles())
    page.get_by_label("New circle").fill(MARKUP)
    page.keyboard.press("Enter")
    shows(page, 1, 1)
    expect(page.locator("#circle-list")).to_contain_text(MARKUP)
    page.get_by_label("New constraint").fill("DC(P N")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("constraint: ")
    page.get_by_label("New constraint").fill("DC(P, N)")
    page.keyboard.press("Enter")
    expect(page.locator("li.broken")).to_contain_text("DC(P, N)")
    page.get_by_label("Remove NTPP(P, N)").click()
    expect(page.locator("#constraint-list")).to_have_text("DC(P, N)×")
    assert page.evaluate("window.hit") is None and not page.locator("main img").count()


def test_the_page_says_saved_only_of_what_is_on_disk(tab, tmp_path):
    path = tmp_path / "folder" / "out.json"
    with serving(Document(eulermotion.Editor(clubs()), path)) as address:
        tab.goto(address)
        expect(tab.locator("#file")).to_have_text("No edits yet")
        tab.keyboard.press("h")
        expect(tab.locator("#file")).to_contain_text("cannot be written")
        path.parent.mkdir()
        tab.evaluate("dispatchEvent(new Event('focus'))")
        expect(tab.locator("#file")).to_have_text("Saved to out.json")
        path.write_text("another's")
        tab.keyboard.press("v")
        expect(tab.locator("#file")).to_contain_text("Saved to out-2.json, because")
    tab.keyboard.press("h")
    expect(tab.get_by_role("status")).to_contain_text("The editor has stopped")
    assert "saved" not in tab.locator("body").inner_text().lower()
    tab.goto("about:blank")


def typed(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")


def test_a_talk_is_finished_in_the_page(opened, tmp_path):
    page = opened(clubs())
    typed(page, "Title", "Clubs")
    typed(page, "Caption", "At first")
    shows(page, 1, 2)
    page.mouse.dblclick(*middle(thing(page, "the name of A")))
    page.keyboard.type("Hive\n")
    shows(page, 1, 3)
    page.get_by_label("Colour", exact=True).fill("#ff0000")
    page.locator("#steps button").nth(2).click()
    shows(page, 3, 4)
    page.get_by_role("button", name="Add a slide of three").click()
    shows(page, 3, 5)
    page.mouse.click(*middle(thing(page, "cat")))
    shows(page, 3, 6)
    typed(page, "Note", "New")
    typed(page, "Hold", "4")
    page.get_by_role("button", name="Add a slide of three").click()
    shows(page, 3, 9)
    page.locator("#slide-step").select_option("1")
    page.get_by_role("button", name="Earlier").click()
    shows(page, 1, 11)
    typed(page, "Focus", "nobody")
    expect(page.locator("#status")).to_contain_text("nobody")
    saved = json.loads((tmp_path / "out.json").read_text("utf-8"))
    assert (saved["title"], saved["frames"][0]["caption"]) == ("Clubs", "At first")
    assert saved["style"] == {"colors": {"A": "#ff0000"}, "names": {"A": "Hive"}}
    second = {"step": "three", "hold": 4, "focus": ["cat"], "notes": {"cat": "New"}}
    assert saved["story"]["slides"] == [{"step": "one"}, second]
    page.get_by_role("button", name="Remove", exact=True).click()
    expect(page.locator("#slide-list li")).to_have_count(1)
    page.locator("#contours").select_option("boxes")
    expect(page.locator("#things .upright").first).to_be_attached()


def test_ctrl_s_saves_what_is_being_typed(opened, tmp_path):
    def save(label, text, edits):
        page.get_by_label(label, exact=True).press_sequentially(text)
        expect(page.locator("#file")).to_have_text("Editing…")
        page.keyboard.press("Control+s")
        expect(page.locator("#file")).to_have_text("Saved to out.json")
        shows(page, 1, edits)
        return json.loads((tmp_path / "out.json").read_bytes())

    page = opened(clubs())
    assert save("Title", "Clubs", 1)["title"] == "Clubs"
    assert save("Caption", "First", 2)["frames"][0]["caption"] == "First"
    page.get_by_role("button", name="Add a slide").click()
    shows(page, 1, 3)
    assert save("Focus", "ant", 4)["story"]["slides"][0]["focus"] == ["ant"]
    page.get_by_label("Hold").fill("long")
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_contain_text("expected a number")
    expect(page.locator("#file")).not_to_contain_text("Saved")


def test_the_page_says_that_it_resumed_names_broken_slides_and_starts_afresh(opened, tmp_path):
    def story():
        return json.loads((tmp_path / "out.json").read_bytes()).get("story", {}).get("slides")

    editor = eulermotion.Editor(clubs())
    (
        editor.add_slide(step=1, focus=["ant", "ape"]),
        editor.add_slide(step=2),
        editor.add_slide(step=3),
    )
    editor.layout.save(tmp_path / "out.json")
    page = opened({"steps": json.loads(json.dumps(CLUBS[:2]).replace('"a', '"A'))})
    expect(page.locator("#file")).to_have_text("Resumed from out.json")
    expect(page.locator("#notice")).to_contain_text("Resuming from")
    expect(page.locator("#broken-list li")).to_have_text(
        [re.compile('Slide 1.*"ant"'), re.compile("Slide 3.*its step")]
    )
    page.get_by_role("button", name="Slide 1 is left out").click()
    page.get_by_label("Remove ant").click()
    expect(page.locator("#slide-fault")).to_contain_text('"ape"')
    page.get_by_label("Remove ape").click()
    page.get_by_role("button", name="Slide 3 is left out").click()
    expect(page.locator("#slide-title")).to_have_text("Slide 3")
    page.locator("#slide-step").select_option("1")
    shows(page, 1, 3)
    assert story() == [{"step": "one"}, {"step": "two"}, {"step": "one"}]
    page.get_by_role("button", name="Start afresh").click()
    expect(page.locator("#notice")).to_contain_text("out.old-2.json")
    assert story() is None
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#slide-list li")).to_have_count(3)


def test_undo_goes_to_its_step_and_a_second_tab_keeps_up(opened):
    page = opened(clubs())
    other = page.context.browser.new_page()
    other.clock.install()
    other.goto(page.url)
    shows(other, 1, 0)
    page.locator("#only").check()
    page.get_by_role("button", name="Flip ↔").click()
    shows(page, 1, 1), other.clock.run_for(1000), shows(other, 1, 1)
    other.close()
    expect(page.locator("#steps .changed")).to_have_count(1)
    page.keyboard.press("End")
    shows(page, 3, 1)
    page.keyboard.press("Control+z")
    shows(page, 1, 2)
    expect(page.locator("#status")).to_have_text("Undid: flip.")


def test_space_after_a_click_and_letters_after_a_double_click_edit_nothing(opened):
    page = opened(clubs())
    page.keyboard.press("PageDown")
    page.get_by_role("button", name="Turn ↻").click()
    shows(page, 2, 1)
    page.keyboard.press(" ")
    shows(page, 3, 1)
    page.mouse.dblclick(*middle(thing(page, "cat")))
    page.keyboard.type("have")
    page.keyboard.press("Escape"), page.keyboard.press("Home")
    shows(page, 1, 1)


def test_the_wheel_zooms_about_the_pointer_and_the_paper_pans(opened):
    page = opened(clubs())
    at, width = middle(thing(page, "ant")), thing(page, "ant").bounding_box()["width"]
    page.mouse.move(*at), page.mouse.wheel(0, -300)
    expect(page.locator("#zoom-fit")).to_have_text("157%")
    assert thing(page, "ant").bounding_box()["width"] > 1.4 * width
    assert middle(thing(page, "ant")) == pytest.approx(at, abs=2)
    page.mouse.move(100, 130), page.mouse.down(), page.mouse.move(130, 150), page.mouse.up()
    assert middle(thing(page, "ant")) - at == pytest.approx([30, 20], abs=2)
    page.keyboard.press("0")
    assert middle(thing(page, "ant")) == pytest.approx(at, abs=1)


def test_a_slow_first_drag_says_why_and_an_export_shows_its_progress_and_stops(
    browser, opened, monkeypatch
):
    go_on, grab = threading.Event(), eulermotion.Editor.drag
    monkeypatch.setattr(
        eulermotion.Editor, "drag", lambda *a, **k: go_on.wait(60) and grab(*a, **k)
    )

    def endless(job, path):
        for _ in range(6000):
            job.progress(1, 4), time.sleep(0.01)

    monkeypatch.setattr("eulermotion.io.write.video.mp4.write", endless)
    page = opened(clubs(), page=browser.new_page())
    page.clock.install()
    with page.expect_request("**/message"):
        thing(page, "the set A").focus(), page.keyboard.press("ArrowLeft")
    page.clock.run_for(2000)
    expect(page.locator("#status")).to_contain_text("compile")
    go_on.set()
    shows(page, 1, 1)
    page.get_by_role("button", name="Export…").click()
    page.get_by_role("button", name="Download").click()
    expect(page.locator("progress")).to_have_js_property("value", 0.25)
    page.get_by_role("button", name="Cancel export").click()
    expect(page.locator("#status")).to_have_text("The export was cancelled.")
    expect(page.locator("progress")).to_be_hidden()


def test_pins_hold_when_the_data_changes_or_the_page_says_which_gave_way(opened, saved, tmp_path):
    def reopened(**more):
        editor.layout.save(tmp_path / f"{len(more)}.json")
        step = {"sets": {n: [*own, *more.get(n, ())] for n, own in TEAMS[0]["sets"].items()}}
        page = opened({"steps": [step]}, f"{len(more)}.json")
        page.keyboard.press("Control+s")
        expect(page.locator("#file")).to_contain_text("Saved")
        assert_true_and_clear([step], new := saved(f"{len(more)}.json"))
        return page, new[0]

    editor = eulermotion.Editor({"steps": TEAMS[:1]})
    editor.move("element", "Dora", (0, 3)), editor.pin("element", "Dora")
    editor.move("set", "Keepers", (-1, 1)), editor.pin("set", "Keepers")
    editor.pin("name", "Reds"), editor.pin("name", "Blues")
    [old] = panels(editor.layout)
    page, new = reopened(Reds=["Zed"])
    assert place(new, "Dora") == pytest.approx(place(old, "Dora"), abs=0.01)
    assert circle(new, "Keepers") == pytest.approx(circle(old, "Keepers"), abs=0.01)
    for name in ("Reds", "Blues"):
        assert new["names"][name]["foot"] == pytest.approx(old["names"][name]["foot"], abs=0.1)
    expect(page.locator("#pins path")).to_have_count(4)
    expect(page.locator("#notice")).not_to_contain_text("gave way")

    page, new = reopened(Keepers=["Dora"], Blues=["Dora"])
    expect(page.locator("#notice")).to_contain_text(re.compile("gave way.*Dora in step 1"))
    expect(thing(page, "Dora")).to_have_attribute("aria-label", "Dora")


def test_a_foot_and_its_pin_follow_into_the_copy_that_has_it(opened, tmp_path):
    def feet():
        """Of Kim in the two copies, from the corners of their rectangles."""
        copies = key_frames_of(eulermotion.read(tmp_path / "out.json")).frames[3].panels
        pins = [bool(panel.edits.pinned) for panel in copies]
        return np.array([p.drawing.spiders["Kim"].feet[0] for p in copies]), pins

    page = opened(SAMPLES / "spider-proof.yaml")
    expect(page.locator("#steps button").nth(5)).to_have_text("6Erase contour")
    expect(page.locator("#steps button").nth(8)).to_have_text("Idempotency")
    thing(page, "foot 1 of Kim").focus(), page.keyboard.press("p")  # the one in Pianists
    shows(page, 1, 1)
    old, pins = feet()
    assert pins == [False, True]
    drag(page, middle(thing(page, "foot 1 of Kim")), (0, 20))
    shows(page, 1, 2)
    singing, playing = feet()[0] - old
    assert singing == pytest.approx([0, 0], abs=0.01) and playing[1] > 0.5


def test_reset_on_a_reopened_proof_gives_the_automatic_picture(opened, tmp_path):
    def contours(layout):
        shown = oracle.saved(layout)["frames"][1]["panels"]
        return np.vstack([rings[0] for panel in shown for rings in panel["contours"].values()])

    automatic = eulermotion.lay_out(SAMPLES / "de-morgan.txt")
    opening = Opening(eulermotion.read(SAMPLES / "de-morgan.txt"), [], {}, None, {}, {})
    file = SavedFile(tmp_path / "out.json")
    document = Document(opening.editor(file), file)
    document.editor.flip(step=2), document.close()
    page = opened(SAMPLES / "de-morgan.txt")
    page.keyboard.press("PageDown"), page.get_by_role("button", name="Reset").click()
    shows(page, 2, 1)
    assert contours(eulermotion.read(file.path)) == pytest.approx(contours(automatic), abs=1e-3)


def test_slides_are_played_clipped_and_safe_from_slips(opened, tmp_path):
    editor = eulermotion.Editor(clubs())
    editor.restyle(names={"A": "Hive"})
    for step in (2, 1, 3):
        editor.add_slide(step=step, hold=0, transition=0)
    editor.change_slide(3, focus="cat", zoom=True)
    page = opened(editor.layout)
    desk = {**page.locator("#stage").bounding_box(), "height": 14}
    bare = page.screenshot(clip=desk)
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#slide-title")).to_have_text("Slide 3")
    expect(page.locator("#play")).to_have_text("Play")
    assert page.locator("#diagram").bounding_box()["y"] < desk["y"]
    assert page.screenshot(clip=desk) == bare

    page.keyboard.press("Home")
    shows(page, 2, 0)
    typed(page, "Focus", "A & C")
    expect(page.locator("#status")).to_contain_text('the set "C" is not in step "two"')
    typed(page, "Focus", "Hive")
    shows(page, 2, 1)
    page.get_by_role("button", name="Done").click()
    expect(page.locator("#this-slide")).to_be_hidden()
    thing(page, "the set A").focus()
    typed(page, "Shown as", "Nest")
    shows(page, 2, 2)
    page.locator("#slide-list button").first.click()
    expect(page.locator("#focus-list")).to_have_text("Nest×")
    page.locator("#slide-list button").nth(1).click()
    shows(page, 1, 2)
    page.get_by_role("button", name="Remove", exact=True).dblclick()
    page.keyboard.press("Home")  # which takes its turn after all that was asked for
    shows(page, 2, 3)
    expect(page.locator("#slide-list li")).to_have_count(2)


def test_the_page_offers_more_words_and_shapes_and_scrubs_each_stage(opened, tmp_path):
    page = opened({"steps": [{"sets": {"A": ["x", "y"]}}, {"sets": {"A": ["x"], "B": ["z"]}}]})
    still, stages = page.locator("#diagram").inner_html(), page.locator("#stages button")
    page.get_by_role("button", name="Stages").click()
    expect(stages.last).to_have_text("arrive")
    seen = {still}
    for stage in stages.all():
        stage.dispatch_event("click")
        expect(stage).to_have_attribute("aria-current", "step")
        seen.add(page.locator("#diagram").inner_html())
    page.keyboard.press("ArrowRight")
    assert len(seen | {page.locator("#diagram").inner_html()}) == stages.count() + 2 > 3
    page.keyboard.press("Escape"), page.keyboard.press("s")
    assert page.locator("#diagram").inner_html() == still

    typed(page, "Subtitle", "Who is in"), typed(page, "Source", "The register")
    expect(page.locator("#headings")).to_contain_text(re.compile("Who is in.*The register"))
    page.get_by_label("One map").click()
    page.locator("#contours").select_option("smooth")
    shows(page, 1, 4)
    settings = json.loads((tmp_path / "out.json").read_bytes())["settings"]
    assert settings == {"contours": "smooth", "one_map": True}
    page.locator("#contours").focus()
    page.keyboard.press("PageUp"), page.keyboard.press("Control+z")
    expect(page.locator("#contours")).to_have_value("round")
    shows(page, 1, 5)
    typed(page, "Source", "")
    expect(page.locator("#headings")).not_to_contain_text("register")
    page.keyboard.press("Control+z")
    expect(page.locator("#source")).to_have_value("The register")
