"""What is written beside an argument's steps, and several arguments as a lecture or a worksheet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from eulermotion.logic.arguments.wording import conventions
from eulermotion.logic.formulas import joined
from eulermotion.model.states import (
    BESIDE,
    Argument,
    ArgumentText,
    Content,
    States,
    Step,
    diagrams_of,
)

COUNTERMODEL = "Countermodel"
_QUESTION = "What follows?"


def written_out(
    states: States, valid: bool | None = None, remarks: Sequence[str] | None = None
) -> States:
    """Each step with its argument's text. One that was not checked has no `remarks`."""
    argument = states.posed
    assert argument
    premises, conclusion = argument.lines[:-1], argument.lines[-1]
    if argument.asked and argument.conclusion:
        conclusion = "; ".join(diagram.words for diagram in diagrams_of(argument.conclusion)) or "⊥"
    text = ArgumentText(premises=premises if any(argument.lines) else (), conclusion=conclusion)
    steps = [
        replace(step, argument=replace(text, current=lines * any(argument.lines)))
        for step, lines in zip(states.steps, _lines_used(argument, states.steps), strict=True)
    ]
    if remarks is not None:
        ending = 2 if steps[-1].label == COUNTERMODEL else 1
        verdict = _verdict(argument, valid)
        for index, step in [*enumerate(steps)][-ending:]:
            assert step.argument
            ended = replace(step.argument, verdict=verdict, valid=valid, remarks=tuple(remarks))
            steps[index] = replace(step, argument=ended)
    return replace(states, steps=tuple(steps))


def _verdict(argument: Argument, valid: bool | None) -> str:
    if valid is None:
        return "Undecided"
    if argument.conclusion is None:
        return "No conclusion follows"
    if argument.possibility:
        return "Possible" if valid else "Impossible"
    if argument.sides:
        return "Holds for all sets" if valid else "Does not always hold"
    return "Valid" if valid else "Invalid"


def _lines_used(argument: Argument, steps: Sequence[Step]) -> Iterator[tuple[int, ...]]:
    count = len(argument.premises)
    every, last = set(range(count)), {count} if argument.conclusion is not None else set()
    # The premises that each panel rests on.
    sources = [{k} for k, own in enumerate(argument.premises) for _ in diagrams_of(own)]
    unused = every  # a step that brings one in marks no other
    labels = {premise_label(k): {k} for k in every}
    for index, step in enumerate(steps):
        if argument.sides or step.label == COUNTERMODEL:
            used = every | last
        elif not argument.derived:
            used = labels.get(step.label, last if index + 1 == len(steps) else set())
        elif not index:
            used = every
        elif not step.rule:
            used = last
        else:
            sources, used = _followed(sources, steps[index - 1].content, step.content)
            used, unused = used & unused or used, unused - used
            used = last if index + 1 == len(steps) else used
        yield tuple(sorted(used))


def _followed(
    sources: Sequence[set[int]], before: Content, after: Content
) -> tuple[list[set[int]], set[int]]:
    """The sources of each panel after a rule, and those of the panels that it worked on."""

    def of(panels: Iterable[int]) -> set[int]:
        return {line for panel in panels if panel < len(sources) for line in sources[panel]}

    old, new = diagrams_of(before), diagrams_of(after)
    changed = (own for own in new if len(own.origins) != 1 or own != old[own.origins[0]])
    worked, kept = ([panel for own in some for panel in own.origins] for some in (changed, new))
    return [of(own.origins) for own in new], of(worked or kept or range(len(old)))


def premise_label(index: int) -> str:
    return f"Premise {index + 1}"


def lecture(states: States, parts: Sequence[States]) -> States:
    """With the steps of these parts. A worksheet has its exercises, and then their answers."""
    titles = [part.title for part in parts]
    runs = [part.steps for part in parts]
    if states.worksheet:
        titles = [f"{number}. {title}".strip() for number, title in enumerate(titles, 1)] * 2
        runs = [(_exercise(part, number),) for number, part in enumerate(parts, 1)]
        runs += [(_answer(part, number),) for number, part in enumerate(parts, 1)]
    steps = (
        replace(step, argument=replace(step.argument or ArgumentText(), number=number, title=title))
        for number, (title, run) in enumerate(zip(titles, runs, strict=True), 1)
        for step in run
    )
    return replace(states, steps=tuple(steps))


def _exercise(part: States, number: int) -> Step:
    assert part.posed
    lines = part.posed.lines
    # An identity has a diagram for each side, with the side's name under it.
    shown = diagrams_of(part.steps[-1 if part.posed.sides else 0].content)
    blanks = tuple(replace(own, painted=frozenset()) for own in shown)
    conclusion = _QUESTION if part.posed.asked else lines[-1]
    text = ArgumentText(premises=lines[:-1], conclusion=conclusion)
    assumed = ["No term is empty"] * part.existential_import
    caption = ". ".join([*conventions(part.reading), *assumed])
    return Step(joined(BESIDE, blanks), f"Exercise {number}", caption, argument=text)


def _answer(part: States, number: int) -> Step:
    last = part.steps[-1]
    text = last.argument and replace(last.argument, current=())
    return replace(last, label=f"Answer {number}", inference=None, argument=text)
