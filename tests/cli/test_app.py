"""What all commands have in common: help, errors, exit statuses, and odd consoles and pipes."""

import json
import os
import subprocess
import sys
from dataclasses import fields

import pytest

from mcpath import __version__
from mcpath.cli.exits import exit_for
from mcpath.cli.options.routing import ROUTING
from mcpath.cli.typer_adapter.command import command_names
from mcpath.model.errors import Fault, InputError
from mcpath.model.options import Options
from mcpath.solvers.router import Router

MCPATH = [sys.executable, "-m", "mcpath"]


def test_version(cli):
    assert cli("--version").out == f"mcpath {__version__}\n"


def test_no_arguments_lists_all_commands_and_where_to_start(cli):
    lines = cli("").out.splitlines()
    assert {line.split()[0] for line in lines if line} >= set(command_names())
    assert "  mcpath examples demo" in lines
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize("name", command_names())
def test_help_is_short_and_ends_with_an_example(cli, name):
    text = cli(f"{name} --help").out
    assert f"mcpath {name}" in text.split("Example:\n")[1]
    assert len(text.splitlines()) < 120
    for section in text.split("\n\n"):
        assert sum(line.startswith("  -") for line in section.splitlines()) <= 9
    assert cli(f"help {name}").out == text


def test_every_routing_option_has_a_flag():
    assert set(ROUTING.options) == {option.name for option in fields(Options)}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("rout net.yaml A B", "did you mean 'route'"),
        ("route net.yaml A", "TARGET"),
        ("route net.yaml A B --protct total", "--protect"),
        ("route net.yaml A B --protect both", "overlap"),
        ("route net.yaml A B --max-cost nan", "--max-cost"),
        ("route net.yaml A B --max-hops many", "--max-hops"),
        ("route net.yaml A B --max-shared -1", "--max-shared"),
        ("route net.yaml A B --json --format csv", "disagree"),
        ("route absent.yaml A B", "absent.yaml"),
        ("route . A B", "cannot be read"),
    ],
)
def test_wrong_usage_is_one_line_on_standard_error(cli, samples, line, words):
    run = cli(line, status=2)
    assert run.out == ""
    assert run.err.startswith("error: ")
    assert run.err.count("\n") == 1
    assert words in run.err


def test_every_fault_is_shown(cli, samples):
    lines = cli("route net.yaml Centre Harbour", status=2).err.splitlines()
    assert "'Center'" in lines[0]
    assert "'Harbor'" in lines[1]


def test_errors_name_flags_instead_of_keywords(cli, samples, monkeypatch):
    def fail(*_, **__):
        raise InputError(Fault("`max_hops` is too small", "use `protect='overlap'`"))

    monkeypatch.setattr(Router, "route", fail)
    error = cli("route net.yaml A B", status=2).err
    assert error == "error: --max-hops is too small; use --protect overlap\n"


@pytest.mark.parametrize(
    ("failure", "status", "words"),
    [(ZeroDivisionError, 70, "a bug in mcpath"), (KeyboardInterrupt, 130, "interrupted")],
)
def test_a_bug_and_an_interrupt(cli, samples, monkeypatch, failure, status, words):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(Router, "route", fail)
    assert words in cli("route net.yaml A B", status=status).err


@pytest.mark.parametrize(
    ("outcomes", "status"),
    [
        ([], 0),
        (["optimal", "feasible", "diverse", "best_possible"], 0),
        (["optimal", "unproven"], 3),
        (["not_found", "over_limit"], 1),
        (["not_found", "infeasible"], 1),
        (["blocked", "invalid", "not_found"], 2),
    ],
)
def test_the_worst_outcome_sets_the_exit_status(outcomes, status):
    assert exit_for(outcomes) == status


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_unicode(write, encoding):
    network = write("net.yaml", "links: [[A, 東京, brücke]]")

    def run(*options):
        line = [*MCPATH, "route", network, "A", "東京", *options]
        env = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.run(line, env=env, capture_output=True, check=True).stdout

    table = run().decode(encoding)
    assert r"\u6771\u4eac" in table
    assert "----" in table
    assert "A > 東京" in run("--format", "csv").decode("utf-8")


def test_a_closed_pipe_is_quiet_and_keeps_the_status(samples):
    reader, writer = os.pipe()
    os.close(reader)
    line = [*MCPATH, "route", "net.yaml", "A", "Lighthouse", "--protect", "overlap"]
    with os.fdopen(writer, "wb") as pipe:
        done = subprocess.run(line, cwd=samples, stdout=pipe, stderr=subprocess.PIPE, check=False)
        line += ["--avoid-node", "Nowhere"]
        both = subprocess.run(line, cwd=samples, stdout=pipe, stderr=pipe, check=False)
    assert (done.returncode, done.stderr) == (1, b"")
    assert both.returncode == 2


def test_the_list_of_commands_imports_no_large_library():
    script = (
        "import json, sys; from mcpath.cli import main; main(['--help']);"
        "json.dump(list(sys.modules), sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert {"numpy", "ortools", "networkx", "matplotlib"}.isdisjoint(json.loads(done.stderr))


def test_a_small_route_imports_only_what_it_needs(samples):
    script = (
        "import json, sys; from mcpath.cli import main;"
        "main('route net.yaml A B --protect overlap'.split());"
        "json.dump(list(sys.modules), sys.stderr)"
    )
    line = [sys.executable, "-c", script]
    done = subprocess.run(line, cwd=samples, capture_output=True, check=True)
    slow = {"ortools", "networkx", "numpy", "matplotlib", "shapely", "openpyxl", "pydantic"}
    slow |= {"scipy", "pyproj", "shapefile", "xlrd", "chardet", "distributed", "multiprocessing"}
    others = set(command_names()) - {"route"}
    for package in ("cli.commands", "planning", "reports"):
        slow |= {f"mcpath.{package}.{name}" for name in others}
    slow |= {"mcpath.experiments", "mcpath.parallel", "mcpath.reports.map", "mcpath.geo.snapping"}
    for name in ("gis", "tables", "writers", "path_notation.reader", "builder.layers.flatten"):
        slow.add(f"mcpath.formats.{name}")
    assert slow.intersection(json.loads(done.stderr)) == set()
