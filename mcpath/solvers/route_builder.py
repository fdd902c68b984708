"""Builds a Route from lists of links, so that all methods report their results in the same way."""

import math
from collections.abc import Sequence, Set
from dataclasses import fields, replace
from typing import Any, Literal

from mcpath.model.costs import link_costs
from mcpath.model.diversity import diversity_of
from mcpath.model.doubts import inactive_links, inactive_notes, unverified_links, unverified_notes
from mcpath.model.errors import Note, SolverError
from mcpath.model.link_filters import link_filter
from mcpath.model.network import Network
from mcpath.model.options import Options, Protect
from mcpath.model.risks import risks_for
from mcpath.model.route import Path, Route, Status
from mcpath.model.sharing import Sharing, sharing_of
from mcpath.model.text import clean_number
from mcpath.model.totals import Totals
from mcpath.solvers.end_sites import EndSites
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.indexing import graph_for

_JSON_FIELDS = ("protect", "disjoint", "method", "minimize", "weight", "link_risk")


class RouteBuilder:
    """Computes a route's fields from the network itself, so that it need not trust a solver."""

    def __init__(
        self, network: Network, options: Options, protect: Protect, avoided: Set[int]
    ) -> None:
        self._network, self._options, self._protect = network, options, protect
        self.costs = link_costs(network, options.weight)
        self.risks = risks_for(network, options)
        self.totals = Totals(network, options.show)
        filter_notes = (note for text in options.where for note in link_filter(network, text).notes)
        self.notes = (*self.costs.notes, *filter_notes)
        self._unverified, self._inactive = unverified_links(network), inactive_links(network)
        full_graph = graph_for(network, replace(options, minimize="count"))
        self._usable_graph = full_graph.without(avoided)
        self._end_sites = EndSites(network, self.risks, full_graph)
        self._request: dict[str, Any] = {
            "protect": protect,
            "disjoint": options.disjoint,
            "method": options.method,
            "minimize": options.minimize,
            "weight": self.costs.weight,
            "network_has_srlgs": any(color.is_srlg for color in network.colors.values()),
        }
        changed = _non_default(options)
        self._reported_options = {"link_risk": options.link_risk, **network.read_options, **changed}

    def unrouted(self, source: str, target: str, status: Status, reason: str) -> Route:
        """A route without paths."""
        common, totals = self._common_fields(source, target), self.totals.along([])
        return Route(status=status, reason=reason, notes=self.notes, totals=totals, **common)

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
        """Describe any number of paths between two nodes. The first is the working path."""
        paths = [
            self._path("backup" if position else "working", source, target, links)
            for position, links in enumerate(link_lists)
        ]
        links = [link for path in link_lists for link in path]
        colors = sorted(set().union(*[path.colors for path in paths]))
        sharing = sharing_of(self.risks.color_table, paths)
        ignored = self.risks.ignored_table
        objective = self._objective(paths, colors, sharing)
        unavailability = self.risks.unavailability(link_lists)
        unverified = sorted(self._unverified.intersection(links))
        inactive = sorted(self._inactive.intersection(links))
        route = Route(
            status="optimal" if optimal else "feasible",
            objective=objective,
            lower_bound=objective if optimal else self.objective_of(weight_bound),
            cost=self.costs.total(links),
            cost_optimal=cost_optimal,
            paths=paths,
            colors=colors,
            shared_colors=sharing.colors,
            shared_links=sharing.links,
            shared_nodes=sharing.nodes,
            shared_ignored_colors=sharing_of(ignored, paths).colors if ignored else [],
            unavoidable_colors=self._unavoidable(source, target),
            end_site_colors=self._end_sites.colors(paths),
            unplaced_links=[link for link in unverified if self._network.links[link].unplaced],
            unverified_links=unverified,
            inactive_links=inactive,
            links_without_srlgs=sorted(self.risks.links_without_srlgs.intersection(links)),
            availability=None if unavailability is None else 1 - unavailability,
            totals=self.totals.along(links),
            notes=self._notes_on(links, has_doubts=bool(unverified or inactive)),
            **self._common_fields(source, target),
        )
        # Set in place, because a copy of the new route would slow down every request.
        object.__setattr__(route, "fully_diverse", diversity_of(route).is_fully_diverse)
        return route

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
        colors, cost = sorted(self.risks.colors(links)), self.costs.total(links)
        return Path(role, nodes, links, colors, cost, self.totals.along(links))

    def _objective(self, paths: list[Path], colors: list[str], sharing: Sharing) -> float | None:
        counts_overlap = self._protect == "overlap" and len(paths) > 1
        if self._options.minimize == "count":
            return len(sharing.overlap if counts_overlap else colors)
        if counts_overlap:
            return self.risks.chance_down(sharing_of(self.risks.event_table, paths).overlap)
        events = set[str]().union(*(self.risks.events(path.links) for path in paths))
        return self.risks.chance_down(events)

    def _notes_on(self, links: Sequence[str], *, has_doubts: bool) -> tuple[Note, ...]:
        if not has_doubts and not self._options.show:
            return self.notes
        notes = [*self.notes, *self.totals.notes(links)]
        if has_doubts:
            notes += unverified_notes(self._network, links) + inactive_notes(self._network, links)
        return tuple(notes)

    def _unavoidable(self, source: str, target: str) -> list[str]:
        """The colors that are on every path between the two nodes."""
        graph = self._usable_graph
        ends = graph.node_number[source], graph.node_number[target]
        block_path = graph.blocks.between(*ends)
        if block_path is None:  # a route in service may use links that the options now avoid
            return []
        colors = graph.colors_along(block_path.bridges)
        colors.update(colors_in(graph.color_cuts.between(*ends)))
        names = {graph.color_ids[color] for color in colors}
        if self.risks.color_table.of_end:
            names -= self.risks.color_table.at_ends((source, target))
        return sorted(names)


def _non_default(options: Options) -> dict[str, Any]:
    """The options that differ from their defaults and have no JSON field of their own."""
    changed: dict[str, Any] = {}
    for option in fields(options):
        value = getattr(options, option.name)
        if option.name in _JSON_FIELDS or value in (option.default, math.inf):
            continue
        if isinstance(option.default, tuple):
            changed[option.name] = list(value)
        elif isinstance(option.default, bool):
            changed[option.name] = bool(value)
        else:
            changed[option.name] = clean_number(value)
    return changed
