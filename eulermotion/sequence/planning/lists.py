"""The lists of one step, as they follow from those of its neighbour."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter

from eulermotion.embedding.spec import Embedding, EmbeddingSpec, Item
from eulermotion.geometry.boxes import box_at, centre_of, size_of
from eulermotion.labels.lists.grid import Listing, afresh, continued, grown, listing_at
from eulermotion.labels.lists.room import Room
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.sequence.planning.placing import reserved_boxes
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

Lists = Mapping[Zone, Listing]

# Costs, against 1 for text that is a sixteenth smaller.
_HOLE, _STRAY = 0.25, 0.8
_LASTING = 0.5  # the power of their steps by which those grow
_RUN_ON = 0.03  # for each column more than there are rows: names are found by reading down
LIST_MOVE = 0.08  # for each name and each em
_UNFITTED = 2.0  # times the costs of moving, while the curves have yet to make room for a list
_ROUNDING = 1e-9  # ems; what has moved less keeps its very coordinates
_SQUAT = 1.6  # the width over the height of a list that has no zone to suit yet
_MOVED, _FAR = 0.5, 4.0  # a name that leaves its place in the list, by so many ems or more


def lists_shown(drawn: StepLayout, contents: Mapping[Zone, Sequence[Item]]) -> Lists:
    places = drawn.embedding.positions
    return {
        zone: listing_at(items, places)
        for zone, items in contents.items()
        if all(item.key in places for item in items)
    }


def continuing(
    step: StepSpec, zone: Zone, before: StepSpec, lists: Lists
) -> tuple[Zone, Listing | None]:
    """The earlier zone that most of this one's names stay on from, and their part of its list."""
    common = Zone(step.diagram.contours).intersection(before.diagram.contours)
    were = before.homes
    staying = {
        name: were[name]
        for name, home in step.homes.items()
        if home == zone and were.get(name) in lists and were[name] & common == zone & common
    }
    if not staying:
        return OUTSIDE, None
    [(origin, _)] = Counter(staying.values()).most_common(1)
    return origin, lists[origin].only(staying)


