import gc
import os
import shutil

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def pytest_collection_finish():
    """The collector would spend a tenth of the time on libraries that never go away."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(scope="session", autouse=True)
def own_cache_folder(tmp_path_factory):
    """The record of what the tests write stays out of the user's."""
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def browser():
    if not BROWSER:
        pytest.skip("no Chromium on PATH, and CHROMIUM is not set")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # With no graphics card, Chromium would imitate one, which is slower than doing without.
        flags = ["--disable-quic", "--disable-gpu"]
        yield playwright.chromium.launch(executable_path=BROWSER, args=flags)


@pytest.fixture(scope="session")
def tab(browser):
    """Tests share it, as a new one is slow to start. One that sets the clock needs its own."""
    return browser.new_page()


@pytest.fixture(scope="session")
def phone(browser):
    return browser.new_page(viewport={"width": 390, "height": 760}, has_touch=True)
