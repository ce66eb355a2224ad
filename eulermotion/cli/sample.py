"""eulermotion sample"""

from pathlib import Path

import click

from eulermotion.io.write.atomic import check_writable, replacing
from eulermotion.support.errors import InputError

FIRST = "europe"
_STORIES = "stories"  # each is named after the sample that it is for


def samples() -> dict[str, Path]:
    """By name. A wheel has them inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "samples" if (package / "samples").is_dir() else package.parent / "samples"
    files = [file for file in folder.iterdir() if file.is_file() and file.suffix != ".md"]
    files += (folder / _STORIES).glob("*.yaml")
    return {file.stem: file for file in sorted(files)}


@click.command(short_help="Write out a sample to start from.")
@click.argument("name", default=FIRST)
@click.option("-o", "--output", type=Path, metavar="PATH", help="A new file, or a folder for it.")
@click.option("--list", "listing", is_flag=True, help="Name the samples, and write nothing.")
def sample(name: str, output: Path | None, listing: bool) -> None:
    """Write the sample NAME (europe unless given) to the current folder."""
    known = samples()
    if listing:
        click.echo("\n".join(known))
        return
    source = known.get(Path(name).stem)
    if source is None:
        raise InputError(f"there is no sample {name!r}; there are {', '.join(known)}")
    target = output or Path()
    if target.is_dir():
        target /= source.name
    if target.suffix != source.suffix:
        raise InputError(f"{target}: this sample's name must end with {source.suffix}")
    check_writable(target, folder=False)
    if target.exists() and target.read_bytes() != source.read_bytes():
        raise InputError(f"{target}: it exists already; move it, or name another file with -o")
    with replacing(target) as draft:
        draft.write_bytes(source.read_bytes())
    inputs = str(target)
    if source.parent.name == _STORIES:
        inputs = f"{source.name.replace('-story', '')} --story {target}"
    if source.stem.startswith("venn-"):
        inputs += " --venn"
    click.echo(f"Wrote {target}. Try: eulermotion render {inputs} -o {source.stem}.mp4")
