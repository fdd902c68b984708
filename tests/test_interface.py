"""What programs may rely on.

Each `fixtures/interface*.yaml` records the interface of one release. All of it must still hold,
and additions are allowed where they cannot break a program.
"""

import csv
import doctest
import inspect
import re
from pathlib import Path

import pytest
import yaml

import mcpath
from mcpath.cli.exits import Exit
from mcpath.cli.typer_adapter.command import find_command
from mcpath.experiments.study import Estimate, Study, Trial
from tests.interface import FUNCTIONS, PUBLIC, flags, json_paths, members, parameters

RELEASES = {
    file.stem: yaml.safe_load(file.read_text("utf-8"))
    for file in sorted((Path(__file__).parent / "fixtures").glob("interface*.yaml"))
}
RELEASE_1 = RELEASES["interface"]


def pinned(section):
    """Each name in a section of each release, with what that release pinned for it."""
    return [
        pytest.param(name, value, id=f"{release}: {name}")
        for release, pins in RELEASES.items()
        for name, value in pins.get(section, {}).items()
    ]


def parameter_names(function):
    positional, keywords = parameters(function)
    return [text.partition("=")[0] for text in positional + keywords]


@pytest.mark.parametrize("release", RELEASES)
def test_classes_are_public(release):
    for name in RELEASES[release]["classes"]:
        assert inspect.isclass(PUBLIC[name])
    assert issubclass(mcpath.InputError, mcpath.McpathError)
    assert not hasattr(mcpath, "Router")


def test_a_star_import_gives_all_of_release_1_and_does_not_replace_pathlib():
    assert {*RELEASE_1["classes"], *RELEASE_1["functions"]} <= set(mcpath.__all__)
    assert PUBLIC.keys() - set(mcpath.__all__) == {"Path"}


@pytest.mark.parametrize(("name", "names"), pinned("members"))
def test_classes_keep_their_members(name, names):
    assert set(names.split()) <= members(PUBLIC[name])


@pytest.mark.parametrize(("name", "signature"), pinned("functions"))
def test_calls_written_for_a_release_still_work(name, signature):
    old_positional, old_keywords = (part.split() for part in signature.split("*"))
    positional, keywords = parameters(PUBLIC[name])
    assert positional[: len(old_positional)] == old_positional
    assert set(old_keywords) <= {*positional, *keywords}
    required = {
        parameter.name
        for parameter in inspect.signature(PUBLIC[name]).parameters.values()
        if parameter.default is parameter.empty and parameter.kind != parameter.VAR_KEYWORD
    }
    assert required <= {*old_positional, *old_keywords}


def test_type_checkers_see_every_public_name():
    source = inspect.getsource(mcpath)
    for name in PUBLIC:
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
    for kind, names in RELEASE_1["attributes"].items():
        assert [name for name in names.split() if not hasattr(results[kind], name)] == []


@pytest.mark.parametrize(("name", "usage"), pinned("commands"))
def test_commands_keep_their_arguments_and_flags(name, usage):
    words = usage.split()
    old_flags = {word for word in words if word.startswith("-")}
    old_arguments = [word for word in words if word not in old_flags]
    command = find_command(name)
    arguments = [argument.metavar for argument in command.arguments]
    # A new argument must be optional. The pinned outputs below run the old command lines.
    assert [name for name in arguments if name in old_arguments] == old_arguments
    required = {argument.metavar for argument in command.arguments if argument.required}
    assert required <= set(old_arguments)
    assert old_flags <= flags(command)


@pytest.mark.parametrize(("name", "value"), pinned("exit"))
def test_exit_statuses(name, value):
    assert Exit[name] == value


@pytest.mark.parametrize(("line", "old"), pinned("output"))
def test_json_fields_remain_and_new_csv_columns_come_last(cli, samples, line, old):
    assert set(old["json"].split()) <= json_paths(cli(f"{line} --json", status=None).json)
    old_columns = old["csv"].split()
    header = next(csv.reader(cli(f"{line} --format csv", status=None).out.splitlines()))
    assert header[: len(old_columns)] == old_columns


@pytest.mark.parametrize("kind", [Study, Estimate, Trial])
def test_new_fields_of_a_study_come_last(kind):
    old_fields = RELEASE_1["study"][kind.__name__.lower()].split()
    assert list(kind.__dataclass_fields__)[: len(old_fields)] == old_fields


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_has_every_parameter_and_an_example(name):
    docstring = inspect.getdoc(PUBLIC[name])
    sections = "".join(re.findall(r"^(?:Keyword )?Args:\n((?: .*\n)+)", docstring, re.MULTILINE))
    # A parameter either has its own entry, or is named between backticks in another one.
    entries = re.findall(r"^ {4}(\w+)(?: \(.*?\))?:", sections, re.MULTILINE)
    documented = {*entries, *re.findall(r"`(\w+)`", sections)}
    assert set(parameter_names(PUBLIC[name])) <= documented
    assert any(example.want for example in doctest.DocTestParser().get_examples(docstring))


# For each function that takes options, the arguments of a call that succeeds.
GOOD_CALLS = {
    "route": {"source": "A", "target": "B"},
    "batch": {"demands": [("A", "B")]},
    "audit": {"routes": "routes.csv"},
    "impact": {"routes": "routes.csv"},
    "info": {},
    "derive": {"corridor": 1},
    "compare": {"source": "A", "target": "B", "method": "shortest"},
    "simulate": {"load": 1, "capacity": 1, "arrivals": 20},
    "generate": {},
    "study": {},
    "load": {"path": "net.yaml"},
}
BAD_NUMBERS = """
    default_probability max_cost max_hops time_limit jobs seed seeds pairs load arrivals warm_up
    capacity nodes degree intensity disk corridor min_length
"""
BAD_NAMES = """
    protect disjoint method minimize weight link_risk avoid_node avoid_link avoid_color order fail
    fail_node input_format color_by avoid_srlg where show node_risk diverse
"""
BAD_VALUES = dict.fromkeys(BAD_NUMBERS.split(), -1) | dict.fromkeys(BAD_NAMES.split(), "xyzzy")
BAD_CALLS = [
    *(
        (name, {option: BAD_VALUES[option]})
        for name in GOOD_CALLS
        for option in parameter_names(PUBLIC[name])
        if option in BAD_VALUES
    ),
    ("route", {"method": "stsa", "protect": "total"}),
    ("route", {"method": "spcra", "max_hops": 3}),
    ("route", {"minimize": "probability", "network": mcpath.generate()}),
    ("route", {"avoid_color": "Harbor"}),
    ("batch", {"all_pairs": True}),
    ("batch", {"demands": None}),
    ("impact", {"fail": "Harbor"}),
    ("derive", {"corridor": None}),
    ("derive", {"corridor": None, "disk": 1, "min_length": 1}),
    ("simulate", {"capacity": None}),
    ("generate", {"nodes": 10**9}),
]


@pytest.mark.parametrize(("name", "bad_options"), BAD_CALLS, ids=str)
def test_errors_in_python_name_no_flags(samples, monkeypatch, name, bad_options):
    monkeypatch.chdir(samples)
    arguments = GOOD_CALLS[name] | bad_options
    if "network" in parameter_names(PUBLIC[name]):
        arguments.setdefault("network", mcpath.load("net.yaml"))
    with pytest.raises(mcpath.InputError) as caught:
        PUBLIC[name](**arguments)
    assert not re.search(r"--[a-z]", str(caught.value))
