"""The cells that describe a route in the workbooks of `audit` and `batch`."""

from mcpath.formats.path_notation import path_text
from mcpath.model.diversity import doubtful_links
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.planning.audit.doubts import link_doubt
from mcpath.reports.sections.connection_lists import shared_risks

WEAKNESS_COLUMNS = ("Shared risks", "Shared links", "Shared nodes", "Links to check")


def weakness_cells(route: Route, network: Network) -> dict[str, str | None]:
    """What the paths share, and their unverified and inactive links, by header."""
    doubts = [f"{link} ({link_doubt(network, link)})" for link in doubtful_links(route)]
    lists = shared_risks(route), route.shared_links, route.shared_nodes, doubts
    texts = ("; ".join(names) or None for names in lists)
    return dict(zip(WEAKNESS_COLUMNS, texts, strict=True))


def nth_path_text(network: Network, route: Route | None, index: int) -> str | None:
    """A route's working path (0) or backup (1) in path notation, if it has that path."""
    if route is None or index >= len(route.paths):
        return None
    return path_text(network, route.paths[index])


def cost_name(weight: str) -> str:
    """What the cost measures, for the end of a header."""
    return "length (km)" if weight == "length" else weight
