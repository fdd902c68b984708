"""What a search has established so far."""

from collections.abc import Callable, Iterator

from mcpath.solvers.problem import Outcome, Paths, Problem, Score


class GiveUpError(Exception):
    """The search cannot finish, and CP-SAT should take over."""


class SearchState:
    """The best answer found, and a weight that no answer is below."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.paths: Paths | None = None
        self.score: Score | None = None
        self.bound = 0

    def offer(self, paths: Paths | None) -> None:
        if paths:
            score = self.problem.score(paths)
            if self.score is None or score < self.score:
                self.paths, self.score = paths, score

    def raise_bound(self, weight: int) -> None:
        """Note that no answer better than the best one weighs less than this."""
        self.bound = max(self.bound, min(weight, self.score.weight) if self.score else weight)

    def report(self) -> None:
        self.problem.watch(self.score.weight if self.score else None, self.bound)

    def outcome(self, proven: bool) -> Outcome:
        return Outcome(
            self.paths, self.score.weight if proven and self.score else self.bound, proven
        )


# A search pauses now and then, and yields the work done since it last did: about a unit to a
# microsecond on a desktop computer. When it ends, the standing holds the optimum.
Search = Callable[[Problem, SearchState], Iterator[int]]

PAUSE_AFTER = 10_000
