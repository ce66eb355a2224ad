"""The calls that lead from a file to a layout, or to the verdicts on a proof."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eulermotion.api.layout import Layout, with_steps
from eulermotion.io.options import needs
from eulermotion.io.options.rows import warn_of_idle
from eulermotion.io.options.table import LayingOut, Reading, Styling
from eulermotion.io.read.layout.signature import is_layout_file
from eulermotion.io.read.settings import SETTING_KEYS
from eulermotion.io.read.style import overlaid
from eulermotion.io.read.values import argument
from eulermotion.logic.arguments.lectures import lecture
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram, States
from eulermotion.model.style import Style
from eulermotion.support.compiling import expect_compiling
from eulermotion.support.errors import InputError
from eulermotion.support.progress import progress_bar

if TYPE_CHECKING:
    from eulermotion.logic.check import Verdict

_FOLLOWED = ("contours", "lists", "areas", "one_map")  # the settings that `like` passes on
_LAID_OUT = "cannot be chosen from a layout; use the file that it was made from"
_ALREADY = "the input is already laid out; use the file that it was made from"


def read(
    source: str | PathLike[str] | Any,
    *more_sources: str | PathLike[str],
    columns: Mapping[str, str | Sequence[str]] | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
    where: str | Sequence[str] | None = None,
    define: str | Sequence[str] | Mapping[str, str] | None = None,
    steps: int | str | Collection[int | str] | None = None,
    sets: int | str | Collection[str] | None = None,
    nest: bool = False,
) -> States | Layout:
    """Read a file, or several as one sequence. A layout file gives back its Layout.

    `source` may also be a pandas or Polars table, or any other values that `lay_out` takes.

    `where` keeps the rows of a table for which each of its conditions holds, such as "year > 1990".
    `define` makes sets from conditions: {"Large": "seats >= 10"}, or a list of "Name: condition".
    `steps` keeps a range such as "1998..2022", a list of steps, or "1970..2020 every 10".
    `sets` keeps only those that it names or, as a number, so many of the largest.
    `nest` puts a set that is listed as a member of another inside that one.
    `encoding` overrides the guess at a text file's encoding.

    For tables, `shape` is long, wide, spans, joined, steps, columns, rows, list, dated-list,
    counts or inclusive-counts.
    `columns` maps a role (step, element, set, from, to, weight) to its header; set may have
    several. `split` is what separates several names in a cell, and `missing` what stands for an
    empty one. `day_first` settles dates such as 03/04/2020, and `sheet` picks a workbook's sheet.

    >>> eulermotion.read("samples/europe.yaml", sets=["EU", "NATO"])
    <States: 12 steps, 2 sets, ...>
    """
    return _states(source, Reading.among(locals()), more_sources)


def _states(source: Any, options: Reading, more: Sequence[Any] = ()) -> States | Layout:
    is_file = isinstance(source, str | PathLike)
    if more and not is_file:
        raise InputError("only files can be joined into one sequence")
    paths = [Path(path) for path in (source, *more)] if is_file else []
    stored = next(filter(is_layout_file, paths), None)
    if not stored and not isinstance(source, Layout):
        from eulermotion.io.read import reading

        return (reading.read if is_file else reading.states_from)(source, *more, **vars(options))
    if more:
        raise InputError(f"{stored}: a layout file cannot be joined to other inputs")
    if options.sets is not None or options.where or options.define:
        cause = f"{'rows' if options.where else 'sets'} {_LAID_OUT}"
        raise InputError(f"{stored}: {cause}" if stored else cause)
    warn_of_idle([name for name in options.given() if name != "steps"], _ALREADY)
    from eulermotion.io.read.layout.reader import read_layout

    return with_steps(Layout(read_layout(stored)) if stored else source, options.steps)


def lay_out(
    states: Any,
    *,
    like: Layout | str | PathLike[str] | None = None,
    contours: str | None = None,
    lists: bool | None = None,
    areas: str | None = None,
    stability: float | None = None,
    seed: int | None = None,
    aspect: float | None = None,
    draft: bool = False,
    exact: bool = False,
    one_map: bool | None = None,
    refiner: str | None = None,
    smoothing: Mapping[str, Any] | None = None,
    font: str | None = None,
    math: bool | None = None,
    names: Mapping[str, str] | None = None,
    show: str | None = None,
    total: float | None = None,
    number_format: str | None = None,
    set_totals: bool = False,
    named: str | Sequence[str] | None = None,
    sides: Mapping[str, str] | None = None,
    alphabetical: bool | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
    where: str | Sequence[str] | None = None,
    define: str | Sequence[str] | Mapping[str, str] | None = None,
    steps: int | str | Collection[int | str] | None = None,
    sets: int | str | Collection[str] | None = None,
    nest: bool = False,
    venn: bool = False,
    worksheet: bool = False,
    existential_import: bool | None = None,
) -> Layout:
    """Draw every step, each as like the one before as its meaning allows.

    `states` is what `read` returned, a path, a list of dicts of sets, the contents of a states
    file as Python values, or a pandas or Polars table. A Layout is returned as it is, with a
    warning of any option that asks for something else.

    `like` is an earlier layout or its file. Steps that it has keep their pictures, with any work
    done by hand, and the others follow from them.

    `contours` is round, smooth or boxes. With `lists=False` names are scattered, each with a dot.
    With `areas="free"` the areas of zones do not follow their numbers. With `one_map` the contours
    never move, and an overlap is shaded while it is empty. Unless they are given, these four are as
    in the layout that is followed. `smoothing` has keywords of `smooth` for smooth contours:
    distance, iterations, fixed_elements, independent, separate, sampling and forces.

    `stability`, from 0 to 1 and usually 0.5, trades each step's own shape for likeness to the step
    before. `aspect` is the picture's width over its height, usually 16 / 9, and `font` the family
    that labels are given room for. `math` sets $...$ as mathematics, and `names` are the words
    to show for sets and for overlaps. A `draft` is rougher and quicker. `exact` allows no margins,
    which are empty zones that let contours stay round. `refiner` is what polishes each drawing.

    `show` is names, dots, counts, percent, both or weights; usually names if most of them fit.
    `total` is how many things there are in all, which percentages are then of. `number_format` is
    such as ",.1f" or "€{:,.0f}m". `set_totals` writes each set's total beside its name.
    The elements that are `named` have their names even among dots or numbers. `sides` puts a set
    left, right, top or bottom. `alphabetical` keeps lists in order, as those of over 40 names are.

    `venn` draws an argument in one Venn diagram. A `worksheet` has each argument as an exercise
    with a blank Venn diagram, and then a key. `existential_import` is as in `check`.

    `columns`, `day_first`, `encoding`, `sheet`, `shape`, `split`, `missing`, `where`, `define`,
    `steps`, `sets` and `nest` are as in `read`. The same arguments always give the same layout.

    >>> eulermotion.lay_out([{"Cats": {"Ann", "Bo"}, "Dogs": {"Bo"}}, {"Cats": {"Ann"}}])
    <Layout of 2 steps; concessions: none>
    """
    asked, reading = LayingOut.among(locals()), Reading.among(locals())
    lettering = Styling(font=font, math=math, names={} if names is None else names).given()
    settings = Settings(**{k: v for k, v in asked.given().items() if k in SETTING_KEYS})
    earlier = None if like is None else _earlier(like)
    if earlier:
        followed = {name: getattr(earlier.settings, name) for name in _FOLLOWED}
        settings = replace(
            settings, **{k: v for k, v in followed.items() if k not in asked.given()}
        )
    from eulermotion.io.read.choosing import WholeProofError

    try:
        states, later = _states(states, reading), None
    except WholeProofError:
        states, later = _states(states, replace(reading, steps=None)), steps
    if isinstance(states, Layout):
        if earlier:
            raise InputError("the input is already laid out, so it cannot follow another layout")
        if worksheet:
            raise InputError(f"a worksheet cannot be made: {_ALREADY}")
        was = states._key_frames
        used, style = was.settings, overlaid(was.style, lettering)
        idle = [name for name, own in asked.given().items() if own != getattr(used, name, None)]
        idle += [name for name in lettering if getattr(style, name) != getattr(was.style, name)]
        warn_of_idle(idle, _ALREADY)
        return states
    asked.warn_of_idle({needs.PROOF: states.proof, needs.ARGUMENT: states.arguments})
    states = argued(states, asked, settings.contours)
    if states.proof or states.posed or states.parts:
        from eulermotion.logic.check import checked

        states = checked(states)
    states = replace(states, style=overlaid(states.style, lettering))

    from eulermotion.labels.shaping import measurer
    from eulermotion.render.set_styles import keeping_colors
    from eulermotion.sequence import compile_jobs, manager
    from eulermotion.sequence.maps.cutting import suits_one_map

    if names:
        from eulermotion.io.read.reading import warn_of_unknown_names

        warn_of_unknown_names(replace(states, style=overlaid(Style(), lettering)))
    if states.style.math:
        from eulermotion.io.read.formulas import check_states

        check_states(states)
    diagrams = states.diagrams
    chosen = earlier or asked.given().keys() & {"one_map", "exact", "stability", "total"}
    if not chosen and settings.show in (None, "names") and suits_one_map(states):
        settings = replace(settings, one_map=True)
    expect_compiling(*compile_jobs.for_layout(diagrams, settings), spare=compile_jobs.SELDOM_NEEDED)
    with progress_bar("Laying out") as progress:
        key_frames = manager.lay_out(
            states, settings, measurer(states.style.typeface), progress, earlier
        )
    _warn_of_idle_settings(asked, settings, diagrams, key_frames)
    if earlier:
        key_frames = keeping_colors(key_frames, earlier)
    return with_steps(Layout(key_frames, origin=states), later)


def _warn_of_idle_settings(
    asked: LayingOut, settings: Settings, diagrams: Sequence[Diagram], key_frames: KeyFrames
) -> None:
    drawings = [panel.drawing for panel in key_frames.panels]
    numbers = any(drawing.tallies for drawing in drawings)
    elements = any(drawing.elements for drawing in drawings)
    climbing = settings.refiner.endswith("climber")
    asked.warn_of_idle(
        {
            needs.CURVES: settings.contours != "boxes" or not climbing,
            needs.ROUND: settings.contours != "smooth" or not climbing,
            needs.SMOOTH: settings.contours == "smooth" and settings.refiner != "none",
            needs.MAPS: not settings.one_map,
            needs.ELEMENTS: any(diagram.homes for diagram in diagrams),
            needs.SHOWABLE: numbers if asked.show in ("counts", "percent", "both") else elements,
            needs.NUMBERS: numbers,
            needs.AMOUNTS: numbers or any(diagram.proportional for diagram in diagrams),
            needs.COUNTABLE: numbers or elements,
            needs.WRITTEN: numbers or ((asked.set_totals or asked.show == "weights") and elements),
        }
    )


def _earlier(like: object) -> KeyFrames:
    layout = read(like) if isinstance(like, str | PathLike) else like
    if not isinstance(layout, Layout):
        raise argument("like", like).expected("a layout, or the name of a layout file")
    return layout._key_frames


def argued(states: States, asked: LayingOut, contours: str = "round") -> States:
    """With the steps that these options give an argument."""
    if asked.worksheet:
        for part in states.parts or [states]:
            if not part.posed:
                cause = "a worksheet is made of arguments, with premises and a conclusion"
                raise InputError(f"{part.source}: {cause}, and this is none")
        parts = states.parts or (replace(states, title=""),)
        states = replace(states, parts=(*(replace(p, proof=True) for p in parts),), posed=None)
        states = replace(states, worksheet=True, proof=True, argument=False)
        asked = replace(asked, worksheet=False, venn=True)
    if states.parts:
        parts = tuple(argued(part, asked, contours) for part in states.parts)
        return lecture(replace(states, parts=parts), parts)
    was = states.existential_import
    if asked.existential_import is not None:
        states = replace(states, existential_import=asked.existential_import)
    if states.posed and (asked.venn or contours != "round" or was != states.existential_import):
        from eulermotion.logic.arguments.posing import posed

        return posed(states, asked.venn, circles=contours == "round")
    return states


def check(states: Any, *, existential_import: bool | None = None) -> "list[Verdict]":
    """Decide whether each step follows from the one before. It takes what `lay_out` takes.

    There is a verdict for each step after the first, but none between two arguments. Its `follows`
    is True, False, or None if the bounds on work were reached. If it is False, `countermodel` is a
    step that `lay_out` can draw. An input with nothing to check is an error.

    `existential_import` takes every set to have a member, as traditional logic does.

    >>> argument = {"premises": ["All cats purr", "Tom is a cat"], "conclusion": "Tom purrs"}
    >>> all(verdict.follows for verdict in eulermotion.check(argument))
    True
    """
    from eulermotion.logic.check import verdicts

    states = _states(states, Reading())
    if isinstance(states, Layout):
        if states._origin is None:
            raise InputError("a layout has only the pictures; check the file that it was made from")
        states = states._origin
    found = verdicts(argued(states, LayingOut(existential_import=existential_import)))
    if not found:
        read_as = f", read as {states.read_as}" if states.read_as else ""
        cause = f"it has no argument, and no step that follows another{read_as}"
        raise InputError(f"{states.source}: there is nothing to check: {cause}")
    return found
