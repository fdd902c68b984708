"""Groups of options that are declared once and reach a command as one parameter.

A command takes a whole group as `routing: Routing`, or part of it as
`routing: Annotated[RouteKeywords, ROUTING.only("weight", "link_risk")]`.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Self

import typer

from mcpath.model.validation import flag_name


@dataclass(frozen=True)
class Option:
    """One option: the type of its value, its help, and its shell completion."""

    value_type: Any
    help: str
    metavar: str | None = None
    flags: tuple[str, ...] = ()
    complete: Callable[..., Any] | None = None
    heading: str = ""  # in the help; by default, the heading of its group
    hidden: bool = False  # accepted, but not listed in the help


@dataclass(frozen=True, eq=False)
class OptionGroup:
    """Options under one heading. `build` makes the command's parameter from their values."""

    heading: str
    build: Callable[..., Any]
    options: Mapping[str, Option]
    defaults: Mapping[str, Any] = field(default_factory=dict)

    def only(self, *names: str) -> Self:
        """The group with only these options."""
        return replace(self, options={name: self.options[name] for name in names})

    def without(self, *names: str) -> Self:
        """The group without these options."""
        return self.only(*(name for name in self.options if name not in names))

    def with_help(self, **texts: str) -> Self:
        """The group with other help texts for some options."""
        changed = {name: replace(self.options[name], help=text) for name, text in texts.items()}
        return replace(self, options={**self.options, **changed})

    def hiding(self, name: str) -> Self:
        """The group with one option left out of the help. It is still accepted."""
        hidden = replace(self.options[name], hidden=True)
        return replace(self, options={**self.options, name: hidden})

    def parameters(self) -> list[inspect.Parameter]:
        """One function parameter for each option, declared as Typer expects."""
        return [self._parameter(name, option) for name, option in self.options.items()]

    def _parameter(self, name: str, option: Option) -> inspect.Parameter:
        declared = typer.Option(
            *(option.flags or [flag_name(name)]),
            help=option.help,
            metavar=option.metavar,
            autocompletion=option.complete,
            hidden=option.hidden,
            rich_help_panel=option.heading or self.heading,
        )
        return inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=self.defaults.get(name),
            annotation=Annotated[option.value_type, declared],
        )
