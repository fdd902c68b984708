"""The best backup for a working path that must not change."""

from dataclasses import replace

from mcpath.solvers.auto import auto
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Outcome, Path, Problem


def with_best_backup(problem: Problem, working: Path, graph: Graph) -> Outcome:
    """The pair with the least overlap that contains this working path.

    `graph` is the problem's graph with only the working path's colors, so the best backup is its
    single path with the fewest colors. The lower bound holds only for this working path.
    """
    single_path = replace(problem, graph=graph, protect="none", disjoint="link")
    closed = problem.graph.removed | problem.closed_to_backup(working)

    def solve(*also_closed: int) -> Outcome:
        remaining = single_path.without(closed.union(also_closed))
        return auto(remaining) if remaining else Outcome(None, proven=True)

    outcomes = [solve()]
    if outcomes[0].paths == [working]:  # links may be shared, but the paths must differ
        outcomes = [solve(link) for link in working]
    paths = problem.best([working, *outcome.paths] for outcome in outcomes if outcome.paths)
    proven = all(outcome.proven for outcome in outcomes)
    return Outcome(paths, problem.score(paths).weight if paths and proven else 0, proven)
