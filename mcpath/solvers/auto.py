"""The `auto` method: a specialised search for as long as that pays, then CP-SAT.

Budgets are counted in work, never in seconds, so that a request always takes the same course and
gets the same answer, unless its time limit cuts in.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mcpath.model.options import Protect
from mcpath.solvers.ilp.exact import finish_on_cp_sat
from mcpath.solvers.problem import Outcome, Paths, Problem
from mcpath.solvers.search import initial_solutions
from mcpath.solvers.search.conflict_based import least_overlap
from mcpath.solvers.search.label_setting import fewest_colors
from mcpath.solvers.search.state import GiveUpError, Search, SearchState
from mcpath.solvers.shortest import shortest

FIRST_BUDGET = 120_000  # spent whatever the time limit; nearly every request ends within it
LATER_BUDGETS = (600_000, 2_400_000)  # for each search in turn
_GRACE_SECONDS = 0.4  # past the time limit, for finding something to answer with


def _branch_and_bound(problem: Problem, standing: SearchState) -> Iterator[int]:
    from mcpath.solvers.search.branch_and_bound import fewest_in_all  # imports OR-Tools

    yield from fewest_in_all(problem, standing)


# The first is the best bet, and opens; after that they take turns, the others first.
SEARCHES: dict[Protect, list[Search]] = {
    "none": [fewest_colors, _branch_and_bound],
    "total": [_branch_and_bound],
    "overlap": [least_overlap],
}


def auto(problem: Problem) -> Outcome:
    """Solve without the cost and hop limits, and turn to CP-SAT if that optimum breaks them."""
    if not problem.is_limited:
        outcome = _search(problem)
        return outcome if outcome.proven else finish_on_cp_sat(problem, outcome)
    outcome = _search(replace(problem, max_cost=math.inf, max_hops=math.inf))
    if outcome.proven and problem.best([outcome.paths]):
        return outcome
    cheapest = shortest(problem, problem.graph.cost)
    fewest_hops = shortest(problem, [1] * len(problem.graph.ends))
    start = problem.best([outcome.paths, cheapest, fewest_hops])
    return finish_on_cp_sat(problem, Outcome(start, outcome.bound))


def _search(problem: Problem) -> Outcome:
    """The optimum, or else the best answer and bound that the budgets allow."""
    standing = SearchState(problem)
    running = [search(problem, standing) for search in SEARCHES[problem.protect]]

    def finishes(search: Iterator[int], budget: int, deadline: bool = True) -> bool:
        try:
            while budget > 0 and not (deadline and problem.seconds_left() < 0):
                budget -= next(search)
                standing.report()
        except StopIteration:
            return True
        except GiveUpError:
            running.remove(search)
        return False

    if finishes(running[0], FIRST_BUDGET, deadline=False):
        return standing.outcome(proven=True)
    standing.raise_bound(problem.weigher()(problem.unavoidable()))
    _offer_all(initial_solutions.quick_answers(problem), standing)
    if any(finishes(search, budget) for budget in LATER_BUDGETS for search in running[::-1]):
        return standing.outcome(proven=True)
    with_grace = replace(problem, deadline=problem.deadline + _GRACE_SECONDS)
    _offer_all(initial_solutions.answers_of_the_paper(with_grace), standing)
    return standing.outcome(proven=False)


def _offer_all(answers: Iterable[Paths | None], standing: SearchState) -> None:
    for paths in answers:
        if paths and standing.problem.allows(paths):
            standing.offer(paths)
            standing.report()
        if standing.problem.seconds_left() < -_GRACE_SECONDS:
            return
