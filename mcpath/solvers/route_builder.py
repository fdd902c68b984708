"""Builds a Route from lists of links, so that all methods report their results in the same way."""

import math
from collections.abc import Set
from dataclasses import fields, replace
from itertools import groupby
from typing import Any, Literal

from mcpath.model.costs import link_costs
from mcpath.model.errors import SolverError
from mcpath.model.network import Network
from mcpath.model.options import Options, Protect
from mcpath.model.risks import link_risks, unplaced_notes
from mcpath.model.route import Path, Route, Status
from mcpath.model.text import clean_number
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.indexing import graph_for

_ROLES: tuple[Literal["working", "backup"], ...] = ("working", "backup")
_JSON_FIELDS = ("protect", "disjoint", "method", "minimize", "weight", "link_risk")


class RouteBuilder:
    """Computes a route's fields from the network itself, so that it need not trust a solver."""

    def __init__(
        self, network: Network, options: Options, protect: Protect, avoided: Set[int]
    ) -> None:
        self._network, self._options, self._protect = network, options, protect
        self.costs = link_costs(network, options.weight)
        self.risks = link_risks(network, options.link_risk, options.default_probability)
        self._full_graph = graph_for(network, replace(options, minimize="count"))
        self._usable_graph = self._full_graph.without(avoided)
        self._request: dict[str, Any] = {
            "protect": protect,
            "disjoint": options.disjoint,
            "method": options.method,
            "minimize": options.minimize,
            "weight": self.costs.weight,
        }
        changed = _non_default(options)
        self._reported_options = {"link_risk": options.link_risk, **network.read_options, **changed}

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        """A route without paths."""
        common, notes = self._common_fields(source, target), self.costs.notes
        return Route(status=status, reason=reason, notes=notes, **common)

    def routed(
        self,
        source: str,
        target: str,
        link_lists: list[list[str]],
        *,
        optimal: bool = False,
        cost_optimal: bool = False,
        weight_bound: float | None = None,
    ) -> Route:
        """Describe one path, or a pair with its working path first."""
        with_roles = zip(_ROLES, link_lists, strict=False)
        paths = [self._path(role, source, target, links) for role, links in with_roles]
        first, last = paths[0], paths[-1]
        colors = first.colors
        shared: dict[str, Any] = {}
        if len(paths) == 2:
            colors = sorted({*first.colors, *last.colors})
            shared = {
                "shared_colors": sorted(set(first.colors).intersection(last.colors)),
                "shared_links": sorted(set(first.links).intersection(last.links)),
                "shared_nodes": sorted(set(first.nodes[1:-1]).intersection(last.nodes)),
            }
        objective = self._objective(paths)
        unavailability = self.risks.unavailability(link_lists)
        links = first.links if first is last else first.links + last.links
        unplaced = sorted({link for link in links if self._network.links[link].unplaced})
        shares_nothing = len(paths) == 2 and not any(shared.values())
        return Route(
            status="optimal" if optimal else "feasible",
            objective=objective,
            lower_bound=objective if optimal else self.objective_of(weight_bound),
            cost=self.costs.total(links),
            cost_optimal=cost_optimal,
            paths=paths,
            colors=colors,
            unavoidable_colors=self._unavoidable(source, target),
            end_site_colors=self._end_site_colors(paths),
            unplaced_links=unplaced,
            unverified_links=unplaced,
            network_has_srlgs=bool(self._network.colors),
            fully_diverse=shares_nothing and not unplaced and bool(self._network.colors),
            availability=None if unavailability is None else 1 - unavailability,
            notes=(*self.costs.notes, *unplaced_notes(unplaced)),
            **self._common_fields(source, target),
            **shared,
        )

    def objective_of(self, weight: float | None) -> float | None:
        """Convert a total weight to the objective that users see: a count or a probability."""
        if weight is None:
            return None
        return round(weight) if self._options.minimize == "count" else abs(math.expm1(-weight))

    def _common_fields(self, source: str, target: str) -> dict[str, Any]:
        """The fields that repeat the request. Options are copied, as the caller may change them."""
        items = self._reported_options.items()
        options = {name: list(value) if isinstance(value, list) else value for name, value in items}
        return {"source": source, "target": target, "options": options, **self._request}

    def _path(
        self, role: Literal["working", "backup"], source: str, target: str, links: list[str]
    ) -> Path:
        """Describe a path. Raise SolverError if the links do not form a simple path."""
        nodes = [source]
        for link in map(self._network.links.__getitem__, links):
            if nodes[-1] == link.source:
                nodes.append(link.target)
            elif nodes[-1] == link.target:
                nodes.append(link.source)
        if nodes[-1] != target or len(set(nodes)) != len(links) + 1:
            raise SolverError(f"{links} is not a simple path from {source} to {target}")
        return Path(role, nodes, links, sorted(self.risks.colors(links)), self.costs.total(links))

    def _objective(self, paths: list[Path]) -> float | None:
        by_count = self._options.minimize == "count"
        sets = [set(path.colors) if by_count else self.risks.events(path.links) for path in paths]
        counted = sets[0] & sets[-1] if self._protect == "overlap" else sets[0] | sets[-1]
        return len(counted) if by_count else self.risks.chance_down(counted)

    def _unavoidable(self, source: str, target: str) -> list[str]:
        """The colors that are on every path between the two nodes."""
        graph = self._usable_graph
        ends = graph.node_number[source], graph.node_number[target]
        block_path = graph.blocks.between(*ends)
        if block_path is None:  # a route in service may use links that the options now avoid
            return []
        colors = graph.colors_along(block_path.bridges)
        colors.update(colors_in(graph.color_cuts.between(*ends)))
        return sorted(graph.color_ids[color] for color in colors)

    def _end_site_colors(self, paths: list[Path]) -> list[str]:
        """The colors that cut off an end site, unless both paths also have them further along."""
        at_ends = self._site_colors(paths[0].nodes[0]), self._site_colors(paths[0].nodes[-1])
        return sorted(
            color
            for color in at_ends[0] | at_ends[1]
            if len(paths) == 1 or any(self._only_at_ends(path, color, *at_ends) for path in paths)
        )

    def _only_at_ends(self, path: Path, color: str, first: Set[str], last: Set[str]) -> bool:
        """Whether a path has the color only next to the end sites that it cuts off.

        `first` and `last` are the colors that cut off the source and the target. At least one link
        of the path must be free of the color.
        """
        has_color = []  # for each link, and for each inner node that has the color
        for link_id, node in zip(path.links, path.nodes[1:], strict=True):
            link = self._network.links[link_id]
            has_color.append(color in link.colors or color == link.own_color)
            if node != path.nodes[-1] and color in self._network.nodes[node].colors:
                has_color.append(True)
        runs = [value for value, _ in groupby(has_color)]
        if color in first and runs[0]:
            del runs[0]
        if color in last and runs and runs[-1]:
            del runs[-1]
        return runs == [False]

    def _site_colors(self, node: str) -> frozenset[str]:
        """The colors that are on every link of a node."""
        graph = self._full_graph
        links = (graph.link_ids[link] for _, link in graph.arcs[graph.node_number[node]])
        return frozenset.intersection(*map(self.risks.of_link.__getitem__, links))


def _non_default(options: Options) -> dict[str, Any]:
    """The options that differ from their defaults and have no JSON field of their own."""
    changed: dict[str, Any] = {}
    for option in fields(options):
        value = getattr(options, option.name)
        if option.name not in _JSON_FIELDS and value not in (option.default, math.inf):
            changed[option.name] = list(value) if isinstance(value, tuple) else clean_number(value)
    return changed
