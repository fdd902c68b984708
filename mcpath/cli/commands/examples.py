"""`mcpath examples`."""

from pathlib import Path
from typing import Annotated

import typer

from mcpath.cli import console
from mcpath.model.text import count_noun, join_names
from mcpath.reports.output.formatting import printable
from mcpath.samples import copy_samples


def command(
    folder: Annotated[
        str, typer.Argument(metavar="DIR", help="The folder. It is created if it does not exist.")
    ],
) -> None:
    """Copy the sample networks and demands to a folder.

    Existing files are not overwritten.

    Example:
      mcpath examples demo
    """
    copied, existing = copy_samples(Path(folder))
    if existing:
        names = join_names([file.name for file in existing], most=5)
        console.note(f"these files exist and were not overwritten: {names}")
    network = str(Path(folder, "net.yaml"))
    if " " in network:
        network = f'"{network}"'
    files = count_noun(len(copied), "file")
    print(printable(f"Copied {files} to {folder}; README.md describes them."))
    print(printable(f"Try: mcpath route {network} A B --protect overlap"))
