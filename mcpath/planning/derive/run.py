"""The public function `derive`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from mcpath.model.network import Network, check_network
from mcpath.planning.derive.existing_srlgs import ExistingSrlgs, without_srlgs
from mcpath.planning.derive.link_geometry import LinkGeometry
from mcpath.planning.derive.results import Derivation, DerivedGroup
from mcpath.planning.derive.rules import CorridorRule, Rule, rules_for

if TYPE_CHECKING:
    from mcpath.planning.derive.link_sets import LinkSet


def derive(
    network: Network,
    *,
    disk: float | None = None,
    corridor: float | None = None,
    min_length: float | None = None,
    replace: bool = False,
) -> Derivation:
    """Model SRLGs from geography: regional disasters and shared trenches.

    A link runs along its geometry, or else straight between its nodes. A link with no coordinates
    is marked as unplaced, which means that its risks are unknown. Give `disk`, `corridor` or both.

    Args:
        network: The network. It is not changed.
        disk: The radius of a disaster, in km. Each maximal set of links that one disk of this
            radius can touch becomes an SRLG.
        corridor: A distance in metres. Links that run within this distance of each other become
            an SRLG.
        min_length: How far links must run together to share a corridor, in km. The default is 1.
        replace: Whether to remove the existing SRLGs of links and nodes first. The `span:` and
            `node:` risks of lower layers are kept, and unverified links stay unverified.

    Returns:
        The derived SRLGs, and a copy of the network that has them.

    Raises:
        InputError: An option is missing or out of range, no link has coordinates, or the geometry
            of a link is invalid.

    Examples:
        >>> derivation = mcpath.derive(mcpath.load("surfnet.yaml"), disk=10, replace=True)
        >>> largest = derivation.results[0]
        >>> largest.color, largest.kind
        ('disk-10km-1', 'disk')
        >>> largest.color in derivation.network.colors
        True
    """
    from mcpath.planning.derive.link_sets import find_link_sets  # loads NumPy and Shapely

    check_network(network)
    rules = rules_for(disk, corridor, min_length)
    geometry = LinkGeometry(network)
    base = without_srlgs(network) if replace else network
    existing = ExistingSrlgs(base, rules, geometry.lines)
    options: dict[str, Any] = dict(network.read_options)
    groups: list[DerivedGroup] = []
    notes = list(geometry.notes())
    for rule in rules:
        options |= rule.options
        link_sets, left_out = find_link_sets(geometry, rule)
        groups += _named_groups(link_sets, existing, rule)
        notes += left_out
        if isinstance(rule, CorridorRule):
            notes += geometry.corridor_notes(rule)
    return Derivation(
        network=existing.with_groups(groups),
        options=options | {"replace": replace},
        results=groups,
        unplaced_links=sorted(existing.unplaced),
        dropped_colors=sorted(network.colors.keys() - base.colors.keys()),
        notes=[*notes, *existing.notes(groups)],
    )


def _named_groups(
    link_sets: Sequence["LinkSet"], existing: ExistingSrlgs, rule: Rule
) -> Iterator[DerivedGroup]:
    names = existing.names(rule, [link_set.links for link_set in link_sets])
    for name, link_set in zip(names, link_sets, strict=True):
        where = f", near {link_set.near}" if link_set.near else ""
        yield DerivedGroup(
            color=name,
            kind=rule.kind,
            links=sorted(link_set.links),
            point=link_set.point,
            near=link_set.near,
            length=link_set.length,
            description=f"Modelled: links that {rule.wording}{where}",
            geometry=link_set.geometry,
        )
