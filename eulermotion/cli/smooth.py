"""eulermotion smooth"""

from dataclasses import replace
from typing import Any

import click

from eulermotion.cli.flags import ByJob, Inputs, Outputs, input_flags, output_flags
from eulermotion.smoothing import METHODS


def _weights(_: click.Context, flag: click.Parameter, pairs: tuple[str, ...]) -> dict[str, float]:
    weights = {}
    for pair in pairs:
        name, _equals, number = pair.partition("=")
        try:
            weights[name] = float(number)
        except ValueError:
            raise click.BadParameter(f"expected {flag.metavar}, not {pair!r}") from None
    return weights


@click.command(cls=ByJob, short_help="Improve a drawing without changing what it says.")
@click.option(
    "--method", type=click.Choice(METHODS), help="Usually round; eulersmooth with --distance."
)
@click.option("--distance", type=float, metavar="LENGTH", help="The ideal gap between elements.")
@click.option("--iterations", type=int, metavar="N", help="Otherwise, until nothing changes.")
@click.option("--fixed-elements", is_flag=True, help="Leave the elements where they are.")
@click.option("--independent", is_flag=True, help="Let contours slide over each other.")
@click.option("--separate", is_flag=True, help="Part contours that nearly touch.")
@click.option(
    "--sampling", type=float, default=1.0, metavar="FACTOR", help="Scales the contours' points."
)
@click.option(
    "--weight",
    "weights",
    multiple=True,
    callback=_weights,
    metavar="METRIC=NUMBER",
    help="For a climber. May be repeated.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="For the random climber.")
@output_flags
@input_flags
def smooth(inputs: Inputs, outputs: Outputs, **options: Any) -> None:
    """Smooth the drawing in INPUT and save the result.

    INPUT is an .svg or .oco file, a states file of drawing steps, or a layout file.

    \b
    -o better.svg, .png, .pdf or .json   the result
    -o smoothing.gif, .mp4 or frames/    the smoothing itself, as an animation
    """
    from eulermotion.api import smoothing
    from eulermotion.io.write.outputs import FORMATS, FRAMES

    source, outputs = inputs.read_for(outputs)
    moving = (FORMATS[".gif"], FORMATS[".mp4"], FRAMES)
    for animate in (False, True):
        targets = [target for target in outputs.targets if (target.format in moving) == animate]
        if targets:
            layout = smoothing.smooth(source, animate=animate, **options)
            replace(outputs, targets=targets).save(layout)
