"""The best partner for a working path that must stay where it is."""

from dataclasses import replace

from mcpath.solvers.auto import auto
from mcpath.solvers.graph.indexed_graph import Graph
from mcpath.solvers.problem import Outcome, Path, Problem


def with_best_backup(pair: Problem, working: Path, its_colors: Graph) -> Outcome:
    """The least overlap is the single path with the fewest of the working path's colors.

    `its_colors` is the pair's graph with only those. The bound holds for this working path alone.
    """
    alone = replace(pair, graph=its_colors, protect="none", disjoint="link")
    closed = pair.graph.removed | pair.closed_to_backup(working)

    def solve(*also_closed: int) -> Outcome:
        left = alone.without(closed.union(also_closed))
        return auto(left) if left else Outcome(None, proven=True)

    outcomes = [solve()]
    if outcomes[0].paths == [working]:  # every link may be shared, but one must be left out
        outcomes = [solve(link) for link in working]
    paths = pair.best([working, *found.paths] for found in outcomes if found.paths)
    proven = all(found.proven for found in outcomes)
    return Outcome(paths, pair.score(paths).weight if paths and proven else 0, proven)
