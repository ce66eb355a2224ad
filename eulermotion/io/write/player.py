"""One HTML file that plays the animation, and needs nothing else."""

import base64
import json
import re
import zlib
from collections.abc import Hashable
from dataclasses import replace
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import grown
from eulermotion.io.write.job import RenderJob
from eulermotion.labels.shaping import printable
from eulermotion.model.frames import Frame, followable
from eulermotion.render.backends.svg import element, font_css, svg
from eulermotion.render.scene import channels, look_of
from eulermotion.render.simplifying import curved, thinned
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.phrases import source_line
from eulermotion.render.theme import theme_of

# One page has no files to import, so the modules are joined, each after those that it needs.
_MODULES = ("page", "view", "following", "playing", "presenting", "player")
_IMPORTS = re.compile(r"^import .*;\n|^export ", re.MULTILINE)
_NOTEBOOK_WIDTH, _CONTROLS = 800, 44  # pixels; a frame shrinks with a narrower cell
_EDGE = 4  # line widths round the diagram, where it is shown alone


def write(job: RenderJob, path: Path) -> None:
    path.write_text(page(job), encoding="utf-8", newline="\n")


def page(job: RenderJob) -> str:
    opening, style = job.key_scene(0), job.key_frames.style
    # The player dims for itself, so that the viewer can choose another.
    follow = printable(":".join(job.appearance.follow or ()))
    job = replace(job, appearance=replace(job.appearance, follow=None)) if follow else job
    with job.by_step(_packed_frames) as steps:
        animation = {
            "fps": job.timing.fps,
            "holds": job.timing.holds,
            "tweens": job.timing.tweens,
            **_paths(job),
            "speaker": [printable(slide.cue.speaker) for slide in job.key_frames.slides],
            "follow": follow,
            "size": (opening.width, opening.height),
            "bounds": [_bounds(job, key) for key in job.key_frames.frames],
            "headings": [_headings(job, key) for key in job.key_frames.frames],
            "steps": list(steps),
        }
    descriptions = (f"<li>{_text(job.builder.description(step))}</li>" for step in job.steps)
    return Template(_asset("page.html")).substitute(
        title=_text(job.key_frames.title or "Euler diagram"),
        scheme="dark" if sum(channels(opening.background)) < 1.5 else "light",
        background=opening.background,
        ink=theme_of(style).ink,
        shade="fixed" if style.theme or style.background else "any",
        style=_asset("player.css") + font_css(map(job.key_scene, job.steps)),
        picture=svg(curved(opening), embed_fonts=False),
        descriptions="\n".join(descriptions),
        animation=json.dumps(animation).replace("<", "\\u003c"),  # so no name can end the script
        script="".join(_IMPORTS.sub("", _asset(f"{name}.js")) for name in _MODULES),
    )


def inline_frame(job: RenderJob, still: bytes) -> str:
    """The page in a frame of its own, where its styles and a notebook's cannot meet.

    A notebook that is not trusted removes the frame, and so shows the `still`, a PNG.
    """
    width, shape = _NOTEBOOK_WIDTH, job.appearance.height / job.appearance.width
    height = min(width, round(width * shape)) + _CONTROLS
    words = _text(job.builder.description(job.steps[-1]))
    return (
        '<div class="eulermotion"><style>.eulermotion iframe + img {display: none}</style>'
        '<iframe title="Euler diagram" sandbox="allow-scripts" allow="fullscreen" '
        f'style="border:0;width:100%;max-width:{width}px;height:{height}px" '
        f'srcdoc="{escape(page(job))}"></iframe>'
        f'<img alt="{words}" src="data:image/png;base64,{base64.b64encode(still).decode()}"></div>'
    )


def frames_of(job: RenderJob, step: int) -> dict[str, Any]:
    """A step's key frame and those after it, as numbers into one list of their SVG elements."""
    numbers: dict[str, int] = {}
    by_look: dict[Hashable, int] = {}  # most items stay as they are from frame to frame
    frames = []
    for scene in job.scenes(range(step, step + 1)):
        looks = [*map(look_of, scene.items)]
        new = {
            look: item for look, item in zip(looks, scene.items, strict=True) if look not in by_look
        }
        for look, item in zip(
            new, thinned(replace(scene, items=(*new.values(),))).items, strict=True
        ):
            by_look[look] = numbers.setdefault(element(item, scene.font), len(numbers))
        frames.append([by_look[look] for look in looks])
    return {"items": list(numbers), "frames": frames}


def _packed_frames(job: RenderJob, step: int) -> str:
    text = json.dumps(frames_of(job, step), separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def _bounds(job: RenderJob, key: Frame) -> Box:
    """Of the diagrams, in pixels. It is the same for steps that share a camera."""
    view = job.builder.view(key)
    return grown(view.bounds, _EDGE * view.line_width)


def _headings(job: RenderJob, key: Frame) -> dict[str, str]:
    """For a screen that is too small for those in the picture."""
    texts, style = job.builder.heading_texts(key), job.key_frames.style
    more = {"title": style.subtitle, "caption": source_line(style)}
    return {n: printable(" · ".join(filter(None, [own, more.get(n)]))) for n, own in texts.items()}


def _paths(job: RenderJob) -> dict[str, Any]:
    """What can be followed: its name in the SVG, its name for the reader, and where it is.

    That is the first step of each stay, with the number of its words among the `places`.
    """
    describer, places = Describer(job.key_frames), dict[str, int]()
    steps, owners = [describer.places(step) for step in job.steps], []
    for kind, names in followable(job.key_frames).items():
        for name in sorted(names, key=names.__getitem__):
            said = [printable(own.get((kind, name), "not in this step")) for own in steps]
            stays = [step for step, text in enumerate(said) if not step or text != said[step - 1]]
            path = [(step, places.setdefault(said[step], len(places))) for step in stays]
            owners.append((printable(f"{kind}:{name}"), printable(names[name]), path))
    return {"owners": owners, "places": [*places]}


def _asset(name: str) -> str:
    return (files("eulermotion.io.write") / "player_assets" / name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return escape(printable(text))
