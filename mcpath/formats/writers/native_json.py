"""Writing mcpath's JSON format, with one node, link, SRLG or demand on each line."""

import json
from collections.abc import Mapping
from typing import Any

from mcpath.formats.writers.document import SECTIONS


def write(document: Mapping[str, Any]) -> str:
    """The document as JSON text."""
    members = (
        f"  {_inline(key)}: {_section(value) if key in SECTIONS else _inline(value)}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(members) + "\n}\n"


def _inline(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _section(items: Any) -> str:
    if isinstance(items, dict):
        lines = [f"\n    {_inline(key)}: {_inline(item)}" for key, item in items.items()]
        return "{" + ",".join(lines) + "\n  }"
    return "[" + ",".join(f"\n    {_inline(item)}" for item in items) + "\n  ]"
