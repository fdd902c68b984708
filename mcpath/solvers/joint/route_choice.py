"""Solving a part of a plan again with CP-SAT, as a choice among known routes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from mcpath.solvers.ilp.cp_sat import minimize
from mcpath.solvers.joint.allocation import Allocation, Choice, Connection

_OBJECTIVE_LEVELS = 1000
_LOAD_RANGE = 2**50


def choose_again(
    plan: Allocation,
    positions: Sequence[int],
    routes: Mapping[Connection, Sequence[Choice]],
    deadline: float,
) -> bool:
    """Give these connections the best combination of known routes, while all others stay.

    The model counts the demands first, and then the objective, which it rounds. Its solution is
    kept only if it is no worse. Returns whether it is better.
    """
    before = {position: plan.choices[position] for position in positions}
    for position in positions:
        plan.assign(position, None)
    after = _best_combination(plan, before, routes, deadline)
    old_score, new_score = plan.score_of(before.items()), plan.score_of(after.items())
    for position, choice in (after if new_score <= old_score else before).items():
        plan.assign(position, choice)
    return new_score < old_score


def _best_combination(
    plan: Allocation,
    before: Mapping[int, Choice | None],
    routes: Mapping[Connection, Sequence[Choice]],
    deadline: float,
) -> Mapping[int, Choice | None]:
    """Routes that fit together in the capacity that is left. The search starts from `before`."""
    model = CpModel()
    options: list[tuple[int, Choice, IntVar]] = []
    for position, current in before.items():
        known = routes.get(plan.connections[position], ())
        choices = [choice for choice in known if choice != current and plan.fits(choice)]
        variables = []
        for choice in [current, *choices] if current else choices:
            variables.append(model.new_bool_var(""))
            model.add_hint(variables[-1], choice is current)
            options.append((position, choice, variables[-1]))
        model.add_at_most_one(variables)
    if not options or sum(sum(choice.loads.values()) for _, choice, _ in options) > _LOAD_RANGE:
        return before
    _require_capacity(model, plan, options)

    worst = max(choice.score.objective for _, choice, _ in options) or 1
    demand_worth = _OBJECTIVE_LEVELS * len(before) + 1
    gains = [
        demand_worth * plan.connections[position].demands
        - round(_OBJECTIVE_LEVELS * (choice.score.objective / worst))
        for position, choice, _ in options
    ]
    gain = LinearExpr.weighted_sum([variable for _, _, variable in options], gains)
    solver = minimize(model, sum(gains) - gain, deadline, presolve=False).solver
    if solver is None:
        return before
    chosen = {position: choice for position, choice, variable in options if solver.value(variable)}
    return {position: chosen.get(position) for position in before}


def _require_capacity(
    model: CpModel, plan: Allocation, options: Iterable[tuple[int, Choice, IntVar]]
) -> None:
    terms = defaultdict[int, list[tuple[IntVar, int]]](list)
    for _, choice, variable in options:
        for link, load in choice.loads.items():
            terms[link].append((variable, load))
    for link, pairs in terms.items():
        variables, loads = zip(*pairs, strict=True)
        if link in plan.left and sum(loads) > plan.left[link]:
            model.add(LinearExpr.weighted_sum(variables, loads) <= plan.left[link])
