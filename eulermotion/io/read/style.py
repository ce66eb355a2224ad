"""The style keys, which are the same in a states file, in a layout file and as options."""

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any

from eulermotion.io.options.table import Styling
from eulermotion.io.read.values import Fields
from eulermotion.io.read.zone_names import narrower, unknown_in
from eulermotion.model.expressions import EVERYTHING, RegionError, parse, region_called
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone
from eulermotion.support.names import quoted, suggestion

STYLE_KEYS = tuple(each.name for each in dataclasses.fields(Style))


def read_style(fields: Fields) -> Style:
    return Style(**Styling.read(fields.given, [key for key in STYLE_KEYS if key in fields]))


def overlaid(style: Style, options: Mapping[str, Any]) -> Style:
    """The style with those of these checked options that are its keys laid over it."""
    given = {key: options[key] for key in STYLE_KEYS if key in options}
    for key in ("colors", "names", "words"):
        given[key] = {**getattr(style, key), **given.get(key, {})}
    return dataclasses.replace(style, **given)


def color_complaint(name: str, sets: Collection[str], zones: Collection[Zone]) -> str:
    """What is wrong or in doubt about a key of `colors` that is not an element, if anything."""
    try:
        found = parse(name, sets)
    except RegionError as error:
        if not error.unknown:
            return f"the style names {quoted(name)}, which is not a set or a region: {error}"
        name = unknown_in(name, error, sets)
    else:
        if found != EVERYTHING:
            return narrower(name, found, lambda: zones)
    return f"the style names {quoted(name)}, which is not a set{suggestion(name, sets)}"


def name_complaint(name: str, sets: Collection[str], zones: Collection[Zone]) -> str:
    """The same for a key of `names` that is not a set."""
    region = region_called(name, sets)
    if region and not any(zone and region.holds(zone) for zone in zones):
        return f"the style names {quoted(name)}, but no step has such a zone within its sets"
    return color_complaint(name, sets, zones)
