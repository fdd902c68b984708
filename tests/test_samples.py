"""The samples show what they say they do, and `mcpath examples` copies them."""

import re

import pytest

from mcpath.formats import load
from mcpath.samples import samples_folder

SAMPLES = samples_folder()
SUGGESTED_COMMANDS = re.findall(r"`mcpath (.*?)` \|", (SAMPLES / "README.md").read_text("utf-8"))


def names_in(folder):
    return sorted(file.name for file in folder.iterdir())


@pytest.mark.parametrize("line", SUGGESTED_COMMANDS)
def test_what_the_readme_suggests_works(cli, samples, line):
    run = cli(line, status=1 if line.startswith(("audit", "separation")) else 0)
    assert run.out or "wrote" in run.err
    has_unknown_duct = line.startswith("audit spans.xlsx")
    assert ("warning" in run.err) == has_unknown_duct


def test_the_readme_names_every_file():
    text = (SAMPLES / "README.md").read_text("utf-8")
    assert [name for name in names_in(SAMPLES) if f"`{name}`" not in text] == ["README.md"]


@pytest.mark.parametrize("line", [line for line in SUGGESTED_COMMANDS if "figure" in line])
def test_each_figure_needs_two_sets_and_c0(cli, samples, line):
    answer = cli(f"{line} --json").json
    assert (answer["objective"], answer["colors"][0]) == (3, "c0")


@pytest.mark.parametrize(("name", "size"), [("surfnet.yaml", 50), ("uunet.graphml", 42)])
def test_backbones_have_coordinates(name, size):
    assert sum(node.lat is not None for node in load(SAMPLES / name).nodes.values()) == size


def test_examples_overwrites_nothing(cli, write):
    mine = write("demo/net.yaml", "mine")
    run = cli("examples demo")
    assert mine.read_text() == "mine"
    assert "net.yaml" in run.err
    assert names_in(mine.parent) == names_in(SAMPLES)
    assert (mine.parent / "trap.yaml").read_bytes() == (SAMPLES / "trap.yaml").read_bytes()


def test_examples_suggests_a_command_that_works(cli):
    suggestion = cli("examples 'new/my demo'").out.split("Try: mcpath ")[1]
    assert "fully diverse" in cli(suggestion).out


def test_examples_refuses_a_file(cli, write):
    write("taken", "")
    assert "choose another folder" in cli("examples taken", status=2).err
