"""The reasons in an audit that come from unverified and inactive links."""

from collections.abc import Iterable
from dataclasses import replace

from mcpath.model.diversity import doubtful_links
from mcpath.model.doubts import link_doubt
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import join_names, noun_and_names
from mcpath.planning.audit.results import Finding

GROUP_USES = "its group uses"

_MAX_NAMES = 5


def why_not_verified(network: Network, route: Route, *, is_group: bool = False) -> str:
    """The reason for a route that would have passed without its unverified and inactive links."""
    subject = GROUP_USES if is_group else "it uses"
    return f"{subject} {_links_with_doubts(network, doubtful_links(route))}"


def with_links_needed(network: Network, finding: Finding, better: Route) -> Finding:
    """The finding, with the doubtful links that this better pair would add as its reason."""
    own_links = doubtful_links(finding.route)
    added = [link for link in doubtful_links(better) if link not in own_links]
    if not added:
        return finding
    noun = "pair" if len(better.paths) == 2 else "route"
    subject = f"a {noun}" if finding.verdict == "unprotected" else f"a better {noun}"
    reason = f"{subject} would be possible with {_links_with_doubts(network, added)}"
    return replace(finding, reason=reason, links_needed=added)


def _links_with_doubts(network: Network, links: Iterable[str]) -> str:
    """The links in words. Those with the same doubt are named together."""
    by_doubt: dict[str, list[str]] = {}
    for link in links:
        by_doubt.setdefault(link_doubt(network, link), []).append(link)
    phrases = [f"{noun_and_names('link', ids)} ({doubt})" for doubt, ids in by_doubt.items()]
    return join_names(phrases, most=_MAX_NAMES)
