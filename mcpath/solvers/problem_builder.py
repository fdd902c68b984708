"""Translates a request into the numbered problem that solvers get."""

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from mcpath.model.network import Network
from mcpath.model.options import Disjoint, Options
from mcpath.model.read_only import ReadOnlyDict
from mcpath.model.request import Leg, Request
from mcpath.model.risks import risks_for
from mcpath.model.sharing import beyond_first, colors_of_each_user
from mcpath.solvers.bottlenecks import bottleneck
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.indexing import check_probabilities, graph_for
from mcpath.solvers.infeasibility import pair_exists
from mcpath.solvers.problem import NumberedLeg, Problem

# By link id, how many more paths fit. A link that has room for all the legs may be left out.
SpareCapacity = Mapping[str, int]


class ProblemBuilder:
    """Builds the problems for one network and one set of resolved options.

    The methods take the graph to route on, which may have links removed.
    """

    def __init__(self, network: Network, options: Options) -> None:
        self._options, self._graph = options, graph_for(network, options)
        self._disjoint: Disjoint = options.disjoint or "link"
        self._all_links = frozenset(range(len(network.links)))
        risks = risks_for(network, options)
        self._table = risks.color_table
        self._without_probability = set[str]()
        if options.minimize != "count":
            self._table = risks.event_table
            colors = self._table.at_ends(self._table.of_end)
            self._without_probability = {c for c in colors if risks.probability(c) is None}
        self._max_cost = math.inf
        if options.max_cost is not None:
            self._max_cost = math.floor(Decimal(str(options.max_cost)) * self._graph.cost_scale)

    def build(
        self, graph: Graph, request: Request, spares: Sequence[SpareCapacity] = ()
    ) -> Problem | None:
        """The problem, or None if the topology allows no route. `spares` has one item per leg."""
        options, is_plain = self._options, request.is_plain
        legs = self._legs(graph, request)
        taken = frozenset() if is_plain else self._taken(request)
        if not is_plain and bottleneck(graph, legs, self._disjoint, taken):
            return None
        block_path = graph.blocks.between(legs[0].source, legs[0].target)
        if block_path is None:
            return None
        problem = Problem(
            graph,
            request,
            legs,
            block_path,
            request.objective(options.protect),
            self._disjoint,
            self.sharable(graph, request),
            taken=taken,
            cheapest_working=(
                options.cheapest == "working" and len(legs) > 1 and not request.legs[0].links
            ),
            max_cost=self._max_cost,
            max_hops=options.max_hops or math.inf,
            deadline=time.monotonic() + options.time_limit,
        )
        if spares:
            self._limit_to_capacity(problem, spares)
        if spares or not is_plain:
            if (smaller := _without_links_closed_to_all(problem)) is None:
                return None
            problem = smaller
        if not self._may_have_route(problem, has_spares=bool(spares)):
            return None
        if options.minimize == "downtime" and len(request.legs) > 1:
            self._set_colors_for_downtime(problem)
        elif self._table.of_end or not is_plain:
            self._count_fixed_colors(problem)
        return problem

    def bottleneck(self, graph: Graph, request: Request) -> str | None:
        """Why `build` gives no problem for a request that is not plain, with unlimited capacity."""
        return bottleneck(graph, self._legs(graph, request), self._disjoint, self._taken(request))

    def sharable(self, graph: Graph, request: Request) -> frozenset[int]:
        """The links that more than one path may use."""
        if self._disjoint == "none":
            return self._all_links
        if self._disjoint == "max" and len(request.legs) > 1:
            leg, number = request.legs[0], graph.node_number
            if block_path := graph.blocks.between(number[leg.source], number[leg.target]):
                return frozenset(block_path.bridges)
        return frozenset()

    def _may_have_route(self, problem: Problem, *, has_spares: bool) -> bool:
        if problem.is_plain:
            is_single = len(problem.legs) == 1
            return is_single or pair_exists(problem.block_path, self._disjoint, problem.sharable)
        return not has_spares or not bottleneck(
            problem.graph, problem.legs, self._disjoint, problem.taken
        )

    def _legs(self, graph: Graph, request: Request) -> tuple[NumberedLeg, ...]:
        """The legs to find, each with the links that the other paths close to it."""
        number = graph.node_number
        if request.is_plain:
            first = request.legs[0]
            return (NumberedLeg(number[first.source], number[first.target]),) * len(request.legs)
        fixed_links = {link for leg in request.fixed for link in self._link_numbers(leg.links)}
        closed = frozenset(fixed_links - self.sharable(graph, request))
        legs = []
        for position, leg in enumerate(request.legs):
            if not leg.links:
                others = (*request.legs[:position], *request.legs[position + 1 :])
                at_nodes = self._links_at_closed_nodes(graph, leg, (*others, *request.existing))
                via = tuple(number[node] for node in leg.via)
                ends = number[leg.source], number[leg.target]
                legs.append(NumberedLeg(*ends, via, closed | at_nodes, bandwidth=leg.bandwidth))
        return tuple(legs)

    def _links_at_closed_nodes(self, graph: Graph, leg: Leg, others: Iterable[Leg]) -> set[int]:
        """With node-disjoint paths, the links at the nodes that other paths are known to touch.

        A leg may touch such a node only if both paths end there.
        """
        if self._disjoint != "node":
            return set()
        number, nodes = graph.node_number, set[int]()
        for other in others:
            touched = {number[node] for node in (other.source, *other.via, other.target)}
            touched.update(
                end for link in self._link_numbers(other.links) for end in graph.ends[link]
            )
            nodes |= touched - {number[node] for node in leg.ends & other.ends}
        return {link for node in nodes for _, link in graph.arcs[node]}

    def _taken(self, request: Request) -> frozenset[frozenset[int]]:
        if self._disjoint in ("link", "node"):
            return frozenset()
        ends = {leg.ends for leg in request.legs if not leg.links}
        paths = (self._link_numbers(leg.links) for leg in request.fixed if leg.ends in ends)
        return frozenset(map(frozenset, paths))

    def _limit_to_capacity(self, problem: Problem, spares: Sequence[SpareCapacity]) -> None:
        """Close the full links to each leg, and limit how many legs share the other links."""
        number, count = self._graph.link_number, len(problem.legs)
        rooms = [
            {number[link]: room for link, room in spare.items() if room < count}
            for leg, spare in zip(problem.request.legs, spares, strict=True)
            if not leg.links
        ]
        if problem.sharable:
            for_one = ({link for link in room if room[link] <= 1} for room in rooms)
            problem.sharable -= set.intersection(*for_one)
        legs = []
        for leg, room in zip(problem.legs, rooms, strict=True):
            full = {link for link in room if room[link] <= 0}
            limited = {link: room[link] for link in room.keys() - full if link in problem.sharable}
            legs.append(leg._replace(closed=leg.closed | full, room=ReadOnlyDict(limited)))
        problem.legs = tuple(legs)

    def _count_fixed_colors(self, problem: Problem) -> None:
        """Account for the colors that do not depend on the solution: of ends and of fixed paths.

        One graph serves all requests, so it has a node's `node:` colors on every link of the node.
        Every path of a leg then has those of its own ends. They add a constant to the weight, and
        need no probability if all the legs end there.
        """
        request, table = problem.request, self._table
        at_ends = [table.at_ends(leg.ends) for leg in request.legs if not leg.links]
        at_any_end, at_every_end = set[str]().union(*at_ends), set.intersection(*at_ends)
        if problem.protect == "overlap":
            users = colors_of_each_user(table, request)
            held = set[str]().union(*users) - at_any_end
            in_graph, counted = beyond_first(at_ends), beyond_first(users)
        else:
            held = set[str]().union(*(table.along(leg.links) for leg in request.fixed))
            in_graph, counted = list(at_every_end - held), list(held)
            problem.legs = tuple(
                leg._replace(uncounted=self._color_numbers(colors - at_every_end))
                for leg, colors in zip(problem.legs, at_ends, strict=True)
            )
        missing = self._without_probability - at_every_end.difference(counted)
        check_probabilities(missing, self._options.minimize)
        problem.held = self._color_numbers(held)
        problem.end_weight = self._weight(in_graph) - self._weight(counted)

    def _set_colors_for_downtime(self, problem: Problem) -> None:
        """Each leg of a pair leaves out the `node:` colors of its ends. A fixed leg's are held."""
        request, table = problem.request, self._table
        at_ends = [table.at_ends(leg.ends) for leg in request.legs if not leg.links]
        held = set[str]().union(*(table.along(leg.links) for leg in request.fixed))
        never_counted = set.intersection(*at_ends) - held
        check_probabilities(self._without_probability - never_counted, "downtime")
        problem.held = self._color_numbers(held)
        problem.legs = tuple(
            leg._replace(uncounted=self._color_numbers(colors))
            for leg, colors in zip(problem.legs, at_ends, strict=True)
        )

    def _weight(self, colors: Iterable[str]) -> int:
        number = self._graph.color_number
        return sum(self._graph.weight[number[color]] for color in colors if color in number)

    def _color_numbers(self, colors: Iterable[str]) -> frozenset[int]:
        number = self._graph.color_number
        return frozenset(number[color] for color in colors if color in number)

    def _link_numbers(self, links: Iterable[str]) -> list[int]:
        return list(map(self._graph.link_number.__getitem__, links))


def _without_links_closed_to_all(problem: Problem) -> Problem | None:
    closed = frozenset.intersection(*(leg.closed for leg in problem.legs))
    if not closed:
        return problem
    problem.legs = tuple(leg._replace(closed=leg.closed - closed) for leg in problem.legs)
    return problem.without(closed)
