"""The cells that describe a route in the workbooks of `audit` and `batch`."""

from mcpath.model.diversity import doubtful_links
from mcpath.model.doubts import link_doubt
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.reports.sections.connection_lists import shared_risks

WEAKNESS_COLUMNS = ("Shared risks", "Shared links", "Shared nodes", "Links to check")


def weakness_cells(route: Route, network: Network) -> dict[str, str | None]:
    """What the paths share, and their unverified and inactive links, by header."""
    doubts = [f"{link} ({link_doubt(network, link)})" for link in doubtful_links(route)]
    lists = shared_risks(route), route.shared_links, route.shared_nodes, doubts
    texts = ("; ".join(names) or None for names in lists)
    return dict(zip(WEAKNESS_COLUMNS, texts, strict=True))


def cost_name(weight: str) -> str:
    """What the cost measures, for the end of a header."""
    return "length (km)" if weight == "length" else weight
