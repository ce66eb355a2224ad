"""eulermotion check"""

import click

from eulermotion.cli.flags import (
    ByJob,
    Inputs,
    flag_for,
    input_flags,
    output_flag,
    writable_outputs,
)
from eulermotion.cli.guard import FAILED, UNDECIDED, Outcome
from eulermotion.io.options.table import LayingOut
from eulermotion.support.words import counted


@click.command(cls=ByJob, short_help="Decide whether each step of a proof follows.")
@output_flag("Where to draw the countermodels.")
@flag_for("existential_import", LayingOut.rows()["existential_import"])
@input_flags
def check(
    inputs: Inputs, output_paths: tuple[str, ...], existential_import: bool | None
) -> Outcome:
    """Decide whether each step of INPUT follows from the one before.

    It first says how it read each sentence, with each set in square brackets. Each argument of a
    lecture is checked by itself.

    The status is 0 if all do, 1 if any does not, and otherwise 3 if any is undecided.
    """
    from eulermotion.api import calls
    from eulermotion.api.layout import save_all
    from eulermotion.io.write.options import Options
    from eulermotion.logic.arguments.wording import readings
    from eulermotion.model.states import States

    targets = writable_outputs(output_paths, inputs.paths)
    source = inputs.read()
    parts = (source.parts or (source,)) if isinstance(source, States) else ()
    said = [readings(part.reading) for part in parts]
    if len(parts) == 1:  # before any refusal, which it may explain
        for line in said.pop():
            click.echo(line)
    verdicts = calls.check(source, existential_import=existential_import)
    for number, part in enumerate(parts, 1):
        if said:
            heading = f"{number}. {part.title or part.source}"
            click.echo("\n".join([heading, *said[number - 1]]))
        for verdict in verdicts:
            if verdict.argument == number:
                click.echo(verdict)
        if said:
            click.echo()
    models = [
        {"label": f"Countermodel to step {verdict.step}", **verdict.countermodel}
        for verdict in verdicts
        if verdict.countermodel
    ]
    undecided = sum(verdict.follows is None for verdict in verdicts)
    failed = sum(verdict.follows is False for verdict in verdicts)
    summary = f"{counted(len(verdicts), 'step')} checked: {failed or 'none'} failed"
    click.echo(summary + (f", {undecided} undecided" if undecided else ""))
    if models and not targets:
        click.echo("To draw the countermodel, add -o countermodel.svg")
    for target in targets if models else ():
        one_page = (
            len(models) > 1
            and target.is_one_picture
            and target.format.suffix not in (".pdf", ".tex")
        )
        layout = calls.lay_out({"steps": models}, stability=0)
        save_all(layout, [target], Options(strip=one_page, highlight=False))
    return Outcome(FAILED if failed else UNDECIDED if undecided else 0)
