"""A route in one sentence. No report claims more diversity than these functions do."""

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.reports.output.formatting import format_number

_MOST_NAMES = 5


def verdict(route: Route, network: Network) -> str:
    """What was found, and whether it is proven best; or why there is no route."""
    ends = f"from {route.source} to {route.target}"
    if route.paths:
        subject = "path" if len(route.paths) == 1 else "pair"
        in_all = f"with {count_noun(len(route.colors), 'risk')} in total, " * (
            route.protect == "total"
        )
        return f"The {subject} {ends} {exposure(route, network)}; {in_all}it is {_proof(route)}."
    wanted = "path" if route.protect == "none" else "pair of paths"
    opening = {
        "not_found": f"No {wanted} was found {ends}",
        "blocked": f"There is not enough capacity for a {wanted} {ends}",
        "invalid": f"The request {ends} is invalid",
    }.get(route.status, f"There is no {wanted} {ends}")
    return f"{opening}: {route.reason}."


def exposure(route: Route, network: Network) -> str:
    """What a route with paths is exposed to, to follow its subject: "shares 1 risk (bridge)"."""
    if len(route.paths) == 1:
        found = f"is exposed to {count_noun(len(route.colors), 'risk')}"
    elif route.fully_diverse:
        found = "is fully diverse"
    elif _is_merely_disjoint(route):
        found = "shares no link or node, but the network has no SRLGs to check it against"
    elif diverse_but_for_ends(route):
        found = f"is diverse except at its end sites, where it shares {_risks(route)}"
    else:
        found = _sharing(route, network)
    if route.unplaced_links:
        found += f", and the risks of {_named('link', route.unplaced_links)} are unknown"
    return found


def short_verdict(route: Route) -> str:
    """The exposure in a few words, for a row of a table."""
    if not route.paths:
        return route.status.replace("_", " ")
    if route.fully_diverse:
        return "fully diverse"
    if _is_merely_disjoint(route):
        return "disjoint, no SRLGs known"
    if diverse_but_for_ends(route):
        return "diverse except at its end sites"
    shared = {"risk": route.shared_colors, "link": route.shared_links, "node": route.shared_nodes}
    counts = [count_noun(len(names), noun) for noun, names in shared.items() if names]
    parts = [f"shares {join_names(counts)}"] if counts else []
    if len(route.paths) == 1:
        parts = [count_noun(len(route.colors), "risk")]
    if route.unplaced_links:
        parts.append("some risks unknown")
    return ", ".join(parts)


def diverse_but_for_ends(route: Route) -> bool:
    """Whether a pair shares risks, but only those that take one of its end sites."""
    if route.shared_links or route.shared_nodes or route.unplaced_links:
        return False
    return bool(route.shared_colors) and set(route.shared_colors) <= set(route.end_site_colors)


def _is_merely_disjoint(route: Route) -> bool:
    """Whether nothing but the want of any SRLG keeps a pair from being fully diverse."""
    doubts = route.shared_colors or route.shared_links or route.shared_nodes or route.unplaced_links
    return len(route.paths) == 2 and not (doubts or route.fully_diverse)


def _sharing(route: Route, network: Network) -> str:
    common = []
    if route.shared_links:
        common.append(f"use {_named('link', route.shared_links)}")
    if route.shared_nodes:
        common.append(f"cross {_named('node', route.shared_nodes)}")
    if route.shared_colors:
        risks, conjunction = _risks(route), "and"
    else:
        known = network.colors and not route.unplaced_links
        risks, conjunction = "no risk" if known else "no known risk", "but"
    return f"shares {risks}" + f", {conjunction} both paths {' and '.join(common)}" * bool(common)


def _risks(route: Route) -> str:
    shared = route.shared_colors
    return count_and_names(shared, "risk")


def _named(noun: str, names: list[str]) -> str:
    return f"{noun}{'s' * (len(names) > 1)} {join_names(names, most=_MOST_NAMES)}"


def _proof(route: Route) -> str:
    if route.status == "optimal":
        proven = "proven best" if route.minimize == "count" else "proven best by probability"
        return proven if route.cost_optimal else f"{proven}, but an equally good one may cost less"
    if route.lower_bound is not None:
        return (
            f"not proven best (time ran out at a lower bound of {format_number(route.lower_bound)})"
        )
    return "not proven best"
