"""The frames between two key frames."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from eulermotion.model.frames import Frame
from eulermotion.motion.easing import ease
from eulermotion.motion.frame_tween import FrameTween
from eulermotion.motion.proofs.acts import Act, acts


class Transition:
    """The way from one key frame to the next. `text_size` is the em of element labels.

    Between logical diagrams it is several acts, one after another.
    """

    def __init__(self, before: Frame, after: Frame, text_size: float = 1.0) -> None:
        self.before, self.after = before, after
        logical = any(key.signs or any(p.box for p in key.panels) for key in (before, after))
        self._acts: list[Act] = (
            acts(before, after, text_size) if logical else [FrameTween(before, after, text_size)]
        )
        self._ends = [*accumulate(act.seconds for act in self._acts)]
        self.seconds = self._ends[-1]  # that its stages need
        # The camera goes with the act that changes the picture's size most, and after any merging.
        moving = [act for act in self._acts if act.moves]
        self._followed = max(moving, key=lambda act: (not act.merges, act.resizing), default=None)

    @property
    def stages(self) -> list[tuple[str, float]]:
        """Each by name, with the share of the playing time at which it ends."""
        acts = zip(self._acts, [0.0, *self._ends], strict=False)
        return [(n, (start + end) / self.seconds) for act, start in acts for n, end in act.stages]

    def at(self, t: float) -> Frame:
        """The frame at a share of the playing time, whatever was asked for before."""
        if not 0 < t < 1:
            return self.before if t <= 0 else self.after
        number = bisect_left(self._ends, t * self.seconds)
        act = self._acts[number]
        start = self._ends[number - 1] if number else 0.0
        frame = act.at(t * (self.seconds / act.seconds) - start / act.seconds)
        travel = frame.travel
        if act is not self._followed:
            travel = number > self._acts.index(self._followed) if self._followed else ease(t)
        nearer = self.before if t < 0.5 else self.after
        return replace(
            frame,
            step=self.before.step,
            t=t,
            label=nearer.label,
            caption=nearer.caption,
            inference=nearer.inference,
            travel=float(travel),
            announced=1.0 if number else frame.announced,
        )


# A transition is asked for its length before it is asked for its frames.
planned = lru_cache(maxsize=32)(Transition)
