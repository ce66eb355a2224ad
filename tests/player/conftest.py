"""The player in three browsers, or in those that BROWSERS names."""

import os
import shutil
from pathlib import Path

import pytest
from given_layouts import QUICK, sliding
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

DRIVERS = {"chromium": "chromedriver", "firefox": "geckodriver", "webkit": "WebKitWebDriver"}


def _started(name, program):
    if name == "chromium":
        options = webdriver.ChromeOptions()
        flags = ["headless", "disable-quic", "disable-background-networking", "no-first-run"]
        flags += ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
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
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(program))


class Page:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def open(self, path, address=""):
        self.driver.switch_to.default_content()
        self.driver.get("about:blank")
        self.driver.get(path.as_uri() + address)
        return self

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
