"""The cells that describe a route in the workbooks of `audit` and `batch`."""

from mcpath.formats.path_notation import path_text
from mcpath.model.diversity import doubtful_links
from mcpath.model.doubts import link_doubt
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.reports.sections.connection_lists import shared_risks
from mcpath.reports.sections.path_labels import backup_ends, has_other_ends
from mcpath.reports.sections.route_columns import RowShape

WEAKNESS_COLUMNS = ("Shared risks", "Shared links", "Shared nodes", "Links to check")
_BACKUP_END_HEADERS = ("Backup from", "Backup to")


def weakness_cells(route: Route, network: Network) -> dict[str, str | None]:
    """What the paths share, and their unverified and inactive links, by header."""
    doubts = [f"{link} ({link_doubt(network, link)})" for link in doubtful_links(route)]
    lists = shared_risks(route), route.shared_links, route.shared_nodes, doubts
    texts = ("; ".join(names) or None for names in lists)
    return dict(zip(WEAKNESS_COLUMNS, texts, strict=True))


def cost_name(weight: str) -> str:
    """What the cost measures, for the end of a header."""
    return "length (km)" if weight == "length" else weight


def group_headers(shape: RowShape) -> list[str]:
    """The headers for the ends of a backup and for the diverse group, where they are needed."""
    return [
        *(_BACKUP_END_HEADERS if shape.other_ends else ()),
        *(["Diverse group"] if shape.has_groups else []),
    ]


def path_headers(paths: int, existing: int = 0) -> list[str]:
    """The headers for this many paths, and for this many existing paths."""
    return [*map(_path_header, range(paths)), *map(_existing_header, range(existing))]


def path_cells(route: Route, network: Network) -> dict[str, str]:
    """A route's paths and the ends of its backup, by header."""
    headers = path_headers(len(route.paths), len(route.existing_paths))
    paths = zip(headers, (*route.paths, *route.existing_paths), strict=True)
    cells = {header: path_text(network, path) for header, path in paths}
    if has_other_ends(route):
        cells.update(zip(_BACKUP_END_HEADERS, backup_ends(route), strict=True))
    return cells


def _path_header(index: int) -> str:
    return {0: "Working path", 1: "Backup path"}.get(index, f"Backup path {index}")


def _existing_header(index: int) -> str:
    return f"Existing path {index + 1}" if index else "Existing path"
