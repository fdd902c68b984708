"""One module to a command, named after it and imported only when it is needed.

A module defines the function `command`. Its parameters are Typer's, or groups of shared options
from `mcpath.cli.options.routing`; its docstring is the help, and ends with an `Example:` block; it returns
its exit status, or None for success.
"""
