"""Filling the template with the style, the scripts and the data."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files
from string import Template
from typing import Any

from mcpath.formats.files import FilePath, write_atomically
from mcpath.model.network import Network, check_network
from mcpath.reports.map.connections import Mappable

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)
_STYLES = ("page.css", "panel.css", "map.css")


def write_map(network: Network, routes: Mappable, path: FilePath) -> None:
    """Write one web page that shows routes on their network, and that needs nothing else.

    `routes` is a route, any number of routes, the plan of a batch, or an audit.
    """
    from mcpath.reports.map.content import content  # it brings in NumPy and Shapely

    check_network(network)
    data = content(network, routes)
    style = "\n".join(_asset("styles", name) for name in _STYLES)
    script = _bundle("main.js", set())
    page = Template(_asset("template.html")).substitute(
        title=html.escape(data["title"]),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        data=_inert_json(data),
    )
    with write_atomically(path) as output:
        output.write(page.encode())


def _asset(*path: str) -> str:
    return files(__package__).joinpath("assets", *path).read_text("utf-8")


def _bundle(name: str, included: set[str]) -> str:
    """A module after those that it imports, in one scope, since the page is one file."""
    if name in included:
        return ""
    included.add(name)
    source = _asset("scripts", name)
    imported = "".join(_bundle(other, included) for other in _IMPORT.findall(source))
    return f"{imported}{_IMPORT.sub('', source)}\n"


def _hash(text: str) -> str:
    """How the page's security policy names the only style and script that it allows."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _inert_json(data: Any) -> str:
    """JSON that cannot end the element that it stands in."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("<", r"\u003c")
