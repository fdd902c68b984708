"""The integer programs of Yuan, Varma and Jue as printed, on CP-SAT, with only their errata fixed.

Unlike `--method exact`, they keep the big-M sums, always route two separate paths, and do not
break ties by cost. Numbers in the comments are the paper's equations.
"""

from collections import defaultdict

from ortools.sat.python import cp_model

from mcpath import Network
from mcpath.model.risks import link_risks


def paper_ilp(
    network: Network, source: str, target: str, protect: str, time_limit: float
) -> tuple[int | None, bool]:
    """The best objective found, and whether it is proven."""
    model = cp_model.CpModel()
    first, on_first = _path(model, network, source, target)
    objective = sum(on_first.values())  # 1
    if protect != "none":
        second, on_second = _path(model, network, source, target)
        for link in network.links:
            model.add(first[link] + second[link] <= 1)  # 19 and 32, over both directions
        on_both = {color: model.new_bool_var("") for color in on_first}
        lower = 1 if protect == "overlap" else 0
        for color, both in on_both.items():  # 18 and 21
            model.add_linear_constraint(2 - on_first[color] - on_second[color] + 2 * both, lower, 2)
        shared = sum(on_both.values())
        objective = shared if protect == "overlap" else objective + sum(on_second.values()) - shared
    model.minimize(objective)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = time_limit
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None, status == cp_model.OPTIMAL


def _path(model: cp_model.CpModel, network: Network, source: str, target: str) -> tuple[dict, dict]:
    """One path: its use of each link, and of each color."""
    colors_of = link_risks(network, "uncolored", None).of_link
    use, outflow, uses_of = {}, defaultdict(int), defaultdict(list)
    for link in network.links.values():
        forward, backward = model.new_bool_var(""), model.new_bool_var("")
        use[link.id] = forward + backward
        outflow[link.source] += forward - backward
        outflow[link.target] += backward - forward
        for color in sorted(colors_of[link.id]):
            uses_of[color].append(use[link.id])
    for node, net in outflow.items():
        model.add(net == (node == source) - (node == target))  # 2 to 4, as net flow
    has_color = {color: model.new_bool_var("") for color in uses_of}
    for color, uses in uses_of.items():
        model.add(has_color[color] <= sum(uses))  # 5
        model.add(len(network.links) * has_color[color] >= sum(uses))  # 6
    return use, has_color
