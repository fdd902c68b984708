"""The verdict on a route, in words. `diversity_of` decides what the words may claim."""

from collections.abc import Sequence

from mcpath.model.diversity import Diversity, diversity_of, doubtful_links
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names, noun_and_names
from mcpath.reports.output.formatting import format_downtime, format_number, with_spaces
from mcpath.reports.output.report import Tone
from mcpath.reports.sections.path_labels import ends_text, labelled_paths, route_noun

_MAX_NAMES = 5
_MAX_NAMES_IN_ROW = 3


def verdict(route: Route, network: Network) -> str:
    """One sentence on what was found and whether it is proven best, or on why there is no route."""
    ends, noun = ends_text(route), route_noun(route)
    if route.paths:
        proof = f"it is {_proof(route)}"
        if route.protect == "total":
            proof = f"with {count_noun(len(route.colors), 'risk')} in total, {proof}"
        others = _checked_against(route)
        opening = f"Checked against {others}, the" if others else "The"
        return f"{opening} {noun} {ends} {exposure(route, network)}; {proof}."
    wanted = "pair of paths" if noun == "pair" else noun
    opening = {
        "not_found": f"No {wanted} was found {ends}",
        "blocked": f"There is not enough capacity for a {wanted} {ends}",
        "invalid": f"The request {ends} is invalid",
    }.get(route.status, f"There is no {wanted} {ends}")
    return f"{opening}: {route.reason}."


def tone(route: Route) -> Tone:
    """How a verdict is colored. A route with any link in doubt is never shown as good."""
    diversity = diversity_of(route)
    if diversity is Diversity.NO_ROUTE:
        return "bad"
    if doubtful_links(route):
        return "warn"
    if diversity is Diversity.SINGLE_PATH:
        return "plain"
    return "good" if diversity.is_fully_diverse else "warn"


def exposure(route: Route, network: Network) -> str:
    """What a route with paths is exposed to, as a verb phrase: "shares 1 risk (bridge)"."""
    diversity = diversity_of(route)
    text = _known_exposure(route)
    if route.unverified_links:
        unknown = f"the risks of {noun_and_names('link', route.unverified_links)} are unknown"
        if diversity is Diversity.UNVERIFIED:
            text = f"is not verified: it {text}, but {unknown}"
        else:
            text += f", and is not verified: {unknown}"
    reservations = []
    if route.inactive_links:
        verb = "is" if len(route.inactive_links) == 1 else "are"
        links = noun_and_names("link", _with_statuses(route.inactive_links, network))
        reservations.append(f"{links} {verb} not in service")
    if missing := _links_assumed_safe(route):
        total = len({link for path in labelled_paths(route).values() for link in path.links})
        whose = "the" if _checked_against(route) else "its"
        risk_source = route.options.get("color_by") or "SRLG"
        verb = "has" if missing == 1 else "have"
        reservations.append(
            f"{missing:,} of {whose} {total:,} links {verb} no {risk_source} on record"
        )
    if not reservations:
        return text
    conjunction = "but" if diversity.is_fully_diverse else "and"
    return f"{text}, {conjunction} {', and '.join(reservations)}"


def short_verdict(route: Route, network: Network) -> str:
    """The exposure in a few words, for a row of a table."""
    diversity = diversity_of(route)
    parts = [] if diversity is Diversity.UNVERIFIED else [_short_known_exposure(route)]
    if route.unverified_links:
        parts.append(f"not verified: {join_names(route.unverified_links, most=_MAX_NAMES_IN_ROW)}")
    if route.inactive_links:
        names = _with_statuses(route.inactive_links, network)
        parts.append(f"not in service: {join_names(names, most=_MAX_NAMES_IN_ROW)}")
    if missing := _links_assumed_safe(route):
        risk_source = route.options.get("color_by") or "SRLG"
        parts.append(f"no {risk_source} on {count_noun(missing, 'link')}")
    return "; ".join(parts)


def count_risks(route: Route, colors: Sequence[str]) -> str:
    """Count risks, as in "2 risks", or as in "2 carriers" if they all come from `color_by`."""
    attribute = route.options.get("color_by")
    prefixes = LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX
    other_attributes = tuple(f"{name}:" for name in route.options.get("also_color_by", ()))
    if not attribute or any(color.startswith(prefixes + other_attributes) for color in colors):
        return count_noun(len(colors), "risk")
    if not attribute.isalpha() or attribute.lower().endswith(("s", "x", "y", "ch", "sh")):
        return count_noun(len(colors), f"{attribute} value")  # its plural is not just an added "s"
    return count_noun(len(colors), attribute)


def _checked_against(route: Route) -> str:
    """The paths besides its own that a route was compared with, if there are any."""
    others = []
    if count := len(route.existing_paths):
        others.append("the existing path" if count == 1 else f"the {count} existing paths")
    if route.other_paths:
        others.append("the rest of its diverse group")
    return " and ".join(others)


