"""All code that extends Typer or depends on its internals."""
