"""The player within another page: a column, a deck of slides, or a notebook."""

import json
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from given_layouts import sliding
from selenium.webdriver import Keys

ROOT = Path(__file__).parents[2]


def within(page, talk, body):
    (host := talk.with_name("host.html")).write_text(f"<!doctype html>{body}", encoding="utf-8")
    return page.open(host)


@pytest.mark.parametrize("size", [(390, 219), (390, 700), (300, 150), (900, 560)])
def test_at_any_size_the_controls_can_be_touched_and_nothing_covers_them(page, talk, size):
    frame = '<iframe src="talk.html" width="{}" height="{}" style="border:0">'.format(*size)
    within(page, talk, frame).driver.switch_to.frame(page.find("iframe"))
    play, picture = page.shows("0:0").box("#play"), page.box("#picture")
    assert min(play["width"], play["height"]) >= 44 and play["bottom"] <= size[1]
    assert page.box("header")["bottom"] <= play["top"] >= picture["bottom"]
    assert page.run("return document.documentElement.scrollWidth") <= size[0]
    if size[0] == 390:
        assert 0 < page.box("#caption")["bottom"] <= page.box("header")["bottom"] + 1


def test_the_manuals_snippet_fits_its_column(page, talk):
    snippet = re.search(r'<iframe src="talk.html.*', (ROOT / "docs/output.md").read_text("utf-8"))[
        0
    ]
    within(page, talk, f'<div style="width:700px">{snippet}</div>')
    assert page.box("iframe")["width"] == 700
    page.driver.switch_to.frame(page.find("iframe"))
    assert page.shows("0:0").box('text[data-element="ant"]')["height"] > 14


def test_a_clicker_steps_through_the_player_and_then_through_the_deck(page, talk):
    if not (reveal := ROOT / "node_modules/reveal.js/dist").exists():
        pytest.skip("reveal.js is not installed; run npm ci")
    within(
        page,
        talk,
        f'<link rel="stylesheet" href="{reveal.as_uri()}/reveal.css"><div class="reveal">'
        '<div class="slides"><section>One</section><section><iframe data-src="talk.html" '
        'class="r-stretch"></iframe></section><section>Three</section><section>Four</section></div></div>'
        f'<script src="{reveal.as_uri()}/reveal.js"></script>'
        "<script>Reveal.initialize({transition: 'none'})</script>",
    ).find(".reveal.ready")

    if page.driver.name == "MiniBrowser":
        page.run(re.search("`(Reveal.on.*?)`", (ROOT / "docs/elsewhere.md").read_text("utf-8"))[1])

    def deck_is_at(number):
        page.driver.switch_to.default_content()
        page.until(lambda: page.run("return Reveal.getIndices().h") == number)

    page.press(Keys.PAGE_DOWN)
    page.until(lambda: page.run("return document.activeElement.tagName") == "IFRAME")
    page.driver.switch_to.frame(page.find("iframe"))
    page.shows("0:0")
    deck_is_at(1)
    for step in (1, 2):
        page.press(Keys.PAGE_DOWN)
        page.driver.switch_to.frame(page.find("iframe"))
        page.shows(f"{step}:0")
        deck_is_at(1)
    for number in (2, 3):
        page.press(Keys.PAGE_DOWN)
        deck_is_at(number)


@cache
def as_output():
    return sliding()._repr_html_()


def test_a_trusted_notebook_has_the_player_and_no_still(page, talk):
    within(page, talk, as_output())
    assert not page.find("img").is_displayed()
    page.driver.switch_to.frame(page.find("iframe"))
    page.shows("0:0").find('[data-does="next"]').click()
    assert page.shows("1:0").text("#counter") == "2 / 3"


@pytest.fixture(scope="session")
def jupyter(tmp_path_factory):
    """The folder in which JupyterLab serves a notebook, for all the browsers."""
    pytest.importorskip("jupyterlab")
    tmp_path = tmp_path_factory.mktemp("jupyter")
    data = {"text/html": as_output(), "text/plain": "<Layout>"}
    output = {"output_type": "display_data", "data": data, "metadata": {}}
    cell = {"cell_type": "code", "source": "layout", "outputs": [output], "metadata": {}}
    book = {"cells": [cell | {"execution_count": 1}], "metadata": {}}
    (tmp_path / "a.ipynb").write_text(json.dumps(book | {"nbformat": 4, "nbformat_minor": 4}))
    folders = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    flags += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    flags += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    flags += ["--LabApp.notebook_starts_kernel=False", "--ServerApp.terminals_enabled=False"]
    command = [sys.executable, "-m", "jupyterlab", *flags]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders) as server:
        yield tmp_path
        server.kill()


def test_an_untrusted_notebook_shows_the_last_step(page, jupyter):
    (note,) = page.until(lambda: [*jupyter.glob("RUNTIME/jpserver-*.json")], 60)
    about = page.until(lambda: note.read_text().endswith("}") and json.loads(note.read_text()))
    page.driver.get(f"{about['url']}doc/tree/a.ipynb?token={about['token']}")
    shown = "return document.querySelector('.jp-OutputArea img')?.naturalWidth"
    assert page.until(lambda: page.run(shown), 90) > 300
    assert page.box(".jp-OutputArea img")["width"] > 300
    assert not page.run("return document.querySelector('.jp-OutputArea iframe')")
