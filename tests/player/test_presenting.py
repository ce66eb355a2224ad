"""The player as a presenter and a reader use it."""

import pytest
from given_layouts import QUICK, sliding
from selenium.webdriver import Keys

import eulermotion

MARKUP = '</script><img src=x onerror="window.hit=1">$style &amp;'


def follow(page, name):
    page.press("/")
    page.press(name, Keys.ENTER)


def followed(page):
    return page.run(
        "return [...document.querySelectorAll('text.followed')].map(n => n.textContent)"
    )


def test_keys_move_through_the_steps_and_a_reload_keeps_the_place(page, talk):
    page.open(talk).shows("0:0").press(Keys.ARROW_RIGHT)
    assert "ant" in page.shows("1:0").text("#description")
    page.driver.refresh()
    page.shows("1:0").press(Keys.END)
    page.shows("2:0").press(Keys.PAGE_UP)
    assert "2 of 3" in page.shows("1:0").find("#picture svg").get_attribute("aria-label")


def test_the_slider_settles_on_a_step_and_has_labelled_ticks(page, talk):
    bar = page.open(talk).shows("0:0").find("#scrub")
    width = page.box("#scrub")["width"] - 16
    page.act().move_to_element_with_offset(
        bar, int(width * (8 / 22 - 0.5)), -5
    ).click_and_hold().perform()
    page.shows("0:4").act().release().perform()
    assert page.shows("1:0").text("#ticks") == "200120022003"


def test_the_address_opens_a_step_plays_and_loops(page, talk):
    assert page.open(talk, "#3").shows("2:0").text("#counter") == "3 / 3"
    page.open(talk, "#2&play&loop").shows("2:0").shows("0:0")


def test_a_second_press_only_finishes_the_transition(page, tmp_path):
    sliding().save(tmp_path / "a.html", **QUICK | {"transition": 30, "fps": 1})
    page.open(tmp_path / "a.html").shows("0:0").press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    page.shows("1:0")
    assert page.find("#scrub").get_property("value") == "31"


def test_space_plays_after_a_click_on_next(page, tmp_path):
    sliding().save(tmp_path / "a.html", **QUICK | {"hold": 60})
    page.open(tmp_path / "a.html").shows("0:0").find('[data-does="next"]').click()
    page.shows("1:0").press(" ")
    page.find("#play.playing")


def test_after_a_search_the_keys_step_and_escape_stops_following(page, talk):
    follow(page.open(talk).shows("0:0"), "BE")
    page.press(Keys.ARROW_RIGHT)
    assert followed(page.shows("1:0")) == ["bee"] and page.text("#where").startswith("bee: in ")
    page.press(Keys.ESCAPE)
    assert not followed(page) and not page.find("#status").is_displayed()


def test_a_resting_pointer_dims_nothing_and_a_clicked_set_lasts_one_step(page, talk):
    bee = page.open(talk).shows("0:0").hold_time().find('text[data-element="bee"]')

    def is_followed_as_the_pointer_moves():
        page.act().move_to_element(bee).move_by_offset(1, 0).perform()
        return followed(page) == ["bee"]

    page.until(is_followed_as_the_pointer_moves)
    page.until(lambda: page.let_pass(2) or not followed(page))
    page.act().click(page.find('text[data-set="B"]')).perform()
    page.until(lambda: page.let_pass(0.4) or page.find("#status").is_displayed())
    page.press(Keys.ARROW_RIGHT)
    assert not followed(page.shows("1:0"))


def test_a_focus_is_spoken_and_does_not_multiply_the_dimming(page, talk):
    follow(page.open(talk, "#3").shows("2:0"), "bee")
    assert "In focus: ant" in page.text("#description")
    seen = "const s = getComputedStyle(arguments[0]); return s.opacity * s.fillOpacity"
    levels = [page.run(seen, page.find(f'text[data-element="{name}"]')) for name in ("bee", "ant")]
    assert levels == pytest.approx([1, 0.3])
    follow(page, "ant")
    assert page.run(seen, page.find('text[data-element="bee"]')) == pytest.approx(0.3)


