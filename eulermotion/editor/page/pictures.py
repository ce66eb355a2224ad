"""What the page shows of one state of a layout, in the pixels of its picture."""

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from eulermotion.api.shapes import colors_of
from eulermotion.editor.api.things import part_called, thing_of
from eulermotion.editor.solver.items import items_in
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.obstacles import called
from eulermotion.editor.solver.rigid.boxes import sides_of
from eulermotion.editor.solver.rigid.lists import bounds_of_list, list_with, lists_of
from eulermotion.embedding.rcc8.semantics import broken, names_in, written
from eulermotion.geometry.arrays import Box, Ring
from eulermotion.geometry.boxes import box_at, extent
from eulermotion.geometry.rings import rings_of, signed_area
from eulermotion.io.read.values import argument
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, frames_taken, job_for
from eulermotion.io.write.player import frames_of
from eulermotion.model.constraints import Constraints
from eulermotion.model.contours import boxes_in
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part, parts_of
from eulermotion.model.regions import Regions
from eulermotion.model.settings import CONTOURS
from eulermotion.motion.transitions import planned
from eulermotion.render.backends.raster import png
from eulermotion.render.backends.svg import element, font_css, path_data
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.camera import Camera
from eulermotion.render.scene import Graphic
from eulermotion.render.theme import theme_of
from eulermotion.support.errors import EulerMotionWarning, InputError

_SHORT_SIDE, _THUMBNAIL = 720, 180  # pixels
_MOST_ASPECT = 4
_UNNOTICED = 6  # pixels
_LEAST_TARGET = 14  # pixels: what is smaller is hard to catch
_CORNER_SHARE = 0.25  # of a side, at most, that is left at each end for holding the whole box


