"""What a layout is asked for, in the units that it works in, and its answer in the user's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from eulermotion.geometry.boxes import centre_of
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.numbering import Numbering
from eulermotion.model.constraints import Constraints
from eulermotion.model.drawing import Measure
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram, States, Step, diagrams_of
from eulermotion.sequence import element_display
from eulermotion.sequence.given import Units, solved
from eulermotion.sequence.highlights import highlighted


@dataclass(frozen=True, eq=False)
class Request:
    """All the steps, with their elements shown in one way. Its geometry is in ems."""

    states: States
    given: Sequence[Step]  # in the user's units, with the circles of any constraints
    shown: str
    steps: Sequence[Step]
    policy: LabelPolicy
    units: Units
    begun: KeyFrames  # in the user's units
    earlier: Sequence[Frame]  # those frames, which stay as they are
    followed: KeyFrames | None  # another layout, whose pictures the steps start from

    @property
    def settings(self) -> Settings:
        return self.begun.settings

    @property
    def aspect(self) -> float:
        return self.settings.aspect

    @property
    def first(self) -> int:
        """The first step that is to be drawn."""
        return len(self.earlier)

    @property
    def like(self) -> Sequence[Frame]:
        return self.followed.frames if self.followed else ()

    def is_met_by(self, frames: Sequence[Frame]) -> bool:
        """Whether enough of the names fit, or were asked for anyway."""
        shrunk = element_display.shrinking(frames, self.first, self.aspect)
        return bool(self.settings.show) or not element_display.most_would_not_fit(shrunk)

    def finished(self, frames: Sequence[Frame]) -> KeyFrames:
        """In the user's units, with their pins and constraints, and with what changed marked."""
        shrunk = element_display.shrinking(frames, self.first, self.aspect)
        pixels = element_display.pixels(frames, self.aspect)

        def completed(panel: Panel, diagram: Diagram, in_formula: bool) -> Panel:
            text = element_display.concession(diagram, self.shown, self.settings, shrunk, pixels)
            conceded = tuple(dict.fromkeys(filter(None, (*panel.concessions, text))))
            return _with_given(replace(panel, concessions=conceded), diagram, in_formula)

        done = list(self.begun.frames)
        for frame in map(self.units.frame_to_user, frames[self.first :]):
            pairs = zip(frame.panels, diagrams_of(self.given[frame.step].content), strict=True)
            panels = tuple(completed(*pair, bool(frame.signs)) for pair in pairs)
            done.append(highlighted(replace(frame, panels=panels), done[-1] if done else None))
        title, style = self.states.title, self.states.style
        return KeyFrames(tuple(done), title, style, 1 / self.units.scale, settings=self.settings)


def requests(
    begun: KeyFrames, states: States, measure: Measure, like: KeyFrames | None
) -> Iterator[Request]:
    """With the elements shown in the way that is likely to do, and then without their names."""
    settings, first = begun.settings, len(begun.frames)
    states = element_display.uncounted(states, settings.show)
    given = solved(states, settings.seed, like.frames if like else ())
    old_units = Units.of(like) if like else Units()
    like = like and replace(like, frames=tuple(map(old_units.frame_to_ems, like.frames)))
    usual = element_display.first_choice(states, first, begun.frames, settings, measure)
    for shown in dict.fromkeys([usual, element_display.without_names(given[first:])]):
        steps = element_display.shown_as(given, shown, settings, states)
        wording = settings.total, settings.number_format, settings.set_totals
        numbering = Numbering(shown == "percent", *wording, both=shown == "both")
        listed = element_display.listed(steps, settings)
        policy = LabelPolicy(measure, shown in element_display.NAMES, numbering, listed)
        diagrams = element_display.diagrams_in(steps)
        policy = policy.weighing(diagrams) if shown == "weights" else policy
        units = Units.of(begun) if begun.frames else _units(diagrams, old_units, measure, settings)
        steps = [element_display.converted(step, units.to_ems) for step in steps]
        earlier = [units.frame_to_ems(frame) for frame in begun.frames]
        yield Request(states, given, shown, steps, policy, units, begun, earlier, like)


def _units(diagrams: Sequence[Diagram], old: Units, measure: Measure, settings: Settings) -> Units:
    units = Units.suiting(diagrams, measure, settings.aspect)
    return units if Units() in (units, old) else old


def _with_given(panel: Panel, diagram: Diagram, in_formula: bool) -> Panel:
    """With the step's pins and constraints, which the editor keeps to."""
    pins: set[Part] = {("element", n) for n in diagram.pins if n in panel.drawing.elements}
    asked = diagram.constraints
    if asked and diagram.drawing:
        pins |= {("contour", name) for name in asked.pinned}
        was, now = (centre_of(d.bounds() or (0, 0, 0, 0)) for d in (diagram.drawing, panel.drawing))
        shift = (now[0] - was[0], now[1] - was[1]) if in_formula else (0, 0)
        asked = Constraints(asked.clauses, asked.circles).moved(shift)
    return panel.with_edits(pinned=panel.edits.pinned | pins, constraints=asked)
