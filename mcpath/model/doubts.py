"""The links that an answer should not rely on: unverified links and inactive links."""

from collections.abc import Iterable, Iterator

from mcpath.model.errors import Note
from mcpath.model.network import Network, cache_per_network
from mcpath.model.text import count_and_names, count_noun, join_names

_MAX_REASONS = 3


@cache_per_network
def unverified_links(network: Network) -> frozenset[str]:
    """Return the ids of all links whose risks are not known."""
    return frozenset(filter(network.unverified_reason, network.links))


@cache_per_network
def inactive_links(network: Network) -> frozenset[str]:
    """Return the ids of all links that are not in service."""
    return frozenset(link.id for link in network.links.values() if link.inactive)


def unverified_notes(network: Network, links: Iterable[str]) -> list[Note]:
    """Warn about the unverified links among these, with one note for each of the main reasons."""
    links_by_reason: dict[str, list[str]] = {}
    for link in sorted(unverified_links(network).intersection(links)):
        links_by_reason.setdefault(network.unverified_reason(link), []).append(link)
    groups = sorted(links_by_reason.items(), key=lambda group: -len(group[1]))
    if len(groups) > _MAX_REASONS + 1:
        others = groups[_MAX_REASONS:]
        other_links = sorted(link for _, names in others for link in names)
        groups[_MAX_REASONS:] = [(count_noun(len(others), "other reason"), other_links)]
    return [
        Note(f"the risks of {count_and_names(names, 'link')} are unknown: {reason}", warning=True)
        for reason, names in groups
    ]


def inactive_notes(network: Network, links: Iterable[str]) -> list[Note]:
    """Warn about the links among these that are not in service, if there are any."""
    names = sorted(inactive_links(network).intersection(links))
    if not names:
        return []
    subject = "1 link is" if len(names) == 1 else f"{len(names):,} links are"
    listed = join_names([f"{name} ({network.links[name].inactive})" for name in names], most=5)
    return [Note(f"{subject} not in service: {listed}", warning=True)]


def link_doubts(network: Network, link_id: str) -> Iterator[str]:
    """Give each reason why a link cannot be relied on."""
    if reason := network.unverified_reason(link_id):
        yield f"not verified: {reason}"
    if status := network.links[link_id].inactive:
        yield f"not in service: {status}"


def link_doubt(network: Network, link_id: str) -> str:
    """Give all those reasons as one text, which is empty if there are none."""
    return "; ".join(link_doubts(network, link_id))
