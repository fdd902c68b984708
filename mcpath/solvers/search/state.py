"""The incumbent and the lower bound, which all searches for one request share."""

from collections.abc import Callable, Iterator

from mcpath.solvers.problem import Outcome, Paths, Problem, Score


class GiveUpError(Exception):
    """The search cannot finish, and CP-SAT should take over."""


class SearchState:
    """The incumbent (the best solution so far), its score, and a lower bound on the weight.

    Attributes:
        cost_limit: The highest summed cost that a solution may have. It can fall during a search.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.incumbent: Paths | None = None
        self.score: Score | None = None
        self.lower_bound = 0
        self.cost_limit = problem.max_total_cost

    def offer(self, paths: Paths | None, score: Score | None = None) -> None:
        """Make these paths the incumbent if they are better, and within the cost limit.

        A search that knows their `score` can save the time to compute it.
        """
        if paths:
            score = score or self.problem.score(paths)
            is_better = self.score is None or score < self.score
            if is_better and score.cost + score.backup_cost <= self.cost_limit:
                self.incumbent, self.score = paths, score

    def settle(self) -> bool:
        """Take note that the incumbent is optimal, and return whether the search should end.

        A subclass may instead lower `cost_limit` and replace the incumbent. The search then goes
        on from where it is, to the optimum within the new limit.
        """
        return True

    def raise_bound(self, weight: int) -> None:
        """Record that any solution better than the incumbent has at least this weight."""
        bound = min(weight, self.score.weight) if self.score else weight
        self.lower_bound = max(self.lower_bound, bound)

    def report_progress(self) -> None:
        """Pass the incumbent's weight and the lower bound to the problem's callback."""
        self.problem.on_progress(self.score.weight if self.score else None, self.lower_bound)

    def outcome(self, proven: bool) -> Outcome:
        """The incumbent as a solver's result; `proven` says that it is optimal."""
        bound = self.score.weight if proven and self.score else self.lower_bound
        return Outcome(self.incumbent, bound, proven)


# A search is a generator, so that it can be paused. It yields the work done since its last pause;
# one unit is about a microsecond on a desktop computer. When it ends, the incumbent is optimal;
# if there is none, the problem is infeasible.
Search = Callable[[Problem, SearchState], Iterator[int]]

PAUSE_AFTER = 10_000  # units of work
