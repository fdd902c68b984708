"""The linear relaxation of a joint plan, solved by column generation.

A variable says how many equal connections take one route, and may be a fraction. The dual values
of the capacities are prices for the links, and the cheapest routes at those prices are added as
new variables.

Any prices give an upper bound (Lagrangian relaxation): the price of all the capacity, plus what
each demand is worth beyond the price of its cheapest route. The bound is computed in integers, so
it does not depend on the accuracy of the LP solver, or on whether it has finished.
"""

import math
import time
from collections import Counter, defaultdict
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from ortools.linear_solver import pywraplp

from mcpath.solvers.joint.allocation import Allocation, Choice, Connection, loads_fit
from mcpath.solvers.joint.priced_routes import PricedRoute, Prices
from mcpath.solvers.problem import Paths

_PRICE_PRECISION = 2**30
_MAX_PRICE = 2**200  # sums of prices are compared with infinity, so they must fit in a float
_TOLERANCE = 1e-6
_WORTH_OF_ALL_CAPACITY = 0.2  # in demands; it is small, so that it only breaks ties
_FRACTIONS_PER_ROUNDING = 10  # one in this many is rounded before the LP is solved again
_LEAST_TO_ROUND_UP = 0.2
_MAX_SOLVE_SECONDS = 5  # Ctrl-C cannot stop the LP solver


class Share(NamedTuple):
    """How many connections of one kind the relaxation puts on one route."""

    connection: Connection
    choice: Choice
    amount: float

    @property
    def whole(self) -> int:
        """The amount, rounded down."""
        return math.floor(self.amount + _TOLERANCE)

    @property
    def fraction(self) -> float:
        """The rest of the amount."""
        rest = self.amount - self.whole
        return rest if rest > _TOLERANCE else 0


