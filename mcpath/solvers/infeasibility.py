"""Why a connection cannot be routed, in a planner's words."""

from collections.abc import Mapping, Set

from mcpath.model.options import Options
from mcpath.model.text import clean_number, count_noun, join_names
from mcpath.solvers.graph.blocks import Passage
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Problem
from mcpath.solvers.shortest import dijkstra, path_length, shortest_pair

_MOST_AVOIDS_TRIED = 8


def shape_allows(passage: Passage, options: Options, sharable: Set[int]) -> bool:
    """Whether the path or pair exists, limits aside. By Menger's theorem, only cuts prevent it."""
    if options.protect == "none":
        return True
    if passage.is_one_path or (options.disjoint == "node" and passage.cut_nodes):
        return False
    return all(bridge in sharable for bridge in passage.bridges)


def shape_reason(
    whole: Graph, avoided: Mapping[str, Set[int]], source: int, target: int, options: Options
) -> str:
    """Why the network, less what is to be avoided, has no such path or pair."""

    def without(names: Set[str]) -> Graph:
        return whole.without(set[int]().union(*(avoided[name] for name in names)))

    def works(graph: Graph) -> bool:
        passage = graph.blocks.passage(source, target)
        if passage is None:
            return False
        sharable = passage.bridges if options.disjoint in ("max", "none") else ()
        return shape_allows(passage, options, set(sharable))

    cause, fix = _obstacle(without(avoided.keys()), source, target, options)
    if avoided and works(whole):
        cause = f"with {join_names(list(avoided), most=4)}, {cause}"
        if 1 < len(avoided) <= _MOST_AVOIDS_TRIED and (
            decisive := [name for name in avoided if works(without(avoided.keys() - {name}))]
        ):
            cause += f"; there is a route without {join_names(decisive, 'or')}"
    elif avoided and cause != (alone := _obstacle(whole, source, target, options)[0]):
        cause += f" when the avoided links are removed; even with those links, {alone}"
    return f"{cause}; {fix}" if fix else cause


def plainly_over_limits(problem: Problem) -> bool:
    """Whether even the shortest path, or the mean of the shortest pair, breaks a limit."""
    for limit, lengths in _limits(problem).values():
        if _shortest_length(problem, lengths) > limit:
            return True
        if problem.protect != "none" and problem.disjoint != "none":
            pair = shortest_pair(problem, lengths) or []
            if sum(path_length(lengths, path) for path in pair) > 2 * limit:
                return True
    return False


def limit_reason(problem: Problem, options: Options) -> str:
    """Which limit rules every route out, and a value that would do."""
    scale = problem.graph.cost_scale

    def value(flag: str, length: float) -> float:
        return length if flag == "--max-hops" else clean_number(float(int(length) / scale))

    stated = {"--max-cost": clean_number(options.max_cost or 0), "--max-hops": options.max_hops}
    limits, hints = _limits(problem), []
    for flag, (limit, lengths) in limits.items():
        if (least := _shortest_length(problem, lengths)) > limit:
            best = f"the shortest path has {count_noun(int(least), 'hop')}"
            if flag == "--max-cost":
                best = f"the cheapest path costs {value(flag, least)}"
            return f"no path is within {flag} {stated[flag]}: {best}"
        if problem.protect != "none" and (pair := shortest_pair(problem, lengths)):
            longest = max(path_length(lengths, path) for path in pair)
            if longest > limit:
                hints.append(f"there is a pair within {flag} {value(flag, longest)}")
    what = "path" if problem.protect == "none" else "pair of paths"
    asked = join_names([f"{flag} {stated[flag]}" for flag in limits])
    cause = f"no {what} is within {'both ' if len(limits) > 1 else ''}{asked}"
    return "; ".join([cause, *hints]) if len(limits) == 1 else cause


def _obstacle(graph: Graph, source: int, target: int, options: Options) -> tuple[str, str]:
    """The cause, and what to ask for instead if anything would work."""
    ends = f"{graph.node_ids[source]} and {graph.node_ids[target]}"
    passage = graph.blocks.passage(source, target)
    if passage is None:
        return f"no path joins {ends}: they are in different components of the network", ""
    causes, fix = [], ""
    if bridges := [graph.link_ids[link] for link in passage.bridges]:
        subject = (
            f"link {bridges[0]} is" if len(bridges) == 1 else f"links {join_names(bridges)} are"
        )
        causes.append(f"{subject} the only way between {ends}")
        if not passage.is_one_path:
            shared = "that link" if len(bridges) == 1 else "those links"
            fix = f"--disjoint max finds a pair that shares only {shared}"
    if options.disjoint == "node" and passage.cut_nodes:
        nodes = [graph.node_ids[node] for node in passage.cut_nodes]
        between = "" if bridges else f" between {ends}"
        causes.append(
            f"every path{between} crosses node{'s' if nodes[1:] else ''} {join_names(nodes)}"
        )
        fix = fix if bridges else "--disjoint link allows a pair to share nodes"
    return ", and ".join(causes), fix


def _limits(problem: Problem) -> dict[str, tuple[float, list[int]]]:
    graph = problem.graph
    limits = {
        "--max-cost": (problem.max_cost, graph.cost),
        "--max-hops": (problem.max_hops, [1] * len(graph.ends)),
    }
    return {flag: entry for flag, entry in limits.items() if entry[0] < float("inf")}


def _shortest_length(problem: Problem, lengths: list[int]) -> float:
    return dijkstra(problem.graph, lengths, problem.source, problem.target)[0][problem.target]
