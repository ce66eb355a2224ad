"""The style keys, which are the same in a states file, in a layout file and as options."""

from collections.abc import Collection

from eulermotion.io.read.names import quoted, suggestion, warn
from eulermotion.io.read.values import Fields, Value
from eulermotion.io.read.zone_names import narrower, unknown_in
from eulermotion.model.expressions import EVERYTHING, RegionError, parse, region_called
from eulermotion.model.style import THEMES, TRANSPARENT, Style
from eulermotion.model.zones import Zone

SIZE_KEYS = ("title_size", "name_size", "label_size", "line_width")
STYLE_KEYS = ("theme", "colors", "names", "font", "math", "background", "set_marks", *SIZE_KEYS)
SIZES = (0.1, 10.0)  # multiples of the usual size
_LEAST_ALPHA = 64  # of 255; a fainter contour would hide the set


def read_style(fields: Fields, base: Style | None = None) -> Style:
    """The style that these keys give, laid over `base`."""
    base = base or Style()
    colors = fields["colors"].entries("a mapping from sets to colours")
    names = fields["names"].entries("a mapping from sets to the names to show")
    return Style(
        theme=fields.get("theme", lambda theme: theme.choice(THEMES, "theme"), base.theme),
        colors={**base.colors, **{name: read_color(color) for name, color in colors.items()}},
        names={**base.names, **{name: shown.text() for name, shown in names.items()}},
        font=fields.get("font", Value.name, base.font),
        math=fields.get("math", Value.flag, base.math),
        background=fields.get("background", _background, base.background),
        set_marks=fields.get("set_marks", Value.flag, base.set_marks),
        **{
            k: fields.get(k, lambda size: size.between(*SIZES), getattr(base, k)) for k in SIZE_KEYS
        },
    )


def _background(value: Value) -> str:
    if value.text().strip().lower() in (TRANSPARENT, "none"):
        return TRANSPARENT
    if len(color := read_color(value)) > len("#rrggbb"):
        raise value.error(f"a background is an opaque colour, or {TRANSPARENT}")
    return color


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


def read_color(value: Value) -> str:
    """Any CSS colour as #rrggbb, or as #rrggbbaa if it is not opaque."""
    from PIL import ImageColor

    if not (text := value.text().strip()):
        raise value.error('the colour is missing; in YAML, put quotes round "#0072b2"')
    try:
        channels = ImageColor.getrgb(text)
    except (ValueError, OverflowError):
        channels = None
    if channels is None or not all(0 <= channel <= 255 for channel in channels):
        hint = suggestion(text, ImageColor.colormap) or '; use a CSS name or "#rrggbb"'
        raise value.error(f"{quoted(text)} is not a colour{hint}")
    alpha = channels[3] if len(channels) > 3 else 255
    if alpha < _LEAST_ALPHA:
        warn(value.place(), f"{quoted(text)} is too faint to see, so it is drawn a quarter opaque")
    return "#" + bytes([*channels[:3], max(alpha, _LEAST_ALPHA)]).hex().removesuffix("ff")
