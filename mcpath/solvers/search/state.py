"""The incumbent and the lower bound, which all searches for one request share."""

from collections.abc import Callable, Iterator

from mcpath.solvers.problem import Outcome, Paths, Problem, Score


class GiveUpError(Exception):
    """The search cannot finish, and CP-SAT should take over."""


class SearchState:
    """The incumbent (the best solution so far), its score, and a lower bound on the weight."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.incumbent: Paths | None = None
        self.score: Score | None = None
        self.lower_bound = 0

    def offer(self, paths: Paths | None) -> None:
        """Make these paths the incumbent if they are better."""
        if paths:
            score = self.problem.score(paths)
            if self.score is None or score < self.score:
                self.incumbent, self.score = paths, score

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