def _known_exposure(route: Route) -> str:
    """The exposure, apart from any doubts about the links."""
    match diversity_of(route):
        case Diversity.SINGLE_PATH:
            return f"is exposed to {count_risks(route, route.colors)}"
        case Diversity.FULLY_DIVERSE:
            return "is fully diverse"
        case Diversity.DIVERSE_BY_ATTRIBUTE:
            return f"shares no {route.options['color_by']}"
        case Diversity.NO_SRLGS:
            return "shares no link or node, but the network has no SRLGs to check it against"
        case Diversity.SHARED_AT_END_SITES:
            return f"is diverse except at its end sites, where it shares {_shared_risks(route)}"
        case _:
            return _what_is_shared(route)


def _short_known_exposure(route: Route) -> str:
    match diversity_of(route):
        case Diversity.NO_ROUTE:
            return with_spaces(route.status)
        case Diversity.SINGLE_PATH:
            return count_risks(route, route.colors)
        case Diversity.FULLY_DIVERSE:
            return "fully diverse"
        case Diversity.DIVERSE_BY_ATTRIBUTE:
            return f"no shared {route.options['color_by']}"
        case Diversity.NO_SRLGS:
            return "disjoint, no SRLGs known"
        case Diversity.SHARED_AT_END_SITES:
            return "diverse except at its end sites"
    counts = [count_risks(route, route.shared_colors)] if route.shared_colors else []
    links, nodes = shared_but_not_counted(route)
    others = {"SRLG": route.shared_ignored_colors, "link": links, "node": nodes}
    counts += [count_noun(len(names), noun) for noun, names in others.items() if names]
    return f"shares {join_names(counts)}"


def _what_is_shared(route: Route) -> str:
    links, nodes = shared_but_not_counted(route)
    common = []
    if route.shared_ignored_colors:
        common.append(f"are in {noun_and_names('SRLG', route.shared_ignored_colors)}")
    if links:
        common.append(f"use {noun_and_names('link', links)}")
    if nodes:
        common.append(f"cross {noun_and_names('node', nodes)}")
    if route.shared_colors:
        text, conjunction = f"shares {_shared_risks(route)}", "and"
    else:
        is_known = route.network_has_srlgs and not route.unverified_links
        noun = route.options.get("color_by") or "risk"
        text, conjunction = f"shares no {noun}" if is_known else f"shares no known {noun}", "but"
    if not common:
        return text
    return f"{text}, {conjunction} {_sharing_paths(route)} {' and '.join(common)}"


def _sharing_paths(route: Route) -> str:
    """Who shares the links and nodes. A row of a diverse group may share them with another row."""
    paths = labelled_paths(route).values()
    on_every_path = all(
        set(route.shared_links) <= set(path.links) and set(route.shared_nodes) <= set(path.nodes)
        for path in paths
    )
    return "both paths" if len(paths) == 2 and on_every_path else "two or more paths"


def _shared_risks(route: Route) -> str:
    names = join_names(route.shared_colors, most=_MAX_NAMES)
    return f"{count_risks(route, route.shared_colors)} ({names})"


def shared_but_not_counted(route: Route) -> tuple[list[str], list[str]]:
    """The shared links and nodes that are not already among the shared risks."""
    counted = set(route.shared_colors)
    return (
        [link for link in route.shared_links if LINK_COLOR_PREFIX + link not in counted],
        [node for node in route.shared_nodes if NODE_COLOR_PREFIX + node not in counted],
    )


def _links_assumed_safe(route: Route) -> int:
    """If the verdict says that no risk is shared, the number of links with no SRLG on record."""
    diversity = diversity_of(route)
    if diversity in (Diversity.NO_ROUTE, Diversity.SINGLE_PATH):
        return 0
    if route.unverified_links or not route.network_has_srlgs:
        return 0
    if route.shared_colors and diversity is not Diversity.SHARED_AT_END_SITES:
        return 0
    return len(route.uncolored_links)


def _with_statuses(links: Sequence[str], network: Network) -> list[str]:
    return [f"{link} ({network.links[link].inactive})" for link in links]


def _proof(route: Route) -> str:
    if route.status == "optimal":
        proven = "proven best" if route.minimize == "count" else f"proven best by {route.minimize}"
        if route.unverified_links:
            proven += " for the known risks"
        return proven if route.cost_optimal else f"{proven}, but an equally good one may cost less"
    if route.lower_bound is not None:
        bound = format_number(route.lower_bound)
        if route.minimize == "downtime":
            bound = f"{format_downtime(route.lower_bound)} of downtime a year"
        return f"not proven best (time ran out at a lower bound of {bound})"
    return "not proven best"
