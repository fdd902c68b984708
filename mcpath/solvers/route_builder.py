"""Builds a Route from lists of links, so that all methods report their results in the same way."""

import math
from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import accumulate, filterfalse, pairwise
from typing import Any

from mcpath.model.costs import link_costs
from mcpath.model.diversity import diversity_of
from mcpath.model.doubts import inactive_links, inactive_notes, unverified_links, unverified_notes
from mcpath.model.errors import Note, SolverError
from mcpath.model.link_filters import link_filter
from mcpath.model.network import Network, cache_per_network
from mcpath.model.options import Options, Protect
from mcpath.model.quick_constructor import quick_constructor
from mcpath.model.request import Leg, Request
from mcpath.model.risks import ColorTable, risks_for
from mcpath.model.route import Path, Role, Route, Status
from mcpath.model.sharing import Sharing, sharing_of
from mcpath.model.totals import Totals
from mcpath.solvers.end_sites import EndSites
from mcpath.solvers.graph.masks import colors_in
from mcpath.solvers.indexing import graph_for

_JSON_FIELDS = ("protect", "disjoint", "method", "minimize", "weight")
_new_route, _new_path = quick_constructor(Route), quick_constructor(Path)


class RouteBuilder:
    """Computes a route's fields from the network itself, so that it need not trust a solver."""

    def __init__(
        self, network: Network, options: Options, protect: Protect, avoided: Set[int]
    ) -> None:
        self._network, self._options, self._protect = network, options, protect
        self._ends = _ends_of_links(network)
        self.costs = link_costs(network, options.weight)
        self.risks = risks_for(network, options)
        self.totals = Totals(network, options.show)
        filter_notes = (note for text in options.where for note in link_filter(network, text).notes)
        self.notes = (*self.costs.notes, *filter_notes)
        self._unverified, self._inactive = unverified_links(network), inactive_links(network)
        full_graph = graph_for(network, replace(options, minimize="count"))
        self._usable_graph = full_graph.without(avoided)
        self._end_sites = EndSites(network, self.risks, full_graph)
        self._settings: dict[str, Any] = {
            "protect": protect,
            "disjoint": options.disjoint,
            "method": options.method,
            "minimize": options.minimize,
            "weight": self.costs.weight,
            "network_has_srlgs": any(color.is_srlg for color in network.colors.values()),
        }
        recorded = options.recorded(network.read_options).items()
        self._reported_options = {key: value for key, value in recorded if key not in _JSON_FIELDS}

    def unrouted(self, request: Request, status: Status, reason: str) -> Route:
        """A route without new paths."""
        return _new_route(
            source=request.legs[0].source,
            target=request.legs[0].target,
            options=self._copy_of_options(),
            status=status,
            reason=reason,
            notes=self.notes,
            totals=self.totals.along([]),
            existing_paths=self._existing_paths(request),
            **self._settings,
        )

    def routed(
        self,
        request: Request,
        link_lists: list[list[str]],
        *,
        optimal: bool = False,
        cost_optimal: bool = False,
        weight_bound: float | None = None,
    ) -> Route:
        """Describe a path for each leg of a request. The first is the working path."""
        table = self.risks.color_table
        paths: list[Path] = []
        color_sets = []
        for leg, links in zip(request.legs, link_lists, strict=True):
            color_sets.append(table.along(links))
            paths.append(self._path("backup" if paths else "working", leg, links, color_sets[-1]))
        existing = self._existing_paths(request) if request.existing else []
        sharing = sharing_of(table, paths, existing, color_sets)
        colors = _all_colors(paths)
        objective = self._objective(paths, existing, colors, sharing)
        ignored = self.risks.ignored_table
        route = _new_route(
            status="optimal" if optimal else "feasible",
            objective=objective,
            lower_bound=objective if optimal else self.objective_of(weight_bound),
            cost_optimal=cost_optimal,
            colors=colors,
            shared_colors=sharing.colors,
            shared_links=sharing.links,
            shared_nodes=sharing.nodes,
            shared_ignored_colors=sharing_of(ignored, paths, existing).colors if ignored else [],
            end_site_colors=self._end_sites.colors(paths, existing),
            existing_paths=existing,
            **self._fields_of_paths(paths, existing),
            **self._settings,
        )
        return _with_verdict(route)

    def split(self, route: Route, sizes: Sequence[int]) -> list[Route]:
        """Divide the route of a diverse group among its rows, which have `sizes` paths each."""
        if sum(sizes) != len(route.paths):
            raise SolverError(f"{len(route.paths)} paths cannot be split into {list(sizes)}")
        starts = accumulate(sizes, initial=0)
        return [self._row(route, start, end) for start, end in pairwise(starts)]

    def _row(self, group: Route, start: int, end: int) -> Route:
        """The route of the row that has the paths from `start` to `end` of its group."""
        paths = [
            replace(path, role="backup" if position else "working")
            for position, path in enumerate(group.paths[start:end])
        ]
        others = group.paths[:start] + group.paths[end:]
        links = {link for path in paths for link in path.links}
        nodes = {node for path in paths for node in path.nodes}

        def on_own_links(colors: list[str], table: ColorTable | None) -> list[str]:
            """This includes the `node:` colors of the row's ends, which it can also share."""
            own = set[str]().union(*(table.of_link[link] for link in links)) if table else set()
            return [color for color in colors if color in own]

        row = replace(
            group,
            colors=_all_colors(paths),
            shared_colors=on_own_links(group.shared_colors, self.risks.color_table),
            shared_links=[link for link in group.shared_links if link in links],
            shared_nodes=[node for node in group.shared_nodes if node in nodes],
            shared_ignored_colors=on_own_links(
                group.shared_ignored_colors, self.risks.ignored_table
            ),
            end_site_colors=on_own_links(group.end_site_colors, self.risks.color_table),
            existing_paths=list(group.existing_paths),
            other_paths=others,
            **self._fields_of_paths(paths, others + group.existing_paths),
        )
        return _with_verdict(row)

    def objective_of(self, weight: float | None) -> float | None:
        """Convert a total weight to the objective that users see: a count or a probability."""
        if weight is None:
            return None
        return round(weight) if self._options.minimize == "count" else abs(math.expm1(-weight))

    def _fields_of_paths(self, paths: list[Path], others: list[Path]) -> dict[str, Any]:
        """The fields that describe a route's own paths, and the doubts about all of them."""
        links = all_links = _all_links(paths)
        if others:
            all_links = links + _all_links(others)
        unverified = sorted(self._unverified.intersection(all_links)) if self._unverified else []
        inactive = sorted(self._inactive.intersection(links)) if self._inactive else []
        return {
            "source": paths[0].nodes[0],
            "target": paths[0].nodes[-1],
            "options": self._copy_of_options(),
            "paths": paths,
            "cost": paths[0].cost if len(paths) == 1 else self.costs.total(links),
            "unavoidable_colors": self._unavoidable(paths),
            "unplaced_links": [link for link in unverified if self._network.links[link].unplaced],
            "unverified_links": unverified,
            "inactive_links": inactive,
            "uncolored_links": sorted(self.risks.links_without_srlgs.intersection(all_links)),
            "availability": self._availability(paths),
            "totals": self.totals.along(links),
            "notes": self._notes_on(links, unverified, inactive),
        }

    def _availability(self, paths: list[Path]) -> float | None:
        colors = paths[0].colors
        if colors and self.risks.probability(colors[0]) is None:
            return None  # many networks have no probabilities, and this saves them the work below
        unavailability = self.risks.unavailability([path.links for path in paths])
        return None if unavailability is None else 1 - unavailability

    def _copy_of_options(self) -> dict[str, Any]:
        """The options that a route repeats. They are copied, as the caller may change them."""
        items = self._reported_options.items()
        return {name: list(value) if isinstance(value, list) else value for name, value in items}

    def _existing_paths(self, request: Request) -> list[Path]:
        return [
            self._path("existing", leg, list(leg.links), self.risks.colors(leg.links))
            for leg in request.existing
        ]

    def _path(self, role: Role, leg: Leg, links: list[str], colors: Set[str]) -> Path:
        """Describe a path. Raise SolverError if the links do not form a simple path for the leg."""
        node = leg.source
        nodes = [node]
        for link in links:
            first, second = self._ends[link]
            if node == first:
                nodes.append(node := second)
            elif node == second:
                nodes.append(node := first)
        if node != leg.target or len(set(nodes)) != len(links) + 1:
            raise SolverError(f"{links} is not a simple path from {leg.source} to {leg.target}")
        cost = self.costs.total(links)
        return _new_path(role, nodes, links, sorted(colors), cost, self.totals.along(links))

    def _objective(
        self, paths: list[Path], existing: list[Path], colors: list[str], sharing: Sharing
    ) -> float | None:
        if self._options.minimize == "downtime":
            return self.risks.unavailability([path.links for path in paths])
        counts_overlap = self._protect == "overlap" and len(paths) + len(existing) > 1
        if self._options.minimize == "count":
            return len(sharing.overlap if counts_overlap else colors)
        if counts_overlap:
            shared_events = sharing_of(self.risks.event_table, paths, existing).overlap
            return self.risks.chance_down(shared_events)
        events = set[str]().union(*(self.risks.events(path.links) for path in paths))
        return self.risks.chance_down(events)

    def _notes_on(
        self, links: list[str], unverified: list[str], inactive: list[str]
    ) -> tuple[Note, ...]:
        if not (unverified or inactive or self._options.show):
            return self.notes
        return (
            *self.notes,
            *self.totals.notes(links),
            *unverified_notes(self._network, unverified),
            *inactive_notes(self._network, inactive),
        )

    def _unavoidable(self, paths: list[Path]) -> list[str]:
        """The colors whose failure alone disconnects the ends of every path."""
        source, target = paths[0].nodes[0], paths[0].nodes[-1]
        colors = self._on_every_path(source, target)
        for path in paths[1:]:
            if path.nodes[0] != source or path.nodes[-1] != target:
                colors &= self._on_every_path(path.nodes[0], path.nodes[-1])
        return sorted(colors)

    def _on_every_path(self, source: str, target: str) -> set[str]:
        graph = self._usable_graph
        ends = graph.node_number[source], graph.node_number[target]
        block_path = graph.blocks.between(*ends)
        if block_path is None:  # a route in service may use links that the options now avoid
            return set()
        mask = graph.color_cuts.between(*ends)
        names = {graph.color_ids[color] for color in colors_in(mask)}
        for link in block_path.bridges:  # a mask has no color that is on one link only
            names.update(map(graph.color_ids.__getitem__, graph.colors[link]))
        if self.risks.color_table.of_end:
            names -= self.risks.color_table.at_ends((source, target))
        return names


@cache_per_network
def _ends_of_links(network: Network) -> dict[str, tuple[str, str]]:
    return {link.id: (link.source, link.target) for link in network.links.values()}


def _all_links(paths: list[Path]) -> list[str]:
    links = []
    for path in paths:
        links += path.links
    return links


def _all_colors(paths: list[Path]) -> list[str]:
    colors = paths[0].colors.copy()
    for path in paths[1:]:
        colors += filterfalse(set(colors).__contains__, path.colors)
    colors.sort()  # this is quick, because the colors of each path are already sorted
    return colors


def _with_verdict(route: Route) -> Route:
    # Set in place, because a copy of the new route would slow down every request.
    object.__setattr__(route, "fully_diverse", diversity_of(route).is_fully_diverse)
    return route
