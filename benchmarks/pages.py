"""Times the two pages: the player in Chromium, and the editor through its server."""

import cmath
import http.client
import json
import os
import shutil
import statistics
import time
from collections import defaultdict
from pathlib import Path
from urllib.parse import urlsplit

import eulermotion
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.server import serving

UPDATES = 20
DISTANCE = 160  # pixels in a picture 1280 wide: at 30 updates a second, 240 pixels a second
GROWTH = 0.3
PLAYED = 6000  # milliseconds

# The gaps between the browser's frames, for so many milliseconds.
GAPS = """length => new Promise(done => {
  const times = [];
  const next = time => {
    times.push(time);
    if (time - times[0] < length) requestAnimationFrame(next);
    else done(times.slice(1).map((own, k) => own - times[k]));
  };
  requestAnimationFrame(next);
})"""


def played(page_file: Path) -> dict[str, float]:
    """In seconds."""
    from playwright.sync_api import sync_playwright

    browser = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chrome")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
        page.goto(page_file.as_uri())
        opened = page.evaluate("performance.now()")
        page.keyboard.press("Space")
        gaps = page.evaluate(GAPS, PLAYED)
    return {"Opening": opened / 1000, "The longest wait for a frame": max(gaps) / 1000}


def scripted(things: list[dict]) -> list[tuple[dict, complex, float]]:
    """Each thing with its whole move and its growth. The directions go round the compass."""
    sets = [thing for thing in things if thing["kind"] == "set"]
    others = {t["kind"]: t for t in things if t["kind"] in ("element", "name", "list", "side")}
    moved = [*sets, *others.values()]
    drags = [(thing, cmath.rect(DISTANCE, 2.4 * k), 0.0) for k, thing in enumerate(moved)]
    return drags + [(thing, 0j, GROWTH * (-1) ** k) for k, thing in enumerate(sets[:2])]


def edited(layout: eulermotion.Layout, saved: Path) -> dict[str, float]:
    """Median seconds, in the last step. Each is the page's whole round trip, but for painting."""
    step, times = len(layout), defaultdict(list)
    with serving(Document(eulermotion.Editor(layout), saved)) as address:
        url = urlsplit(address)
        connection = http.client.HTTPConnection(url.netloc)

        def ask(what: str, **message: object) -> dict:
            started, headers = time.perf_counter(), {"Origin": f"http://{url.netloc}"}
            connection.request("POST", url.path + "message", json.dumps(message), headers)
            answer = json.load(connection.getresponse())
            times[what].append(time.perf_counter() - started)
            assert "error" not in answer, answer
            return answer

        state = ask("Opening", do="show", step=step)
        for thing, way, growth in scripted(state["panels"][0]["things"]):
            ask("Picking a thing up", do="grab", kind=thing["kind"], name=thing["name"], step=step)
            for share in (k / UPDATES for k in range(1, UPDATES + 1)):
                by = share * way / state["camera"][0]
                aim = {"by": (by.real, by.imag), "scale": 1 + share * growth}
                ask("An update of a drag", do="drag", **aim)
            ask("A drop, carried into every step and saved", do="drop", **aim)
            ask("Undo", do="undo", step=step)
        for way in ("horizontal", "vertical"):
            ask("A flip", do="flip", way=way, step=step)
        ask("Tidying", do="tidy", step=step)
    return {what: statistics.median(own) for what, own in times.items()}
