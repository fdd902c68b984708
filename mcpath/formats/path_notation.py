"""Reading a path as planners write it, `A > C >[cb2]> B`, and finding it in the network."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.values import as_names
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network, per_network
from mcpath.model.route import Path
from mcpath.model.text import join_names

_PLAIN_HOP = re.compile(r">(?:\[([^>]*)\]>)?")
_SHAFTS = "-="  # of arrows typed as -> or =>
_MOST_READINGS = 256
_MOST_REMEMBERED = 16_384
_MOST_FAULTS = 5  # of one path

LinkNames = Sequence[str | None]  # for each hop, the link that is named for it


class Walk(NamedTuple):
    """A simple path, by the ids of its ends and of its links."""

    source: str
    target: str
    links: list[str]


class PathReader:
    """Finds paths in one network. One that is not there, or not simple, is an InputError."""

    def __init__(self, network: Network) -> None:
        self._between: dict[tuple[str, str], list[str]] = {}
        for link in network.links.values():
            for ends in ((link.source, link.target), (link.target, link.source)):
                self._between.setdefault(ends, []).append(link.id)
        self._hops: dict[tuple[str, str, str | None], str] = {
            (*ends, name): name or links[0]
            for ends, links in self._between.items()
            for name in (links if links[1:] else [None, *links])
        }
        nodes = [name for x in network.nodes.values() for name in (x.id, *x.aliases)]
        links = [name for x in network.links.values() for name in (x.id, *x.aliases)]
        self._like_notation = [name for name in nodes if ">" in name or name.startswith("[")]
        self._arrow_is_a_hop = not any("→" in name for name in nodes)
        self._most_pieces = 1 + max((name.count(">") for name in nodes + links), default=0)
        self._node = _remembering(lambda name: network.node(name).id)
        self._link = _remembering(lambda name: network.link(name).id)
        self.read = lru_cache(_MOST_REMEMBERED)(self._read)  # many circuits ride one path

    def node_id(self, name: str) -> str | None:
        """The id of the node that answers to `name`, if one does."""
        found = self._node(name)
        return found if isinstance(found, str) else None

    def _read(self, text: str, links: str | None = None) -> Walk:
        """The path that a text spells; if it spells several, the one over the listed `links`.

        A name may itself hold `>`, so the network decides where one ends.
        """
        parts = _PLAIN_HOP.split(text)
        if not any(name in text for name in self._like_notation) and (
            walk := self._as_spelled(list(map(str.strip, parts[::2])), parts[1::2])
        ):
            return walk
        if self._arrow_is_a_hop and ">" not in text:
            text = text.replace("→", ">")
        walks, failures = [], []
        for words in islice(self._wordings(text.split(">")), _MOST_READINGS):
            try:
                walks.append(self.through(*self._nodes_and_links(words)))
            except InputError as failure:
                failures.append(failure)
        if not walks:
            raise min(failures, key=lambda failure: len(failure.faults))
        if walks[1:] or len(failures) + 1 == _MOST_READINGS:
            walks = [walk for walk in walks if walk.links == as_names(links)]
        if not walks:
            cause = (
                f"{quote_value(text)} can be read in more than one way, because names contain '>'"
            )
            raise InputError(Fault(cause, "name the link of each hop, as in A >[link]> B"))
        return walks[0]

    def through(self, nodes: Sequence[str], links: LinkNames) -> Walk:
        """The path through these nodes, by any names that they and the links answer to."""
        if walk := self._as_spelled(nodes, links):
            return walk
        if len(nodes) < 2:
            cause = f"{quote_value(nodes[0] if nodes else '')} is not a path"
            raise InputError(Fault(cause, "list its nodes from end to end, as in A > C > B"))
        faults: dict[Fault, None] = {}
        ids: list[str | None] = []
        for name in nodes:
            ids.append(_kept(self._node(name), faults))
            if len(faults) == _MOST_FAULTS:
                raise InputError(*faults)
        hops = [
            _kept(self._hop(start, end, link), faults)
            for start, end, link in zip(ids, ids[1:], links, strict=False)
            if start and end
        ]
        if (twice := _repeated(ids)) is not None:
            faults[Fault(f"it passes {twice!r} twice", "a path may visit each node only once")] = (
                None
            )
        if faults:
            raise InputError(*islice(faults, _MOST_FAULTS))
        return Walk(ids[0] or "", ids[-1] or "", list(filter(None, hops)))

    def _as_spelled(self, nodes: Sequence[str], links: LinkNames) -> Walk | None:
        """The quick way, for a sound path whose names are all ids."""
        hops = list(filter(None, map(self._hops.get, zip(nodes, nodes[1:], links, strict=False))))
        if hops and len(hops) + 1 == len(nodes) == len(set(nodes)):
            return Walk(nodes[0], nodes[-1], hops)
        return None

    def _hop(self, start: str, end: str, name: str | None) -> str | Fault:
        link = None if name is None else self._link(name)
        if isinstance(link, Fault):
            return link
        if found := self._hops.get((start, end, link)):
            return found
        ends = f"{start!r} and {end!r}"
        if not (links := self._between.get((start, end))):
            return Fault(f"no link joins {ends}", "list every node on the way")
        choices = join_names([f"{start} >[{each}]> {end}" for each in links], "or", most=4)
        if link is None:
            return Fault(f"{len(links)} links join {ends}", f"name one: {choices}")
        return Fault(f"link {link!r} does not join {ends}", f"write {choices}")

    def _wordings(self, pieces: list[str]) -> Iterator[list[str]]:
        """Each way to join the pieces between `>` into names. An unknown piece stays by itself."""
        words: list[str] = []
        pending = [(0, *word) for word in self._words_at(pieces, 0)]
        while pending:
            depth, word, end = pending.pop()
            words[depth:] = [word]
            if end == len(pieces):
                yield words
            else:
                pending += [(depth + 1, *word) for word in self._words_at(pieces, end)]

    def _words_at(self, pieces: list[str], start: int) -> list[tuple[str, int]]:
        ends = range(start + 1, min(start + self._most_pieces, len(pieces)) + 1)
        words = [(">".join(pieces[start:end]), end) for end in ends]
        return (words[1:] and [x for x in words if self._is_known(x[0])]) or words[:1]

    def _is_known(self, word: str) -> bool:
        link = self._link_name(word)
        return isinstance(self._link(link) if link else self._node(self._node_name(word)), str)

    def _nodes_and_links(self, words: list[str]) -> tuple[list[str], LinkNames]:
        nodes = [self._node_name(words[0])]
        links: list[str | None] = [None]
        for position, word in enumerate(words[1:], 2):
            if position < len(words) and links[-1] is None and (link := self._link_name(word)):
                links[-1] = link
            else:
                nodes.append(self._node_name(word))
                links.append(None)
        return nodes, links

    def _node_name(self, word: str) -> str:
        name = word.strip()
        is_arrow = word.endswith(tuple(_SHAFTS)) and not self.node_id(name)
        return name.rstrip(_SHAFTS).strip() if is_arrow else name

    def _link_name(self, word: str) -> str | None:
        """What stands in brackets, unless that is a node's name with space around it."""
        name = word.rstrip(_SHAFTS).strip()
        if not (name.startswith("[") and name.endswith("]")):
            return None
        is_node = name != word and word.strip() in self._like_notation
        return None if is_node else name[1:-1].strip()


