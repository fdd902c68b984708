"""Routing a table of demands: independently, one after another, or jointly."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, Literal, Unpack, get_args

from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.tables.demand_table import DemandRow
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, RouteKeywords
from mcpath.model.route import Route
from mcpath.model.text import join_names
from mcpath.parallel.ordered_map import check_workers, ordered_map
from mcpath.planning.batch.capacity import LinkCapacities, unused_capacity_notes
from mcpath.planning.batch.demand_rows import Demands, demand_rows
from mcpath.planning.batch.joint import plan_jointly, with_exact_method
from mcpath.planning.batch.requests import Dispatcher, Request
from mcpath.planning.batch.results import DemandResult, Plan, PlanSummary, SummaryBuilder

Order = Literal["longest", "file"]

_PROVEN_STATUSES = ("optimal", "infeasible")
_REQUEST_FIELDS = ("protect", "disjoint", "method", "minimize", "weight")


class BatchKeywords(RouteKeywords, total=False):
    """The keywords of `batch`, which describes them."""

    all_pairs: bool
    column: Iterable[str] | Mapping[str, str | Sequence[str]] | ColumnChoices | None
    order: Order
    joint: bool
    ignore_capacity: bool
    jobs: int | None
    scheduler: str | None


def batch(
    network: Network, demands: Demands | None = None, **options: Unpack[BatchKeywords]
) -> Plan:
    """Route many demands.

    If links have capacities, the demands compete for them. They are then routed one after
    another, or all together with `joint=True`. Otherwise each demand gets its own best route.

    Args:
        network: The network to route on.
        demands: The path of a demand table or of a network file with demands, or an iterable of
            demands. Each is a `Demand`, or its arguments as a tuple or a mapping, such as
            `("A", "B")`. The default is the demands stored in `network`.
        **options: `protect`, `disjoint`, `method`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `max_cost`,
            `max_hops`, `time_limit`, `diverse`, `node_risk`, `avoid_srlg`, `avoid_unverified`,
            `avoid_inactive`, `where` and `show`, as for `route`, and the keywords below. A
            demand's own `protect` and `disjoint` override the ones given here.

    Keyword Args:
        all_pairs (bool): Route every unordered pair of nodes, instead of `demands`.
        column (Iterable[str] | Mapping[str, str]): The columns of the table that hold its fields,
            as texts such as `"source=Von"` or as a mapping from field to header.
        order (str): The order in which demands take capacity: "longest" (the default) for the
            longest first, or "file" for input order.
        joint (bool): Plan all demands together: route as many as possible, then minimize the total
            objective. If capacities apply, `time_limit` is for the whole plan.
        ignore_capacity (bool): Route as if no link had a capacity.
        jobs (int | None): The number of worker processes. The default is 1, and None uses every
            core once the run is long. It is not used if capacities apply.
        scheduler (str | None): The address of a Dask scheduler to use instead of `jobs`.

    Returns:
        A result for each demand, and their summary. A row that cannot be read gets the status
        "invalid". If a demand has no route, its status says so and nothing is raised.

    Raises:
        InputError: The file cannot be read, there are no demands, or an option is invalid.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> plan = mcpath.batch(network, [("A", "B"), ("A", "Harbor")], protect="overlap")
        >>> [result.shared_colors for result in plan.results]
        [[], ['river-bridge']]
    """
    check_network(network)
    run = Batch(network, demands, **options)
    results = list(run)
    return Plan(results, run.summary, run.notes)


class Batch:
    """`batch` as a stream. Iterate once to get the results in input order, then read `summary`.

    Memory use is constant, unless the demands must be sorted or planned jointly for capacity.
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
        column = options.pop("column", None)
        if self._order not in get_args(Order):
            choices = join_names(get_args(Order), "or")
            raise InputError(Fault(f"`order` cannot be {self._order!r}", f"use {choices}"))
        check_workers(self._jobs, self._scheduler)
        self._options = Options.from_keywords(options)

        self._capacities = LinkCapacities(network)
        has_capacity = bool(self._capacities.capacity)
        self._uses_capacity = has_capacity and not ignore_capacity
        self._recorded_options = self._capacity_options(ignore_capacity) if has_capacity else {}
        self._dispatcher = Dispatcher(network, self._options)
        if self._joint and not self._uses_capacity:
            self._dispatcher = Dispatcher(network, with_exact_method(self._options))
        columns = ColumnChoices.parse(column)
        self._demands = demand_rows(network, demands, all_pairs=all_pairs, columns=columns)
        if columns is not column:
            columns.check_all_found()
        self._notes = [*self._dispatcher.router.notes, *self._unused_option_notes()]
        if not (has_capacity or ignore_capacity):
            self._notes += unused_capacity_notes(network)
        self._summary = SummaryBuilder(network)
        self._proven = True
        self._finished = False
        self._results = self._run()
        self.on_progress: Callable[[], None] = lambda: None  # called after each demand

    def __iter__(self) -> Iterator[DemandResult]:
        return self._results

    def close(self) -> None:
        """Stop early, and stop any worker processes."""
        self._results.close()

    def total(self) -> int | None:
        """How often `on_progress` will be called, if known. This may read the whole table."""
        return None if self._joint and self._uses_capacity else self._demands.total()

    @property
    def options(self) -> dict[str, Any]:
        """The options of the batch by keyword, as a result repeats them."""
        route = self._dispatcher.router.unrouted("", "", "not_found", "")
        fields = {name: getattr(route, name) for name in _REQUEST_FIELDS}
        return {**fields, **route.options, **self._recorded_options}

    @property
    def attribute_columns(self) -> Sequence[str]:
        """The columns of the table of demands that the results have as attributes."""
        return self._demands.attribute_columns

    @property
    def notes(self) -> list[Note]:
        """The assumptions and warnings so far."""
        links = sorted(self._summary.links_in_unknown_totals)
        on_totals = self._dispatcher.router.totals.notes(links)
        return [*self._demands.notes(), *self._notes, *self._summary.notes(), *on_totals]

    @property
    def summary(self) -> PlanSummary:
        """The summary of the results so far."""
        return self._summary.summary(proven=self._proven and self._finished)

    def _run(self) -> Generator[DemandResult, None, None]:
        if not self._uses_capacity:
            results = self._independently()
        elif self._joint:
            results = self._after_reading_all(self._jointly)
        elif self._order == "longest":
            results = self._after_reading_all(lambda rows: map(self._route_and_reserve, rows))
        else:
            results = self._in_file_order()
        with closing(results):
            for result in results:
                self._summary.add(result)
                if self._recorded_options:
                    result = replace(result, options={**result.options, **self._recorded_options})
                yield result
        self._finished = True

    def _independently(self) -> Generator[DemandResult, None, None]:
        route, rows = self._dispatcher.route, self._demands.rows
        results = ordered_map(route, rows, jobs=self._jobs, scheduler=self._scheduler)
        with closing(results):
            for result in results:
                self._proven &= result.status in _PROVEN_STATUSES
                self.on_progress()
                yield result

    def _in_file_order(self) -> Generator[DemandResult, None, None]:
        for row in map(self._check_row, self._demands.rows):
            yield row if isinstance(row, DemandResult) else row.result(self._route_and_reserve(row))

    def _after_reading_all(
        self, route_all: Callable[[Sequence[Request]], Iterable[Route]]
    ) -> Generator[DemandResult, None, None]:
        """Read every row, route the valid ones with `route_all`, and yield in input order."""
        rows = list(map(self._check_row, self._demands.rows))
        requests = {index: row for index, row in enumerate(rows) if isinstance(row, Request)}
        order = list(requests)
        if self._order == "longest":
            order.sort(key=lambda index: -requests[index].distance())
        routes = dict(zip(order, route_all([requests[index] for index in order]), strict=True))
        for index, row in enumerate(rows):
            yield row if isinstance(row, DemandResult) else row.result(routes.pop(index))

    def _check_row(self, row: DemandRow) -> Request | DemandResult:
        request = self._dispatcher.request(row)
        if isinstance(request, DemandResult):
            self.on_progress()
        return request

    def _jointly(self, requests: Sequence[Request]) -> list[Route]:
        routes, self._proven, notes = plan_jointly(self.network, self._options, requests)
        self._notes += notes
        return routes

    def _route_and_reserve(self, request: Request) -> Route:
        router, demand = request
        spare = self._capacities.spare(demand.bandwidth)
        route = router.route(demand.source, demand.target, spare=spare)
        self._capacities.take(route, demand.bandwidth)
        # The plan is best as a whole if no demand could have done better on an empty network.
        may_share_links = route.disjoint in ("max", "none")
        is_limited = any(paths == 0 or may_share_links for paths in spare.values())
        least = len(route.unavoidable_colors) if route.minimize == "count" else 0
        is_best = route.status == "infeasible" or not is_limited or route.objective == least
        self._proven &= route.status in _PROVEN_STATUSES and is_best
        self.on_progress()
        return route

    def _capacity_options(self, ignore_capacity: bool) -> dict[str, Any]:
        """The capacity options that are not at their default, to record in each result."""
        if ignore_capacity:
            return {"ignore_capacity": True}
        options: dict[str, Any] = {} if self._order == "longest" else {"order": self._order}
        return {**options, "joint": True} if self._joint else options

    def _unused_option_notes(self) -> Iterator[Note]:
        if self._uses_capacity and (self._scheduler is not None or self._jobs not in (None, 1)):
            unused = "--jobs" if self._scheduler is None else "--scheduler"
            yield Note(
                f"{unused} is not used: demands that compete for capacity are routed in one "
                "process; add --ignore-capacity to route them in parallel",
                warning=True,
            )
        if self._joint and not self._uses_capacity:
            yield Note(
                "no capacity applies, so --joint gives each demand its own best route, "
                "and --time-limit applies to each demand"
            )
