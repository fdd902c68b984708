"""Writing and reading the path notation `A > C >[cb2]> B`, where `[cb2]` names a link."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.values import as_names
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network, cache_per_network
from mcpath.model.route import Path
from mcpath.model.text import join_names

_SEPARATOR = re.compile(r">(?:\[([^>]*)\]>)?")
_ARROW_CHARS = "-="  # people also type -> and =>
_MAX_SPLITS = 256
_CACHE_SIZE = 16_384
_MAX_FAULTS = 5  # reported for one path

LinkNames = Sequence[str | None]  # the link named for each hop, or None


class ParsedPath(NamedTuple):
    """A simple path, by the ids of its ends and of its links."""

    source: str
    target: str
    links: list[str]


def path_text(network: Network, path: Path) -> str:
    """A path in the notation that `PathReader` reads."""
    return " ".join(path_words(network, path))


def path_words(network: Network, path: Path) -> list[str]:
    """The first node, then each hop. A link is named only if it has a parallel link."""
    parallel = parallel_links(network)
    words = [path.nodes[0]]
    for link, node in zip(path.links, path.nodes[1:], strict=True):
        words.append(f">[{link}]> {node}" if link in parallel else f"> {node}")
    return words


@cache_per_network
def parallel_links(network: Network) -> frozenset[str]:
    """The ids of the links that join the same two nodes as another link."""
    ends = {link.id: frozenset((link.source, link.target)) for link in network.links.values()}
    counts = Counter(ends.values())
    return frozenset(link for link, pair in ends.items() if counts[pair] > 1)


class PathReader:
    """Finds paths in one network. Raises InputError if a path does not exist or has a loop."""

    def __init__(self, network: Network) -> None:
        self._between: dict[tuple[str, str], list[str]] = {}
        for link in network.links.values():
            for ends in ((link.source, link.target), (link.target, link.source)):
                self._between.setdefault(ends, []).append(link.id)
        # The link for each (from, to, named link). Only a parallel link has to be named.
        self._hops: dict[tuple[str, str, str | None], str] = {
            (*ends, name): name or links[0]
            for ends, links in self._between.items()
            for name in (links if len(links) > 1 else [None, *links])
        }
        nodes = [name for node in network.nodes.values() for name in (node.id, *node.aliases)]
        links = [name for link in network.links.values() for name in (link.id, *link.aliases)]
        self._ambiguous_names = [name for name in nodes if ">" in name or name.startswith("[")]
        self._arrow_is_separator = not any("→" in name for name in nodes)
        self._max_pieces = 1 + max((name.count(">") for name in nodes + links), default=0)
        self._node = _cached_lookup(lambda name: network.node(name).id)
        self._link = _cached_lookup(lambda name: network.link(name).id)
        self.from_text = lru_cache(_CACHE_SIZE)(self._from_text)  # many routes share a path

    def node_id(self, name: str) -> str | None:
        """The id of the node with this id or alias, if there is one."""
        node = self._node(name)
        return node if isinstance(node, str) else None

    def _from_text(self, text: str, links: str | None = None) -> ParsedPath:
        """The path that a text describes.

        A name may contain `>`, so each way to split the text is tried against the network. If
        several give a path, the list of link ids in `links` chooses between them.
        """
        if not any(name in text for name in self._ambiguous_names):
            parts = _SEPARATOR.split(text)
            if path := self._from_ids(list(map(str.strip, parts[::2])), parts[1::2]):
                return path
        if self._arrow_is_separator and ">" not in text:
            text = text.replace("→", ">")
        paths, errors = [], []
        for words in islice(self._splits(text.split(">")), _MAX_SPLITS):
            try:
                paths.append(self.from_names(*self._nodes_and_links(words)))
            except InputError as error:
                errors.append(error)
        if not paths:
            raise min(errors, key=lambda error: len(error.faults))
        # If the limit was reached, a split that was not tried may give another path.
        if len(paths) > 1 or len(paths) + len(errors) == _MAX_SPLITS:
            paths = [path for path in paths if path.links == as_names(links)]
        if not paths:
            cause = (
                f"{quote_value(text)} can be read in more than one way, because names contain '>'"
            )
            raise InputError(Fault(cause, "name the link of each hop, as in A >[link]> B"))
        return paths[0]

    def from_names(self, nodes: Sequence[str], links: LinkNames) -> ParsedPath:
        """The path through these nodes and links, which are given by id or by alias."""
        if path := self._from_ids(nodes, links):
            return path
        if len(nodes) < 2:
            cause = f"{quote_value(nodes[0] if nodes else '')} is not a path"
            raise InputError(Fault(cause, "list its nodes from end to end, as in A > C > B"))
        faults: dict[Fault, None] = {}  # used as an ordered set
        ids: list[str | None] = []
        for name in nodes:
            ids.append(_id_or_record_fault(self._node(name), faults))
            if len(faults) == _MAX_FAULTS:
                raise InputError(*faults)
        hops = [
            _id_or_record_fault(self._hop(start, end, link), faults)
            for start, end, link in zip(ids, ids[1:], links, strict=False)
            if start and end
        ]
        if repeated := [node for node, visits in Counter(ids).items() if node and visits > 1]:
            cause = f"it passes {repeated[0]!r} twice"
            faults[Fault(cause, "a path may visit each node only once")] = None
        if faults:
            raise InputError(*islice(faults, _MAX_FAULTS))
        return ParsedPath(ids[0] or "", ids[-1] or "", list(filter(None, hops)))

    def _from_ids(self, nodes: Sequence[str], links: LinkNames) -> ParsedPath | None:
        """The fast case: a valid path in which every name is an id. Otherwise None."""
        hops = list(filter(None, map(self._hops.get, zip(nodes, nodes[1:], links, strict=False))))
        if hops and len(hops) + 1 == len(nodes) == len(set(nodes)):
            return ParsedPath(nodes[0], nodes[-1], hops)
        return None

    def _hop(self, start: str, end: str, name: str | None) -> str | Fault:
        """The id of the link from `start` to `end`, or a fault that says why there is none."""
        link = None if name is None else self._link(name)
        if isinstance(link, Fault):
            return link
        if link_id := self._hops.get((start, end, link)):
            return link_id
        ends = f"{start!r} and {end!r}"
        if not (links := self._between.get((start, end))):
            return Fault(f"no link joins {ends}", "list every node on the way")
        choices = join_names([f"{start} >[{choice}]> {end}" for choice in links], "or", most=4)
        if link is None:
            return Fault(f"{len(links)} links join {ends}", f"name one: {choices}")
        return Fault(f"link {link!r} does not join {ends}", f"write {choices}")

    def _splits(self, pieces: list[str]) -> Iterator[list[str]]:
        """Each way to group the pieces between `>` signs into names, by depth-first search."""
        words: list[str] = []
        stack = [(0, *word) for word in self._words_at(pieces, 0)]
        while stack:
            depth, word, end = stack.pop()
            words[depth:] = [word]
            if end == len(pieces):
                yield words
            else:
                stack += [(depth + 1, *word) for word in self._words_at(pieces, end)]

    def _words_at(self, pieces: list[str], start: int) -> list[tuple[str, int]]:
        """The known names that begin at a piece, each with its end. If none, that piece alone."""
        ends = range(start + 1, min(start + self._max_pieces, len(pieces)) + 1)
        words = [(">".join(pieces[start:end]), end) for end in ends]
        if len(words) == 1:
            return words
        return [(word, end) for word, end in words if self._is_known(word)] or [words[0]]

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
        """The word without the `-` or `=` of an arrow, unless that is part of a node's name."""
        name = word.strip()
        is_arrow = word.endswith(tuple(_ARROW_CHARS)) and not self.node_id(name)
        return name.rstrip(_ARROW_CHARS).strip() if is_arrow else name

    def _link_name(self, word: str) -> str | None:
        """The name in brackets. None if there is none, or if it is a node with spaces around it."""
        name = word.rstrip(_ARROW_CHARS).strip()
        if not (name.startswith("[") and name.endswith("]")):
            return None
        is_node = name != word and word.strip() in self._ambiguous_names
        return None if is_node else name[1:-1].strip()


def _cached_lookup(resolve: Callable[[str], str]) -> Callable[[str], str | Fault]:
    """Cache ids and faults. Suggesting a name is slow, and a wrong name may be in many rows."""

    @lru_cache(_CACHE_SIZE)
    def lookup(name: str) -> str | Fault:
        if not name:
            return Fault("a name is missing", "put one on each side of every '>'")
        try:
            return resolve(name)
        except InputError as error:
            return error.faults[0]

    return lookup


def _id_or_record_fault(result: str | Fault, faults: dict[Fault, None]) -> str | None:
    if isinstance(result, str):
        return result
    faults[result] = None
    return None
