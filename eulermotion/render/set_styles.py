"""The colour and the dashes that each set keeps for the whole sequence."""

import cmath
import colorsys
import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, count

import numpy as np
import shapely

from eulermotion.model.expressions import EVERYTHING, Expression, region_called
from eulermotion.model.frames import (
    KeyFrames,
    followable,
    looks_logical,
    opens_argument,
    sampled_drawings,
)
from eulermotion.model.regions import Regions
from eulermotion.render.color import blend, contrast, difference, oklab
from eulermotion.render.scene import Color, channels
from eulermotion.render.theme import Theme, theme_named

# Dashes and gaps in line widths, before the round ends are added.
DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (4, 3),
    (0.01, 2.6),
    (7, 2.6, 0.01, 2.6),
    (13, 3),
    (1.5, 2.6),
    (5, 2.4, 0.01, 2.4, 0.01, 2.4),
)
NAME_CONTRAST = 4.0  # with the background; more makes names duller than their contours
_BADGE_CONTRAST = 3.0  # enough for bold text
_FAR = 0.22  # in Oklab; colours further apart than this cannot be confused
_FAR_HUE = 0.9  # radians
_ALIKE = 0.25  # a palette colour this near to one that the user chose is left out
_DOTTED_WEIGHT = 1.4  # times the width of a solid line
_ON_ZONE_CONTRAST, _PALING = 6.0, 0.08  # of labels on a coloured zone; and its paling in each try
_DARKENING = 0.03  # of the way to the text's colour, in each try
_MOST_TRIES = 150  # on some backgrounds no colour will do


@dataclass(frozen=True)
class SetStyle:
    line: Color
    text: Color  # on the background
    badge_text: Color  # on the colour of the line
    dash: tuple[float, ...]  # in line widths

    @property
    def weight(self) -> float:
        """Of the line. Dots must be wider than a solid line to look as strong."""
        return _DOTTED_WEIGHT if self.dash and max(self.dash[::2]) < 1 else 1.0


def set_styles(key_frames: KeyFrames, theme: Theme) -> dict[str, SetStyle]:
    """Sets that are seen together never look the same, and those that meet look far apart."""
    chosen, palette, slots = _slots(key_frames, theme)
    found = {name: _set_style(color, theme, ()) for name, color in chosen.items()}
    # In logic, a contour that is not solid would be notation.
    dashes = DASHES[:1] if looks_logical(key_frames) else DASHES
    for name, slot in slots.items():
        lap, index = divmod(slot, len(palette))
        found[name] = _set_style(palette[index], theme, dashes[lap % len(dashes)])
    return found


def keeping_colors(key_frames: KeyFrames, earlier: KeyFrames) -> KeyFrames:
    """So that sets keep the colours that they had, whatever has moved or been added since."""
    theme = theme_named(earlier.style.theme)
    slots = _slots(earlier, theme if theme.in_color else theme_named(None))[2]
    return replace(key_frames, color_slots=slots)


def _slots(
    key_frames: KeyFrames, theme: Theme
) -> tuple[dict[str, Color], list[Color], dict[str, int]]:
    """The user's colours, the palette that is left, and each other set's place in its laps."""
    together = _seen_together(key_frames)
    chosen = {name: color for name, color in _chosen(key_frames, theme).items() if name in together}
    palette = [
        color
        for color in theme.palette
        if all(math.dist(channels(color), channels(other)) > _ALIKE for other in chosen.values())
    ] or list(theme.palette)
    kept = key_frames.color_slots if theme.in_color else {}
    slots: dict[str, int] = {}
    uses: Counter[int] = Counter()
    lecture = opens_argument(key_frames.frames[-1], key_frames.frames[0])
    for name in sorted((n for n in together if n not in chosen), key=lambda n: n not in kept):
        taken = {slots[other] for other in together[name] if other in slots}
        # Colours are shared before any is dashed. Without colour, a dash is all a set has.
        plain = range(len(palette) if theme.in_color else len(DASHES))
        free = [slot for slot in plain if slot not in taken]
        slot = (
            min(free, key=uses.__getitem__) if free else next(n for n in count() if n not in taken)
        )
        slots[name] = kept[name] if name in kept and kept[name] not in taken else slot
        uses[slots[name]] += not lecture  # each of whose arguments starts with the best colours
    if theme.in_color and slots and not kept.keys() & slots.keys():
        order, size = _apart_where_they_meet(palette, slots, chosen, key_frames), len(palette)
        slots = {name: slot - slot % size + order[slot % size] for name, slot in slots.items()}
    return chosen, palette, slots


def _chosen(key_frames: KeyFrames, theme: Theme) -> dict[str, Color]:
    return {
        name: blend(theme.background, color[:7], int(color[7:] or "ff", 16) / 255)
        for name, color in key_frames.style.colors.items()
        if theme.in_color
    }


