"""Shell completion, by its answers and in the real shells."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mcpath.cli.typer_adapter.completion import FILE_NAMES, candidates, write_scripts

COMPLETIONS = Path(__file__).parents[2] / "completions"
NODES = ["New York", "Newark", "O'Hare $(x)"]


@pytest.fixture(autouse=True)
def network(write, monkeypatch):
    file = write(
        "net.yaml",
        """
        links:
          - {id: one, source: New York, target: Newark, srlg: duct, carrier: Acme}
          - {id: two, source: Newark, target: O'Hare $(x), carrier: Zed}
        """,
    )
    monkeypatch.chdir(file.parent)
    monkeypatch.setenv("FOLDER", str(file.parent))


def test_the_scripts_are_current(tmp_path, cli):
    write_scripts(tmp_path / "fresh")
    for shell, name in FILE_NAMES.items():
        committed = (COMPLETIONS / name).read_text("utf-8")
        assert committed == (tmp_path / "fresh" / name).read_text("utf-8"), "run `make completions`"
        assert committed == cli(f"--completion {shell}").out


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("route", None),
        ("route net.yaml", NODES),
        ("route net.yaml --also-color-by", ["carrier"]),
        ("route net.yaml --show", ["cost", "length", "carrier"]),
        (
            "route net.yaml --where",
            ["carrier=Acme", "carrier!=Acme", "carrier=Zed", "carrier!=Zed"],
        ),
        ("route net.yaml --avoid-srlg", ["duct", "link:one", "link:two"]),
        ("route net.yaml --underlay", None),
        ("route net.yaml --nodes", None),
        ("route net.yaml A B --via", NODES),
        ("route net.yaml A B --backup-source", NODES),
        ("route net.yaml A B --backup-target", NODES),
        ("route net.yaml A B --diverse-from", ["one", "two"]),
        ("route net.yaml A B --cheapest", ["both", "working"]),
        ("tradeoff net.yaml Newark", NODES),
        ("tradeoff net.yaml A B --via", NODES),
        ("route --protect total net.yaml Newark", NODES),
        ("route net.yaml Newark Newark", []),
        ("route net.yaml --avoid-node", NODES),
        ("route net.yaml A B --avoid-link one --avoid-link", ["one", "two"]),
        ("route net.yaml A B --avoid-color", ["duct", "link:one", "link:two"]),
        (
            "route net.yaml --color-by carrier --avoid-color",
            ["Acme", "Zed", "link:one", "link:two"],
        ),
        ("route net.yaml --weight", ["cost", "length", "hops", "carrier"]),
        ("route --protect", ["none", "total", "overlap"]),
        ("route net.yaml --srlgs", None),
        ("route absent.yaml", None),
        ("route -", None),
        ("route $FOLDER/net.yaml", NODES),
        ("nonsense", []),
    ],
)
def test_what_comes_next(line, expected):
    assert candidates([*line.split(), ""]) == expected


def test_a_batch_completes_from_the_network_that_it_would_use(write):
    write("demands.csv", "source,target\n")
    assert candidates(["batch", "demands.csv", "--avoid-node", ""]) == NODES


def test_commands_options_and_methods():
    assert "route" in candidates(["help", ""])
    assert "route" in candidates(["r"])
    assert {"--undirected", "--max-shared"} <= set(candidates(["route", "--"]))
    assert "--method=jsmoca" in candidates(["route", "--method=j"])
    assert "graphml" in candidates(["route", "--input-format", ""])


@pytest.mark.parametrize(
    ("typed", "tail", "offers"),
    [
        ("New", "New", [r"New\ York", "Newark"]),
        ("newa", "newa", ["Newark"]),
        ("New\\ ", "New\\ ", [r"New\ York"]),
        ('"New ', "New ", ["New York"]),
        ("O", "O", [r"O\'Hare\ \$\(x\)"]),
        ('"O', "O", [r"O'Hare \$(x)"]),
        ("'O", "O", [r"O'\''Hare $(x)"]),
        ("--avoid-color link:o", "o", ["one"]),
        ("--avoid-color=", "", ["duct", "link:one", "link:two"]),
    ],
)
def test_bash_gets_its_offers_quoted(cli, monkeypatch, typed, tail, offers):
    monkeypatch.setenv("_MCPATH_COMPLETE", "bash")
    run = cli(shlex.join([f"mcpath route net.yaml {typed}", tail]))
    assert run.out.splitlines() == offers


@pytest.mark.parametrize(
    ("shell", "request_", "offer"),
    [
        (
            "bash",
            "COMP_LINE='mcpath route net.yaml O'; COMP_POINT=99; _mcpath mcpath O; echo $COMPREPLY",
            r"O\'Hare\ \$\(x\)",
        ),
        ("fish", "complete -C 'mcpath route net.yaml New\\ York O'", "O'Hare $(x)"),
        (
            "zsh",
            "compset() false; compadd() print -r -- $6; words=(mcpath route net.yaml O); "
            "CURRENT=4 PREFIX=O _mcpath",
            "O'Hare $(x)",
        ),
    ],
)
def test_the_script_in_its_shell(shell, request_, offer):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    script = f"source {shlex.quote(str(COMPLETIONS / FILE_NAMES[shell]))}; {request_}"
    done = subprocess.run(
        [shell, "-c", script], env=os.environ | {"PATH": path}, capture_output=True, check=True
    )
    assert done.stdout.decode().splitlines() == [offer]
