"""The states that key frames show, so that work can go on from them."""

from dataclasses import replace

from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.states import Content, Diagram, Formula, States, Step, with_diagrams


def states_shown(key_frames: KeyFrames) -> States:
    steps = tuple(
        Step(
            content_shown(key),
            key.label,
            key.caption,
            backward=bool(key.inference and key.inference.backward),
            inference=key.inference,
            argument=key.argument,
        )
        for key in key_frames.frames
    )
    proof = any(step.inference for step in steps)
    return States(steps, key_frames.title, key_frames.style, proof=proof)


def content_shown(frame: Frame) -> Content:
    diagrams = tuple(map(_with_hand_work, frame.panels))
    if frame.formula:
        return with_diagrams(frame.formula, diagrams)
    # A file that another program wrote may have panels and no signs.
    return diagrams[0] if len(diagrams) == 1 else Formula("and", diagrams)


def _with_hand_work(panel: Panel) -> Diagram:
    edits, drawing = panel.edits, panel.drawing
    if not (edits.by_hand or edits.constraints):
        return panel.diagram
    drawing = replace(drawing, spiders={}, elements={} if drawing.tallies else drawing.elements)
    return replace(panel.diagram, drawing=drawing, constraints=edits.constraints)
