"""How quickly the editor answers a drag.

    python benchmarks/editing.py [FILE ...]

The files are any that `eulermotion edit` reads; without any, the Europe sample is used. In the
last step, each contour is dragged and resized, and as many elements, names, lists and sides are
dragged. An update is the whole round trip that the page makes: the message, the solver, and the
new picture.
"""

import argparse
import cmath
import http.client
import json
import statistics
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import eulermotion
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.server import serving

SAMPLE = Path(__file__).resolve().parent.parent / "samples" / "europe.yaml"
UPDATES = 20
DISTANCE = 160  # pixels in a picture 1280 wide: at 30 updates a second, 240 pixels a second
GROWTH = 0.3


def scripted(things: list[dict]) -> list[tuple[dict, complex, float]]:
    """Each thing with its whole move and its growth. The directions go round the compass."""
    sets = [thing for thing in things if thing["kind"] == "set"]
    kinds = "element", "name", "list", "side"
    others = [[t for t in things if t["kind"] == kind] for kind in kinds]
    moved = sets + [
        t for each in others for t in each[:: max(len(each) // len(sets), 1)][: len(sets)]
    ]
    drags = [(thing, cmath.rect(DISTANCE, 2.4 * k), 0.0) for k, thing in enumerate(moved)]
    return drags + [(thing, 0j, GROWTH * (-1) ** k) for k, thing in enumerate(sets)]


def measure(path: Path, contours: str, folder: Path) -> str:
    editor = eulermotion.Editor(eulermotion.lay_out(path, contours=contours))
    step, updates, drops = len(editor.layout), [], []
    with serving(Document(editor, folder / "edited.json")) as address:
        url = urlsplit(address)
        connection = http.client.HTTPConnection(url.netloc)

        def ask(times: list[float], **message: object) -> dict:
            started, headers = time.perf_counter(), {"Origin": f"http://{url.netloc}"}
            connection.request("POST", url.path + "message", json.dumps(message), headers)
            answer = json.load(connection.getresponse())
            times.append(1000 * (time.perf_counter() - started))
            assert "error" not in answer, answer
            return answer

        state = ask([], do="show", step=step)
        drags = scripted(state["panels"][0]["things"])
        for number, (thing, way, growth) in enumerate([drags[0], *drags]):
            ask([], do="grab", kind=thing["kind"], name=thing["name"], step=step)
            for share in (k / UPDATES for k in range(1, UPDATES + 1)):
                by = share * way / state["camera"][0]
                aim = {"by": (by.real, by.imag), "scale": 1 + share * growth}
                ask(updates if number else [], do="drag", **aim)  # the first loads the kernels
            ask(drops if number else [], do="drop", **aim)
            ask([], do="undo", step=step)
    return (
        f"{path.stem}, {contours}: {len(updates)} updates, "
        f"median {statistics.median(updates):.0f} ms, "
        f"nine in ten under {statistics.quantiles(updates, n=10)[-1]:.0f} ms; a drop that is "
        f"carried into {step} steps and saved, median {statistics.median(drops) / 1000:.2f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="*", type=Path, default=[SAMPLE])
    with tempfile.TemporaryDirectory() as folder:
        for path in parser.parse_args().files:
            for contours in ("round", "boxes"):
                print(measure(path, contours, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
