"""The manual's examples run, its links lead somewhere, and it shows all that is public."""

import inspect
import re
import shlex
import shutil
import sys
import types
from pathlib import Path

import pytest
from click.testing import CliRunner

import eulermotion
from eulermotion.cli import main

ROOT = Path(__file__).parent.parent
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def examples(name):
    """Each block of Python, YAML, JSON or CSV, and each `eulermotion` line of a ```sh block."""
    for language, code in BLOCK.findall(text_of(name)):
        if language in ("python", "yaml", "json", "csv"):
            yield language, code
        elif language == "sh":
            lines = code.replace("\\\n", " ").splitlines()
            yield from ((language, line) for line in lines if line.startswith("eulermotion "))


def run(command):
    result = CliRunner().invoke(main, shlex.split(command)[1:], catch_exceptions=False)
    assert result.exit_code == 0, f"{command}\n{result.stderr}"


@pytest.mark.parametrize("name", [name for name in PAGES if any(examples(name))])
def test_the_examples_run(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "example", script := types.ModuleType("example"))
    for language, code in examples(name):
        if language == "python":
            exec(compile(code, name, "exec"), vars(script))
        elif language == "sh":
            run(f"{code} --draft" if name == "gallery.md" else code)  # its pictures are slow
        else:
            (file := Path(f"example.{language}")).write_text(code, encoding="utf-8")
            if "slides:" in code:  # a story, for the layout that its page has made
                eulermotion.read("europe.json").save("example.vtt", story=file)
            else:
                eulermotion.read(file)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES.values(), ROOT / "CHANGELOG.md"], ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert set(re.findall(r"\(docs/([\w-]+\.md)", text_of("README.md"))) == {*PAGES} - {"README.md"}


def words_in_code(name):
    """Only what is between backticks counts, as "edit" or "at" may be a word of any sentence."""
    spans = re.findall(r"`([^`\n]+)`", BLOCK.sub("", text_of(name)))
    return set(re.findall(r"[\w-]+", " ".join(spans)))


def test_every_command_and_flag_is_in_the_manual():
    options = [option for command in main.commands.values() for option in command.params]
    flags = {flag for option in options for flag in option.opts + option.secondary_opts}
    public = {*main.commands, *(flag for flag in flags if flag.startswith("-"))}
    assert public - words_in_code("command-line.md") == set()


def test_every_public_name_is_in_the_manual():
    public = set(eulermotion.__all__)
    for name in eulermotion.__all__:
        thing = getattr(eulermotion, name)
        if name.endswith("Options"):
            public |= thing.__annotations__.keys()
        elif inspect.isfunction(thing):
            parameters = inspect.signature(thing).parameters.values()
            public |= {each.name for each in parameters if each.kind is each.KEYWORD_ONLY}
        elif name != "States":  # whose members are not for users
            public |= {member for member in members(thing) if not member.startswith("_")}
    shown = words_in_code("python-api.md") | words_in_code("smoothing.md")
    slide_keys = words_in_code("stories.md") & eulermotion.SlideOptions.__annotations__.keys()
    assert public - shown - slide_keys == set()
    assert set(eulermotion.__all__) <= words_in_code("python-api.md")


def members(kind):
    """Its methods and fields, but for those that it has from Python's own types."""
    for base in kind.__mro__:
        if base.__module__.startswith("eulermotion"):
            yield from [*vars(base), *inspect.get_annotations(base)]
