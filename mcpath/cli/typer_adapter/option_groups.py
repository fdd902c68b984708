"""Groups of options that are declared once and reach a command as one parameter."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Self, get_args

import typer

from mcpath.model.validation import flag_name


@dataclass(frozen=True)
class Option:
    """One option: the type of its value, and how it looks in the help and completes."""

    kind: Any
    help: str
    metavar: str | None = None
    flags: tuple[str, ...] = ()
    complete: Callable[..., Any] | None = None
    heading: str = ""  # in the help, if not its group's


@dataclass(frozen=True, eq=False)
class Group:
    """Options under one heading. `build` makes the command's parameter from their values.

    A command takes it as `name: Annotated[WhatBuildGives, group]`.
    """

    heading: str
    build: Callable[..., Any]
    options: Mapping[str, Option]
    defaults: Mapping[str, Any] = field(default_factory=dict)

    def only(self, *names: str) -> Self:
        return replace(self, options={name: self.options[name] for name in names})

    def without(self, *names: str) -> Self:
        return self.only(*(name for name in self.options if name not in names))

    def parameters(self) -> list[inspect.Parameter]:
        return [self._parameter(name, option) for name, option in self.options.items()]

    def _parameter(self, name: str, option: Option) -> inspect.Parameter:
        declared = typer.Option(
            *(option.flags or [flag_name(name)]),
            help=option.help,
            metavar=option.metavar,
            autocompletion=option.complete,
            rich_help_panel=option.heading or self.heading,
        )
        return inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=self.defaults.get(name),
            annotation=Annotated[option.kind, declared],
        )


def spread_groups(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command as Typer needs it, with a parameter for each option of its groups."""
    parameters: list[inspect.Parameter] = []
    groups: dict[str, Group] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        if found := [mark for mark in get_args(parameter.annotation) if isinstance(mark, Group)]:
            groups[name] = found[0]
            parameters += found[0].parameters()
        else:
            parameters.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))

    @functools.wraps(command)
    def spread(**values: Any) -> Any:
        built = {
            name: group.build(**{option: values.pop(option) for option in group.options})
            for name, group in groups.items()
        }
        return command(**values, **built)

    spread.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
