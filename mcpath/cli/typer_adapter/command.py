"""Turns the modules of `mcpath.cli.commands` into Typer commands."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from textwrap import dedent
from typing import Any, Literal, cast, get_args, get_origin

import typer
from typer.core import TyperArgument, TyperCommand, TyperOption

from mcpath.cli import commands
from mcpath.cli.typer_adapter.option_groups import spread_groups
from mcpath.model.errors import Fault, InputError, did_you_mean


class Command(TyperCommand):
    """A command whose help has its options under headings, and its example as typed."""

    @property
    def summary(self) -> str:
        return (self.help or "").partition("\n")[0]

    @property
    def arguments(self) -> list[TyperArgument]:
        return [param for param in self.params if isinstance(param, TyperArgument)]

    def get_help_option(self, ctx: Any) -> TyperOption | None:
        if option := super().get_help_option(ctx):
            option.default = False  # None would be converted; see `_accept_plain_values`
        return option

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        pieces = [f"{x.metavar}" if x.required else f"[{x.metavar}]" for x in self.arguments]
        return [*pieces, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections = {"Arguments": [(x.metavar, x.help or "") for x in self.arguments], "Options": []}
        for param in self.params:
            if isinstance(param, TyperOption) and (record := param.get_help_record(ctx)):
                sections.setdefault(param.rich_help_panel or "Options", []).append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records, col_max=26)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Example"):
            for line in (self.epilog or "").splitlines():
                formatter.write(f"  {line}\n")


def command_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(commands.__path__)]


def find_command(name: str) -> Command:
    """The command of that name; InputError with a suggestion if there is none."""
    if name not in command_names():
        fix = did_you_mean(name, command_names()) or "`mcpath --help` lists the commands"
        raise InputError(Fault(f"there is no command {name!r}", fix))
    function = spread_groups(importlib.import_module(f"{commands.__name__}.{name}").command)
    about, _, example = (inspect.getdoc(function) or "").partition("Example:\n")
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(
        name,
        cls=Command,
        help=about.strip(),
        epilog=dedent(example),
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )(function)
    command = cast(Command, typer.main.get_command(app))
    for param in command.params:
        if isinstance(param, TyperArgument):
            param.metavar = param.metavar or param.name.upper()
        _accept_plain_values(param, function.__annotations__[param.name])
    return command


def _accept_plain_values(param: Any, annotation: Any) -> None:
    """Let defaults, text and valid choices through as they are.

    Typer converts every value with pydantic, and importing that takes longer than the rest of a
    small run. Numbers, mistakes and values with a callback still go that way.
    """
    convert: Callable[[Any, Any], Any] = param.process_value

    def process_value(ctx: Any, value: Any) -> Any:
        is_default = not param.required and value is param.default
        is_text = isinstance(value, str) and _admits(annotation, value) and not param.callback
        return value if is_default or is_text else convert(ctx, value)

    param.process_value = process_value


def _admits(annotation: Any, text: str) -> bool:
    if get_origin(annotation) is Literal:
        return text in get_args(annotation)
    return annotation is str or any(_admits(part, text) for part in get_args(annotation))
