"""Routing a table of demands: each by itself, in turn in the capacity left, or jointly."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, Literal, Unpack, get_args

from mcpath.formats.tables.demand_table import DemandRow
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.parallel.ordered_map import check_workers, ordered_map
from mcpath.planning.batch.capacity import LinkCapacities, unread_capacity_notes
from mcpath.planning.batch.demand_rows import Demands, demand_rows
from mcpath.planning.batch.joint import plan_jointly, proving
from mcpath.planning.batch.requests import Dispatcher, Request
from mcpath.planning.batch.results import DemandResult, Plan, PlanSummary, Tally

Order = Literal["longest", "file"]

_SETTLED = ("optimal", "infeasible")


class BatchKeywords(RouteKeywords, total=False):
    """The keywords of `route`, and those of `mcpath batch`; `jobs=None` is its default there."""

    all_pairs: bool
    order: Order
    joint: bool
    ignore_capacity: bool
    jobs: int | None
    scheduler: str | None


def batch(
    network: Network, demands: Demands | None = None, **options: Unpack[BatchKeywords]
) -> Plan:
    """Route many demands: a table's path, Demands or (source, target) pairs, or the network's own.

    The keywords are named like the options of `mcpath batch`.
    A row that is bad input gets the status "invalid"; bad options raise InputError.
    """
    check_network(network)
    run = Batch(network, demands, **options)
    results = list(run)
    return Plan(results, run.summary, run.notes)


class Batch:
    """`batch` as a stream: iterate once for the results, in input order, then read `summary`.

    Memory stays flat unless capacities make it weigh all demands against each other.
    """

    def __init__(
        self, network: Network, demands: Demands | None = None, **options: Unpack[BatchKeywords]
    ) -> None:
        self.network = network
        self._order = options.pop("order", "longest")
        self._joint = options.pop("joint", False)
        self._jobs = options.pop("jobs", 1)
        self._scheduler = options.pop("scheduler", None)
        ignore_capacity = options.pop("ignore_capacity", False)
        all_pairs = options.pop("all_pairs", False)
        if self._order not in get_args(Order):
            choices = join_names(get_args(Order), "or")
            raise InputError(Fault(f"`order` cannot be {self._order!r}", f"use {choices}"))
        check_workers(self._jobs, self._scheduler)
        self._options = Options.from_keywords(options)

        has_capacity = bool(LinkCapacities(network).capacity)
        self._competing = has_capacity and not ignore_capacity
        self._echo = self._shaping_options(ignore_capacity) if has_capacity else {}
        self._dispatcher = Dispatcher(network, self._options)
        if self._joint and not self._competing:
            self._dispatcher = Dispatcher(network, proving(self._options))
        self._traffic = demand_rows(network, demands, all_pairs=all_pairs)
        self._notes = [*self._dispatcher.router.costs.notes, *self._idle_options()]
        if not (has_capacity or ignore_capacity):
            self._notes += unread_capacity_notes(network)
        self._tally = Tally(network)
        self._proven = True
        self._finished = False
        self._results = self._run()
        self.watch: Callable[[], None] = lambda: None  # called as each demand is dealt with

    def __iter__(self) -> Iterator[DemandResult]:
        return self._results

    def close(self) -> None:
        """Stop early, and with that any worker processes."""
        self._results.close()

    def total(self) -> int | None:
        """How often `watch` will be called, if that is known. This may read the whole table."""
        return None if self._joint and self._competing else self._traffic.total()

    @property
    def notes(self) -> list[Note]:
        """What has been assumed so far."""
        return [*self._traffic.notes(), *self._notes, *self._tally.notes()]

    @property
    def summary(self) -> PlanSummary:
        """Of the results so far."""
        return self._tally.summary(proven=self._proven and self._finished)

    def _run(self) -> Generator[DemandResult, None, None]:
        if not self._competing:
            results = self._independently()
        elif self._joint:
            results = self._all_at_once(self._jointly)
        elif self._order == "longest":
            results = self._all_at_once(self._in_turn)
        else:
            results = self._in_file_order()
        with closing(results):
            for result in results:
                self._tally.add(result)
                if self._echo:
                    result = replace(result, options={**result.options, **self._echo})
                yield result
        self._finished = True

    def _independently(self) -> Generator[DemandResult, None, None]:
        answer = self._dispatcher.answer
        results = ordered_map(
            answer, self._traffic.rows, jobs=self._jobs, scheduler=self._scheduler
        )
        with closing(results):
            for result in results:
                self._proven &= result.status in _SETTLED
                self.watch()
                yield result

    def _in_file_order(self) -> Generator[DemandResult, None, None]:
        ledger = LinkCapacities(self.network)
        for row in map(self._checked, self._traffic.rows):
            yield row if isinstance(row, DemandResult) else row.result(self._in_room(row, ledger))

    def _all_at_once(
        self, route_all: Callable[[Sequence[Request]], Iterable[Route]]
    ) -> Generator[DemandResult, None, None]:
        rows = list(map(self._checked, self._traffic.rows))
        requests = {n: row for n, row in enumerate(rows) if isinstance(row, Request)}
        turns = list(requests)
        if self._order == "longest":
            turns.sort(key=lambda n: -requests[n].distance())
        routes = dict(zip(turns, route_all([requests[n] for n in turns]), strict=True))
        for n, row in enumerate(rows):
            yield row if isinstance(row, DemandResult) else row.result(routes.pop(n))

    def _checked(self, row: DemandRow) -> Request | DemandResult:
        request = self._dispatcher.request(row)
        if isinstance(request, DemandResult):
            self.watch()
        return request

    def _in_turn(self, requests: Sequence[Request]) -> list[Route]:
        ledger = LinkCapacities(self.network)
        return [self._in_room(request, ledger) for request in requests]

    def _jointly(self, requests: Sequence[Request]) -> list[Route]:
        routes, self._proven, notes = plan_jointly(self.network, self._options, requests)
        self._notes += notes
        return routes

    def _in_room(self, request: Request, ledger: LinkCapacities) -> Route:
        router, demand = request
        spare = ledger.spare(demand.bandwidth)
        route = router.route(demand.source, demand.target, spare=spare)
        ledger.take(route, demand.bandwidth)
        # The plan is best as a whole if no demand could have done better on an empty network.
        crowded = any(paths == 0 or route.disjoint in ("max", "none") for paths in spare.values())
        unbeatable = route.status == "infeasible" or not crowded or _counts_only_unavoidable(route)
        self._proven &= route.status in _SETTLED and unbeatable
        self.watch()
        return route

    def _shaping_options(self, ignore_capacity: bool) -> dict[str, Any]:
        if ignore_capacity:
            return {"ignore_capacity": True}
        given = {"order": self._order != "longest" and self._order, "joint": bool(self._joint)}
        return {name: value for name, value in given.items() if value}

    def _idle_options(self) -> Iterator[Note]:
        if self._competing and (self._scheduler is not None or self._jobs not in (None, 1)):
            unused = "--jobs" if self._scheduler is None else "--scheduler"
            yield Note(
                f"{unused} is not used: demands that compete for capacity are routed in one "
                "process; add --ignore-capacity to route them in parallel",
                warning=True,
            )
        if self._joint and not self._competing:
            yield Note(
                "no capacity applies, so --joint gives each demand its own best route, "
                "and --time-limit applies to each demand"
            )


def _counts_only_unavoidable(route: Route) -> bool:
    by_count = route.minimize == "count"
    return route.objective == (len(route.unavoidable_colors) if by_count else 0)
