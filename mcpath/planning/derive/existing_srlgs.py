"""Adds derived SRLGs to a network, without losing any SRLG that it already has."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from mcpath.model.errors import Note
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Link, Network, Node
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.derive.results import DerivedGroup
from mcpath.planning.derive.rules import Rule, as_flags

Member = TypeVar("Member", Link, Node)

# The network attribute that lists the rules applied so far.
_HISTORY_KEY = "mcpath_derived"


def without_srlgs(network: Network) -> Network:
    """A copy of the network with no SRLGs and no record of earlier rules.

    The risks of spans, nodes and attributes are kept, and unverified links stay unverified.
    """
    kept = {name: color for name, color in network.colors.items() if not color.is_srlg}

    def cleared(member: Member) -> Member:
        colors = tuple(name for name in member.colors if name in kept)
        return replace(member, colors=colors, ignored_colors=())

    return replace(
        network,
        nodes={name: cleared(node) for name, node in network.nodes.items()},
        links={name: cleared(link) for name, link in network.links.items()},
        colors=kept,
        attributes={key: value for key, value in network.attributes.items() if key != _HISTORY_KEY},
    )


class ExistingSrlgs:
    """A network's SRLGs before the rules add to them. `placed` has the links with coordinates."""

    def __init__(self, network: Network, rules: Sequence[Rule], placed: Container[str]) -> None:
        self._network, self._rules, self._placed = network, rules, placed
        stored = network.attributes.get(_HISTORY_KEY, [])
        earlier = list(map(str, stored if isinstance(stored, list | tuple) else [stored]))
        current = [as_flags(rule) for rule in rules]
        self._history = list(dict.fromkeys([*earlier, *current]))
        self._not_repeated = [flags for flags in earlier if flags not in current]
        # A link that has gained coordinates is still missing from the groups of earlier rules.
        self.unplaced = [
            name
            for name, link in network.links.items()
            if name not in placed or (link.unplaced and self._not_repeated)
        ]

    def names(self, rule: Rule, sets: Iterable[Sequence[str]]) -> list[str]:
        """A name for each set of links: the one from an earlier run, or else an unused one."""
        links_of: defaultdict[str, list[str]] = defaultdict(list)
        for link in self._network.links.values():
            for color in link.colors:
                links_of[color].append(link.id)
        prefix = rule.name_prefix
        known = {tuple(links): name for name, links in links_of.items() if name.startswith(prefix)}
        taken = set(map(normalize_name, self._network.colors))
        free = (name for number in count(1) if (name := f"{prefix}{number}") not in taken)
        return [known.get(tuple(links)) or next(free) for links in sets]

    def with_groups(self, groups: Sequence[DerivedGroup]) -> Network:
        """A copy of the network with these groups added and its unplaced marks updated."""
        network, unplaced = self._network, set(self.unplaced)
        new = [group for group in groups if group.color not in network.colors]
        gained: defaultdict[str, list[str]] = defaultdict(list)
        for group in new:
            for name in group.links:
                gained[name].append(group.color)
        links = {
            name: replace(link, colors=(*link.colors, *gained[name]), unplaced=name in unplaced)
            for name, link in network.links.items()
        }
        colors = {group.color: Color(group.color, description=group.description) for group in new}
        colors |= network.colors
        for group in groups:
            color = colors[group.color]
            colors[group.color] = replace(color, geometry=group.geometry, length=group.length)
        # In order of first use, as when the network is read from its file.
        used = [color for node in network.nodes.values() for color in node.colors]
        used += [color for link in links.values() for color in link.colors]
        return replace(
            network,
            links=links,
            colors={name: colors[name] for name in dict.fromkeys(used)},
            attributes={**network.attributes, _HISTORY_KEY: self._history},
            notes=(),
        )

    def notes(self, groups: Sequence[DerivedGroup]) -> Iterator[Note]:
        """Notes about how the new groups combine with the existing SRLGs."""
        network = self._network
        if pending := [name for name in self.unplaced if name in self._placed]:
            yield Note(
                f"the unplaced mark stays on {count_and_names(pending, 'link', most=10)}, which "
                f"had no coordinates in the earlier run with {join_names(self._not_repeated)}; "
                "derive again with every earlier option, or with --replace",
                warning=True,
            )
        prefixes = tuple(rule.name_prefix for rule in self._rules)
        derived = {group.color for group in groups}
        not_derived = (name for name in network.colors if name not in derived)
        if stale := [name for name in not_derived if name.startswith(prefixes)]:
            named = count_and_names(stale, "earlier SRLG", most=3)
            yield Note(f"kept {named} that this run did not find; --replace drops all earlier ones")
        grouped = {name for group in groups for name in group.links}
        if had_none := sum(not network.links[name].colors for name in grouped):
            yield Note(
                f"derived SRLGs are the only ones on {count_noun(had_none, 'link')}; a link with "
                "an SRLG counts its own failure as a risk only with --link-risk all"
            )
