"""The `auto` method: specialised searches within a budget, and then CP-SAT.

Budgets count work, not seconds. So a request always takes the same steps and gets the same answer,
unless it reaches its time limit.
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

FIRST_BUDGET = 120_000  # ignores the time limit; enough for nearly every request
LATER_BUDGETS = (600_000, 2_400_000)  # given to each search in turn
_GRACE_SECONDS = 0.4  # allowed after the time limit, to find a solution to return


def _branch_and_bound(problem: Problem, state: SearchState) -> Iterator[int]:
    """Branch and bound ignores the limits, so its optimum is valid only if it is within them."""
    from mcpath.solvers.search.branch_and_bound import fewest_total_colors  # imports OR-Tools

    if not problem.is_limited:
        yield from fewest_total_colors(problem, state)
        return
    relaxed = SearchState(replace(problem, max_cost=math.inf, max_hops=math.inf))
    relaxed.offer(state.incumbent)
    for work in fewest_total_colors(relaxed.problem, relaxed):
        state.offer(problem.best([relaxed.incumbent]))
        state.raise_bound(relaxed.lower_bound)
        yield work
    optimum = relaxed.outcome(proven=True)
    state.raise_bound(optimum.bound or 0)
    if not problem.best([optimum.paths]):
        raise GiveUpError
    state.offer(optimum.paths)


# The first search is usually the fastest and gets FIRST_BUDGET. Later rounds run in reverse order.
SEARCHES: dict[Protect, list[Search]] = {
    "none": [fewest_colors, _branch_and_bound],
    "total": [_branch_and_bound],
    "overlap": [least_overlap],
}


def auto(problem: Problem) -> Outcome:
    """Search, and use CP-SAT if the searches end without a proof."""
    outcome = _search(problem)
    return outcome if outcome.proven else finish_on_cp_sat(problem, outcome)


def _search(problem: Problem) -> Outcome:
    """The optimum, or else the best solution and lower bound found within the budgets."""
    state = SearchState(problem)
    running = [search(problem, state) for search in SEARCHES[problem.protect]]

    def advance(search: Iterator[int], budget: int, ignore_deadline: bool = False) -> bool:
        """Run a search until its budget is spent, and return whether it finished."""
        try:
            while budget > 0 and (ignore_deadline or problem.seconds_left() >= 0):
                budget -= next(search)
                state.report_progress()
        except StopIteration:
            return True
        except GiveUpError:
            running.remove(search)
        return False

    if advance(running[0], FIRST_BUDGET, ignore_deadline=True):
        return state.outcome(proven=True)
    state.raise_bound(problem.mask_weight_function()(problem.unavoidable()))
    _offer_all(initial_solutions.from_fast_heuristics(problem), state)
    if any(advance(search, budget) for budget in LATER_BUDGETS for search in running[::-1]):
        return state.outcome(proven=True)
    with_grace = replace(problem, deadline=problem.deadline + _GRACE_SECONDS)
    _offer_all(initial_solutions.from_paper_heuristics(with_grace), state)
    return state.outcome(proven=False)


def _offer_all(solutions: Iterable[Paths | None], state: SearchState) -> None:
    """Offer each feasible solution as the incumbent, until the grace period is over."""
    for paths in solutions:
        if paths and state.problem.is_feasible(paths):
            state.offer(paths)
            state.report_progress()
        if state.problem.seconds_left() < -_GRACE_SECONDS:
            return
