"""A route's availability, and the risks that cause most of its downtime."""

from collections.abc import Iterator, Sequence, Set

from mcpath.model.errors import Note
from mcpath.model.network import (
    LINK_COLOR_PREFIX,
    NODE_COLOR_PREFIX,
    SPAN_COLOR_PREFIX,
    Link,
    Network,
)
from mcpath.model.risks import route_risks
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.explain import Outage, outages
from mcpath.reports.output.formatting import format_availability, format_downtime, format_percent
from mcpath.reports.output.terminal import Block, Cell, Table, Value, right_aligned, wrapped_text

_MAX_CAUSES = 5
_MAX_NAMES = 3
_ENOUGH_EXPLAINED = 0.95  # the table ends once its rows explain this share of the downtime


def availability_blocks(network: Network, route: Route) -> Iterator[Block]:
    """The availability and the main causes of downtime.

    If only some probabilities are known, it names the missing ones. If none is, it is empty.
    """
    risks = route_risks(network, route)
    if route.availability is None:
        events = sorted({event for path in route.paths for event in risks.events(path.links)})
        missing = [color for color in events if risks.probability(color) is None]
        if len(missing) < len(events):
            yield wrapped_text(
                f"Availability is unknown: there is no probability for {_by_kind(missing)}. "
                "Use --default-probability to assume one."
            )
        return
    causes = outages(risks, route)
    total = sum(cause.unavailability for cause in causes)
    yield wrapped_text(availability_text(total, route))
    rows: list[list[Value]] = []
    explained = 0.0
    for cause in causes[:_MAX_CAUSES]:
        share = cause.unavailability / total
        downtime = right_aligned(format_downtime(cause.unavailability))
        rows.append(
            [_cause(cause, len(route.paths)), downtime, right_aligned(format_percent(share))]
        )
        explained += share
        if explained >= _ENOUGH_EXPLAINED:
            break
    yield Table(["Main cause", "Downtime", "Share"], rows)


def _by_kind(colors: Sequence[str]) -> str:
    """The first SRLGs by name. Links, spans and nodes are counted if there are several of a kind.

    >>> _by_kind(["duct", "link:a", "link:b", "node:M"])
    'duct, 2 links and node M'
    """
    prefixes = LINK_COLOR_PREFIX, SPAN_COLOR_PREFIX, NODE_COLOR_PREFIX
    parts = [color for color in colors if not color.startswith(prefixes)]
    if len(parts) > _MAX_NAMES:
        parts[_MAX_NAMES:] = [count_noun(len(parts) - _MAX_NAMES, "other risk")]
    for prefix in prefixes:
        noun = prefix.removesuffix(":")
        if names := [color.removeprefix(prefix) for color in colors if color.startswith(prefix)]:
            parts.append(f"{noun} {names[0]}" if len(names) == 1 else count_noun(len(names), noun))
    return join_names(parts)


def availability_text(unavailability: float, route: Route) -> str:
    """One sentence with the availability and the downtime per year."""
    percent, downtime = format_availability(unavailability), format_downtime(unavailability)
    text = f"Availability is {percent}, or {downtime} of downtime a year"
    return f"{text}, from the known risks alone." if route.unverified_links else f"{text}."


def minimized_probability_text(route: Route) -> str:
    """What `--minimize probability` minimized. For several paths, that is not the downtime."""
    if len(route.paths) + len(route.existing_paths) == 1:
        return "This minimizes the probability that a risk on the path is down."
    risk = "a shared risk" if route.protect == "overlap" else "a risk on any of the paths"
    return f"This minimizes the probability that {risk} is down, which is not the downtime."


def availability_notes(network: Network, route: Route) -> list[Note]:
    """A note if the availability assumes that some link never fails alone."""
    if route.availability is None:
        return []
    events_of_link = route_risks(network, route).events_of_link
    used = {link: network.links[link] for path in route.paths for link in path.links}
    names = [name for name, link in used.items() if not _can_fail_alone(link, events_of_link[name])]
    if not names:
        return []
    text = (
        f"the availability assumes that {count_and_names(names, 'link', most=3)} cannot fail "
        "alone; --link-risk all with --default-probability lets every link fail"
    )
    return [Note(text)]


def _can_fail_alone(link: Link, events: Set[str]) -> bool:
    """Whether the failure of the link itself, or of the spans that it rides, is counted."""
    return link.own_color in events or any(name.startswith(SPAN_COLOR_PREFIX) for name in events)


def _cause(outage: Outage, path_count: int) -> Cell:
    first, *others = outage.colors
    if not others:
        return Cell([first])
    paths = "both paths" if path_count == 2 else f"all {path_count} paths"
    words = [*wrapped_text(f"{paths} at once, most often").words, first, "with", others[0]]
    for color in others[1:]:
        words += ["and", color]
    return Cell(words)
