"""A route's availability, and the risks that cost it most."""

from collections.abc import Iterator

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.risks import Risks
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, join_names
from mcpath.planning.explain import Outage, outages
from mcpath.reports.output.formatting import format_availability, format_downtime, format_percent
from mcpath.reports.output.terminal import Block, Cell, Table, Value, right_aligned, wrapped_text

_MOST_CAUSES = 5
_ENOUGH_EXPLAINED = 0.95


def availability_blocks(risks: Risks, route: Route) -> Iterator[Block]:
    """The figure and its causes; or what it lacks, unless no probability is known at all."""
    if route.availability is None:
        events = sorted(risks.events(link for path in route.paths for link in path.links))
        missing = [color for color in events if risks.probability(color) is None]
        if len(missing) < len(events):
            yield wrapped_text(
                f"Availability is unknown: there is no probability for {join_names(missing, most=3)}. "
                "Use --default-probability to fill in the missing values."
            )
        return
    causes = outages(risks, route)
    whole = sum(cause.unavailability for cause in causes)
    yield wrapped_text(
        f"Availability is {format_availability(whole)}, or {format_downtime(whole)} of downtime a year."
    )
    rows: list[list[Value]] = []
    explained = 0.0
    for cause in causes[:_MOST_CAUSES]:
        share = cause.unavailability / whole
        rows.append(
            [
                _cause(cause),
                right_aligned(format_downtime(cause.unavailability)),
                right_aligned(format_percent(share)),
            ]
        )
        if (explained := explained + share) >= _ENOUGH_EXPLAINED:
            break
    yield Table(["Main cause", "Downtime", "Share"], rows)


def availability_notes(network: Network, risks: Risks, route: Route) -> list[Note]:
    """A note if the figure assumes that some link never fails alone."""
    used = dict.fromkeys(link for path in route.paths for link in path.links)
    links = [x for x in used if network.links[x].own_color not in risks.events_of_link[x]]
    if route.availability is None or not links:
        return []
    text = (
        f"the availability assumes that {count_and_names(links, 'link', most=3)} cannot fail alone; "
        "--link-risk all with --default-probability lets every link fail"
    )
    return [Note(text)]


def _cause(outage: Outage) -> Cell:
    if len(outage.colors) == 1:
        return Cell(outage.colors)
    working, backup = outage.colors
    return Cell([*wrapped_text("both paths at once, most often").words, working, "with", backup])
