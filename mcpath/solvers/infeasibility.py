"""Tests for whether a connection can be routed, and the reason to show when it cannot."""

import math
from collections.abc import Callable, Mapping, Set
from itertools import pairwise

from mcpath.model.options import Disjoint, Options
from mcpath.model.text import clean_number, count_noun, join_names, noun_and_names
from mcpath.solvers.bottlenecks import no_path_reason
from mcpath.solvers.graph.blocks import BlockPath
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import NumberedLeg, Problem
from mcpath.solvers.shortest import (
    Lengths,
    close_links,
    path_length,
    shortest_length,
    shortest_pair,
)

_MAX_AVOIDS_TESTED = 8


def pair_exists(block_path: BlockPath, disjoint: Disjoint | None, sharable: Set[int]) -> bool:
    """Whether a plain pair exists, ignoring the cost and hop limits.

    By Menger's theorem, only a bridge or a cut node can prevent a disjoint pair.
    """
    if block_path.has_single_path or (disjoint == "node" and block_path.cut_nodes):
        return False
    return sharable >= set(block_path.bridges)


def topology_reason(
    graph: Graph, avoided: Mapping[str, Set[int]], source: int, target: int, options: Options
) -> str:
    """Why there is no plain path or pair, and an option that would allow one."""

    def cause_in(subgraph: Graph) -> str | None:
        block_path = subgraph.blocks.between(source, target)
        if block_path is not None:
            sharable = set(block_path.bridges if options.disjoint in ("max", "none") else ())
            if options.protect == "none" or pair_exists(block_path, options.disjoint, sharable):
                return None
        return _cause_and_fix(subgraph, source, target, options)[0]

    cause = avoid_reason(graph, avoided, cause_in, is_exact=True)
    _, fix = _cause_and_fix(
        graph.without(set[int]().union(*avoided.values())), source, target, options
    )
    return f"{cause}; {fix}" if fix else cause


def avoid_reason(
    graph: Graph,
    avoided: Mapping[str, Set[int]],
    cause_in: Callable[[Graph], str | None],
    *,
    is_exact: bool = False,
) -> str:
    """Say what prevents a route, and what part the avoid options have in that.

    Args:
        graph: The whole network.
        avoided: The links that each avoid flag removes.
        cause_in: Says what prevents a route in a graph, or returns None.
        is_exact: Whether None from `cause_in` proves that there is a route.
    """

    def cause_with(flags: Set[str]) -> str | None:
        return cause_in(graph.without(set[int]().union(*(avoided[flag] for flag in flags))))

    cause = cause_with(avoided.keys()) or "the paths that were asked for do not exist"
    if not avoided:
        return cause
    if other_cause := cause_in(graph):
        if other_cause == cause:
            return cause
        return f"{cause} when the avoided links are removed; even with those links, {other_cause}"
    cause = f"with {join_names(list(avoided), most=4)}, {cause}"
    if 1 < len(avoided) <= _MAX_AVOIDS_TESTED:
        blocking = [flag for flag in avoided if not cause_with(avoided.keys() - {flag})]
        if blocking:
            result = "there is a route" if is_exact else "there may be a route"
            cause += f"; {result} without {join_names(blocking, 'or')}"
    return cause


def shortest_exceeds_limits(problem: Problem) -> bool:
    """Whether a leg's shortest path, or the mean of the shortest pair, already exceeds a limit."""
    for limit, lengths in _limits(problem).values():
        if any(_least_length(problem, leg, lengths) > limit for leg in set(problem.legs)):
            return True
        if _is_plain_pair(problem) and problem.disjoint != "none":
            pair = shortest_pair(problem, lengths) or []
            if sum(path_length(lengths, path) for path in pair) > 2 * limit:
                return True
    return False


