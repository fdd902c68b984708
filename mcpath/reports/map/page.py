"""Fills the HTML template with the styles, the scripts and the data."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files
from string import Template
from typing import Any

from mcpath.formats.files import FilePath
from mcpath.formats.output_files import write_atomically
from mcpath.model.network import Network
from mcpath.reports.map.scenes.results import Mappable, scene_of

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)
_STYLES = ("page.css", "panel.css", "map.css")


def write_map(network: Network | None, routes: Mappable, path: FilePath) -> None:
    """Write an interactive map of routes as one HTML file that works offline.

    Args:
        network: The network that the routes were computed on. For the result of `separation`,
            which has no network, pass None.
        routes: A `Route`, an iterable of routes, or the result of `batch`, `audit`, `invest`,
            `separation`, `tradeoff`, or `impact` for one failure. With an empty list, the map shows
            only the network.
        path: The file to write. An existing file is replaced.

    Raises:
        InputError: `network` is not a `Network`, `routes` holds something that is not a route,
            a route does not belong to the network, or the file cannot be written.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> pair = mcpath.route(network, "A", "B", protect="overlap")
        >>> mcpath.write_map(network, pair, "map.html")
        >>> from pathlib import Path
        >>> "fully diverse" in Path("map.html").read_text("utf-8")
        True
    """
    from mcpath.reports.map.content import page_data  # imports NumPy and Shapely, which is slow

    data = page_data(scene_of(network, routes))
    style = "\n".join(_read_asset("styles", name) for name in _STYLES)
    script = _bundle("main.js", set())
    page = Template(_read_asset("template.html")).substitute(
        title=html.escape(data["title"]),
        style=style,
        style_hash=_policy_hash(style),
        script=script,
        script_hash=_policy_hash(script),
        data=_embedded_json(data),
    )
    with write_atomically(path) as output:
        output.write(page.encode())


def _read_asset(*path: str) -> str:
    return files(__package__).joinpath("assets", *path).read_text("utf-8")


def _bundle(name: str, included: set[str]) -> str:
    """A script joined to the scripts that it imports. They share one scope in the page."""
    if name in included:
        return ""
    included.add(name)
    source = _read_asset("scripts", name)
    imported = "".join(_bundle(other, included) for other in _IMPORT.findall(source))
    return f"{imported}{_IMPORT.sub('', source)}\n"


def _policy_hash(text: str) -> str:
    """The hash by which the page's Content Security Policy allows a style or a script."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _embedded_json(data: Any) -> str:
    """JSON with "<" escaped, so that it cannot close its script element."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return text.replace("<", r"\u003c")
