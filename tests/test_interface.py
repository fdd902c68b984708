"""What programs may rely on. `fixtures/interface.yaml` may gain entries, but never lose one."""

import inspect
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import yaml

import mcpath
from mcpath.cli.exits import Exit
from mcpath.cli.typer_adapter.command import command_names, find_command
from mcpath.experiments.study import Estimate, Study, Trial

PINNED = yaml.safe_load((Path(__file__).parent / "fixtures/interface.yaml").read_text("utf-8"))


def parameters(function):
    """Those that may be given by position, in order; then `*` and the keywords, sorted."""
    positional, keywords = [], []
    for parameter in inspect.signature(function).parameters.values():
        name = parameter.name
        if parameter.default not in (parameter.empty, None):
            name += f"={parameter.default}"
        if parameter.kind == parameter.VAR_KEYWORD:
            keywords += get_type_hints(*get_args(parameter.annotation))
        else:
            (keywords if parameter.kind == parameter.KEYWORD_ONLY else positional).append(name)
    return " ".join([*positional, "*", *sorted(keywords)])


def flags(name):
    command = find_command(name)
    options = (x for x in command.params if x not in command.arguments)
    spellings = sorted(flag for x in options for flag in (*x.opts, *x.secondary_opts))
    return " ".join([*(x.metavar for x in command.arguments), *spellings])


def fields(value, prefix=""):
    """Every key of a JSON value, as a dotted path. A route within it counts as one."""
    if isinstance(value, list):
        return {path for item in value for path in fields(item, prefix)}
    if not isinstance(value, dict) or (prefix and "cost_optimal" in value and "id" not in value):
        return set()
    return {x for key in value for x in (prefix + key, *fields(value[key], f"{prefix}{key}."))}


def test_python_names():
    classes = {name for name in mcpath.__all__ if inspect.isclass(getattr(mcpath, name))}
    callables = set(mcpath.__all__) - classes | {"Demand"}  # the one class that users make
    functions = {x: parameters(getattr(mcpath, x)) for x in callables}
    assert (sorted(classes), functions) == (PINNED["classes"], PINNED["functions"])
    assert issubclass(mcpath.InputError, mcpath.McpathError)
    assert not hasattr(mcpath, "Router")


def test_type_checkers_see_every_public_name():
    source = inspect.getsource(mcpath)
    for name in mcpath.__all__:
        assert f"import {name} as {name}\n" in source


def test_attributes_of_results(samples):
    network = mcpath.load(samples / "net.yaml")
    results = {
        "network": network,
        "node": network.nodes["A"],
        "link": network.links["A-Center"],
        "color": network.colors["canal"],
        "route": (route := mcpath.route(network, "A", "B")),
        "path": route.paths[0],
        "plan": mcpath.batch(network, [("A", "B")]),
        "audit": (audit := mcpath.audit(network, samples / "routes.csv")),
        "finding": audit.results[0],
        "impact": (impact := mcpath.impact(network, route)),
        "failure": impact.results[0],
        "info": mcpath.info(network),
        "comparison": mcpath.compare(network, "A", "B", method="shortest"),
        "simulation": mcpath.simulate(network, load=1, capacity=1, arrivals=100),
        "derivation": mcpath.derive(network, disk=1),
    }
    for kind, names in PINNED["attributes"].items():
        assert [name for name in names.split() if not hasattr(results[kind], name)] == []


def test_commands_and_flags():
    assert {name: flags(name) for name in command_names()} == PINNED["commands"]


def test_exit_statuses():
    assert {status.name: status.value for status in Exit} == PINNED["exit"]


@pytest.mark.parametrize("line", PINNED["output"])
def test_json_fields_and_csv_columns(cli, samples, line):
    pinned = PINNED["output"][line]
    assert sorted(fields(cli(f"{line} --json", status=None).json)) == pinned["json"].split()
    header = cli(f"{line} --format csv", status=None).out.splitlines()[0]
    assert header.split(",") == pinned["csv"].split()


def test_the_fields_of_a_study():
    kinds = {"study": Study, "estimate": Estimate, "trial": Trial}
    found = {name: " ".join(kind.__dataclass_fields__) for name, kind in kinds.items()}
    assert found == PINNED["study"]
