"""What options need in order to do anything. The stage that can tell says whether each is met."""

from eulermotion.io.options.rows import Need

# Of the input and its layout: see `api/calls.py`.
PROOF = Need("the input is no proof")
ARGUMENT = Need("it is for an argument, with premises and a conclusion")
ELEMENTS = Need("the input has no elements")
CURVES = Need("boxes keep their straight sides")
ROUND = Need("smooth contours are EulerSmooth's own")
SMOOTH = Need("it is for smooth contours")
MAPS = Need("one map serves all the steps")
SHOWABLE = Need("the input has no elements to show so", names_value=True)
NUMBERS = Need("no numbers are shown")
AMOUNTS = Need(NUMBERS.cause)  # numbers, or areas that were given
COUNTABLE = Need(NUMBERS.cause)  # numbers, or elements
WRITTEN = Need(NUMBERS.cause)  # numbers, or the totals of sets

# Of the outputs: see `io/write/outputs.py`.
ONE_STILL = Need("it is for one .svg, .png, .pdf, .eps or .tex")
STILL = Need("it is for .svg, .png, .pdf, .eps and .tex")
PNG = Need("it is for .png")
FRAME_LIST = Need("it is for a .json or a folder; try fps or transition")
ANIMATION = Need("it is for animations")
TIMED = Need("it is for animations, unless tweens are given")
PLAYING = Need("it is for animations that play by themselves")
PICTURE = Need("it is for pictures")
STORED = Need("it is for pictures and layout files")

# Of what a picture shows: see there too.
MOVERS = Need("it is for elements that move in a timeline")
PANELS = Need("it is for the panels of a proof")
COLOR = Need("the print theme has no colour")
MARKS = Need("no elements are shown")
LABELS = Need("no elements, spiders or numbers are shown")
