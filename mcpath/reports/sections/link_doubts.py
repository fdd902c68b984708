"""The remarks on a link that is unverified or not in service."""

from collections.abc import Iterator

from mcpath.model.network import Network


def link_doubts(network: Network, link_id: str) -> Iterator[str]:
    """Why a link cannot be relied on, if there is any reason."""
    if reason := network.unverified_reason(link_id):
        yield f"not verified: {reason}"
    if status := network.links[link_id].inactive:
        yield f"not in service: {status}"
