"""The calls that lead from a file to a layout, or to the verdicts on a proof."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from eulermotion.api.layout import Layout
from eulermotion.io.read.layout.signature import is_layout_file
from eulermotion.io.read.settings import read_settings
from eulermotion.io.read.style import read_style
from eulermotion.io.read.values import argument
from eulermotion.logic.arguments.posing import posed
from eulermotion.logic.check import Verdict, checked, verdicts
from eulermotion.model.frames import KeyFrames, settings_after
from eulermotion.model.settings import REFINERS
from eulermotion.model.states import States, diagrams_of
from eulermotion.support.compiling import expect_compiling
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.progress import progress_bar
from eulermotion.support.words import listed

_FOLLOWED = ("contours", "lists", "areas")  # the settings that `like` passes on
_LAID_OUT = "sets cannot be chosen from a layout; use the file that it was made from"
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
    sets: int | str | Collection[str] | None = None,
    nest: bool = False,
) -> States | Layout:
    """Read a file, or several as one sequence. A layout file gives back its Layout.

    `source` may also be a pandas or Polars table, or any other values that `lay_out` takes.

    `sets` keeps only those that it names or, as a number, so many of the largest.
    `nest` puts a set that is listed as a member of another inside that one.
    `encoding` overrides the guess at a text file's encoding.

    For tables, `shape` is long, wide, spans, joined, steps, columns, rows, list, counts or
    inclusive-counts.
    `columns` maps a role (step, element, set, from, to, weight) to its header; set may have
    several. `split` is what separates several names in a cell, and `missing` what stands for an
    empty one. `day_first` settles dates such as 03/04/2020, and `sheet` picks a workbook's sheet.

    >>> eulermotion.read("samples/europe.yaml", sets=["EU", "NATO"])
    <States: 12 steps, 2 sets, ...>
    """
    options: dict[str, Any] = {"columns": columns, "day_first": day_first, "shape": shape}
    options |= {"split": split, "missing": missing, "encoding": encoding, "sheet": sheet}
    options |= {"sets": sets, "nest": nest}
    if not isinstance(source, str | PathLike):
        if more_sources:
            raise InputError("only files can be joined into one sequence")
        return _states(source, options.pop("sets"), **options)
    for path in map(Path, (source, *more_sources)):
        if is_layout_file(path):
            if more_sources:
                raise InputError(f"{path}: a layout file cannot be joined to other inputs")
            if sets is not None:
                raise InputError(f"{path}: {_LAID_OUT}")
            _warn_of_idle(_given(options))
            from eulermotion.io.read.layout.reader import read_layout

            return Layout(read_layout(path))

    from eulermotion.io.read import reading

    return reading.read(source, *more_sources, **options)


def _given(options: Mapping[str, Any]) -> list[str]:
    return [name for name, raw in options.items() if (raw if name == "nest" else raw is not None)]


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
    refiner: str | None = None,
    font: str | None = None,
    math: bool | None = None,
    names: Mapping[str, str] | None = None,
    show: str | None = None,
    total: float | None = None,
    number_format: str | None = None,
    set_totals: bool = False,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    shape: str | None = None,
    split: str | None = None,
    missing: str | None = None,
    sets: int | str | Collection[str] | None = None,
    nest: bool = False,
    venn: bool = False,
    existential_import: bool | None = None,
) -> Layout:
    """Draw every step, each as like the one before as its meaning allows.

    `states` is what `read` returned, a path, a list of dicts of sets, the contents of a states
    file as Python values, or a pandas or Polars table. A Layout is returned as it is, with a
    warning of any option that asks for something else.

    `like` is an earlier layout or its file. Steps that it has keep their pictures, with any work
    done by hand, and the others follow from them.

    `contours` is round or boxes. With `lists=False` names are scattered, each with a dot. With
    `areas="free"` the areas of zones do not follow their numbers. Unless they are given, these
    three are as in the layout that is followed.

    `stability`, from 0 to 1 and usually 0.5, trades each step's own shape for likeness to the step
    before. `aspect` is the picture's width over its height, usually 16 / 9, and `font` the family
    that labels are given room for. `math` sets $...$ as mathematics, and `names` are the words
    to show for sets and for overlaps. A `draft` is rougher and quicker. `exact` allows no margins,
    which are empty zones that let contours stay round. `refiner` is what polishes each drawing.

    `show` is names, dots, counts or percent; the default is names if most of them fit.
    `total` is how many things there are in all, which percentages are then of. `number_format` is
    such as ",.1f" or "€{:,.0f}m". `set_totals` writes each set's total beside its name.

    `venn` draws an argument in one Venn diagram. `existential_import` is as in `check`.

    `columns`, `day_first`, `encoding`, `sheet`, `shape`, `split`, `missing`, `sets` and `nest` are
    as in `read`. The same arguments always give the same layout.

    >>> eulermotion.lay_out([{"Cats": {"Ann", "Bo"}, "Dogs": {"Bo"}}, {"Cats": {"Ann"}}])
    <Layout of 2 steps; concessions: none>
    """
    usual = {"stability": stability, "seed": seed, "aspect": aspect, "refiner": refiner}
    flags = {"draft": draft, "exact": exact, "set_totals": set_totals}
    optional = {"show": show, "total": total, "number_format": number_format}
    optional |= {"contours": contours, "lists": lists, "areas": areas}
    given = {name: raw for name, raw in (usual | optional).items() if raw is not None}
    given |= {name: raw for name, raw in flags.items() if raw}
    settings = read_settings({name: argument(name, raw) for name, raw in given.items()})
    earlier = None if like is None else _earlier(like)
    if earlier:
        followed = {name: getattr(settings_after(earlier), name) for name in _FOLLOWED}
        settings = replace(settings, **{k: v for k, v in followed.items() if k not in given})
    lettering = {"font": font, "math": math, "names": names}
    restyled = partial(read_style, argument("", lettering).fields(None))
    restyled()
    states = _states(
        states,
        sets,
        nest=nest,
        columns=columns,
        day_first=day_first,
        encoding=encoding,
        sheet=sheet,
        shape=shape,
        split=split,
        missing=missing,
    )
    if isinstance(states, Layout):
        if earlier:
            raise InputError("the input is already laid out, so it cannot follow another layout")
        was = states._key_frames
        used = settings_after(was)
        idle = [name for name in given if getattr(settings, name) != getattr(used, name)]
        if venn:
            idle.append("venn")
        if existential_import is not None:
            idle.append("existential_import")
        style = restyled(was.style)
        _warn_of_idle(idle + [k for k in lettering if getattr(style, k) != getattr(was.style, k)])
        return states
    if existential_import is not None and not states.proof:
        _warn_of_idle(["existential_import"], "the input is no proof")
    states = checked(argued(states, existential_import, venn, settings.contours))
    states = replace(states, style=restyled(states.style))

    from eulermotion.labels.shaping import measurer
    from eulermotion.render.set_styles import keeping_colors
    from eulermotion.sequence import compile_jobs, manager

    if names:
        from eulermotion.io.read.reading import warn_of_unknown_names

        warn_of_unknown_names(replace(states, style=restyled()))
    if states.style.math:
        from eulermotion.io.read.formulas import check_states

        check_states(states)
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    expect_compiling(*compile_jobs.for_layout(diagrams, settings))
    with progress_bar("Laying out") as progress:
        key_frames = manager.lay_out(
            states, settings, measurer(states.style.typeface), progress, earlier
        )
    _warn_of_idle_numbers(key_frames)
    if settings.contours == "boxes" and settings.refiner not in (REFINERS[0], "none"):
        _warn_of_idle(["refiner"], "boxes keep their straight sides")
    if "lists" in given and not any(diagram.elements for diagram in diagrams):
        _warn_of_idle(["lists"], "the input has no elements")
    if "areas" in given and not any(d.proportional for d in diagrams) and not _numbers(key_frames):
        _warn_of_idle(["areas"], "no numbers are shown")
    if earlier:
        key_frames = keeping_colors(key_frames, earlier)
    return Layout(key_frames, origin=states)


def _warn_of_idle(names: Sequence[str], cause: str = _ALREADY) -> None:
    if names:
        verb = "does" if len(names) == 1 else "do"
        warnings.warn(f"{listed(names)} {verb} nothing here: {cause}", EulerMotionWarning, 3)


def _numbers(key_frames: KeyFrames) -> bool:
    return any(panel.drawing.tallies for frame in key_frames.frames for panel in frame.panels)


def _warn_of_idle_numbers(key_frames: KeyFrames) -> None:
    settings = key_frames.settings
    drawings = [panel.drawing for frame in key_frames.frames for panel in frame.panels]
    numbers = _numbers(key_frames)
    elements = any(drawing.elements for drawing in drawings)
    if settings.show and not (numbers if settings.show in ("counts", "percent") else elements):
        _warn_of_idle([f"show={settings.show}"], "the input has no elements to show so")
    if not numbers:
        written = settings.set_totals and elements
        idle = {"total": settings.total, "number_format": settings.number_format and not written}
        idle["set_totals"] = settings.set_totals and not elements
        _warn_of_idle([name for name in idle if idle[name]], "no numbers are shown")


def _earlier(like: object) -> KeyFrames:
    layout = read(like) if isinstance(like, str | PathLike) else like
    if not isinstance(layout, Layout):
        raise argument("like", like).expected("a layout, or the name of a layout file")
    return layout._key_frames


def argued(
    states: States, existential_import: object, venn: object = False, contours: str | None = None
) -> States:
    """With the steps that these options give an argument."""
    was = states.existential_import
    if existential_import is not None:
        imported = argument("existential_import", existential_import).flag()
        states = replace(states, existential_import=imported)
    in_venn = argument("venn", venn).flag()
    if not states.posed:
        if in_venn:
            _warn_of_idle(["venn"], "it is for an argument, with premises and a conclusion")
    elif in_venn or contours == "boxes" or was != states.existential_import:
        return posed(states, in_venn, circles=contours != "boxes")
    return states


def check(states: Any, *, existential_import: bool | None = None) -> list[Verdict]:
    """Decide whether each step follows from the one before. It takes what `lay_out` takes.

    There is a verdict for each step after the first. Its `follows` is True, False, or None if the
    bounds on work were reached. If it is False, `countermodel` is a step that `lay_out` can draw.

    `existential_import` takes every set to have a member, as traditional logic does.

    >>> argument = {"premises": ["All cats purr", "Tom is a cat"], "conclusion": "Tom purrs"}
    >>> all(verdict.follows for verdict in eulermotion.check(argument))
    True
    """
    states = _states(states, None)
    if isinstance(states, Layout):
        if states._origin is None:
            raise InputError("a layout has only the pictures; check the file that it was made from")
        states = states._origin
    return verdicts(argued(states, existential_import))


def _states(given: Any, sets: Any, **table: Any) -> States | Layout:
    if isinstance(given, str | PathLike):
        return read(given, sets=sets, **table)
    if isinstance(given, Layout):
        if sets is not None:
            raise InputError(_LAID_OUT)
        _warn_of_idle(_given(table))
        return given

    from eulermotion.io.read.reading import states_from

    return states_from(given, sets=sets, **table)
