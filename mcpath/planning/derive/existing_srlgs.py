"""Adding derived groups to the SRLGs that a network has, without losing any of those."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from mcpath.model.errors import Note
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Network
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.derive.results import DerivedGroup
from mcpath.planning.derive.rules import Rule, as_flags

# The network attribute that lists the rules applied so far.
_HISTORY = "mcpath_derived"


def without_srlgs(network: Network) -> Network:
    return replace(
        network,
        nodes={name: replace(node, colors=()) for name, node in network.nodes.items()},
        links={name: replace(link, colors=()) for name, link in network.links.items()},
        colors={},
        attributes={key: x for key, x in network.attributes.items() if key != _HISTORY},
    )


class EarlierGroups:
    """A network's SRLGs as they are before these rules add to them."""

    def __init__(self, network: Network, rules: Sequence[Rule], placed: Container[str]) -> None:
        self._network, self._rules, self._placed = network, rules, placed
        earlier = network.attributes.get(_HISTORY, [])
        self._earlier = list(map(str, earlier if isinstance(earlier, list) else [earlier]))
        self._not_repeated = [x for x in self._earlier if x not in map(as_flags, rules)]
        # A link that has gained a position is still missing from the groups of earlier rules.
        self.unplaced = [
            name
            for name, link in network.links.items()
            if name not in placed or (link.unplaced and self._not_repeated)
        ]

    def names(self, rule: Rule, sets: Iterable[Sequence[str]]) -> list[str]:
        """A name for each set of links: the one from an earlier run, or else a free one."""
        links_of: defaultdict[str, list[str]] = defaultdict(list)
        for link in self._network.links.values():
            for color in link.colors:
                links_of[color].append(link.id)
        known = {tuple(links): x for x, links in links_of.items() if x.startswith(rule.stem)}
        taken = set(map(normalize_name, self._network.colors))
        free = (name for number in count(1) if (name := f"{rule.stem}{number}") not in taken)
        return [known.get(tuple(links)) or next(free) for links in sets]

    def with_groups(self, groups: Sequence[DerivedGroup]) -> Network:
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
        colors = {x.color: Color(x.color, description=x.description) for x in new}
        colors |= network.colors
        # In order of first use, as when the network is read from its file.
        used = (x for items in (network.nodes, links) for one in items.values() for x in one.colors)
        history = list(dict.fromkeys([*self._earlier, *map(as_flags, self._rules)]))
        return replace(
            network,
            links=links,
            colors={name: colors[name] for name in dict.fromkeys(used)},
            attributes={**network.attributes, _HISTORY: history},
            notes=(),
        )

    def notes(self, groups: Sequence[DerivedGroup]) -> Iterator[Note]:
        network = self._network
        if pending := [name for name in self.unplaced if name in self._placed]:
            yield Note(
                f"the unplaced mark stays on {count_and_names(pending, 'link', most=10)}, which "
                f"had no coordinates in the earlier run with {join_names(self._not_repeated)}; "
                "derive again with every earlier option, or with --replace",
                warning=True,
            )
        stems, found = tuple(rule.stem for rule in self._rules), {group.color for group in groups}
        if stale := [x for x in network.colors if x.startswith(stems) and x not in found]:
            named = count_and_names(stale, "earlier SRLG", most=3)
            yield Note(f"kept {named} that this run did not find; --replace drops all earlier ones")
        grouped = {name for group in groups for name in group.links}
        if first := sum(not network.links[name].colors for name in grouped):
            yield Note(
                f"derived SRLGs are the only ones on {count_noun(first, 'link')}; a link with an SRLG "
                "counts its own failure as a risk only with --link-risk all"
            )
