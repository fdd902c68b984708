"""The verdict on a route, in words. No report claims more diversity than these functions do."""

from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.reports.output.formatting import format_number, with_spaces

_MAX_NAMES = 5


def verdict(route: Route, network: Network) -> str:
    """One sentence on what was found and whether it is proven best, or on why there is no route."""
    ends = f"from {route.source} to {route.target}"
    if route.paths:
        subject = "path" if len(route.paths) == 1 else "pair"
        proof = f"it is {_proof(route)}"
        if route.protect == "total":
            proof = f"with {count_noun(len(route.colors), 'risk')} in total, {proof}"
        return f"The {subject} {ends} {exposure(route, network)}; {proof}."
    wanted = "path" if route.protect == "none" else "pair of paths"
    opening = {
        "not_found": f"No {wanted} was found {ends}",
        "blocked": f"There is not enough capacity for a {wanted} {ends}",
        "invalid": f"The request {ends} is invalid",
    }.get(route.status, f"There is no {wanted} {ends}")
    return f"{opening}: {route.reason}."


def exposure(route: Route, network: Network) -> str:
    """What a route with paths is exposed to, as a verb phrase: "shares 1 risk (bridge)"."""
    if len(route.paths) == 1:
        text = f"is exposed to {count_noun(len(route.colors), 'risk')}"
    elif route.fully_diverse:
        text = "is fully diverse"
    elif _is_disjoint_without_srlgs(route):
        text = "shares no link or node, but the network has no SRLGs to check it against"
    elif is_diverse_except_at_ends(route):
        risks = count_and_names(route.shared_colors, "risk")
        text = f"is diverse except at its end sites, where it shares {risks}"
    else:
        text = _what_is_shared(route, network)
    if route.unplaced_links:
        text += f", and the risks of {_noun_and_names('link', route.unplaced_links)} are unknown"
    return text


def short_verdict(route: Route) -> str:
    """The exposure in a few words, for a row of a table."""
    if not route.paths:
        return with_spaces(route.status)
    if route.fully_diverse:
        return "fully diverse"
    if _is_disjoint_without_srlgs(route):
        return "disjoint, no SRLGs known"
    if is_diverse_except_at_ends(route):
        return "diverse except at its end sites"
    shared = {"risk": route.shared_colors, "link": route.shared_links, "node": route.shared_nodes}
    counts = [count_noun(len(names), noun) for noun, names in shared.items() if names]
    parts = [f"shares {join_names(counts)}"] if counts else []
    if len(route.paths) == 1:
        parts = [count_noun(len(route.colors), "risk")]
    if route.unplaced_links:
        parts.append("some risks unknown")
    return ", ".join(parts)


def is_diverse_except_at_ends(route: Route) -> bool:
    """Whether a pair shares risks, but only risks that take down one of its end sites."""
    if route.shared_links or route.shared_nodes or route.unplaced_links:
        return False
    return bool(route.shared_colors) and set(route.shared_colors) <= set(route.end_site_colors)


def _is_disjoint_without_srlgs(route: Route) -> bool:
    """Whether a pair is not fully diverse only because the network has no SRLGs."""
    if route.shared_colors or route.shared_links or route.shared_nodes or route.unplaced_links:
        return False
    return len(route.paths) == 2 and not route.fully_diverse


def _what_is_shared(route: Route, network: Network) -> str:
    common = []
    if route.shared_links:
        common.append(f"use {_noun_and_names('link', route.shared_links)}")
    if route.shared_nodes:
        common.append(f"cross {_noun_and_names('node', route.shared_nodes)}")
    if route.shared_colors:
        text, conjunction = f"shares {count_and_names(route.shared_colors, 'risk')}", "and"
    elif network.colors and not route.unplaced_links:
        text, conjunction = "shares no risk", "but"
    else:
        text, conjunction = "shares no known risk", "but"
    return f"{text}, {conjunction} both paths {' and '.join(common)}" if common else text


def _noun_and_names(noun: str, names: list[str]) -> str:
    plural = "s" if len(names) > 1 else ""
    return f"{noun}{plural} {join_names(names, most=_MAX_NAMES)}"


def _proof(route: Route) -> str:
    if route.status == "optimal":
        proven = "proven best" if route.minimize == "count" else "proven best by probability"
        return proven if route.cost_optimal else f"{proven}, but an equally good one may cost less"
    if route.lower_bound is not None:
        bound = format_number(route.lower_bound)
        return f"not proven best (time ran out at a lower bound of {bound})"
    return "not proven best"
