"""The command line. Each command imports the library only when it runs, so --help is instant."""

import os

import click

from eulermotion.cli.check import check
from eulermotion.cli.edit import edit
from eulermotion.cli.guard import GuardedGroup
from eulermotion.cli.render import render
from eulermotion.cli.report import report
from eulermotion.cli.sample import sample
from eulermotion.cli.smooth import smooth
from eulermotion.cli.story import story


@click.group(
    "eulermotion", cls=GuardedGroup, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="eulermotion", message="eulermotion %(version)s")
def main() -> None:
    """Truthful, steady animations of Euler and spider diagrams."""
    from eulermotion.support.workers import collect_seldom

    collect_seldom()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads take the helper's core


main.add_command(render)
main.add_command(story)
main.add_command(edit)
main.add_command(check)
main.add_command(smooth)
main.add_command(report)
main.add_command(sample)