def other_colors(
    key_frames: KeyFrames, theme: Theme, sets: Collection[str]
) -> tuple[dict[str, Color], dict[Expression, Color]]:
    """Those that the user gave to elements, and to regions. Text in or on them can be read."""
    elements, regions = {}, {}
    chosen = {name: color for name, color in _chosen(key_frames, theme).items() if name not in sets}
    known = followable(key_frames) if chosen else {}
    drawings = (panel.drawing for panel in key_frames.panels)
    every_set = {*sets, *(name for drawing in drawings for name in drawing.empty_sets)}
    for name, color in chosen.items():
        region = None if name in known["element"] else region_called(name, every_set)
        if region and region != EVERYTHING:  # a lone "U" is more likely a set that was left out
            for _ in range(_MOST_TRIES):
                if contrast(color, theme.ink) >= _ON_ZONE_CONTRAST:
                    break
                color = blend(color, theme.background, _PALING)
            regions[region] = color
        else:
            elements[name] = _legible(color, theme)
    return elements, regions


def _apart_where_they_meet(
    palette: list[Color],
    slots: Mapping[str, int],
    chosen: Mapping[str, Color],
    key_frames: KeyFrames,
) -> list[int]:
    """The palette's order, with colours swapped while that parts those of sets that meet."""
    colors = [*palette, *chosen.values()]
    places = {name: slot % len(palette) for name, slot in slots.items()}
    places |= {name: len(palette) + index for index, name in enumerate(chosen)}
    likeness = np.array([[_likeness(a, b) for b in colors] for a in colors])
    meetings = np.zeros_like(likeness)
    for drawing in sampled_drawings(key_frames):
        sets = Regions(drawing.contours).sets
        areas, own = list(sets.values()), np.array([places[name] for name in sets], np.int64)
        if areas:
            np.add.at(meetings, tuple(own[shapely.STRtree(areas).query(areas, "intersects")]), 1)
    meetings = np.sqrt(meetings) * (1 - np.eye(len(colors)))

    def cost(order: list[int]) -> float:
        return float((meetings * likeness[np.ix_(order, order)]).sum())

    # The later colours are less distinct, so they are left alone unless they are needed.
    order, used = list(range(len(colors))), min(max(slots.values()) + 1, len(palette))
    for _ in palette:
        swaps = [
            [order[b] if k == a else order[a] if k == b else order[k] for k in range(len(order))]
            for a, b in reversed(list(combinations(range(used), 2)))
        ]
        order = min([order, *swaps], key=cost)
    return order


def _likeness(one: Color, other: Color) -> float:
    """Above 0 for colours that are near, or that are shades of one hue."""
    turn = abs(cmath.phase(oklab(one)[1] * oklab(other)[1].conjugate()))
    return max(1 - difference(one, other) / _FAR, 1 - turn / _FAR_HUE, 0) ** 2


def _set_style(color: Color, theme: Theme, dash: tuple[float, ...]) -> SetStyle:
    return SetStyle(color, _legible(color, theme), _on(color, theme), dash)


def _on(color: Color, theme: Theme) -> Color:
    clear = contrast(color, theme.background) >= min(_BADGE_CONTRAST, contrast(color, theme.ink))
    return theme.background if clear else theme.ink


def _legible(color: Color, theme: Theme) -> Color:
    """The same hue, darkened or lightened until text in it can be read."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*channels(color))
    goal = round(oklab(theme.ink)[0])
    for _ in range(_MOST_TRIES):
        if contrast(color, theme.background) >= NAME_CONTRAST:
            break
        lightness += _DARKENING * (goal - lightness)
        color = (
            "#"
            + bytes(round(255 * c) for c in colorsys.hls_to_rgb(hue, lightness, saturation)).hex()
        )
    return color


def _seen_together(key_frames: KeyFrames) -> dict[str, set[str]]:
    """For each set, those on the screen with it, in a step or in a transition."""
    shown_sets = [
        tuple(n for p in key.panels for n in (*p.drawing.contours, *p.drawing.empty_sets))
        for key in key_frames.frames
    ]
    arguments: dict[int, dict[str, None]] = {}  # all of whose sets are to be told apart
    for key, sets in zip(key_frames.frames, shown_sets, strict=True):
        if key.argument:
            arguments.setdefault(key.argument.number, {}).update(dict.fromkeys(sets))
    if len(arguments) > 1:  # one is gone before the next comes
        shown_sets = [sets for own in arguments.values() for sets in (tuple(own), ())]
    others: dict[str, set[str]] = {}
    for before, sets in dict.fromkeys(zip([(), *shown_sets], shown_sets, strict=False)):
        for name in sets:
            others.setdefault(name, set()).update(before, sets)
        for name in before:
            others[name].update(sets)
    return others
