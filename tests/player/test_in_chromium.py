"""What only Chromium lets a test control: the clock, the media and touches."""

import io
from contextlib import ExitStack

import numpy as np
import pytest
from given_layouts import QUICK, sliding
from PIL import Image
from playwright.sync_api import expect

import eulermotion


@pytest.fixture
def opened(tab, tmp_path):
    """Opens a layout's player. The page must ask for nothing but itself, and raise no error."""
    complaints = []
    listeners = {
        "pageerror": lambda error: complaints.append(error),
        "console": lambda message: complaints.append(message.text),
        "request": lambda r: "/talk.html" in r.url or complaints.append(r.url),
    }
    with ExitStack() as stack:

        def open_player(layout=None, page=tab, options=(), **media):
            options = QUICK | {"size": "960x540", **dict(options)}
            (layout or sliding()).save(tmp_path / "talk.html", **options)
            for event, listener in listeners.items():
                page.on(event, listener)
                stack.callback(page.remove_listener, event, listener)
            page.emulate_media(**{"color_scheme": "null", "reduced_motion": "null"} | media)
            page.goto((tmp_path / "talk.html").as_uri())
            jobs(page, "0:0")
            return page

        yield open_player
    assert not complaints


def jobs(page, step_and_tween):
    expect(page.locator("#picture svg")).to_have_attribute("data-shown", step_and_tween)


def record_frames(page):
    page.evaluate("""() => {
        const svg = document.querySelector("#picture svg");
        window.seen = [];
        new MutationObserver(() => seen.push(svg.dataset.shown))
            .observe(svg, {attributeFilter: ["data-shown"]});
    }""")


def test_it_plays_to_the_end_and_pauses(opened, browser):
    page = opened(page=browser.new_page())
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.get_by_label("Play").click()
    page.clock.run_for(650)
    jobs(page, "0:2")
    page.get_by_label("Pause").click()
    page.clock.run_for(1000)
    jobs(page, "0:2")
    page.keyboard.press("Space")
    page.clock.run_for(3000)
    jobs(page, "2:0")
    expect(page.get_by_label("Play")).to_be_visible()
    page.close()


def test_with_reduced_motion_only_key_frames_are_shown(opened):
    page = opened(reduced_motion="reduce")
    record_frames(page)
    page.keyboard.press("ArrowRight")
    jobs(page, "1:0")
    page.get_by_label("Play").click()
    jobs(page, "2:0")
    assert page.evaluate("seen") == ["1:0", "2:0"]


def test_a_browser_plays_the_mp4_for_its_whole_time(tab, tmp_path):
    sliding().save(tmp_path / "a.mp4", **QUICK)
    (tmp_path / "video.html").write_text('<video src="a.mp4" muted></video>')
    tab.goto((tmp_path / "video.html").as_uri())
    if not tab.evaluate("""MediaSource.isTypeSupported('video/mp4; codecs="avc1.64001f"')"""):
        pytest.skip("this browser was built without H.264")
    ending = tab.evaluate("""async () => {
        const video = document.querySelector("video");
        video.playbackRate = 4;
        await video.play();
        await new Promise((done, fail) => { video.onended = done; video.onerror = fail; });
        return [video.currentTime, video.videoWidth];
    }""")
    assert ending == [pytest.approx(2.3, abs=0.01), 320]


def test_on_a_phone_the_diagram_fills_the_screen_and_a_pinch_zooms(opened, phone):
    page = opened(page=phone, options={"size": "1280x720"})
    expect(page.locator("#label")).to_have_text("2001")

    def scale():
        return page.locator("#picture svg").evaluate("svg => svg.getScreenCTM().a")

    whole, screen = scale(), page.context.new_cdp_session(page)
    assert whole > 1.15 * 390 / 1280
    for kind, spread in [("Start", 30), ("Move", 45), ("Move", 60), ("End", 0)]:
        points = [
            {"x": 195 + side * spread, "y": 400, "id": 1 + side} for side in (-1, 1) if spread
        ]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(page.locator("#picture svg")).to_have_class("zoomed")
    assert scale() == pytest.approx(2 * whole, rel=0.05)


def test_each_slide_of_a_story_has_its_own_time(opened, tmp_path):
    story = [{"step": 2, "hold": 0.2}, {"step": 1, "transition": 0.8}, {"step": 1, "transition": 0}]
    sliding().save(tmp_path / "told.json", story=story)
    page = opened(eulermotion.read(tmp_path / "told.json"))
    tweens = round(0.8 * QUICK["fps"])
    start = round(0.2 * QUICK["fps"]) + tweens
    for frame, shown in ((start - 1, f"0:{tweens}"), (start, "1:0")):
        page.locator("#scrub").evaluate(f"bar => {{ bar.value = {frame}; bar.oninput(); }}")
        jobs(page, shown)
    page.get_by_label("Next step").click()
    jobs(page, "2:0")


def test_a_swipe_turns_the_slide(opened, phone):
    page = opened(page=phone, options=QUICK)
    screen = page.context.new_cdp_session(page)
    for kind, x in [("Start", 300), ("Move", 200), ("Move", 100), ("End", 0)]:
        points = [{"x": x, "y": 400}] * bool(x)
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    jobs(page, "1:0")


@pytest.mark.parametrize(("theme", "dark"), [(None, True), ("light", False)])
def test_it_follows_dark_mode_unless_it_has_a_theme(opened, theme, dark):
    page = opened(options=QUICK | {"theme": theme}, color_scheme="dark")
    shot = Image.open(io.BytesIO(page.screenshot())).convert("L")
    assert (np.median(shot) < 40) == dark
