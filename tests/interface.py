"""Records the public interface, so that a release can pin it.

At a release, run `python -m tests.interface > tests/fixtures/interface-VERSION.yaml`.
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import shlex
import tempfile
from typing import get_args

import yaml

import mcpath
from mcpath.cli import main
from mcpath.cli.exits import Exit
from mcpath.cli.typer_adapter.command import command_names, find_command

PUBLIC = {name: getattr(mcpath, name) for name in dir(mcpath) if not name.startswith("_")}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
CLASSES = [name for name, value in PUBLIC.items() if inspect.isclass(value)]
COMMAND_LINES = """
    route net.yaml A B --diverse --show cost
    route net.yaml A B --paths 3
    route net.yaml A B --diverse-from "A > Center > B"
    route ip-links.csv A B --underlay net.yaml --protect overlap
    route sla.yaml Plant Office --protect overlap --minimize downtime
    batch net.yaml demands.csv --protect overlap --joint
    audit spans.xlsx circuits.csv
    impact net.yaml routes.csv
    impact net.yaml routes.csv --fail main-street --reroute
    separation northline.kmz valleynet.kmz
    tradeoff steps.yaml Plant Office
    invest net.yaml demands.csv --candidates candidates.csv --budget 300
    info spans.xlsx
    derive net.yaml --corridor 50 -o out.yaml
"""


def parameters(function):
    """The positional parameters in order, and the keywords. Each is `name` or `name=default`."""
    positional, keywords = [], []
    for parameter in inspect.signature(function).parameters.values():
        name = parameter.name
        if parameter.default not in (parameter.empty, None):
            name += f"={parameter.default}"
        if parameter.kind == parameter.VAR_KEYWORD:
            keywords += get_args(parameter.annotation)[0].__annotations__
        elif parameter.kind == parameter.KEYWORD_ONLY:
            keywords.append(name)
        else:
            positional.append(name)
    return positional, keywords


def members(kind):
    """The public fields, properties and methods of a class."""
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    own = (vars(base) for base in kind.__mro__ if base.__module__.startswith("mcpath"))
    names = {field.name for field in fields}.union(*own)
    return {name for name in names if not name.startswith("_")}


def flags(command):
    options = [option for option in command.params if option not in command.arguments]
    return {flag for option in options for flag in (*option.opts, *option.secondary_opts)}


def json_paths(value, prefix=""):
    """Every key of a JSON value, as a dotted path."""
    if isinstance(value, list):
        return {path for item in value for path in json_paths(item, prefix)}
    paths = set()
    if isinstance(value, dict):
        for key, item in value.items():
            paths |= {prefix + key, *json_paths(item, f"{prefix}{key}.")}
    return paths


def _signature(function):
    positional, keywords = parameters(function)
    return " ".join([*positional, "*", *sorted(keywords)])


def _usage(name):
    command = find_command(name)
    arguments = [argument.metavar for argument in command.arguments]
    return " ".join([*arguments, *sorted(flags(command))])


def _output(line):
    def printed(option):
        with contextlib.redirect_stdout(io.StringIO()) as stream:
            main([*shlex.split(line), *option.split()])
        return stream.getvalue()

    def fields(names):
        """A name with a capital letter is a header from the sample file, and not a field."""
        return " ".join(name for name in names if name.islower())

    return {
        "json": fields(sorted(json_paths(json.loads(printed("--json"))))),
        "csv": fields(next(csv.reader(printed("--format csv").splitlines()))),
    }


def record():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        mcpath.copy_samples(folder)
        output = {line.strip(): _output(line) for line in COMMAND_LINES.strip().splitlines()}
    return {
        "classes": CLASSES,
        "functions": {name: _signature(PUBLIC[name]) for name in FUNCTIONS},
        "members": {name: " ".join(sorted(members(PUBLIC[name]))) for name in CLASSES},
        "commands": {name: _usage(name) for name in command_names()},
        "exit": {status.name: status.value for status in Exit},
        "output": output,
    }


if __name__ == "__main__":
    print(yaml.safe_dump(record(), sort_keys=False, width=96), end="")
