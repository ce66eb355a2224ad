"""The words of an animation with their times: WebVTT captions, and the chapters of an MP4."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path

from eulermotion.io.write.job import RenderJob
from eulermotion.labels.shaping import printable


def write_vtt(job: RenderJob, path: Path) -> None:
    cues = [
        f"{number}\n{_clock(start)} --> {_clock(end)}\n{escape(caption or label, quote=False)}\n"
        for number, (start, end, label, caption) in enumerate(_spans(job), 1)
        if caption or label
    ]
    source = " ".join(printable(job.key_frames.style.source).replace("-->", "→").split())
    notes = [f"NOTE Source: {source}\n"] * bool(source)
    path.write_text("\n".join(["WEBVTT\n", *notes, *cues]), encoding="utf-8", newline="\n")


def chapters(job: RenderJob) -> str:
    """In ffmpeg's format for metadata."""
    lines = [";FFMETADATA1"]
    for number, (start, end, *words) in enumerate(_spans(job), 1):
        title = re.sub(r"[=;#\\]", r"\\\g<0>", ": ".join(filter(None, words)) or f"Slide {number}")
        # ffmpeg takes even an escaped backslash at the end of a line to continue it.
        title += " " * title.endswith("\\")
        lines += ["[CHAPTER]", "TIMEBASE=1/1000", f"START={start}", f"END={end}", f"title={title}"]
    return "\n".join(lines) + "\n"


def _spans(job: RenderJob) -> Iterator[tuple[int, int, str, str]]:
    """Milliseconds, label and caption. A slide begins with the transition that leads to it."""
    start = 0
    for key in job.key_frames.frames:
        end = round(1000 * job.timing.length(key.step + 1) / job.timing.fps)
        texts = job.builder.heading_texts(key)
        label, caption = (" ".join(printable(texts[part]).split()) for part in ("label", "caption"))
        yield start, end, label, caption
        start = end


def _clock(milliseconds: int) -> str:
    minutes, rest = divmod(milliseconds, 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest / 1000:06.3f}"
