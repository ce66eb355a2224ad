"""The player in three browsers, or in those that BROWSERS names."""

import os
import shutil
from itertools import count
from pathlib import Path

import pytest
from given_layouts import QUICK, sliding
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

DRIVERS = {"chromium": "chromedriver", "firefox": "geckodriver", "webkit": "WebKitWebDriver"}
_HOLDING = """
    const [held, clear] = [(window.heldTimers = new Set()), window.clearTimeout.bind(window)];
    window.setTimeout = (action, delay) => [...held.add({action, delay})].at(-1);
    window.clearTimeout = (timer) => held.delete(timer) || clear(timer);
"""
_PASSING = """
    const due = [...window.heldTimers].filter((timer) => timer.delay <= arguments[0]);
    for (const timer of due) window.heldTimers.delete(timer) && timer.action();
    for (const fading of document.getAnimations()) fading.finish();
"""


def _started(name, program):
    if name == "chromium":
        options = webdriver.ChromeOptions()
        flags = ["headless", "disable-quic", "disable-background-networking", "no-first-run"]
        flags += ["disable-gpu"] + ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        for flag in flags:
            options.add_argument(f"--{flag}")
        return webdriver.Chrome(options, webdriver.ChromeService(program))
    if name == "firefox":
        options = webdriver.FirefoxOptions()
        options.add_argument("-headless")
        options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
        return webdriver.Firefox(options, webdriver.FirefoxService(program))
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    plainly = os.environ | {"WEBKIT_DISABLE_COMPOSITING_MODE": "1"}  # as it has no graphics card
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(program, env=plainly))


class Page:
    def __init__(self, driver):
        self.driver, self.run, self._visits = driver, driver.execute_script, count()

    def open(self, path, address=""):
        """Each visit has its own query, or a new `address` would not load the page again."""
        self.driver.get(f"{path.as_uri()}?{next(self._visits)}{address}")
        return self

    def hold_time(self):
        """From now on, the page's timers wait for `let_pass`."""
        self.run(_HOLDING)
        return self

    def let_pass(self, seconds):
        self.run(_PASSING, 1000 * seconds)

    def find(self, selector):
        return self.until(lambda: self.driver.find_elements("css selector", selector))[0]

    def text(self, selector):
        return self.find(selector).get_attribute("textContent")

    def until(self, test, seconds=15):
        return WebDriverWait(self.driver, seconds, 0.02).until(lambda _: test())

    def shows(self, step_and_tween):
        self.find(f'#picture svg[data-shown="{step_and_tween}"]')
        return self

    def act(self):
        return ActionChains(self.driver, duration=0)

    def press(self, *keys):
        self.act().send_keys(*keys).perform()

    def box(self, selector):
        return self.run("return arguments[0].getBoundingClientRect().toJSON()", self.find(selector))


@pytest.fixture(scope="package", params=os.environ.get("BROWSERS", "").split() or DRIVERS)
def page(request):
    if not (program := shutil.which(DRIVERS[request.param])):
        pytest.skip(f"no {DRIVERS[request.param]} on PATH")
    driver = _started(request.param, program)
    driver.set_window_size(1100, 820)
    yield Page(driver)
    driver.quit()


@pytest.fixture(scope="package")
def talk(tmp_path_factory):
    """Three steps, of which the last has a focus and notes."""
    path = tmp_path_factory.mktemp("talk") / "talk.html"
    caption = "A caption that is long enough to need several lines on a small screen, to its end"
    story = [
        {"step": 1, "caption": caption},
        {"step": 2},
        {"step": 3, "focus": "ant", "speaker": "Breathe"},
    ]
    sliding().save(path, story=story, **QUICK | {"size": "960x540"})
    return path
