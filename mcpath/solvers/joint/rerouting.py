"""Large neighbourhood search: rip up a few routes, and route them and others again."""

import math
import random
import time
from collections.abc import Iterable, Mapping, Sequence
from operator import mul

from mcpath.solvers.joint.allocation import Allocation, Choice, Connection
from mcpath.solvers.joint.priced_routes import Prices
from mcpath.solvers.joint.route_choice import choose_again
from mcpath.solvers.methods import METHODS
from mcpath.solvers.shortest import close_links

_SEARCH_SECONDS = 0.25  # for one route, so that a hard one cannot use up all the time
_NEWCOMERS = 6  # unrouted connections that are tried in the capacity that one step frees
_EXTRA_RIP_UPS = 3  # at most, beyond those that are needed to make room
_PART_SIZE = 120
_PART_SECONDS = 0.5
_STEPS_PER_ROUND = 100
_IDLE_PASSES = 3
_PREFERENCE_FOR_CHEAP = 3  # the power of a uniform number that picks from a list sorted by price


class Rerouter:
    """Changes an allocation, and never makes it worse. Link prices guide it to spare capacity."""

    def __init__(self, allocation: Allocation, prices: Prices, deadline: float) -> None:
        self._plan, self._prices, self._deadline = allocation, prices, deadline
        self._random = random.Random(0)
        self._cheapest: dict[Connection, Choice | None] = {}
        self._rank = self._rank_by_price()
        self._by_price = sorted(
            range(len(allocation.connections)),
            key=lambda position: self._rank.get(allocation.connections[position], (0, 0)),
        )

    def fill(self) -> None:
        """Add the unrouted connections that fit, the cheapest first."""
        no_room: set[Connection] = set()
        for position in self._by_price:
            connection = self._plan.connections[position]
            if self._plan.choices[position] or connection in no_room:
                continue
            if self._is_late():
                return
            choice = self._cheapest_that_fits(connection)
            self._plan.assign(position, choice)
            if choice is None:
                no_room.add(connection)

    def lower_risks(self, positions: Iterable[int]) -> None:
        """Move each of these connections, in turn, to the best route that there is room for."""
        plan = self._plan
        for position in positions:
            if self._is_late():
                return
            connection, old = plan.connections[position], plan.choices[position]
            if old is None or old.paths == connection.best_alone:
                continue
            plan.assign(position, None)
            new = self._best_that_fits(connection)
            plan.assign(position, new if new and new.score < old.score else old)

    def improve(self, bound: int, routes: Mapping[Connection, Sequence[Choice]]) -> None:
        """Work in rounds until time runs out, or several in a row bring nothing.

        A round solves one part of the plan with CP-SAT and these `routes`, and then takes small
        steps, which find new routes. `bound` is the most demands that can be routed.
        """
        idle_rounds = 0
        while idle_rounds < self._patience() and not self._is_late():
            before = self._plan.score()
            part = self._random_part()
            deadline = min(self._deadline, time.monotonic() + _PART_SECONDS)
            choose_again(self._plan, part, routes, deadline)
            self.lower_risks(part)
            self._take_steps(min(_STEPS_PER_ROUND, 2 * len(part)), bound)
            idle_rounds = 0 if self._plan.score() < before else idle_rounds + 1

    def _patience(self) -> int:
        """The number of rounds that reach each connection a few times."""
        return _IDLE_PASSES * math.ceil(len(self._by_price) / _PART_SIZE)

    def _unrouted(self) -> list[int]:
        return [position for position in self._by_price if not self._plan.choices[position]]

    def _random_part(self) -> list[int]:
        """Some unrouted connections with a low price, and some routed ones."""
        unrouted = self._unrouted()
        part = {self._pick_cheap(unrouted) for _ in range(_PART_SIZE // 3) if unrouted}
        routed = [position for position, choice in enumerate(self._plan.choices) if choice]
        part.update(self._random.sample(routed, min(len(routed), _PART_SIZE - len(part))))
        return sorted(part)

    def _take_steps(self, count: int, bound: int) -> None:
        """Make room for unrouted connections, or for the best routes of routed ones."""
        plan, unrouted = self._plan, self._unrouted()
        for _ in range(count):
            if self._is_late():
                return
            share_for_unrouted = 0.6 if plan.routed < bound else 0.2
            if unrouted and self._random.random() < share_for_unrouted:
                position = self._pick_cheap(unrouted)
                wanted = self._cheapest[plan.connections[position]]
            else:
                position = self._random.randrange(len(plan.choices))
                wanted = self._best_alone(plan.connections[position])
            if wanted and self._step(position, wanted, unrouted):
                unrouted = self._unrouted()

    def _step(self, position: int, wanted: Choice, unrouted: list[int]) -> bool:
        """Force one connection onto a route, and repair the plan. Return whether it is better.

        A worse plan is undone. An equal one is kept, because it may lead to a better one.
        """
        plan = self._plan
        if wanted == plan.choices[position]:
            return False
        before, routed_before = {position: plan.choices[position]}, plan.routed
        plan.assign(position, None)
        ripped_up = self._make_room(wanted)
        before.update(ripped_up)
        if plan.fits(wanted):
            plan.assign(position, wanted)
        newcomers = {self._pick_cheap(unrouted) for _ in range(_NEWCOMERS) if unrouted}
        for other in [*self._random.sample(list(ripped_up), len(ripped_up)), *newcomers]:
            if not plan.choices[other] and not self._is_late():
                before.setdefault(other, None)
                plan.assign(other, self._cheapest_that_fits(plan.connections[other]))
        if plan.routed >= routed_before:
            self.lower_risks(before)
        old_score = plan.score_of(before.items())
        new_score = plan.score_of((changed, plan.choices[changed]) for changed in before)
        if new_score > old_score:
            for changed, choice in before.items():
                plan.assign(changed, choice)
        return new_score < old_score

    def _make_room(self, wanted: Choice) -> Mapping[int, Choice | None]:
        """Rip up random routes on the links where this one does not fit, and return them."""
        plan, ripped_up = self._plan, {}
        full = [link for link, load in wanted.loads.items() if load > plan.left.get(link, load)]
        extra = (
            self._random.choices(full, k=self._random.randint(0, _EXTRA_RIP_UPS)) if full else []
        )

        def rip_up_one(link: int) -> None:
            position = self._random.choice(list(plan.users[link]))
            ripped_up[position] = plan.choices[position]
            plan.assign(position, None)

        for link in full:
            while plan.users[link] and plan.left[link] < wanted.loads[link]:
                rip_up_one(link)
        for link in extra:
            if plan.users[link]:
                rip_up_one(link)
        return ripped_up

    def _cheapest_that_fits(self, connection: Connection) -> Choice | None:
        """The route with the lowest price in the capacity that is left, or else any that fits."""
        cheapest = self._cheapest[connection]
        if cheapest and self._plan.fits(cheapest):
            return cheapest
        narrowest = min(connection.bandwidths)
        full = (link for link, left in self._plan.left.items() if left < narrowest)
        route = self._prices.route(connection.problem, close_links(self._prices.lengths, full))
        if route is None:
            return None
        if route.paths and self._plan.fits(choice := connection.choice(route.paths)):
            return choice
        return self._best_that_fits(connection)

    def _best_that_fits(self, connection: Connection) -> Choice | None:
        """The route with the lowest objective in the capacity that is left, if one is found."""
        best_alone = self._best_alone(connection)
        if best_alone and self._plan.fits(best_alone):
            return best_alone
        link_ids, legs = connection.problem.graph.link_ids, len(connection.bandwidths)
        spares = [
            {
                link_ids[link]: left // bandwidth
                for link, left in self._plan.left.items()
                if left < legs * bandwidth
            }
            for bandwidth in connection.bandwidths
        ]
        problem = connection.router.problem(connection.problem.request, spares)
        if problem is None:
            return None
        problem.deadline = min(self._deadline, time.monotonic() + _SEARCH_SECONDS)
        paths = METHODS["auto"].solve(problem).paths
        choice = connection.choice(paths) if paths else None
        return choice if choice and self._plan.fits(choice) else None

    def _best_alone(self, connection: Connection) -> Choice | None:
        return connection.choice(connection.best_alone) if connection.best_alone else None

    def _rank_by_price(self) -> dict[Connection, tuple[int, int]]:
        """What each kind of connection pays for one demand, and how much capacity it takes.

        This also fills `_cheapest`. If time runs out, the rest is left out, and no step follows.
        """
        ranks = {}
        for connection in dict.fromkeys(self._plan.connections):
            if self._is_late():
                break
            route = self._prices.route(connection.problem)
            paths = (route.paths if route else None) or connection.best_alone
            self._cheapest[connection] = choice = connection.choice(paths) if paths else None
            if choice:
                link_prices = map(self._prices.of_link.__getitem__, choice.loads)
                price = sum(map(mul, link_prices, choice.loads.values()))
                size = sum(choice.loads.values())
                ranks[connection] = price // connection.demands, size // connection.demands
        return ranks

    def _pick_cheap(self, by_price: list[int]) -> int:
        return by_price[int(len(by_price) * self._random.random() ** _PREFERENCE_FOR_CHEAP)]

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline
