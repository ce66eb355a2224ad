"""Records the manual's animation of the editor. Run it from the root of the checkout.

It needs Playwright, and Chromium on PATH.
"""

import io
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Page, sync_playwright
from scipy.spatial import KDTree

import eulermotion
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.server import serving

TARGET = Path(__file__).parent / "gallery" / "editor.gif"
WINDOW = {"width": 1000, "height": 700}
ARROW = np.array([(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)])
FRAME, PAUSE = 90, 1100  # milliseconds
ON_LINE = """(path, share) => {
    const point = path.getPointAtLength(share * path.getTotalLength());
    const { x, y } = point.matrixTransform(path.getScreenCTM());
    return [x, y];
}"""


class Recording:
    def __init__(self, page: Page) -> None:
        self.page, self.at = page, np.array([700.0, 500.0])
        self.pictures: list[Image.Image] = []
        self.times: list[int] = []

    def shoot(self, time: int = FRAME) -> None:
        self.page.wait_for_timeout(250 if time == FRAME else 900)
        picture = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        ImageDraw.Draw(picture).polygon((ARROW + self.at).ravel().tolist(), "black", "white")
        self.pictures.append(picture)
        self.times.append(time)

    def glide(self, to: np.ndarray, frames: int) -> None:
        for at in np.linspace(self.at, to, frames + 1)[1:]:
            self.at = at
            self.page.mouse.move(*self.at)
            self.shoot()

    def point_at(self, label: str, share: float | None = None) -> None:
        thing = self.page.get_by_role("button", name=label, exact=True)
        box = thing.bounding_box()
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.glide(np.array(middle if share is None else thing.evaluate(ON_LINE, share)), 4)

    def drag(self, by: tuple[int, int]) -> None:
        self.page.mouse.down()
        self.glide(self.at + by, 9)
        self.shoot(PAUSE // 2)
        self.release()

    def click(self, label: str) -> None:
        self.point_at(label)
        self.page.mouse.down()
        self.release()

    def release(self) -> None:
        self.page.mouse.up()
        self.page.wait_for_timeout(200)
        self.page.wait_for_selector("body:not(.busy, .moving)")
        self.shoot(PAUSE)


def record(page: Page) -> Recording:
    recording = Recording(page)
    page.wait_for_selector("[data-shown]")
    page.keyboard.press("End")
    recording.shoot(PAUSE)
    recording.point_at("the set EU", 0.4)
    recording.drag((-70, 0))
    recording.click("Pin")
    recording.point_at("the name of NATO")
    recording.drag((100, 60))
    recording.point_at("Ireland")
    recording.drag((-230, -60))
    recording.click("2004")
    return recording


def in_one_palette(pictures: list[Image.Image]) -> list[Image.Image]:
    """The commonest colours stay exact, which Pillow's own mapping does not ensure for tints."""
    counts = sorted(Image.fromarray(np.vstack(pictures[::6])).getcolors(1 << 24), reverse=True)
    rest = Image.fromarray(np.uint8([[color for _, color in counts]])).quantize(128).getpalette()
    palette = np.uint8([*(color for _, color in counts[:96]), *np.reshape(rest, (-1, 3))])
    tree = KDTree(palette)
    found = [Image.fromarray(np.uint8(tree.query(np.array(each))[1])) for each in pictures]
    for picture in found:
        picture.putpalette(palette.tobytes())
    return found


if __name__ == "__main__":
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        document = Document(eulermotion.Editor("samples/europe.yaml"), Path(folder, "mine.json"))
        with serving(document) as address:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            tab = browser.new_page(viewport=WINDOW)
            tab.goto(address)
            done = record(tab)
    first, *rest = in_one_palette(done.pictures)
    first.save(TARGET, save_all=True, append_images=rest, duration=done.times, loop=0)