def _remembering(resolve: Callable[[str], str]) -> Callable[[str], str | Fault]:
    """Faults are remembered too: a suggestion is slow, and a stale name comes in many rows."""

    @lru_cache(_MOST_REMEMBERED)
    def resolved(name: str) -> str | Fault:
        if not name:
            return Fault("a name is missing", "put one on each side of every '>'")
        try:
            return resolve(name)
        except InputError as error:
            return error.faults[0]

    return resolved


def _kept(found: str | Fault, faults: dict[Fault, None]) -> str | None:
    if isinstance(found, str):
        return found
    faults[found] = None
    return None


def _repeated(nodes: Sequence[str | None]) -> str | None:
    seen = set()
    for node in filter(None, nodes):
        if node in seen:
            return node
        seen.add(node)
    return None


def path_words(network: Network, path: Path) -> list[str]:
    """The first node, then each hop. A link is named only where it has a parallel one."""
    parallel = parallel_links(network)
    hops = zip(path.links, path.nodes[1:], strict=True)
    return [path.nodes[0], *(f">[{x}]> {to}" if x in parallel else f"> {to}" for x, to in hops)]


def path_text(network: Network, path: Path) -> str:
    return " ".join(path_words(network, path))


@per_network
def parallel_links(network: Network) -> frozenset[str]:
    ends = {link.id: frozenset((link.source, link.target)) for link in network.links.values()}
    counts = Counter(ends.values())
    return frozenset(name for name, pair in ends.items() if counts[pair] > 1)
