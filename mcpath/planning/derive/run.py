"""The steps from a network to the same network with derived SRLGs."""

from collections.abc import Iterator
from typing import Any

from mcpath.model.network import Network, check_network
from mcpath.planning.derive.existing_srlgs import EarlierGroups, without_srlgs
from mcpath.planning.derive.link_geometry import Placement
from mcpath.planning.derive.results import Derivation, DerivedGroup
from mcpath.planning.derive.rules import CorridorRule, Rule, rules_for


def derive(
    network: Network,
    *,
    disk: float | None = None,
    corridor: float | None = None,
    min_length: float | None = None,
    replace: bool = False,
) -> Derivation:
    """Model SRLGs from where the links run. The result's `network` has them.

    `disk` gives the largest sets of links that a disaster of that radius in km can hit at once.
    `corridor` gives the links that run within so many metres of each other for `min_length` km,
    by default 1. `replace` drops all other SRLGs. Links with no position are marked as unplaced.
    """
    check_network(network)
    rules = rules_for(disk, corridor, min_length)
    placement = Placement(network)
    earlier = EarlierGroups(
        without_srlgs(network) if replace else network, rules, placement.courses
    )
    options: dict[str, Any] = dict(network.read_options)
    groups: list[DerivedGroup] = []
    notes = list(placement.notes())
    for rule in rules:
        options |= rule.options
        groups += _groups(placement, earlier, rule)
        if isinstance(rule, CorridorRule):
            notes += placement.corridor_notes(rule)
    return Derivation(
        network=earlier.with_groups(groups),
        options=options | {"replace": replace},
        results=groups,
        unplaced_links=sorted(earlier.unplaced),
        dropped_colors=sorted(network.colors) if replace else [],
        notes=[*notes, *earlier.notes(groups)],
    )


def _groups(placement: Placement, earlier: EarlierGroups, rule: Rule) -> Iterator[DerivedGroup]:
    from mcpath.planning.derive.link_sets import link_sets

    found = link_sets(placement, rule)
    for name, one in zip(earlier.names(rule, [x.links for x in found]), found, strict=True):
        where = f", near {one.near}" if one.near else ""
        yield DerivedGroup(
            color=name,
            kind=rule.kind,
            links=sorted(one.links),
            point=one.point,
            near=one.near,
            length=one.length,
            description=f"Modelled: links that {rule.wording}{where}",
        )