def proven_reason(problem: Problem, options: Options) -> str:
    """Why a search found no route. For a limit, it adds a value that allows one, if known."""
    graph = problem.graph
    given = {"--max-cost": clean_number(options.max_cost or 0), "--max-hops": options.max_hops}
    limits, hint = _limits(problem), ""
    for flag, (limit, lengths) in limits.items():
        for leg in problem.legs:
            if limit < (least := _least_length(problem, leg, lengths)) < math.inf:
                best = _best_length(graph, flag, least, is_exact=not leg.via)
                return f"no {_one_path(problem, leg)} is within {flag} {given[flag]}: {best}"
        if _is_plain_pair(problem) and (pair := shortest_pair(problem, lengths)):
            longest = max(path_length(lengths, path) for path in pair)
            if longest > limit:
                enough = graph.unscaled_cost(longest) if flag == "--max-cost" else longest
                hint = f"; there is a pair within {flag} {enough}"
    flags = join_names([f"{flag} {given[flag]}" for flag in limits])
    if not limits:
        return f"there is no {_all_paths(problem)}"
    return f"no {_all_paths(problem)} is within {'both ' if len(limits) > 1 else ''}{flags}{hint}"


def not_found_reason(options: Options, *, is_exact: bool) -> str:
    """Why a method returned no route, although one may exist."""
    if is_exact:
        return f"no route was found within the time limit of {clean_number(options.time_limit)} s"
    return (
        f"the first path that {options.method} chose leaves no backup; "
        "a pair exists, and --method auto or jsmoca finds one"
    )


def _is_plain_pair(problem: Problem) -> bool:
    return len(problem.legs) == 2 and problem.request.is_plain and not problem.legs[0].room


def _least_length(problem: Problem, leg: NumberedLeg, lengths: Lengths) -> float:
    """The length of a leg's shortest path. With waypoints, this is only a lower bound."""
    if leg.closed:
        lengths = close_links(lengths, leg.closed)
    return sum(shortest_length(problem.graph, lengths, *part) for part in pairwise(leg.stops))


def _best_length(graph: Graph, flag: str, least: float, *, is_exact: bool) -> str:
    at_least = "" if is_exact else "at least "
    if flag == "--max-cost":
        return f"the cheapest path costs {at_least}{graph.unscaled_cost(least)}"
    return f"the shortest path has {at_least}{count_noun(int(least), 'hop')}"


def _one_path(problem: Problem, leg: NumberedLeg) -> str:
    """Describe the path that one leg asks for."""
    if problem.request.is_plain:
        return "path"
    names = problem.graph.node_ids
    text = f"path from {names[leg.source]} to {names[leg.target]}"
    if leg.via:
        text += f" through {join_names([names[node] for node in leg.via])}"
    if leg.closed or problem.request.fixed:
        text += " that the other paths allow"
    return text


def _all_paths(problem: Problem) -> str:
    """Describe the paths that a problem asks for."""
    legs, names = problem.legs, problem.graph.node_ids
    if len(legs) == 1:
        return _one_path(problem, legs[0])
    if problem.request.is_plain:
        return "pair of paths"
    kind = "different" if problem.disjoint == "none" else f"{problem.disjoint}-disjoint"
    text = f"{'pair of' if len(legs) == 2 else f'set of {len(legs)}'} {kind} paths"
    if len({leg.ends for leg in legs}) > 1:
        text += " between these ends"
    if legs[0].via:
        text += f" with the working path through {join_names([names[n] for n in legs[0].via])}"
    if problem.request.fixed:
        text += " that the other paths allow"
    return text


def _cause_and_fix(graph: Graph, source: int, target: int, options: Options) -> tuple[str, str]:
    """What in the topology prevents a route, and an option that would allow one (or "")."""
    ends = f"{graph.node_ids[source]} and {graph.node_ids[target]}"
    block_path = graph.blocks.between(source, target)
    if block_path is None:
        return no_path_reason(graph, source, target), ""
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
        nodes = noun_and_names("node", names, most=len(names))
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
