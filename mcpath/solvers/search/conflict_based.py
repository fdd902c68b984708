"""The paths with the least overlap, for any legs, by conflict-based search.

Each path is the cheapest one under its own constraints. When paths share something, the search
branches on who avoids it. Branches leave the heap in order of a lower bound on their score, so the
first branch without a conflict is optimal. If no branch is left, there is no solution.
"""

from collections.abc import Generator, Iterator
from heapq import heapify, heappop, heappush
from itertools import count

from mcpath.solvers.graph.chains import Segments, costs_to
from mcpath.solvers.problem import Problem, Score
from mcpath.solvers.search.branches import Branch, Brancher, paths_of
from mcpath.solvers.search.cheapest_paths import SegmentPath
from mcpath.solvers.search.conflicts import ConflictTree, Scope
from mcpath.solvers.search.min_cost_flow import cheapest_segment_paths
from mcpath.solvers.search.state import PAUSE_AFTER, SearchState

QUICK_BRANCHES = 60  # most requests need fewer, and then stronger bounds would not save time
BRANCHES_FOR_A_BOUND = 1500
CONFLICTS_BEFORE_FLOW = 2  # on segments; a flow resolves any number of those at once

_EVERYTHING = Scope()
_Bound = tuple[int, int, int]  # a lower bound on the Score of every solution in a branch


def least_overlap(problem: Problem, state: SearchState) -> Iterator[int]:
    """The `Search` for the paths that share the fewest colors."""
    # Where most links have colors, the cheapest pair is optimal too rarely to repay the time.
    tries_flow = problem.graph.has_few_colors and problem.is_plain and not problem.is_limited
    pair = cheapest_segment_paths(problem) if tries_flow else None
    if pair and _settles_search(pair, problem, state):
        return iter(())
    return _ConflictSearch(problem, state, pair).run()


def _settles_search(pair: list[SegmentPath], problem: Problem, state: SearchState) -> bool:
    """Whether the cheapest disjoint pair ends the search, as it shares only what any pair must."""
    first, second = pair
    shared = first.mask & second.mask
    if shared != problem.unavoidable():
        return False
    score = Score(problem.mask_weight_function()(shared), first.cost + second.cost)
    state.offer([first.links(), second.links()], score)
    return state.score == score and state.settle()


