"""How much each term of the energy counts. Lengths are in radii of the whole diagram."""

from eulermotion.embedding.energy.arrays import Weights
from eulermotion.embedding.energy.problem import Problem

# The gap between curves that need not touch. A wider one reads better, and needs more bending.
_WIDEST_GAP = 0.11
_GAP_AMONG_ZONES = 0.3  # over the root of the number of zones
_GAP_IN_NESTS, _NESTING_POWER = 1.2, 1.2  # over that power of the most curves round one zone

# Borders. More of each is truer sooner, and leaves the descent less room to find a rounder way.
_UNWANTED = 1.5  # beside a zone that does not exist
_NEEDED_RUN = 0.6  # more keeps shared runs shorter, and pinches the curves that make them
_OTHER_RUN = 1.3  # more avoids runs that the zones do not call for, by bending
_NEVER = 1e9  # the cost of a run where a margin can take its place
_CROSSING = 0.25  # more makes crossings fewer and squarer, and curves less round

# Where margins are allowed. More of the first two keeps lines apart, with more and wider margins.
_PARALLEL = 4.0
_KNOT = 0.05
_CROSSING_IF_FULL = 0.7  # each needless crossing of a crowded diagram cuts a zone in two
_MARGIN, _LARGE_MARGIN = 0.5, 60.0  # more keeps margins small, and curves less round

# Clearance. More makes room for items sooner, and bends the curves round them.
_WITNESS_FIT = 0.3  # where zones hold nothing
_EXPLORING_FIT, _ITEM_FIT = 0.15, 0.45  # while penalty is below 1, and after
_BEST_FIT_WITH_TEXT, _BEST_FIT_BARE = 0.12, 0.25  # more gives plumper zones, and longer curves
_FEW_ZONES, _CROWDING_POWER = 6, 0.6  # among more zones, each one's plumpness counts for less
_NAME = 0.4  # of an item's fit; more bends curves to make room for the names of sets
_LINK = 0.4  # more shortens links, and crowds their ends

# Areas. More follows the targets better, and gives up roundness.
_COUNTED_AREA = 120.0  # where areas are data
_TOO_SMALL, _TOO_SMALL_IF_FULL = 0.4, 0.6  # always, and more as the picture fills
_TOO_LARGE, _TOO_LARGE_IF_FULL = 0.1, 0.35
_ROOMY_LIST = 0.3  # in place of the second, where the frame presses harder
_COLLAPSED = 8.0  # more keeps a squeezed zone open, at any cost to shape
_AREA_FLOOR, _COUNTED_AREA_FLOOR = 0.05, 1.0  # less pushes harder on a zone that is nearly shut
_TOTAL_AREA, _LOOSE_TOTAL_AREA = 2.0, 0.2  # loose where pins or the last step set the size

# The frame. More makes the whole compact and its text large, and presses curves together.
_GRAVITY, _GRAVITY_A_CURVE, _MOST_CURVES = 0.2, 0.04, 10
_FRAME, _MOST_FRAME = 20.0, 12.0  # as the picture fills; more gives larger text, and flatter curves
_AGAINST_PRESSURE = 4.0, 1.5  # times the weights of borders and of clearance, round lists
_OUTGROWING = 2.0  # times that, in a later step of lists, against the firmer mental map
_LEAST_HEIGHT = 0.7  # no drawing fits in a picture with half its height less than this
_FULL_PICTURE = 30.0  # the radius in ems at which labels get small, and the picture's shape matters
_FULL_OF_LISTS, _MOST_FRAME_OF_LISTS = 16.0, 20.0  # lists are to be read from further away
_MOST_FULLNESS = 1.2  # of that radius; a larger diagram is pressed no harder

_SLACK = 0.02  # less holds what has not moved more exactly, and makes the descent rougher


def weights_for(problem: Problem, penalty: float, edit: bool) -> Weights:
    """`penalty` scales truth against beauty: low to explore, high to be exact."""
    zones, spec, pinned = len(problem.masks) - 1, problem.spec, problem.pinned.any()
    areas = _COUNTED_AREA * penalty if spec.proportional else 0.0
    labelled = problem.labelled and not spec.proportional
    pressed = problem.listed and problem.has_margins  # an exact drawing would be bent by it
    full, most_frame = (
        (_FULL_OF_LISTS, _MOST_FRAME_OF_LISTS) if pressed else (_FULL_PICTURE, _MOST_FRAME)
    )
    fullness = min(problem.scale / full, _MOST_FULLNESS) ** 2 if labelled else 0.0
    gravity = _GRAVITY + _GRAVITY_A_CURVE * min(len(problem.groups), _MOST_CURVES)
    stretch = spec.aspect ** (0.5 + 0.5 * fullness) if problem.follows_aspect else 1.0
    depth = problem.member.sum(axis=1).max()
    fit = _WITNESS_FIT if not spec.items else _EXPLORING_FIT if penalty < 1 else _ITEM_FIT
    best_fit = _BEST_FIT_WITH_TEXT if problem.labelled or areas else _BEST_FIT_BARE
    may_run = problem.runs_together or not problem.has_margins
    return Weights(
        gap=min(_GAP_AMONG_ZONES / zones**0.5, _WIDEST_GAP, _GAP_IN_NESTS / depth**_NESTING_POWER),
        unwanted=_UNWANTED * penalty * (_AGAINST_PRESSURE[0] if pressed else 1),
        needed_run=_NEEDED_RUN / max(penalty, 1),
        other_run=_OTHER_RUN / max(penalty, 1) ** 0.5 if may_run else _NEVER,
        crossing=_CROSSING + (_CROSSING_IF_FULL * fullness if problem.has_margins else 0.0),
        parallel=_PARALLEL if problem.has_margins else 0.0,
        knot=_KNOT * penalty,
        margin=_MARGIN,
        large_margin=_LARGE_MARGIN,
        name=_NAME,
        fit=fit * penalty * (_AGAINST_PRESSURE[1] if pressed and spec.items else 1),
        best_fit=best_fit * min(1, (_FEW_ZONES / zones) ** _CROWDING_POWER),
        too_small=areas or _TOO_SMALL + _TOO_SMALL_IF_FULL * fullness,
        too_large=areas
        or _TOO_LARGE + (_ROOMY_LIST if problem.listed else _TOO_LARGE_IF_FULL * fullness),
        collapsed=_COLLAPSED,
        area_floor=_COUNTED_AREA_FLOOR if spec.proportional else _AREA_FLOOR,
        total_area=areas or (_LOOSE_TOTAL_AREA if pinned or edit else _TOTAL_AREA),
        gravity_x=0.0 if pinned else gravity / stretch,
        gravity_y=0.0 if pinned else gravity * stretch,
        frame=0.0
        if pinned
        else min(_FRAME * fullness, most_frame) * (_OUTGROWING if pressed and edit else 1),
        frame_height=max(spec.half_height / problem.scale, _LEAST_HEIGHT),
        aspect=spec.aspect,
        link=_LINK,
        slack=_SLACK,
    )
