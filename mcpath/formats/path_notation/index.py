"""Fast lookups of the names and hops in a path."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache

from mcpath.formats.fields.fault_log import MAX_SUGGESTIONS
from mcpath.model.elements import has_generated_id
from mcpath.model.errors import Fault, InputError
from mcpath.model.names import normalize_name
from mcpath.model.network import Link, Network

CACHE_SIZE = 65_536

Ends = tuple[str, str]
Hop = tuple[str, ...]  # the links that one step of a path could mean

_MAX_COMPARISONS = 50_000  # of an unknown name with a known one, for all suggestions together
_NOT_A_LETTER_OR_DIGIT = re.compile(r"[\W_]")


class NameIndex:
    """The names of all nodes, or of all links.

    Reading a path tries many words that are not names. The network's own lookup would search for
    a suggestion each time, which is slow, so here only `fault` does that.
    """

    def __init__(self, kind: str, names: Iterable[str], resolve: Callable[[str], str]) -> None:
        self.names = list(names)
        self._kind, self._resolve = kind, resolve
        self._suggestions_left = max(MAX_SUGGESTIONS, _MAX_COMPARISONS // (len(self.names) + 1))
        self.id_of = lru_cache(CACHE_SIZE)(self._id_of)
        self.fault = lru_cache(CACHE_SIZE)(self._fault)
        self.look_up = lru_cache(CACHE_SIZE)(self._look_up)
        self.contain = lru_cache(CACHE_SIZE)(self._contain)

    def may_suggest(self) -> bool:
        """Count one more suggestion. False after so many that more would take too long."""
        self._suggestions_left -= 1
        return self._suggestions_left >= 0

    def _id_of(self, word: str) -> str | None:
        """The id that a word stands for. None if there is none, or more than one."""
        if normalize_name(word) not in self._normalized:
            return None
        try:
            return self._resolve(word)
        except InputError:
            return None

    def _fault(self, word: str) -> Fault:
        """Why a word stands for no id, with a suggestion."""
        if word and normalize_name(word) not in self._normalized and not self.may_suggest():
            return Fault(f"there is no {self._kind} {word!r}", "check the name")
        if word:
            try:
                self._resolve(word)
            except InputError as error:
                return error.faults[0]
        return Fault("a name is missing", "put one on each side of every separator")

    def _look_up(self, word: str) -> tuple[bool, bool]:
        """Whether a word is a name, and whether a name has it before a separator."""
        normalized = normalize_name(word)
        return normalized in self._normalized, normalized in self._prefixes

    def _contain(self, separator: str) -> bool:
        """Whether any name contains this separator."""
        return any(separator in name for name in self.names)

    @cached_property
    def _normalized(self) -> frozenset[str]:
        return frozenset(map(normalize_name, self.names))

    @cached_property
    def _prefixes(self) -> frozenset[str]:
        return frozenset(
            name[: match.start()].rstrip()
            for name in self._normalized
            for match in _NOT_A_LETTER_OR_DIGIT.finditer(name)
        )


class PathIndex:
    """What reading a path needs to know about one network.

    Attributes:
        between: The links that join two nodes, for both orders of the nodes.
        hops: The link for each (from, to, named link). Only a parallel link has to be named.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.between: dict[Ends, Hop] = {}
        for link in network.links.values():
            for ends in ((link.source, link.target), (link.target, link.source)):
                self.between[ends] = (*self.between.get(ends, ()), link.id)
        self.hops: dict[tuple[str, str, str | None], str] = {
            (*ends, name): name or links[0]
            for ends, links in self.between.items()
            for name in (links if len(links) > 1 else [None, *links])
        }
        nodes = (name for node in network.nodes.values() for name in (node.id, *node.aliases))
        self.nodes = NameIndex("node", nodes, lambda name: network.node(name).id)
        links = (
            name
            for link in network.links.values()
            for name in (link.id, *link.aliases, *link.names_by_ends)
        )
        self.links = NameIndex("link", links, lambda name: network.link(name).id)
        self.hops_named = lru_cache(CACHE_SIZE)(self._hops_named)

    def ends_of(self, hop: Hop) -> Ends:
        """The two nodes that a hop joins."""
        link = self.network.links[hop[0]]
        return link.source, link.target

    def _hops_named(self, word: str) -> tuple[Hop, ...]:
        """What a word in a list of links could mean.

        `A-B` only names two nodes, so it could mean any link between them, unless the file gives
        a link that id.
        """
        link_id = self.links.id_of(word)
        if link_id is not None and not _is_named_by_ends(self.network.links[link_id], word):
            return ((link_id,),)
        return tuple(sorted(self._hops_by_ends.get(normalize_name(word), ())))

    @cached_property
    def _hops_by_ends(self) -> dict[str, set[Hop]]:
        hops: dict[str, set[Hop]] = {}
        for (start, end), hop in self.between.items():
            hops.setdefault(normalize_name(f"{start}-{end}"), set()).add(hop)
        return hops


def _is_named_by_ends(link: Link, word: str) -> bool:
    name = normalize_name(word)
    if name == normalize_name(link.id) and not has_generated_id(link):
        return False
    return name in map(normalize_name, link.names_by_ends)