class _ConflictSearch:
    """The high level of the search, which decides the order of the branches."""

    def __init__(
        self, problem: Problem, state: SearchState, flow: list[SegmentPath] | None
    ) -> None:
        self._problem, self._state, self._flow = problem, state, flow
        self._brancher = Brancher(problem, state)
        self._tree = ConflictTree(self._brancher)
        self._weigh = problem.mask_weight_function()
        self._working = problem.interchangeable_legs()[0] if problem.cheapest_working else []
        self._least_cost = 0  # of all paths together, in any solution
        self._has_flow = False
        self._work = 0
        self._work_per_branch = len(problem.legs) * (20 + len(problem.graph.weight) // 200)

    def run(self) -> Iterator[int]:
        root = self._brancher.root()
        if root is None or (yield from self._solve(root, {-1: 0}, QUICK_BRANCHES)):
            return
        if not (yield from self._find_any_solution(root)):
            return
        least_weights = {}
        for half in _halves(self._brancher.segments, self._problem.source, self._problem.target):
            least_weights[half.colors] = yield from self._least_weight(root, half)
        yield from self._solve(root, least_weights, None)

    def _solve(
        self, root: Branch, least_weights: dict[int, int], most_branches: int | None
    ) -> Generator[int, None, bool]:
        """Resolve every conflict. Return whether that ended within `most_branches`."""
        state = self._state
        heap, order = [(self._bound(root, least_weights), 0, root)], count(1)
        for _ in count() if most_branches is None else range(most_branches):
            if not heap:
                return True
            bound, _, branch = heappop(heap)
            while state.score and state.score <= bound:
                if state.settle():
                    return True
            if bound[1] + bound[2] > state.cost_limit:
                continue
            children = self._tree.children(branch, _EVERYTHING)
            if children is None:
                state.offer(paths_of(branch), Score(*bound))  # no solution is below the bound
                if state.settle():
                    return True
                continue
            for child in children:
                heappush(heap, (self._bound(child, least_weights), -next(order), child))
            if self._tree.segment_conflicts >= CONFLICTS_BEFORE_FLOW and not self._has_flow:
                self._use_flow()
                heap = [(self._bound(b, least_weights), rank, b) for _, rank, b in heap]
                heapify(heap)
            if self._should_pause(children):
                state.raise_bound(bound[0])
                yield self._take_work()
        return False

    def _least_weight(self, root: Branch, scope: Scope) -> Generator[int, None, int]:
        """A lower bound on the weight that any solution has in the colors of a scope."""
        weights, weight = {scope.colors: 0}, 0
        heap, order = [(self._bound(root, weights), 0, root)], count(1)
        for _ in range(BRANCHES_FOR_A_BOUND):
            if not heap:
                break
            (weight, _, _), _, branch = heappop(heap)
            children = self._tree.children(branch, scope)
            if children is None:
                break
            for child in children:
                heappush(heap, (self._bound(child, weights), -next(order), child))
            if self._should_pause(children):
                yield self._take_work()
        return weight

    def _use_flow(self) -> None:
        """Take the cheapest disjoint paths as a bound on the cost, and as a solution if valid."""
        problem, self._has_flow = self._problem, True
        if flow := self._flow or cheapest_segment_paths(problem):
            self._least_cost = sum(path.cost for path in flow)
            cheapest = [path.links() for path in flow]
            if problem.is_feasible(cheapest):
                self._state.offer(cheapest)

    def _find_any_solution(self, root: Branch) -> Generator[int, None, bool]:
        """Look for an incumbent while ignoring colors. Return False if there is no solution."""
        if not self._has_flow:
            self._use_flow()
        if self._state.incumbent:
            return True
        if self._least_cost > len(root) * self._problem.max_cost:
            return False
        stack, without_colors = [root], Scope(colors=0)
        for _ in range(BRANCHES_FOR_A_BOUND):
            if not stack:
                return False
            branch = stack.pop()
            children = self._tree.children(branch, without_colors)
            if children is None:
                self._state.offer(paths_of(branch))
                break
            stack += sorted(children, key=lambda child: self._bound(child, {}), reverse=True)
            if self._should_pause(children):
                yield self._take_work()
        return True

    def _bound(self, branch: Branch, least_weights: dict[int, int]) -> _Bound:
        """The weight of the committed colors, and the cost of the paths.

        `least_weights` has masks without a common color, and the least weight in each of them.
        """
        weigh, weight = self._weigh, 0
        for colors, least_weight in least_weights.items():
            counted, seen = 0, self._brancher.held
            for state in branch:
                if shared := state.committed & seen & colors:
                    counted += weigh(shared)
                seen |= state.committed
            weight += counted if counted > least_weight else least_weight
        cost = 0
        for state in branch:
            cost += state.path.cost
        if cost < self._least_cost:  # faster than max()
            cost = self._least_cost
        if not self._working:
            return weight, cost, 0
        working_cost = min(branch[leg].path.cost for leg in self._working)
        return weight, working_cost, cost - working_cost

    def _should_pause(self, children: list[Branch]) -> bool:
        self._work += self._brancher.take_work() + self._work_per_branch + 5 * len(children)
        return self._work > PAUSE_AFTER

    def _take_work(self) -> int:
        work, self._work = self._work, 0
        return work


def _halves(segments: Segments, source: int, target: int) -> list[Scope]:
    """Divide the colors and the segments between the side of the source and that of the target.

    Paths mostly share colors near their ends. What they must share on one side hardly depends on
    the other side, so two small searches give a bound that is often the optimum.
    """
    to_source, to_target = costs_to(source, segments), costs_to(target, segments)
    colors, ids = [0, 0], [set[int](), set[int]()]
    junctions = [node for node, leaving in enumerate(segments) if leaving]
    for node in sorted(junctions, key=lambda node: min(to_source[node], to_target[node])):
        side = 0 if to_source[node] <= to_target[node] else 1
        for segment in segments[node]:
            colors[side] |= segment.mask & ~colors[1 - side]
            ids[side].add(segment.id)
    return [Scope(colors[side], ids[side]) for side in (0, 1) if colors[side]]
