"""eulermotion render"""

from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import click

from eulermotion.cli.flags import (
    ByJob,
    Inputs,
    Outputs,
    input_flags,
    layout_flags,
    like_flag,
    output_flags,
)
from eulermotion.io.options.table import LayingOut

_FEW_STEPS = 3  # are drawn before a helper would repay its start


@click.command(cls=ByJob, short_help="Lay out states, or restyle a layout, and save it.")
@output_flags
@like_flag
@layout_flags
@input_flags
def render(inputs: Inputs, outputs: Outputs, like: str | None, settings: dict[str, Any]) -> None:
    """Lay out the states in INPUT and save the result.

    INPUT is a states file, a table, a Speedith file, a drawing, or a layout file, which needs no
    new layout. Several inputs make one sequence.

    \b
    -o talk.mp4, .gif or .html   the animation (also .webm and .webp)
    -o frames/                   the animation as numbered SVG frames
    -o talk.pdf or .pptx         a page for each step
    -o talk.tex                  TikZ, with a Beamer overlay for each step
    -o last.svg, .png or .eps    one step (see --step and --strip)
    -o 'step-{step}.png'         a file for each step
    -o layout.json               the geometry
    -o zones.csv                 each zone's members, and who moved
    -o talk.vtt                  the captions, with their times
    """
    from eulermotion.api.calls import argued, lay_out
    from eulermotion.api.layout import Layout
    from eulermotion.io.read.tables.steps.choice import chosen_steps
    from eulermotion.io.write.job import warm_up
    from eulermotion.logic.arguments.lectures import COUNTERMODEL
    from eulermotion.model.states import summary
    from eulermotion.support.compiling import expect_compiling
    from eulermotion.support.workers import standing_by

    source, outputs = inputs.read_for(outputs)
    options = outputs.options
    if not isinstance(source, Layout):
        shown = argued(source, LayingOut.of(settings))
        # A step that is not there is better refused before the long work.
        labels = [step.label for step in shown.steps]
        labels += [COUNTERMODEL for part in shown.arguments if part.argument]  # at most
        if story := source.story if options.story is None else options.story:
            from eulermotion.io.write.stories.telling import steps_of

            labels = [labels[step] for step in steps_of(story, labels)]
        if any(output.format.plays for output in outputs.targets):
            options.check_playing_time(story, len(labels))
        if not options.build and options.steps is None:
            options.strip_steps(labels)
        elif not options.build and options.steps is not None:
            chosen_steps(options.steps, labels)
        click.echo(summary(shown))
        settings |= {"draft": options.draft, "font": options.font, "math": options.math}
        # The layout leaves room for these, and then has them in its style.
        settings["names"] = options.names
        outputs = replace(outputs, options=replace(options, names={}))
        if options.size or options.preset:
            appearance = options.appearance()
            settings["aspect"] = appearance.width / appearance.height
    moves = any(output.format.moves for output in outputs.targets)
    with ExitStack() as stack:
        # No picture can be drawn before the camera has seen every step, but a helper can get ready.
        if (
            moves
            and not options.draft
            and not isinstance(source, Layout)
            and len(source.steps) > _FEW_STEPS
        ):
            stack.enter_context(standing_by(warm_up))
        elif moves:
            expect_compiling(warm_up)
        outputs.save(lay_out(source, like=like, **settings))
