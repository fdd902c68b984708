"""Turns the modules of `mcpath.cli.commands` into Typer commands."""

import functools
import importlib
import inspect
import pkgutil
from collections.abc import Callable
from textwrap import dedent
from typing import Any, Literal, cast, get_args, get_origin

import typer
from typer.core import TyperArgument, TyperCommand, TyperOption

from mcpath.cli import commands, console
from mcpath.cli.destination import Destination
from mcpath.cli.exits import Exit
from mcpath.cli.options.groups import OptionGroup
from mcpath.cli.typer_adapter.usage_errors import explain_usage_error, forgotten_network
from mcpath.model.errors import Fault, InputError, did_you_mean


class Command(TyperCommand):
    """A command whose help lists the options under headings and does not rewrap the example."""

    @property
    def summary(self) -> str:
        """The first line of the help."""
        return (self.help or "").partition("\n")[0]

    @property
    def arguments(self) -> list[TyperArgument]:
        """The positional arguments, in order."""
        return [param for param in self.params if isinstance(param, TyperArgument)]

    @property
    def usage(self) -> str:
        """The usage line, such as "mcpath info NETWORK [OPTIONS]"."""
        return " ".join([f"mcpath {self.name}", *self.collect_usage_pieces(None)])

    def run(self, words: list[str]) -> int:
        """Run the command, or explain wrong usage, and return the exit status."""
        try:
            with self.make_context(f"mcpath {self.name}", list(words)) as context:
                return self.invoke(context) or Exit.DONE
        except typer.Exit as stop:
            return stop.exit_code
        except typer.TyperException as error:
            message = error.format_message()
            if message.startswith("Missing argument"):
                given = self.make_context(self.name, list(words), resilient_parsing=True).params
                message = forgotten_network(given.get("network"), self.arguments) or message
            console.error(explain_usage_error(message, self, self.usage))
            return Exit.BAD_INPUT

    def get_help_option(self, ctx: Any) -> TyperOption | None:
        if option := super().get_help_option(ctx):
            option.default = False  # None would import pydantic; see `_skip_needless_conversion`
        return option

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        names = [f"{arg.metavar}" if arg.required else f"[{arg.metavar}]" for arg in self.arguments]
        return [*names, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments = [(argument.metavar, argument.help or "") for argument in self.arguments]
        sections = {"Arguments": arguments, "Options": []}
        for param in self.params:
            if isinstance(param, TyperOption) and (record := param.get_help_record(ctx)):
                sections.setdefault(param.rich_help_panel or "Options", []).append(record)
        sections["Output"] = sections.pop("Output", [])  # this heading always comes last
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records, col_max=26)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Example"):
            for line in (self.epilog or "").splitlines():
                formatter.write(f"  {line}\n")


def command_names() -> list[str]:
    """The names of all commands, found without importing them."""
    return [module.name for module in pkgutil.iter_modules(commands.__path__)]


def find_command(name: str) -> Command:
    """Build the command with this name. Raise InputError, with a suggestion, if there is none."""
    if name not in command_names():
        fix = did_you_mean(name, command_names()) or "`mcpath --help` lists the commands"
        raise InputError(Fault(f"there is no command {name!r}", fix))
    module = importlib.import_module(f"{commands.__name__}.{name}")
    function = _expand_option_groups(module.command)
    description, _, example = (inspect.getdoc(function) or "").partition("Example:\n")
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(
        name,
        cls=Command,
        help=description.strip(),
        epilog=dedent(example),
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )(function)
    command = cast(Command, typer.main.get_command(app))
    for param in command.params:
        if isinstance(param, TyperArgument):
            param.metavar = param.metavar or param.name.upper()
        _skip_needless_conversion(param, function.__annotations__[param.name])
    return command


def _expand_option_groups(command: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a command so that Typer sees one parameter for each option of its groups."""
    parameters: list[inspect.Parameter] = []
    groups: dict[str, OptionGroup] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        match get_args(parameter.annotation):
            case (_, OptionGroup() as group):
                groups[name] = group
                parameters += group.parameters()
            case _:
                parameters.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))

    @functools.wraps(command)
    def wrapper(**values: Any) -> Any:
        texts = [value for name, value in values.items() if name != "output"]
        built = {
            name: group.build(**{option: values.pop(option) for option in group.options})
            for name, group in groups.items()
        }
        for parameter in built.values():
            if isinstance(parameter, Destination):
                parameter.refuse_overwriting(text for text in texts if isinstance(text, str))
        return command(**values, **built)

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _skip_needless_conversion(param: Any, annotation: Any) -> None:
    """Pass defaults, text and valid choices to the command without converting them.

    Typer converts every value with pydantic, and importing pydantic makes a small run much
    slower. Typer still converts numbers, invalid values and values that have a callback.
    """
    convert: Callable[[Any, Any], Any] = param.process_value

    def process_value(ctx: Any, value: Any) -> Any:
        is_default = not param.required and value is param.default
        is_text = isinstance(value, str) and _accepts_text(annotation, value) and not param.callback
        return value if is_default or is_text else convert(ctx, value)

    param.process_value = process_value


def _accepts_text(annotation: Any, text: str) -> bool:
    """Whether this text is already a valid value of the annotated type."""
    if get_origin(annotation) is Literal:
        return text in get_args(annotation)
    return annotation is str or any(_accepts_text(part, text) for part in get_args(annotation))
