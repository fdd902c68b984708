"""Writing a path as `A > C >[cb2]> B`, where `[cb2]` names one of several parallel links."""

from collections import Counter
from collections.abc import Sequence

from mcpath.model.network import Network, cache_per_network
from mcpath.model.route import Path


def path_text(network: Network, path: Path) -> str:
    """A path in the notation that `PathReader` reads."""
    return " ".join(path_words(network, path))


def path_words(network: Network, path: Path) -> list[str]:
    """The first node, then each hop. A link is named only if it has a parallel link."""
    parallel = parallel_links(network)
    return arrow_words(path.nodes, [link if link in parallel else None for link in path.links])


def arrow_words(nodes: Sequence[str], links: Sequence[str | None]) -> list[str]:
    """The first node, then each hop with its link, unless that is None."""
    words = [nodes[0]]
    for link, node in zip(links, nodes[1:], strict=True):
        words.append(f"> {node}" if link is None else f">[{link}]> {node}")
    return words


@cache_per_network
def parallel_links(network: Network) -> frozenset[str]:
    """The ids of the links that join the same two nodes as another link."""
    ends = {link.id: frozenset((link.source, link.target)) for link in network.links.values()}
    counts = Counter(ends.values())
    return frozenset(link for link, pair in ends.items() if counts[pair] > 1)
