"""Writing mcpath's JSON format, with one node, link, SRLG or demand on each line."""

import json
from collections.abc import Mapping
from typing import Any

from mcpath.formats.writers.document import SECTIONS


def write(document: Mapping[str, Any]) -> str:
    """The document as JSON text."""
    members = (
        f"  {json_line(key)}: {_section(value) if key in SECTIONS else json_line(value)}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(members) + "\n}\n"


def json_line(value: Any) -> str:
    """A value as JSON on one line, with accented letters as they are."""
    return json.dumps(value, ensure_ascii=False)


def _section(items: Any) -> str:
    if isinstance(items, dict):
        lines = [f"\n    {json_line(key)}: {json_line(item)}" for key, item in items.items()]
        return "{" + ",".join(lines) + "\n  }"
    return "[" + ",".join(f"\n    {json_line(item)}" for item in items) + "\n  ]"
