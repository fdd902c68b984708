"""Finding the best set of candidates within a budget."""

import math
import time
from collections.abc import Iterable, Sequence

from mcpath.model.text import clean_number
from mcpath.planning.invest.bounds import UNREACHABLE, members
from mcpath.planning.invest.exposure import Exposure, Total
from mcpath.planning.invest.searcher import Question
from mcpath.planning.invest.selection_model import SelectionModel, Weights, scale_for, scaled

_GOALS_TO_PROVE = 3  # unreachable demands, exposure and price; the fourth goal only breaks ties
_SHARE_FOR_FIRST_PROOF = 0.25  # of the time left; the greedy plans may need the rest


class Planner:
    """Keeps the best set that the proof or the greedy plans have found.

    Attributes:
        best: The best set that is known.
        is_proven: Whether no set within the budget is better, or as good and cheaper.
        is_greedy_complete: Whether the greedy plans were built, with every search that they need.
    """

    def __init__(
        self, exposure: Exposure, prices: Sequence[float], doubtful: int, budget: float
    ) -> None:
        self._exposure, self._prices, self._budget = exposure, prices, budget
        self._affordable = self._affordable_with(0)
        bandwidths = [traffic.bandwidth for traffic in exposure.traffic]
        bandwidth_scale, price_scale = scale_for(bandwidths), scale_for(prices)
        whole_prices = [scaled(price, price_scale) for price in prices]
        self._weights = Weights(
            [scaled(bandwidth, bandwidth_scale) for bandwidth in bandwidths],
            whole_prices,
            # Among equal plans, prefer fewer doubtful candidates, and then fewer links.
            [len(prices) + 1 if doubtful >> number & 1 else 1 for number in range(len(prices))],
            sum(whole_prices) if budget >= sum(prices) else scaled(budget, price_scale),
        )
        self.best = 0
        self.is_proven = self.is_greedy_complete = False

    def price(self, built: int) -> float:
        """The summed price of a set."""
        return clean_number(math.fsum(self._prices[number] for number in members(built)))

    def plan(self, deadline: float) -> None:
        """Find the best set that the time allows."""
        # The proof usually needs fewer searches than the greedy plans, and then replaces them.
        now = time.monotonic()
        self._prove(min(deadline, now + _SHARE_FOR_FIRST_PROOF * (deadline - now)))
        if not self.is_proven:
            self._plan_greedily(deadline)
            self._prove(deadline)

    def _plan_greedily(self, deadline: float) -> None:
        """Add the best link again and again: once by its gain, and once by its gain per price.

        After the deadline, the gains come from the routes that are already known.
        """
        self.is_greedy_complete = True
        for per_price in (False, True):
            built = 0
            while others := self._affordable_with(built):
                step = f"Choosing link {built.bit_count() + 1} of a first plan"
                question = Question(built, others, each_alone=True)
                self._exposure.ask(question, deadline, step)
                self.is_greedy_complete &= all(map(question.is_answered_by, self._exposure.bounds))
                now = self._exposure.total(built)
                gains = {n: self._gain(now, built, n, per_price) for n in members(others)}
                chosen = max(gains, key=gains.__getitem__)
                if gains[chosen] <= (0, 0):
                    break
                built |= 1 << chosen
            self._offer(built)

    def _prove(self, deadline: float) -> None:
        """Let the model choose a set, and search with that set, until the model finds no better.

        If the set is worse than the model expected, the searches add a proof that corrects it.
        """
        reached: list[int] = []
        over_budget: list[int] = []  # sets that fit the model only because prices are rounded
        rounds = 0
        while len(reached) <= _GOALS_TO_PROVE and time.monotonic() < deadline:
            goal = len(reached)
            if self._goals(self.best)[goal] == 0:
                reached.append(0)
                continue
            model = SelectionModel(self._exposure, self._weights, over_budget)
            selection = model.minimize_next_goal(reached, deadline)
            if selection is None:
                break
            if selection.lower_bound >= self._goals(self.best)[goal]:
                reached.append(self._goals(self.best)[goal])
            elif self.price(selection.built) > self._budget:
                over_budget.append(selection.built)
            else:
                rounds += 1
                question = Question(selection.built, self._affordable)
                self._exposure.ask(question, deadline, f"Proving the plan, round {rounds}")
                self._offer(selection.built)
                if not self._exposure.is_exact(selection.built):
                    break  # a search ran out of time, so the model would choose this set again
        self._exposure.ask(Question(self.best), deadline, "Checking the plan")
        self.is_proven = len(reached) >= _GOALS_TO_PROVE and self._exposure.is_exact(self.best)

    def _affordable_with(self, built: int) -> int:
        """The other candidates that the rest of the budget can pay for, each on its own."""
        bits = (1 << number for number in range(len(self._prices)))
        return sum(bit for bit in bits if self.price(built | bit) <= self._budget) & ~built

    def _gain(self, now: Total, built: int, number: int, per_price: bool) -> tuple[float, float]:
        after = self._exposure.total(built | 1 << number)
        divisor = max(self._prices[number], 1e-100) if per_price else 1
        connected, removed = now.unreachable - after.unreachable, now.exposure - after.exposure
        return connected / divisor, removed / divisor

    def _offer(self, built: int) -> None:
        """Keep a set if it is the best so far, without the links that it does not need."""
        for number in sorted(members(built), key=self._prices.__getitem__, reverse=True):
            built = self._best_of([built, built & ~(1 << number)])
        self.best = self._best_of([self.best, built])

    def _best_of(self, sets: Iterable[int]) -> int:
        return min(sets, key=self._goals)

    def _goals(self, built: int) -> tuple[int, int, int, int]:
        """The values of a set for the four goals of the model, from the best known routes."""
        weights, unreachable, exposure = self._weights, 0, 0
        for position, bounds in enumerate(self._exposure.bounds):
            risk_count = bounds.upper(built)
            if risk_count == UNREACHABLE:
                unreachable += self._exposure.traffic[position].demands
            else:
                exposure += int(risk_count) * weights.bandwidths[position]
        price = sum(weights.prices[number] for number in members(built))
        tie_break = sum(weights.tie_breaks[number] for number in members(built))
        return unreachable, exposure, price, tie_break
