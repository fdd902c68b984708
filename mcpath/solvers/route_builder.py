"""The one place where link lists become a Route, so that every method reports alike."""

import math
from collections.abc import Set
from dataclasses import fields, replace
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
_OWN_FIELDS = ("protect", "disjoint", "method", "minimize", "weight", "link_risk")


class RouteBuilder:
    """Works from the network's own links and colors, not from what a solver made of them."""

    def __init__(
        self, network: Network, options: Options, protect: Protect, avoided: Set[int]
    ) -> None:
        self._network, self._options, self._protect = network, options, protect
        self.costs = link_costs(network, options.weight)
        self.risks = link_risks(network, options.link_risk, options.default_probability)
        self._whole = graph_for(network, replace(options, minimize="count"))
        self._left = self._whole.without(avoided)
        self._request: dict[str, Any] = {
            "protect": protect,
            "disjoint": options.disjoint,
            "method": options.method,
            "minimize": options.minimize,
            "weight": self.costs.weight,
        }
        self._echo = {"link_risk": options.link_risk, **network.read_options, **_changed(options)}

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        return Route(
            source=source,
            target=target,
            status=status,
            reason=reason,
            options=self._echoed(),
            notes=self.costs.notes,
            **self._request,
        )

    def routed(
        self,
        source: str,
        target: str,
        link_lists: list[list[str]],
        *,
        optimal: bool = False,
        cost_optimal: bool = False,
        least_weight: float | None = None,
    ) -> Route:
        """Describe one path, or a pair with its working path first."""
        paths = [self._path(r, source, target, x) for r, x in zip(_ROLES, link_lists, strict=False)]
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
            source=source,
            target=target,
            status="optimal" if optimal else "feasible",
            objective=objective,
            lower_bound=objective if optimal else self.objective_of(least_weight),
            cost=self.costs.total(links),
            cost_optimal=cost_optimal,
            paths=paths,
            colors=colors,
            unavoidable_colors=self._unavoidable(source, target),
            end_site_colors=self._end_site_colors(paths),
            unplaced_links=unplaced,
            fully_diverse=shares_nothing and not unplaced and bool(self._network.colors),
            availability=None if unavailability is None else 1 - unavailability,
            options=self._echoed(),
            notes=(*self.costs.notes, *unplaced_notes(unplaced)),
            **self._request,
            **shared,
        )

    def objective_of(self, weight: float | None) -> float | None:
        """A summed weight as a count or as a probability."""
        if weight is None:
            return None
        return round(weight) if self._options.minimize == "count" else abs(math.expm1(-weight))

    def _echoed(self) -> dict[str, Any]:
        """A copy for one route, whose caller may change it."""
        return {name: list(x) if isinstance(x, list) else x for name, x in self._echo.items()}

    def _path(
        self, role: Literal["working", "backup"], source: str, target: str, links: list[str]
    ) -> Path:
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
        graph = self._left
        ends = graph.node_number[source], graph.node_number[target]
        passage = graph.blocks.passage(*ends)
        if passage is None:  # a route in service may use links that are now to be avoided
            return []
        colors = graph.colors_along(passage.bridges)
        colors.update(colors_in(graph.separation.between(*ends)))
        return sorted(graph.color_ids[color] for color in colors)

    def _end_site_colors(self, paths: list[Path]) -> list[str]:
        """Those that take an end, but not one that also keeps a pair company beyond it."""
        at_ends = self._site_colors(paths[0].nodes[0]), self._site_colors(paths[0].nodes[-1])
        return sorted(
            color
            for color in at_ends[0] | at_ends[1]
            if len(paths) == 1 or any(self._leaves(path, color, *at_ends) for path in paths)
        )

    def _leaves(self, path: Path, color: str, at_source: Set[str], at_target: Set[str]) -> bool:
        """Whether a path gets clear of a color once it is away from the ends that have it."""
        marks = ""  # for each link and inner node in turn; "x" has the color
        for name, node in zip(path.links, path.nodes[1:], strict=True):
            link = self._network.links[name]
            marks += "x" if color in link.colors or color == link.own_color else "-"
            marks += "x" * (node != path.nodes[-1] and color in self._network.nodes[node].colors)
        marks = marks.lstrip("x") if color in at_source else marks
        marks = marks.rstrip("x") if color in at_target else marks
        return set(marks) == {"-"}

    def _site_colors(self, node: str) -> frozenset[str]:
        """The colors that are on every link of a node."""
        graph = self._whole
        links = (graph.link_ids[link] for _, link in graph.arcs[graph.node_number[node]])
        return frozenset.intersection(*map(self.risks.of_link.__getitem__, links))


def _changed(options: Options) -> dict[str, Any]:
    """The options that differ from their defaults and have no JSON field of their own."""
    changed: dict[str, Any] = {}
    for option in fields(options):
        value = getattr(options, option.name)
        if option.name not in _OWN_FIELDS and value not in (option.default, math.inf):
            changed[option.name] = list(value) if isinstance(value, tuple) else clean_number(value)
    return changed
