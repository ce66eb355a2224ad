"""How clean the transitions are, and what they cost.

    python benchmarks/motion.py [FILE ...] [--tweens N]

The files are any that `eulermotion render` reads; without any, the Europe sample is used.
Times are processor time, with the kernels already compiled.
"""

import argparse
import statistics
import time
from itertools import pairwise
from pathlib import Path

import eulermotion
from eulermotion.labels.shaping import measurer
from eulermotion.model.margins import possible_margins
from eulermotion.model.regions import Regions
from eulermotion.model.settings import Settings
from eulermotion.motion.compile_jobs import move_things
from eulermotion.motion.transitions import Transition
from eulermotion.sequence.manager import lay_out

SAMPLE = Path(__file__).resolve().parent.parent / "samples" / "europe.yaml"
VISIBLE = 0.001  # of the diagonal: the radius of the least face that shows beside a stroke


def shown(drawing, kept):
    """The visible zones and each element's zone, among the kept contours."""
    regions = Regions({name: drawing.contours[name] for name in sorted(kept)})
    homes = regions.zones_at([mark.at for mark in drawing.elements.values()])
    return regions, dict(zip(drawing.elements, homes, strict=True))


def is_clean(old, new, tweens) -> bool:
    kept = old.contours.keys() & new.contours.keys()
    (first, was), (last, now) = shown(old, kept), shown(new, kept)
    allowed = first.zones(VISIBLE) | last.zones(VISIBLE)
    if old.margins is not None and new.margins is not None:
        allowed |= {*possible_margins(allowed)}
    bystanders = was.items() & now.items()
    return all(
        not regions.tangled() and regions.zones(VISIBLE) <= allowed and bystanders <= homes.items()
        for regions, homes in (shown(tween, kept) for tween in tweens)
    )


def measure(path: Path, tweens: int) -> str:
    states = eulermotion.read(path)
    key_frames = lay_out(states, Settings(), measurer(states.style.typeface))
    shares = [number / (tweens + 1) for number in range(1, tweens + 1)]
    clean, seconds = [], []
    for before, after in pairwise(key_frames.frames):
        started = time.process_time()
        frames = list(map(Transition(before, after, key_frames.text_size).at, shares))
        seconds.append(time.process_time() - started)
        ends = {panel.id: panel.drawing for panel in after.panels}
        for panel in before.panels:
            if ends.get(panel.id, panel.drawing) is not panel.drawing:
                between = [p.drawing for f in frames for p in f.panels if p.id == panel.id]
                clean.append(is_clean(panel.drawing, ends[panel.id], between))
    each = 1000 * statistics.fmean(seconds or [0]) / tweens
    return f"| {path.stem} | {sum(clean)} of {len(clean)} | {each:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=[SAMPLE])
    parser.add_argument("--tweens", type=int, default=44, help="frames in each transition")
    arguments = parser.parse_args()
    print("| Sequence | Clean transitions | ms a frame, planning included |\n|---|---|---|")
    move_things()  # loads the kernels
    for path in arguments.files:
        print(measure(path, arguments.tweens), flush=True)


if __name__ == "__main__":
    main()
