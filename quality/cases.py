"""The inputs, in groups, each with what its pictures must say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from random import Random
from typing import Any

import yaml

from tests.helpers.oracle import homes, zones_step
from tests.helpers.timelines import timeline

Zone = frozenset[str]
Json = dict[str, Any]

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
SETS = ["Coast", "Forest", "Marsh", "Heath", "Meadow", "Uplands", "Rivers", "Gardens", "Farmland"]
_KINDS = (
    "alder aster beetle bramble bunting clover cricket dragonfly fern finch foxglove gull heron "
    "lichen moth newt orchid owl plover rush sandpiper sedge thistle toad vole warbler willow wren"
)
_SORTS = "black common crested dwarf giant golden grey lesser northern red spotted wild"


@dataclass(frozen=True)
class Claim:
    """What one panel must show. The outside is not among the zones."""

    zones: set[Zone]
    shaded: set[Zone] = field(default_factory=set)
    homes: Mapping[str, Zone] = field(default_factory=dict)
    habitats: Mapping[str, set[Zone]] = field(default_factory=dict)
    counts: Mapping[Zone, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    name: str
    states: Json | Path
    claims: Sequence[Sequence[Claim]]  # by step, and then by panel


def case(name: str, steps: Sequence[Json]) -> Case:
    return Case(name, {"steps": steps}, [[claim_of(step)] for step in steps])


def claim_of(step: Json) -> Claim:
    if "sets" in step:
        members = homes(step)
        return Claim({zone for zone in members.values() if zone}, homes=members)
    counts = {frozenset(row["sets"]): row["count"] for row in step.get("counts", [])}
    return Claim({*counts, *map(frozenset, step.get("zones", []))}, counts=counts)


def _zones(chance: Random, sets: Sequence[str], overlaps: Sequence[int]) -> list[tuple[str, ...]]:
    """Each set alone, and then so many overlaps of two sets, of three, and so on."""
    return [
        zone
        for size, number in enumerate([len(sets), *overlaps], 1)
        for zone in chance.sample(list(combinations(sets, size)), number)
    ]


def _members(
    seed: int, sets: int, overlaps: Sequence[int], names: int, *turnover: float, words: int = 2
) -> Case:
    """A few crowded zones and many with a name or two. Each turnover makes a further step."""
    chance = Random(seed)
    zones = _zones(chance, SETS[:sets], overlaps)
    weights = [1 / rank for rank in range(2, len(zones) + 2)]
    where: dict[str, tuple[str, ...]] = {}

    def arrive(zone: tuple[str, ...]) -> None:
        name = ""
        while not name or name in where:
            sorts = chance.sample(_SORTS.split(), chance.randrange(words))
            name = " ".join([*sorts, chance.choice(_KINDS.split())]).capitalize()
        where[name] = zone

    for zone in zones + chance.choices(zones, weights, k=names - len(zones)):
        arrive(zone)
    steps = []
    for share in (0, *turnover):
        for name in chance.sample(list(where), round(share * names)):
            where[name] = zone = chance.choices(zones, weights)[0]
            if chance.random() < 0.5:  # it leaves, and another takes its place
                arrive(zone)
                del where[name]
        steps.append({"sets": {s: [n for n in where if s in where[n]] for s in SETS[:sets]}})
    return case(f"{sets} sets, {names} names, seed {seed}", steps)


def _zone_list(seed: int, sets: int, overlaps: Sequence[int]) -> Case:
    zones = _zones(Random(seed), "ABCDEFGH"[:sets], overlaps)
    return case(f"{sets} sets, {len(zones)} zones, seed {seed}", [{"zones": [*map(list, zones)]}])


def _counts(seed: int, sets: int, overlaps: Sequence[int], steps: int) -> Case:
    chance = Random(seed)
    sizes = {
        z: chance.uniform(20, 300) / len(z) ** 2 for z in _zones(chance, SETS[:sets], overlaps)
    }
    rows = [
        [{"sets": list(z), "count": round(n * chance.uniform(0.7, 1.3))} for z, n in sizes.items()]
        for _ in range(steps)
    ]
    return case(f"{sets} sets, {len(sizes)} counts, seed {seed}", [{"counts": r} for r in rows])


def _proof(name: str, sets: str, steps: Sequence[str]) -> Case:
    """A sample whose rules are worked out here, and not by the package.

    A zone is written as the initials of its sets, with `*` if it is shaded. `Kim:A,AB` is a spider
    and its habitat, and `|` parts two panels.
    """
    by_initial = {word[0]: word for word in sets.split()}

    def zone(word: str) -> Zone:
        return frozenset(by_initial[letter] for letter in word.rstrip("*"))

    def claim(text: str) -> Claim:
        words = [word for word in text.split() if ":" not in word]
        spiders = [word.split(":") for word in text.split() if ":" in word]
        return Claim(
            set(map(zone, words)),
            {zone(word) for word in words if "*" in word},
            habitats={spider: set(map(zone, feet.split(","))) for spider, feet in spiders},
        )

    return Case(name, SAMPLES / name, [[claim(text) for text in step.split("|")] for step in steps])


def groups() -> dict[str, list[Case]]:
    europe = yaml.safe_load((SAMPLES / "europe.yaml").read_text(encoding="utf-8"))
    written = ["A B AB C AC BC ABC", "AB BC AC", "AB AC AD BC BD CD", "ABC CDE EFA B D F"]
    written += ["ABC DEF GHI ADG BEH CFI"]  # the sets are the edges of K3,3, which is not planar
    syllogism = ["R F | R RS", "R F S RS FS | R RS", "R F S* RS FS*", "R F RS", "F S"]
    by_cases = [
        "M MS MP MSP* Kim:MS,MP Lee:MSP",
        "M MS MP MSP Kim:MS,MP Lee:MSP",
        "M MS MP MSP Kim:MS,MP",
        "M MS MP MSP Kim:MS | M MS MP MSP Kim:MP",
        "M MS Kim:MS | M MS MP MSP Kim:MP",
        "M MS Kim:MS | M MP Kim:MP",
        "M Kim:M | M MP Kim:MP",
        "M Kim:M | M Kim:M",
        "M Kim:M",
    ]
    return {
        "easy": [
            case("europe.yaml", europe["steps"]),
            _members(1, 3, [3, 1], 24, 0.1, 0.1, 0.3),
            _members(2, 4, [4, 1], 40, 0.05, 0.1, 0.2),
        ],
        "small": [
            *(case(f"sets come and go, seed {seed}", timeline(seed, 4)) for seed in (1, 2)),
            _members(3, 3, [3, 1], 8, 0.3, 0.3, words=5),
            _members(4, 4, [4, 2], 12, 0.3, words=5),
        ],
        # Few names in many deep overlaps, which leave little room for any of them.
        "cramped": [
            _members(22, 7, [2, 6, 3], 18),
            *(_members(seed, 6, [0, 6, 2], 14, words=5) for seed in (24, 25)),
        ],
        "hard": [
            _members(5, 6, [12, 4], 85, 0.02, 0.1, 0.4),
            _members(6, 6, [11, 7, 1], 88, 0.35, 0.05),
        ],
        "dense": [_members(7, 8, [9, 5, 2], 70), _members(8, 9, [9, 7, 3], 83)],
        "zones": [
            *(case(text, [zones_step(text)]) for text in written),
            _zone_list(9, 4, [6, 4, 1]),
            _zone_list(10, 5, [10, 10, 5, 1]),
            _zone_list(11, 5, [10]),
            _zone_list(12, 6, [7, 3]),
            _zone_list(13, 7, [6, 6, 3]),
        ],
        "counts": [_counts(14, 2, [1], 3), _counts(15, 3, [3, 1], 3), _counts(16, 5, [5, 2], 2)],
        "proofs": [
            _proof("syllogism.yaml", "Reptiles Furry Snakes", syllogism),
            _proof("spider-proof.yaml", "Musicians Singers Pianists", by_cases),
        ],
    }
