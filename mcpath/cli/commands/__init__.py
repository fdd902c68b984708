"""One module for each command. It has the command's name and is imported only when needed.

Each module defines a function `command`:

- Its parameters are Typer's arguments and options, or option groups from `mcpath.cli.options`.
- Its docstring is the help, and ends with an `Example:` block.
- It returns the exit status, or None for success.
"""
