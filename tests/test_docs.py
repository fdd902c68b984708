"""The examples in the manual run, and show their real output and exit status.

With UPDATE_DOCS=1 in the environment, output that has changed is written back to the pages.
"""

import doctest
import os
import re
import shlex
from difflib import SequenceMatcher
from itertools import combinations
from pathlib import Path

import pytest

import mcpath
from mcpath.cli.typer_adapter.command import command_names, find_command

ROOT = Path(__file__).parent.parent
MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "sample_networks/README.md", *MANUAL]
UPDATE = os.environ.get("UPDATE_DOCS") == "1"

GAP = "...\n"  # stands for any number of lines
EXAMPLE = re.compile(
    r"^\$ (?P<command>(?:.*\\\n)*.*)\n"
    r"(?P<shown>(?:(?!\$ |```).*\n)*)"
    r"(?:\$ echo \$\?\n(?P<status>\d+)\n)?",
    re.MULTILINE,
)
EXAMPLE_FILE = re.compile(r'^```\w+ title="(.+?)"\n(.*?)^```', re.MULTILINE | re.DOTALL)


def for_each(pages):
    return pytest.mark.parametrize("page", pages, ids=[str(p.relative_to(ROOT)) for p in pages])


def code_blocks(language):
    return re.compile(rf"(?<=^```{language}\n).*?(?=^```)", re.MULTILINE | re.DOTALL)


def pages_with(language):
    return [page for page in PAGES if code_blocks(language).search(page.read_text("utf-8"))]


def split_at_gaps(shown):
    return re.split(rf"(?m)^{re.escape(GAP)}", shown)


def matches(shown, output):
    pattern = r"(?:.*\n)*".join(map(re.escape, split_at_gaps(shown)))
    return re.fullmatch(pattern, output) is not None


def similarity(first, second):
    """How alike two texts are, from 0 to 1, by their words and line ends."""
    tokens = [re.findall(r"\S+|\n", text) for text in (first, second)]
    return SequenceMatcher(None, *tokens, autojunk=False).ratio()


def refresh(shown, output):
    """Replace each part of `shown` with the most similar lines of `output`, and keep the gaps."""
    lines = output.splitlines(keepends=True)
    parts = split_at_gaps(shown)
    position = 0
    for index, part in enumerate(parts):
        if not part:
            continue
        follows_gap, precedes_gap = index > 0, index < len(parts) - 1
        candidates = [
            (similarity(part, "".join(lines[start:end])), start, end)
            for start, end in combinations(range(position, len(lines) + 1), 2)
            if (follows_gap or start == 0) and (precedes_gap or end == len(lines))
        ]
        _, start, position = max(candidates, default=(0, position, position))
        parts[index] = "".join(lines[start:position])
    return GAP.join(parts)


def run_example(example, cli):
    """Run one command, check its exit status, and return what it prints on standard output."""
    command = example["command"].replace("\\\n", " ")
    program, *arguments = shlex.split(command)
    if program == "cat":
        return Path(*arguments).read_text("utf-8")
    assert program == "mcpath"
    run = cli(shlex.join(arguments), status=None)
    assert run.status == int(example["status"] or 0), f"$ {command}\n{run.err}"
    return re.sub(r" *\r?\n", "\n", run.out)


@for_each(pages_with("console"))
def test_commands_show_their_real_output_and_status(page, cli, samples):
    def check(example):
        shown, output = example["shown"], run_example(example, cli)
        if not shown or matches(shown, output):
            return example[0]
        assert UPDATE, f"$ {example['command']}\n{output}\nUPDATE_DOCS=1 rewrites the page."
        return example[0].replace(f"\n{shown}", f"\n{refresh(shown, output)}", 1)

    text = page.read_text("utf-8")
    for name, content in EXAMPLE_FILE.findall(text):
        Path(name).write_text(content, "utf-8")
    updated = code_blocks("console").sub(lambda block: EXAMPLE.sub(check, block[0]), text)
    if updated != text:
        page.write_text(updated, "utf-8")


README_JOBS = re.findall(r"\| `mcpath (.*?)` \|", (ROOT / "README.md").read_text("utf-8"))


@pytest.mark.parametrize("line", README_JOBS)
def test_the_jobs_in_the_readme_work(line, cli, samples):
    finds_a_problem = line.startswith(("audit", "separation"))
    run = cli(line, status=1 if finds_a_problem else 0)
    assert run.out or "wrote" in run.err


@for_each(pages_with("pycon"))
def test_python_examples_show_their_real_output(page, samples, monkeypatch):
    class Updater(doctest.DocTestRunner):
        def report_failure(self, out, test, example, got):
            last_line = example.source.splitlines(keepends=True)[-1]
            text = page.read_text("utf-8").replace(last_line + example.want, last_line + got, 1)
            page.write_text(text, "utf-8")

    def count_failures(runner_class):
        source = "\n".join(code_blocks("pycon").findall(page.read_text("utf-8")))
        examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        return runner_class(optionflags=flags).run(examples).failed

    monkeypatch.chdir(samples)
    if UPDATE:
        count_failures(Updater)
    assert count_failures(doctest.DocTestRunner) == 0


@pytest.mark.parametrize(
    "example",
    [
        "$ mcpath route net.yaml A Lighthouse --protect overlap\n",
        "$ mcpath route net.yaml A B\n$ echo $?\n1\n",
    ],
)
def test_an_example_with_the_wrong_exit_status_fails(example, cli, samples):
    with pytest.raises(AssertionError, match="mcpath route"):
        run_example(EXAMPLE.match(example), cli)


def test_refreshing_keeps_the_gaps():
    shown = "The old title\n...\nb costs 2\n...\n"
    output = "The new\ntitle\n\na costs 1\nb now costs 2\nc costs 3\n"
    assert not matches(shown, output)
    assert refresh(shown, output) == "The new\ntitle\n...\nb now costs 2\n...\n"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@for_each(PAGES)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@for_each(PAGES)
def test_the_source_files_that_a_page_names_exist(page):
    paths = re.findall(r"`((?:mcpath|tests|docs)/[\w/.]*)`", page.read_text("utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []


@for_each([ROOT / "README.md", ROOT / "docs/index.md"])
def test_the_table_of_contents_lists_every_page(page):
    text = page.read_text("utf-8")
    links = [other.relative_to(page.parent).as_posix() for other in MANUAL if other != page]
    assert [link for link in links if f"({link})" not in text] == []


@pytest.mark.parametrize("name", command_names())
def test_the_manual_names_every_command_and_flag(name):
    assert f"`{name}`" in (ROOT / "docs/reference/commands.md").read_text("utf-8")
    manual = "".join(page.read_text("utf-8") for page in MANUAL)
    documented = set(re.findall(r"--[\w-]+", manual))
    spellings = (flag for parameter in find_command(name).params for flag in parameter.opts)
    assert {flag for flag in spellings if flag.startswith("--")} <= documented


def test_the_api_reference_lists_every_public_name():
    text = (ROOT / "docs/reference/api.md").read_text("utf-8")
    assert sorted(re.findall(r"^::: mcpath\.(\w+)", text, re.MULTILINE)) == sorted(mcpath.__all__)
