"""A film under one look: each of its frames becomes a scene."""

from eulermotion.model.frames import Film, Frame
from eulermotion.render.look import Look
from eulermotion.render.scene import Scene, Stroke


class Stage:
    def __init__(self, film: Film, look: Look | None = None) -> None:
        self.film = film
        self.look = look or Look()

    def scene(self, frame: Frame) -> Scene:
        rings = [r for p in frame.panels for rs in p.drawing.contours.values() for r in rs]
        centre = self.look.width / 2, self.look.height / 2
        outlines = Stroke(tuple(ring * 10 + centre for ring in rings), "#000000", 2, closed=True)
        return Scene(self.look.width, self.look.height, "#ffffff", (outlines,))

    def description(self, step: int) -> str:
        """A key frame in words."""
        return self.film.keys[step].label
