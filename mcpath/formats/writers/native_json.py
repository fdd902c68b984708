"""The native format as JSON, one node, link, SRLG or demand to a line."""

import json
from collections.abc import Mapping
from typing import Any

from mcpath.formats.writers.document import SECTIONS


def write(document: Mapping[str, Any]) -> str:
    members = (
        f"  {compact(key)}: {_section(value) if key in SECTIONS else compact(value)}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(members) + "\n}\n"


def compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _section(items: Any) -> str:
    if isinstance(items, dict):
        brackets, lines = "{}", [f"{compact(key)}: {compact(item)}" for key, item in items.items()]
    else:
        brackets, lines = "[]", [compact(item) for item in items]
    return brackets[0] + ",".join(f"\n    {line}" for line in lines) + "\n  " + brackets[1]