class Pictures:
    def __init__(self, key_frames: KeyFrames, slides: bool = False) -> None:
        """Of its steps, or else of its story's `slides`."""
        self._given = self.key_frames = key_frames
        self._story = key_frames.story if slides else None
        # A transition is planned and timed only when it is played.
        options = Options(size=self._size(_SHORT_SIDE), story=self._story, transition=0)
        with warnings.catch_warnings():  # the page's paper is never transparent
            warnings.simplefilter("ignore", EulerMotionWarning)
            self._job = job_for(key_frames, FORMATS[".html"], options)
        self.key_frames = self._job.key_frames

    def __len__(self) -> int:
        return len(self.key_frames.frames)

    def words(self, step: int) -> dict[str, Any]:
        """What the page's fields hold. Names are listed in pairs, as any text can be one."""
        given, style, sets = self._given, self._given.style, colors_of(self._given)
        return {
            "labels": [key.label for key in given.frames],
            "title": given.title,
            "subtitle": style.subtitle,
            "source": style.source,
            "one_map": given.settings.one_map,
            "caption": given.frames[step].caption,
            "theme": style.theme or "light",
            "ink": theme_of(style).ink,
            "sets": [*sets],
            "colors": [(name, own[:7]) for name, own in {**sets, **style.colors}.items()],
            "names": [*style.names.items()],
            "contours": given.settings.contours,
            "shapes": CONTOURS,
            "seed": given.settings.seed,
        }

    def looks_like(self, other: "Pictures", step: int) -> bool:
        """Whether other contours are on the very same pixels."""
        ends = []
        for own in (self, other):
            key = own.key_frames.frames[step]
            rings = [r for p in key.panels for rings in p.drawing.contours.values() for r in rings]
            boxes = np.reshape([extent(ring) for ring in rings], (-1, 2))
            ends.append((boxes, own._job.builder.view(key).camera.points(boxes)))
        (was, were_at), (now, are_at) = ends
        if was.shape != now.shape or np.allclose(was, now):
            return False
        return bool(abs(were_at - are_at).max() < _UNNOTICED)

    def _size(self, short_side: int) -> tuple[int, int]:
        aspect = min(max(self.key_frames.settings.aspect, 1 / _MOST_ASPECT), _MOST_ASPECT)
        return round(short_side * max(aspect, 1)), round(short_side / min(aspect, 1))

    def step(self, step: int) -> dict[str, Any]:
        frame, builder = self.key_frames.frames[step], self._job.builder
        scene, camera = builder.scene(frame), builder.view(frame).camera
        return {
            "size": (scene.width, scene.height),
            "background": scene.background,
            "camera": (camera.scale, *camera.shift),
            "fonts": font_css([scene]),
            "description": scene.description,
            "headings": self._markup(builder.headings(frame)),
            "diagram": self._markup(builder.diagrams(frame)),
            "panels": [self._panel(panel, camera) for panel in frame.panels],
        }

    def moving(
        self, frame: Frame, panel: int, thing: Sequence[Any], stop: Obstacle | None
    ) -> dict[str, Any]:
        """A step in the middle of a drag. The camera stays where it was."""
        camera, now = self._job.builder.view(frame).camera, frame.panels[panel]
        part = part_called(now, *thing)
        return {
            "diagram": self._markup(self._job.builder.diagrams(frame)),
            "outline": _path(self._outlines(now, [part], camera)[part]),
            "obstacle": self.obstacle(frame, panel, stop),
        }

    def obstacle(self, frame: Frame, panel: int, stop: Obstacle | None) -> dict[str, Any] | None:
        if stop is None:
            return None
        camera, now = self._job.builder.view(frame).camera, frame.panels[panel]
        drawn = [part for part in stop.parts if part in parts_of(now)]
        lines = [ring for rings in self._outlines(now, drawn, camera).values() for ring in rings]
        if now.box and not stop.parts and stop.zone is None and now.area_error is None:
            lines = [_corners(camera.box(now.box))]
        faces = Regions(now.drawing.contours).faces.get(stop.zone, []) if stop.zone else []
        return {
            "text": stop.text,
            "lines": _path(lines),
            "zone": _path(map(camera.points, rings_of(shapely.MultiPolygon(faces)))),
            "constraint": stop.clause,
        }

    def transition(self, number: int) -> dict[str, Any]:
        """From the step with this number to the next. Each stage has the time at which it ends."""
        if argument("step", number).whole(1, len(self)) == len(self):
            raise InputError(f"step {number} is the last")
        job, seconds = self._job, Options().seconds("transition", self._story, number)
        tweens = frames_taken(job, "transition", number, seconds)
        job.timing = replace(job.timing, tweens=(tweens,) * len(self))
        before, after = self.key_frames.frames[number - 1 : number + 1]
        return frames_of(job, number - 1) | {
            "fps": job.timing.fps,
            "hold": job.timing.hold_of(number),
            "fonts": font_css([job.key_scene(number)]),
            "stages": planned(before, after, self.key_frames.text_size).stages,
        }

    def thumbnail(self, number: int) -> bytes:
        key = self.key_frames.frames[argument("step", number).whole(1, len(self)) - 1]
        return png(self._small.scene(key))

    @cached_property
    def _small(self) -> SceneBuilder:
        width, height = self._size(_THUMBNAIL)
        frames = tuple(
            replace(key, label="", caption="", argument=None) for key in self.key_frames.frames
        )
        style = replace(self.key_frames.style, subtitle="", source="")
        bare = replace(self.key_frames, frames=frames, title="", style=style)
        return SceneBuilder(bare, replace(self._job.appearance, width=width, height=height))

    def _markup(self, items: Iterable[Graphic]) -> str:
        return "".join(element(item, self.key_frames.style.typeface) for item in items)

    def _panel(self, panel: Panel, camera: Camera) -> dict[str, Any]:
        outlines = self._outlines(panel, parts_of(panel), camera)

        def height(part: Part) -> float:
            """The smaller of two contours lies on top, and everything else above both."""
            area = sum(abs(signed_area(ring)) for ring in outlines[part])
            return -area if part[0] == "contour" else 0

        things = [_thing(panel, part, outlines[part]) for part in sorted(outlines, key=height)]
        boxes = boxes_in(panel.drawing.contours)
        sides = [("side", (name, word)) for name, box in boxes.items() for word in sides_of(box)]
        for part, rings in self._outlines(panel, sides, camera).items():
            upright = bool(np.ptp(rings[0][:, 0]) == 0)
            things.append(_thing(panel, part, rings) | {"upright": upright})
        for names in (names for names in lists_of(panel.drawing) if len(names) > 1):
            ring = _corners(camera.box(bounds_of_list(panel.drawing, names)))
            held = not panel.edits.pinned.isdisjoint(("element", name) for name in names)
            pin = ring[1].tolist() if held else None
            things.append(_thing(panel, ("list", names[0]), [ring]) | {"names": names, "pin": pin})
        return {
            "things": things,
            "boxes": bool(boxes),
            "constraints": panel.edits.constraints and _listed(panel.edits.constraints),
        }

    def _outlines(
        self, panel: Panel, parts: Iterable[Part], camera: Camera
    ) -> dict[Part, list[Ring]]:
        drawing = panel.drawing
        labels = {
            part: (at, size) for part, at, size in items_in(drawing, self.key_frames.text_size)
        }
        labels |= {("name", name): (own.at, own.padded) for name, own in panel.names.items()}

        def rings(kind: str, key: Any) -> list[Ring]:
            if kind == "contour":
                return list(map(camera.points, drawing.contours[key]))
            if kind == "list":
                return [_corners(camera.box(bounds_of_list(drawing, list_with(drawing, key))))]
            if kind == "side":
                ends = camera.points(sides_of(boxes_in(drawing.contours)[key[0]])[key[1]][1])
                share = min(2 * _LEAST_TARGET / math.dist(*ends), _CORNER_SHARE)
                return [ends + share * (ends[::-1] - ends)]
            at, size = labels[kind, key]
            width, height = (max(side * camera.scale, _LEAST_TARGET) for side in size)
            return [_corners(box_at(camera.point(at), (width, height)))]

        return {part: rings(*part) for part in parts}


def _thing(panel: Panel, part: Part, rings: list[Ring]) -> dict[str, Any]:
    (kind, name), points = thing_of(part), np.concatenate(rings)
    centre = points.mean(axis=0) if kind == "set" else np.reshape(extent(points), (2, 2)).mean(0)

    def furthest(angle: float) -> list[float]:
        return points[(points @ (math.cos(angle), math.sin(angle))).argmax()].tolist()

    return {
        "kind": kind,
        "name": name,
        "text": called(part),
        "outline": _path(rings),
        "centre": centre.tolist(),
        "grip": furthest(math.pi / 4),
        "pin": furthest(-math.pi / 4) if part in panel.edits.pinned else None,
    }


def _listed(given: Constraints) -> list[dict[str, Any]]:
    return [
        {
            "text": written(clause),
            "holds": not broken([clause], given.circles),
            "sets": names_in(Constraints((clause,))),
        }
        for clause in given.clauses
    ]


def _corners(box: Box) -> Ring:
    return np.array(box)[[[0, 1], [2, 1], [2, 3], [0, 3]]]


def _path(rings: Iterable[Ring]) -> str:
    return path_data(rings, closed=True, cubic=False)