class ListPlanner:
    """Chooses the lists of a step with round contours."""

    def __init__(self, step: StepSpec, last: StepLayout | None, force: float) -> None:
        self.step, self.force = step, force
        were = lists_shown(last, last.step.lists) if last else {}
        self.contours = last.embedding.contours if last else None
        self.old = {
            z: continuing(step, z, last.step, were)[1] if last else None for z in step.lists
        }
        # The old contours are tried as they are, and then again as the start of new ones.
        self._rooms: dict[Embedding, Room] = {}
        self._chosen: dict[tuple[Room, Zone], Listing] = {}

    def compact(self) -> Lists:
        """Where there are no contours yet."""

        def girth(listing: Listing) -> float:
            width, height = size_of(listing.bounds)
            return width / _SQUAT + height

        lists = self.step.lists.items()
        return {z: min(afresh(items), key=girth) for z, items in lists}

    def guessed(self, old: Embedding) -> Lists:
        """Before the contours are fitted. A new list is compact unless it fits the old ones."""
        room, compact, lists = self._room(old), self.compact(), {}
        for zone in self.step.lists:
            own = lists[zone] = self._first_choice(room, zone)
            if not self.old[zone] and not room.fits(zone, own):
                (x, y), (width, height) = centre_of(own.bounds), size_of(compact[zone].bounds)
                lists[zone] = compact[zone].at((x - width / 2, y - height / 2))
        return lists

    def within(
        self, embedding: Embedding, now: Lists | None = None, turn: int = 0
    ) -> tuple[Lists, bool]:
        """The lists that suit these contours best, and whether they all fit.

        With each `turn` in which the curves have failed to make room, names give way more.
        """
        room = self._room(embedding)
        lists, fit = {}, True
        for zone, items in self.step.lists.items():
            old = self.old[zone]
            if (
                old
                and embedding.contours is self.contours
                and len(old.cells) == len(items)
                and not old.holes
                and old.may_serve(items, self.step.unordered)
            ):
                lists[zone] = old
                continue
            own = self._best(room, zone, now[zone], turn) if now else self._first_choice(room, zone)
            lists[zone], fit = own, fit and room.fits(zone, own)
        return lists, fit

    def _room(self, embedding: Embedding) -> Room:
        if embedding in self._rooms:
            return self._rooms[embedding]
        step = self.step
        taken = [box_at(item.pin, item.size) for item in step.spec.items if item.pin]
        taken += reserved_boxes(step, embedding)
        outside = max(size_of(self.compact()[OUTSIDE].bounds)) if OUTSIDE in step.lists else 0.0
        self._rooms[embedding] = Room(embedding.contours, taken, 2 * outside, step.under_lists)
        return self._rooms[embedding]

    def _first_choice(self, room: Room, zone: Zone) -> Listing:
        if (room, zone) not in self._chosen:
            self._chosen[room, zone] = self._best(room, zone)
        return self._chosen[room, zone]

    def _best(self, room: Room, zone: Zone, now: Listing | None = None, turn: int = 0) -> Listing:
        items, old = self.step.lists[zone], self.old[zone]

        def serving(*ways: Listing | None) -> list[Listing]:
            return [way for way in ways if way and way.may_serve(items, self.step.unordered)]

        ways = serving(now)
        if old:
            ways += serving(grown(items, old, partial(room.misfit, zone)))
            if ways and not (ways[-1].holes or ways[-1].strays) and room.fits(zone, ways[-1]):
                return ways[-1]
            ways += serving(*continued(items, old))
        force = _UNFITTED / 2**turn * self.force
        pull = LIST_MOVE * force * len(old.boxes) if old else 0.0

        def costed(way: Listing) -> tuple[float, Listing]:
            cost, way = room.seated(zone, way, pull)
            home = way.over(old) if old else way
            away = math.dist(home.bounds[:2], way.bounds[:2])
            return cost + pull * away + cost_of(home, old, force, self.step.serves), way

        return min(map(costed, [*ways, room.flowed(zone, items)]), key=itemgetter(0))[1]

    def spec(self, lists: Lists) -> EmbeddingSpec:
        """With each list as one item."""
        spec = self.step.spec
        whole = (listing.as_item(zone, self.step.under_lists) for zone, listing in lists.items())
        return replace(spec, items=(*(item for item in spec.items if not item.listed), *whole))

    def homes(self, lists: Lists) -> Lists:
        """Those that continue, each where its names move least."""
        return {zone: own.over(old) for zone, own in lists.items() if (old := self.old[zone])}

    def anchored(self, embedding: Embedding, lists: Lists) -> Embedding:
        return with_lists(embedding, {**lists, **self.homes(lists)})


def with_lists(embedding: Embedding, lists: Lists) -> Embedding:
    positions = dict(embedding.positions)
    for zone, listing in lists.items():
        for key, at in {("list", zone): centre_of(listing.bounds), **listing.centres}.items():
            if key not in positions or math.dist(at, positions[key]) > _ROUNDING:
                positions[key] = at
    return replace(embedding, positions=positions)


def as_embedded(lists: Lists, embedding: Embedding) -> Lists:
    """Each where the embedder has put it, if it has."""

    def moved(zone: Zone, listing: Listing) -> Listing:
        x, y = was = centre_of(listing.bounds)
        now = embedding.positions.get(("list", zone), was)
        return listing.moved((now[0] - x, now[1] - y))

    return {zone: moved(zone, listing) for zone, listing in lists.items()}


def cost_of(listing: Listing, old: Listing | None, force: float, serves: int) -> float:
    """A move is seen once, and a hole in each of the steps that the list `serves`."""
    columns, rows = (len(set(own)) for own in zip(*listing.cells.values(), strict=True))
    moves = sum(min(move / _FAR, 1) ** 0.5 for move in listing.moves_from(old)) if old else 0
    looks = _HOLE * listing.holes + _STRAY * listing.strays + _RUN_ON * max(columns - rows, 0)
    return max(force, 1) * serves**_LASTING * looks + _MOVED * force * moves
