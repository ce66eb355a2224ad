"""The keys that a states file may have."""

ARGUMENT = ("premises", "conclusion")
OWN_KEYS = (*ARGUMENT, "universe", "dictionary")  # in a lecture, only an argument can have these
SHARED_KEYS = ("constants", "existential_import", "proof")  # and these it may inherit
STYLE_AT_TOP = ("math", "subtitle", "source")
_GENERAL = ("steps", "title", "style", "story", "sides", "backward", "nest", "arguments", "$schema")
FILE_KEYS = (*_GENERAL, *OWN_KEYS, *SHARED_KEYS, *STYLE_AT_TOP)
STEP_KEYS = ("label", "caption", "backward")
# Each key of a rule, and the argument that it gives.
_ARGUMENTS = ("contour", "spider", "individual", "region", "diagram", "drop", "first")
ARGUMENT_KEYS = {key: key for key in _ARGUMENTS} | {"zone": "region"}
PANEL_KEYS = ("panel", "with", "from")
_MARKINGS = ("shaded", "spiders", "links")
# The key that says what kind of step it is, and the keys that may go with it.
KINDS: dict[str, tuple[str, ...]] = {
    "sets": ("elements", "positions", "proportional", *_MARKINGS),
    "zones": ("contours", "elements", *_MARKINGS),
    "counts": ("contours", "inclusive"),
    "drawing": ("positions", *_MARKINGS),
    "constraints": ("circles", "pinned"),
    "op": ("args",),
    "sentence": (),
    "rule": (*PANEL_KEYS, *ARGUMENT_KEYS),
}