class Relaxation:
    """The LP, which starts with the routes of a plan.

    Attributes:
        bound: No plan routes more demands than this.
        prices: The prices that gave this bound.
        shares: The last solution.
    """

    def __init__(self, start: Allocation) -> None:
        self._start, self._counts = start, Counter(start.connections)
        self._capacity = {link: size for link, size in start.capacity.items() if size}
        self._link_count = len(start.connections[0].problem.graph.ends)
        self._demand_price = _PRICE_PRECISION * max(self._capacity.values(), default=1)
        self.bound = sum(connection.demands for connection in start.connections)
        self.prices = Prices([0] * self._link_count)
        self.shares: list[Share] = []

        self._lp = lp = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, each run continues from the solution of the run before it.
        lp.SetSolverSpecificParametersAsString("use_preprocessing: false")
        lp.Objective().SetMaximization()
        self._link_rows = {link: lp.Constraint(-math.inf, 1) for link in self._capacity}
        self._demand_rows = {
            connection: lp.Constraint(-math.inf, count)
            for connection, count in self._counts.items()
        }
        self._columns: dict[object, tuple[Connection, Choice, pywraplp.Variable]] = {}

    def solve(self, deadline: float) -> None:
        """Add routes until none helps, the start is proven to route the most, or time runs out."""
        for connection, choice in zip(self._start.connections, self._start.choices, strict=True):
            if time.monotonic() > deadline:
                return
            for paths in filter(None, (choice.paths if choice else None, connection.best_alone)):
                self._add_route(connection, paths)
        while self.bound > self._start.routed and self._run(deadline):
            if not self._add_cheapest_routes(deadline):
                break

    def prefer_short_routes(self, deadline: float) -> None:
        """Solve again, and break ties by the capacity used. Spare capacity helps the rounding."""
        total = sum(self._capacity.values()) or 1
        for connection, choice, variable in self._columns.values():
            used = sum(load for link, load in choice.loads.items() if link in self._capacity)
            worth = connection.demands - _WORTH_OF_ALL_CAPACITY * (used / total)
            self._lp.Objective().SetCoefficient(variable, worth)
        self._run(deadline)

    def dive(self, deadline: float) -> None:
        """Make the solution whole: round a few variables, solve again, and repeat.

        Wide and nearly whole routes come first, because narrow ones can fill the gaps later.
        This changes the LP, so it must come last. If time runs out, some fractions remain.
        """
        left = dict(self._start.capacity)  # beside the routes that were rounded up
        fixed = Counter[object]()
        while True:
            fractions = [share for share in self.shares if share.fraction]
            if not fractions:
                return
            widest = max(max(share.connection.bandwidths) for share in fractions) or 1
            fractions.sort(key=lambda s: -(s.fraction**2) * (max(s.connection.bandwidths) / widest))
            for share in fractions[: 1 + len(fractions) // _FRACTIONS_PER_ROUNDING]:
                connection, choice, amount = share
                key = _key(connection, choice.paths)
                variable, added = self._columns[key][2], math.ceil(amount) - fixed[key]
                loads = {link: added * load for link, load in choice.loads.items() if link in left}
                is_free = fixed[connection] + added <= self._counts[connection]
                if is_free and share.fraction > _LEAST_TO_ROUND_UP and loads_fit(loads, left):
                    left.update({link: left[link] - load for link, load in loads.items()})
                    fixed.update({key: added, connection: added})
                    variable.SetLb(fixed[key])
                else:
                    variable.SetUb(math.floor(amount))
            if not self._run(deadline):
                return

    def routes(self) -> dict[Connection, list[Choice]]:
        """All the routes that have a variable."""
        routes = defaultdict[Connection, list[Choice]](list)
        for connection, choice, _ in self._columns.values():
            routes[connection].append(choice)
        return routes

    def _run(self, deadline: float) -> bool:
        """Solve the LP and keep its solution. Return False if that failed or took too long."""
        status = pywraplp.Solver.NOT_SOLVED
        if (seconds := min(deadline - time.monotonic(), _MAX_SOLVE_SECONDS)) > 0:
            self._lp.SetTimeLimit(math.ceil(1000 * seconds))
            status = self._lp.Solve()
        if status not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
            return False
        self.shares = [
            Share(connection, choice, count)
            for connection, choice, variable in self._columns.values()
            if (count := variable.solution_value()) > _TOLERANCE
        ]
        return True

    def _add_cheapest_routes(self, deadline: float) -> bool:
        """Update the bound from the dual values. Return whether any route was added."""
        prices, unit = self._dual_prices(), self._demand_price
        # The dual values are lost when the model changes, so read them all first.
        surplus = {connection: row.dual_value() for connection, row in self._demand_rows.items()}
        total = sum(prices.of_link[link] * size for link, size in self._capacity.items())
        routes: dict[int, PricedRoute | None] = {}  # connections of any bandwidth share a problem
        has_added = False
        for connection, count in self._counts.items():
            if time.monotonic() > deadline:
                return False
            if (key := id(connection.problem)) not in routes:
                routes[key] = prices.route(connection.problem)
            if (route := routes[key]) is None:
                continue
            least_price = sum(map(mul, route.least_prices, connection.bandwidths))
            gain = max(0, connection.demands * unit - least_price)
            total += count * gain
            if route.paths and gain / unit > surplus[connection] + _TOLERANCE:
                has_added |= self._add_route(connection, route.paths)
        if total // unit <= self.bound:
            self.bound, self.prices = total // unit, prices
        return has_added

    def _dual_prices(self) -> Prices:
        prices = [0] * self._link_count
        for link, row in self._link_rows.items():
            price = Fraction(max(0, row.dual_value())) * self._demand_price // self._capacity[link]
            prices[link] = min(price, _MAX_PRICE)
        return Prices(prices)

    def _add_route(self, connection: Connection, paths: Paths) -> bool:
        """Add a variable for a route, unless it has one or the route can never fit."""
        key = _key(connection, paths)
        if key in self._columns:
            return False
        choice = connection.choice(paths)
        if not loads_fit(choice.loads, self._start.capacity):
            return False
        variable = self._lp.NumVar(0, math.inf, "")
        self._columns[key] = connection, choice, variable
        self._lp.Objective().SetCoefficient(variable, connection.demands)
        self._demand_rows[connection].SetCoefficient(variable, 1)
        for link, load in choice.loads.items():
            if link in self._capacity:
                self._link_rows[link].SetCoefficient(variable, load / self._capacity[link])
        return True


def _key(connection: Connection, paths: Paths) -> object:
    return connection, tuple(map(tuple, paths))
