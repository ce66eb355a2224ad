"""From one diagram to another that says less, with no cases."""

from functools import reduce
from typing import Any

import numpy as np

from eulermotion.geometry.assignment import best_pairs
from eulermotion.logic.conditions import drawn_zones, open_zones
from eulermotion.logic.formulas import lacking
from eulermotion.logic.rules.unitary import RuleError, erase_contour, introduce_contour
from eulermotion.logic.search.work import Move, Work
from eulermotion.model.states import Diagram, Spider, diagrams_of

_MATCHED = 1_000  # outweighs any preference between spiders


def twins(diagram: Diagram, goal: Diagram) -> dict[str, Spider] | None:
    """The goal's spider that each of the diagram's becomes. None if the goal is no weaker."""
    spare, new = lacking(goal, diagram), lacking(diagram, goal)
    try:
        diagram = reduce(introduce_contour.work, new, reduce(erase_contour.work, spare, diagram))
    except RuleError:
        return None
    free, own, wanted = open_zones(goal), diagram.spiders, goal.spiders
    if not open_zones(diagram) <= free or len(own) < len(wanted):
        return None
    if diagram.elements != goal.elements:
        return None
    kept = {spider.name for spider in own if not spider.habitat <= free}  # these cannot be erased

    def fitness(spider: Spider, twin: Spider) -> float:
        namesake = spider.name == twin.name and spider.constant == twin.constant
        if not spider.habitat <= twin.habitat or (twin.constant and not namesake):
            return 0
        saved = (spider.habitat == twin.habitat) + (spider.constant == twin.constant)
        return _MATCHED * (1 + (spider.name in kept)) + 2 * saved + namesake

    scores = np.array([[fitness(spider, twin) for spider in own] for twin in wanted])
    found = {own[j].name: wanted[i] for i, j in best_pairs(scores) if scores[i, j]}
    return found if len(found) == len(wanted) and kept <= found.keys() else None


def weakening(diagram: Diagram, goal: Diagram, work: Work) -> Move:
    """What sets cases apart comes early, so that they can merge before they share the rest."""
    work.spend()
    matched = twins(diagram, goal)
    if matched is None:
        return []
    steps: Move = []

    def apply(rule: str, **arguments: Any) -> None:
        nonlocal diagram
        if all(arguments.values()) and (move := work.by(rule, diagram, 0, **arguments)):
            steps.extend(move)
            (diagram,) = diagrams_of(move[0].content)

    apply("erase contour", contour=lacking(goal, diagram))
    apply("introduce contour", contour=lacking(diagram, goal))
    apply("introduce shaded zone", region=goal.zones - diagram.zones)
    for spider in diagram.spiders:
        if twin := matched.get(spider.name):
            apply("extend habitat", spider=spider, region=twin.habitat - spider.habitat)
    apply("erase shading", region=(diagram.shaded & drawn_zones(goal)) - goal.shaded)
    for spider in diagram.spiders:
        if spider.name not in matched:
            apply("erase spider", spider=spider)
        elif spider.constant and not matched[spider.name].constant:
            apply("erase name", spider=spider)
    apply("remove shaded zone", region=diagram.zones - goal.zones)
    return steps
