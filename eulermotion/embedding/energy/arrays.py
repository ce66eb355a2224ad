"""What the energy's kernels read and write."""

from typing import NamedTuple

from eulermotion.embedding.curves.distances import Distances
from eulermotion.embedding.energy.areas import Pieces
from eulermotion.geometry.arrays import Array


class Weights(NamedTuple):
    gap: float  # the gap between curves that need not touch
    unwanted: float  # a curve borders a zone that does not exist
    needed_run: float  # a curve runs along another because it must, as a share of that
    other_run: float  # the same where the zones alone do not call for it
    crossing: float  # a curve is near any other, which favours few, square crossings
    parallel: float  # a curve stays near another for some way
    knot: float  # two curves cross near a third
    margin: float  # for each unit of area in margins
    large_margin: float  # for the square of the area by which one is too large
    name: float  # a name is off its curve or on another, as a share of `fit`
    fit: float  # an item lacks its least clearance
    best_fit: float  # an item lacks the clearance that looks best
    too_small: float  # a zone's area
    too_large: float
    collapsed: float  # on top of `too_small`, once little of a zone is left
    area_floor: float  # of its target: a zone much smaller is pushed on no harder
    total_area: float
    gravity_x: float
    gravity_y: float
    frame: float  # on the log of the size of picture that shows it all, and so on the size of text
    frame_height: float  # half that of a picture which is needed in any case
    aspect: float  # of that picture
    link: float
    slack: float  # how far an item strays before the mental map pulls with its full force


class Topology(NamedTuple):
    """Which zones may be drawn, as bit masks of curves."""

    zones: Array  # sorted, the outside first
    targets: Array  # their areas
    wanted: Array  # false for a margin
    meeting: Array  # for each curve, those that it may overlap or run along
    partners: Array  # for each curve, itself and those that it may have to run along
    first_border: Array  # for each curve, where its borders begin
    borders: Array  # the curves that each border lies inside
    shared: Array  # those that it runs along
    walls: Array  # for each border, the curves that it must not cross


class ItemArrays(NamedTuple):
    """What the zones must hold, sorted by zone. Each is some discs, its probes."""

    zone: Array
    box: Array  # half the width and height that no other item may enter
    least: Array  # the radius of its probes
    best: Array
    probe_item: Array
    probe_x: Array
    probe_y: Array
    part_item: Array  # a list has a part for each column, and any other item is one part
    parts: Array  # each one's centre from its item's, and half its width and height
    links: Array  # pairs of items
    name_curves: Array  # the last items are the names of sets: the curve that each lies on


class CurveArrays(NamedTuple):
    cos: Array  # by term and vertex
    sin: Array
    stiffness: Array  # by term
    anchors: Array  # where the mental map wants each variable
    curve_pull: Array
    item_pull: Array


class Workspace(NamedTuple):
    x: Array
    y: Array
    gx: Array
    gy: Array
    table: Distances
    pieces: Pieces
    totals: Array  # the last energy, and the mental map's part of it
