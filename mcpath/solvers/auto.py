"""The `auto` method: specialised searches within a budget, and then CP-SAT.

Budgets count work, not seconds. So a request always takes the same steps and gets the same answer,
unless it reaches its time limit.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mcpath.solvers.ilp.exact import exact, finish_on_cp_sat
from mcpath.solvers.problem import Outcome, Paths, Problem
from mcpath.solvers.search import initial_solutions
from mcpath.solvers.search.conflict_based import least_overlap
from mcpath.solvers.search.label_setting import fewest_colors
from mcpath.solvers.search.state import GiveUpError, Search, SearchState

FIRST_BUDGET = 120_000  # ignores the time limit; enough for nearly every request
LATER_BUDGETS = (600_000, 2_400_000)  # given to each search in turn, in reverse order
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


def searches_for(problem: Problem) -> list[Search]:
    """The searches that can solve a problem. The first one is usually the fastest."""
    legs = problem.legs
    if problem.is_plain and problem.protect != "overlap":
        if problem.max_total_cost < math.inf:  # branch and bound cannot apply this limit
            return [fewest_colors] if len(legs) == 1 else []
        return [fewest_colors, _branch_and_bound] if len(legs) == 1 else [_branch_and_bound]
    if any(leg.room or leg.uncounted for leg in legs):
        return []
    searches: list[Search] = [fewest_colors] if len(legs) == 1 and not legs[0].via else []
    if problem.protect == "overlap":
        searches.append(least_overlap)
    return searches


def auto(problem: Problem, state: SearchState | None = None) -> Outcome:
    """Search, and use CP-SAT if there is no search for the problem or none ends with a proof.

    A caller may give its own `state`. The outcome is then for the last cost limit of that state.
    """
    searches = searches_for(problem)
    if not searches:
        return exact(problem)
    state = state or SearchState(problem)
    outcome = _search(problem, searches, state)
    if outcome.proven:
        return outcome
    return finish_on_cp_sat(replace(problem, max_total_cost=state.cost_limit), outcome)


def _search(problem: Problem, searches: list[Search], state: SearchState) -> Outcome:
    """The optimum, or else the best solution and lower bound found within the budgets."""
    running = [search(problem, state) for search in searches]

    def advance(search: Iterator[int], budget: int, ignore_deadline: bool = False) -> bool:
        """Run a search until its budget is spent, and return whether it finished."""
        if not ignore_deadline and problem.seconds_left() < 0:
            return False
        try:
            for work in search:
                budget -= work
                state.report_progress()
                if budget <= 0 or (not ignore_deadline and problem.seconds_left() < 0):
                    return False
        except GiveUpError:
            running.remove(search)
            return False
        return True

    for search in running.copy():
        if advance(search, FIRST_BUDGET, ignore_deadline=True):
            return state.outcome(proven=True)
        if search in running:
            break  # only a search that gives up passes the first budget on to the next one
    if problem.is_plain:
        state.raise_bound(problem.mask_weight_function()(problem.unavoidable()))
    _offer_all(initial_solutions.from_fast_heuristics(problem, state.incumbent), state)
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
