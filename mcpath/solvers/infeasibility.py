"""Tests for whether a connection can be routed, and the reason to show when it cannot."""

import math
from collections.abc import Mapping, Set

from mcpath.model.options import Options
from mcpath.model.text import clean_number, count_noun, join_names
from mcpath.solvers.graph.blocks import BlockPath
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Problem
from mcpath.solvers.shortest import path_length, shortest_length, shortest_pair

_MAX_AVOIDS_TESTED = 8


def topology_allows(block_path: BlockPath, options: Options, sharable: Set[int]) -> bool:
    """Whether the path or pair exists, ignoring the cost and hop limits.

    By Menger's theorem, only a bridge or a cut node can prevent a disjoint pair.
    """
    if options.protect == "none":
        return True
    if block_path.has_single_path or (options.disjoint == "node" and block_path.cut_nodes):
        return False
    return all(bridge in sharable for bridge in block_path.bridges)


def topology_reason(
    graph: Graph, avoided: Mapping[str, Set[int]], source: int, target: int, options: Options
) -> str:
    """Why there is no path or pair. `avoided` maps each avoid flag to the links that it removes."""

    def avoiding(flags: Set[str]) -> Graph:
        return graph.without(set[int]().union(*(avoided[flag] for flag in flags)))

    def has_route(subgraph: Graph) -> bool:
        block_path = subgraph.blocks.between(source, target)
        if block_path is None:
            return False
        sharable = block_path.bridges if options.disjoint in ("max", "none") else ()
        return topology_allows(block_path, options, set(sharable))

    cause, fix = _cause_and_fix(avoiding(avoided.keys()), source, target, options)
    if avoided and has_route(graph):
        cause = f"with {join_names(list(avoided), most=4)}, {cause}"
        if 1 < len(avoided) <= _MAX_AVOIDS_TESTED:
            blocking = [flag for flag in avoided if has_route(avoiding(avoided.keys() - {flag}))]
            if blocking:
                cause += f"; there is a route without {join_names(blocking, 'or')}"
    elif avoided:
        other_cause, _ = _cause_and_fix(graph, source, target, options)
        if other_cause != cause:
            cause += f" when the avoided links are removed; even with those links, {other_cause}"
    return f"{cause}; {fix}" if fix else cause


def shortest_exceeds_limits(problem: Problem) -> bool:
    """Whether the shortest path, or the mean of the shortest pair, already exceeds a limit."""
    for limit, lengths in _limits(problem).values():
        if shortest_length(problem.graph, lengths, problem.source, problem.target) > limit:
            return True
        if problem.protect != "none" and problem.disjoint != "none":
            pair = shortest_pair(problem, lengths) or []
            if sum(path_length(lengths, path) for path in pair) > 2 * limit:
                return True
    return False


def limit_reason(problem: Problem, options: Options) -> str:
    """Which limit rules out every route and, if one is known, a value that would allow a route."""
    graph = problem.graph
    given = {"--max-cost": clean_number(options.max_cost or 0), "--max-hops": options.max_hops}
    limits, hint = _limits(problem), ""
    for flag, (limit, lengths) in limits.items():
        if (least := shortest_length(graph, lengths, problem.source, problem.target)) > limit:
            if flag == "--max-cost":
                best = f"the cheapest path costs {graph.unscaled_cost(least)}"
            else:
                best = f"the shortest path has {count_noun(int(least), 'hop')}"
            return f"no path is within {flag} {given[flag]}: {best}"
        if problem.protect != "none" and (pair := shortest_pair(problem, lengths)):
            longest = max(path_length(lengths, path) for path in pair)
            if longest > limit:
                enough = graph.unscaled_cost(longest) if flag == "--max-cost" else longest
                hint = f"; there is a pair within {flag} {enough}"
    subject = "path" if problem.protect == "none" else "pair of paths"
    flags = join_names([f"{flag} {given[flag]}" for flag in limits])
    if len(limits) > 1:
        return f"no {subject} is within both {flags}"
    return f"no {subject} is within {flags}{hint}"


def _cause_and_fix(graph: Graph, source: int, target: int, options: Options) -> tuple[str, str]:
    """What in the topology prevents a route, and an option that would allow one (or "")."""
    ends = f"{graph.node_ids[source]} and {graph.node_ids[target]}"
    block_path = graph.blocks.between(source, target)
    if block_path is None:
        return f"no path joins {ends}: they are in different components of the network", ""
    causes, fix = [], ""
    if bridges := sorted(graph.link_ids[link] for link in block_path.bridges):
        if len(bridges) == 1:
            subject, shared = f"link {bridges[0]} is", "that link"
        else:
            subject, shared = f"links {join_names(bridges)} are", "those links"
        causes.append(f"{subject} the only way between {ends}")
        if not block_path.has_single_path:
            fix = f"--disjoint max finds a pair that shares only {shared}"
    if options.disjoint == "node" and block_path.cut_nodes:
        names = sorted(graph.node_ids[node] for node in block_path.cut_nodes)
        nodes = f"{'node' if len(names) == 1 else 'nodes'} {join_names(names)}"
        if bridges:
            causes.append(f"every path crosses {nodes}")
        else:
            causes.append(f"every path between {ends} crosses {nodes}")
            fix = "--disjoint link allows a pair to share nodes"
    return ", and ".join(causes), fix


def _limits(problem: Problem) -> dict[str, tuple[float, list[int]]]:
    """For each limit that is set, by flag: its value and the link lengths that it applies to."""
    limits = {}
    if problem.max_cost < math.inf:
        limits["--max-cost"] = problem.max_cost, problem.graph.cost
    if problem.max_hops < math.inf:
        limits["--max-hops"] = problem.max_hops, [1] * len(problem.graph.ends)
    return limits
