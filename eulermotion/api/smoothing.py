"""The call that improves a given drawing."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING

from eulermotion.api.calls import read
from eulermotion.api.layout import Layout
from eulermotion.io.options.table import Smoothing
from eulermotion.io.read.values import argument
from eulermotion.labels.fitted import with_fitted_lists, with_fitted_marks
from eulermotion.labels.spreading import with_room_for_labels
from eulermotion.model.drawing import DOT_SIZE, Drawing, Mark, Measure
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.given import diagram_of, text_size_of
from eulermotion.model.regions import SLIVER, Regions
from eulermotion.model.settings import LARGEST_SEED, Settings
from eulermotion.model.states import Diagram, States, Step
from eulermotion.model.truth import compare, violations
from eulermotion.model.zones import ordered, zone_name
from eulermotion.sequence.concessions import concession
from eulermotion.smoothing import METHODS
from eulermotion.smoothing.smoother import SmoothOptions, smoothed
from eulermotion.support.compiling import expect_compiling
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import suggestion
from eulermotion.support.progress import progress_bar

if TYPE_CHECKING:
    from eulermotion.smoothing.forces.custom import UserForce

_FPS = 20
_FIRST_HOLD, _LAST_HOLD = 12, 30  # frames for which an animation shows its two ends


def smooth(
    drawing: States | Layout | str | PathLike[str],
    *,
    method: str | None = None,
    distance: float | None = None,
    iterations: int | None = None,
    fixed_elements: bool = False,
    independent: bool = False,
    separate: bool = False,
    sampling: float = 1.0,
    forces: "Sequence[UserForce]" = (),
    weights: Mapping[str, float] | None = None,
    seed: int = 0,
    animate: bool = False,
) -> Layout:
    """Make a drawing's contours smoother and rounder, with every element kept in its zone.

    `drawing` is what `read` returned, or a path. `method` is "round", "eulersmooth",
    "fast-climber" or "random-climber". Without one it is "eulersmooth" if `distance` is given,
    and "round" if not.

    `distance` is the ideal gap between elements, in the drawing's units, and is otherwise chosen
    from its scale. Without `iterations` the work stops when nothing changes. `independent` lets
    contours slide over each other, and any new zone is shaded. `separate` parts contours that
    nearly touch. `sampling` multiplies the number of points on the contours. `forces` are
    functions from `Nodes` to an array of movements.

    The climbers take `weights`, by metric, and a `seed`. With `animate`, the result's steps are
    the stages of the smoothing, ready to be saved as an animation.

    >>> eulermotion.smooth("samples/sketch.svg", iterations=5)
    <Layout of 1 step; concessions: none>
    """
    usual = "round" if distance is None else "eulersmooth"
    options = SmoothOptions(
        method=argument("method", method or usual).choice(METHODS, "method"),
        **Smoothing.among(locals()).given(),
        weights=weights,
        seed=argument("seed", seed).whole(0, LARGEST_SEED),
    )
    _check(options)
    source = read(drawing) if isinstance(drawing, str | PathLike) else drawing
    states = _states_of(source)

    from eulermotion.labels.names.placement import with_names
    from eulermotion.labels.shaping import measurer

    measure = measurer(states.style.typeface)
    expect_compiling()
    stages: list[tuple[Panel, Step]] = []
    with progress_bar("Smoothing") as progress:
        for number, step in enumerate(states.steps, 1):
            place = f"{states.source or 'input'}, step {number}"
            stages += _stages(step, options, measure, animate, place)
            if progress:
                progress(number, len(states.steps))
    keys = tuple(
        Frame(number, 0, (panel,), label=step.label, caption=step.caption)
        for number, (panel, step) in enumerate(stages)
    )
    last = stages[-1][0].drawing
    settings = Settings(lists=bool(last.lists) or not last.elements)  # for any further steps
    key_frames = KeyFrames(keys, states.title, states.style, text_size_of(last), settings=settings)
    return Layout(
        replace(with_names(key_frames), story=None if animate else states.story),
        timing={"hold": 0, "transition": 0, "fps": _FPS} if animate else None,
    )


def _check(options: SmoothOptions) -> None:
    climbing = options.method.endswith("climber")
    for_forces = ("distance", "independent", "separate", "sampling", "forces")
    for name in for_forces if climbing else ("weights",):
        if (value := getattr(options, name)) and value != getattr(SmoothOptions, name):
            raise InputError(f"{name} does not apply to the method {options.method}")
    if options.seed and options.method != "random-climber":
        message = "seed does nothing here: it is for the method random-climber"
        warnings.warn(message, EulerMotionWarning, stacklevel=3)
    for name, weight in (options.weights or {}).items():
        from eulermotion.smoothing.climbing.metrics import METRICS

        if name not in METRICS:
            raise InputError(f"there is no metric {name!r}{suggestion(str(name), METRICS)}")
        argument(f"the weight of {name}", weight).between(0, 1e12)


def _states_of(source: States | Layout) -> States:
    if isinstance(source, States):
        return source
    if not isinstance(source, Layout):
        raise InputError(f"smooth takes a path or what read returns, not a {type(source).__name__}")
    steps = []
    for key in source._key_frames.frames:
        drawings = [panel.drawing for panel in key.panels if not panel.box]
        if len(drawings) != 1 or drawings[0].spiders or drawings[0].tallies:
            cause = "formulas, spider diagrams and counts cannot be smoothed"
            raise InputError(f"the layout's step {key.step + 1}: {cause}")
        steps.append(Step(diagram_of(drawings[0]), key.label, key.caption))
    keys = source._key_frames
    return States(tuple(steps), keys.title, keys.style, story=keys.story)


def _stages(
    step: Step, options: SmoothOptions, measure: Measure, animate: bool, place: str
) -> list[tuple[Panel, Step]]:
    diagram = step.content
    if not isinstance(diagram, Diagram) or diagram.drawing is None:
        raise InputError(
            f"{place}: there is no drawing to smooth; give an .svg or .oco file, or a drawing step"
        )
    if diagram.spiders:
        raise InputError(f"{place}: spider diagrams cannot be smoothed")
    given = replace(
        diagram.drawing, links=diagram.links, empty_sets=diagram.empty_sets, rectangles={}
    )
    if not all(any(mark.size) for mark in given.elements.values()):
        given = with_fitted_marks(given, measure)
    listed = {name: mark.at for name, mark in given.elements.items() if mark.listed}
    held = replace(diagram, pins={**diagram.pins, **listed})
    *earlier, (done, last) = smoothed(held, given, options, animate).items()
    if listed and (with_lists := with_fitted_lists(last)):
        last = with_lists
    elif options.distance or options.fixed_elements or options.forces:
        last = with_fitted_marks(last, measure)
    else:
        last = with_room_for_labels(last, measure, diagram.pins)
    result = _panel(diagram, last, options.independent, place)
    if not animate:
        return [(result, step)]
    dot = (DOT_SIZE * text_size_of(result.drawing),) * 2
    stages = []
    for iteration, drawing in earlier:
        dots = {name: Mark(mark.at, dot) for name, mark in drawing.elements.items()}
        panel = _panel(diagram, replace(drawing, elements=dots, lists=()), True, place)
        stage = replace(panel, concessions=()), replace(step, label=f"Iteration {iteration}")
        stages += [stage] * (1 if iteration else _FIRST_HOLD)
    return stages + [(result, replace(step, label=f"Iteration {done}"))] * _LAST_HOLD


def _panel(diagram: Diagram, drawing: Drawing, may_close: bool, place: str) -> Panel:
    """A checked panel. A zone that has appeared is shaded, since it holds nothing."""
    regions = Regions(drawing.contours)
    mismatch = compare(regions, diagram.zones, thinnest=SLIVER)
    closed = mismatch.missing.difference(diagram.elements.values()) if may_close else frozenset()
    shown = replace(diagram, zones=diagram.zones - closed, shaded=diagram.shaded - closed)
    drawing = replace(drawing, shaded=shown.shaded | mismatch.extra)
    if faults := violations(shown, drawing, regions):
        raise InputError(
            f"{place}: smoothing would change what the drawing says ({faults[0]}); look for an "
            "element that lies on a contour, or a contour that touches itself"
        )
    concessions = (
        concession("extra zones, shaded", map(zone_name, ordered(mismatch.extra))),
        concession("empty zones closed", map(zone_name, ordered(closed))),
    )
    return Panel("p0", shown.said, drawing, concessions=tuple(filter(None, concessions)))