def test_a_failed_conclusion_is_spoken_as_one(page, tmp_path):
    with pytest.warns(UserWarning, match="does not follow"):
        layout = eulermotion.lay_out({"premises": ["All A are B"], "conclusion": "All B are A"})
    layout.save(tmp_path / "a.html", **QUICK)
    said = page.open(tmp_path / "a.html", "#2").shows("1:0").text("#description")
    assert "does not follow" in said and "Invalid" in said


@pytest.fixture(scope="session")
def wanderer(tmp_path_factory):
    path = tmp_path_factory.mktemp("wanderer") / "a.html"
    rest = {"A": ["a", "b", "c"], "B": ["d", "e", "f"]}
    steps = [rest | {"A": [*rest["A"], "x"]}, rest | {"B": [*rest["B"], "x"]}, rest]
    eulermotion.lay_out(steps, draft=True).save(path, **QUICK | {"size": "960x540"})
    return path


def test_a_zoomed_view_keeps_a_name_and_its_path_says_when_it_is_absent(page, wanderer):
    follow(page.open(wanderer).shows("0:0").hold_time(), "x")
    page.act().double_click(page.find('text[data-element="a"]')).perform()
    pinch = "{ctrlKey: true, deltaY: -60, clientX: 300, clientY: 300}"
    page.run(
        f"arguments[0].dispatchEvent(new WheelEvent('wheel', {pinch}))", page.find("svg.zoomed")
    )
    page.let_pass(0.4)  # a single tap would be taken now
    page.press(Keys.ARROW_RIGHT)
    name, room = page.shows("1:0").box('text[data-element="x"]'), page.box("#picture")
    assert followed(page) == ["x"] and page.find("svg.zoomed")
    assert room["left"] < name["left"] < name["right"] < room["right"]
    assert room["top"] < name["top"] < name["bottom"] < room["bottom"]
    page.press(Keys.END)
    assert page.shows("2:0").text("#where") == "x: not in this step"
    page.press("p")
    assert page.text("#path") == "x1in A2in B3not in this step"


def test_the_overview_goes_to_a_slide_and_the_keys_are_listed(page, talk):
    page.open(talk).shows("0:0").press("o")
    page.find("#slides button:nth-child(3) text")
    page.find("#slides button:nth-child(3)").click()
    page.shows("2:0").press("?")
    assert page.find("#keys").is_displayed()


def test_speaker_notes_follow_the_slide_in_a_window_of_their_own(page, talk):
    main = page.open(talk, "#2").shows("1:0").driver.current_window_handle
    page.press("n")
    page.run("location.hash = 3")
    page.shows("2:0")
    others = set(page.driver.window_handles) - {main}
    if others:  # or else the browser allowed none, and they stand under the picture
        page.driver.switch_to.window(others.pop())
    assert "Breathe" in page.run("return document.body.innerText")
    if page.driver.current_window_handle != main:
        page.driver.close()
        page.driver.switch_to.window(main)


def test_on_a_full_screen_the_controls_hide_while_the_pointer_rests(page, talk):
    def opacity_after(seconds):
        page.let_pass(seconds)
        return page.find("#controls").value_of_css_property("opacity")

    page.open(talk).shows("0:0").hold_time().act().move_to_element(page.find("#picture")).perform()
    page.press("f")
    page.until(lambda: page.run("return Boolean(document.fullscreenElement)"))
    page.until(lambda: opacity_after(3) == "0")
    page.press("f")
    page.until(lambda: opacity_after(0) == "1")


def test_markup_in_names_stays_text(page, tmp_path):
    sliding(first=MARKUP, element=f"e{MARKUP}", title=MARKUP).save(tmp_path / "a.html", **QUICK)
    follow(page.open(tmp_path / "a.html").shows("0:0"), "e<")
    page.press("p")
    assert followed(page) == [f"e{MARKUP}"] and page.driver.title == MARKUP
    assert MARKUP in page.text("#steps li") and MARKUP in page.text("#path")
    assert page.run("return !window.hit && !document.querySelector('img')")
