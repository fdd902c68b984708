"""Routing a table of demands: independently, one after another, or jointly."""

from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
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
from mcpath.planning.batch.dispatcher import Dispatcher
from mcpath.planning.batch.joint import plan_jointly, with_exact_method
from mcpath.planning.batch.results import DemandResult, Plan, PlanSummary, SummaryBuilder
from mcpath.planning.batch.routing_task import RoutingTask
from mcpath.planning.diverse_groups import Group, grouped, in_input_order

Order = Literal["longest", "file"]
_RoutedGroups = Generator[Group[DemandResult], None, None]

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

    Demands with the same `diverse_group` are routed together, so that all their paths share the
    least. Each has one path, or a pair if it is protected. If one of them is invalid or has no
    route, so are the others.

    Args:
        network: The network to route on.
        demands: The path of a demand table or of a network file with demands, or an iterable of
            demands. Each is a `Demand`, or its arguments as a tuple or a mapping, such as
            `("A", "B")`. The default is the demands stored in `network`.
        **options: `protect`, `disjoint`, `method`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `max_cost`,
            `max_hops`, `time_limit`, `diverse`, `node_risk`, `avoid_srlg`, `avoid_unverified`,
            `avoid_inactive`, `where`, `show`, `paths`, `backup_source`, `backup_target`,
            `diverse_from`, `via` and `cheapest`, as for `route`, and the keywords below. A
            demand's own `protect`, `disjoint`, `backup_source` and `backup_target` override
            the ones given here.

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
        >>> rows = [mcpath.Demand("A", end, diverse_group="bank") for end in ("B", "Campus")]
        >>> [result.fully_diverse for result in mcpath.batch(network, rows).results]
        [True, True]
    """
    check_network(network)
    run = Batch(network, demands, **options)
    results = list(run)
    return Plan(results, run.summary, run.notes, run.changed_options)


class Batch:
    """`batch` as a stream. Iterate once to get the results in input order, then read `summary`.

    Memory use is constant, unless the demands must be sorted or planned jointly for capacity.
    From the first demand that has a diverse group, the remaining rows are kept in memory.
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
        if self._joint and self._uses_capacity and self._options.minimize == "downtime":
            cause = "`joint` cannot plan capacity with `minimize='downtime'`"
            raise InputError(Fault(cause, "leave out `joint`, or use `minimize='probability'`"))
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
        self._routed_bound: int | None = None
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
    def changed_options(self) -> dict[str, Any]:
        """The `options` of the plan in JSON."""
        return self._options.recorded(self.network.read_options) | self._recorded_options

    @property
    def attribute_columns(self) -> Sequence[str]:
        """The columns of the table of demands that the results have as attributes."""
        return self._demands.attribute_columns

    @property
    def group_fields(self) -> Collection[str]:
        """Which of `diverse_group`, `backup_source` and `backup_target` the demands may have."""
        return self._demands.fields

    @property
    def notes(self) -> list[Note]:
        """The assumptions and warnings so far."""
        links = sorted(self._summary.links_in_unknown_totals)
        on_totals = self._dispatcher.router.totals.notes(links)
        return [*self._demands.notes(), *self._notes, *self._summary.notes(), *on_totals]

    @property
    def summary(self) -> PlanSummary:
        """The summary of the results so far."""
        proven = self._proven and self._finished
        return self._summary.summary(proven=proven, routed_bound=self._routed_bound)

    def _run(self) -> Generator[DemandResult, None, None]:
        groups = grouped(self._demands.rows, lambda row: row.demand.diverse_group)
        if not self._uses_capacity:
            routed = self._independently(groups)
        elif self._joint:
            routed = self._after_reading_all(groups, self._jointly)
        elif self._order == "longest":
            routed = self._after_reading_all(groups, partial(map, self._route_and_reserve))
        else:
            routed = self._in_file_order(groups)
        with closing(routed):
            for result in in_input_order(routed):
                self._summary.add(result)
                if self._recorded_options:
                    result = replace(result, options={**result.options, **self._recorded_options})
                yield result
        self._finished = True

    def _independently(self, groups: Iterable[Group[DemandRow]]) -> _RoutedGroups:
        if self._jobs == 1 and self._scheduler is None and self._demands.can_read_ahead:
            routed = self._dispatcher.route_in_stages(groups)
        else:
            route = self._dispatcher.route
            routed = ordered_map(route, groups, jobs=self._jobs, scheduler=self._scheduler)
        with closing(routed):
            for group in routed:
                self._proven &= group.rows[0].status in _PROVEN_STATUSES
                self._advance(len(group.rows))
                yield group

    def _in_file_order(self, groups: Iterable[Group[DemandRow]]) -> _RoutedGroups:
        for positions, rows in groups:
            task = self._check_rows(rows)
            if isinstance(task, RoutingTask):
                yield Group(positions, task.results(self._route_and_reserve(task)))
            else:
                yield Group(positions, task)

    def _after_reading_all(
        self,
        groups: Iterable[Group[DemandRow]],
        route_all: Callable[[Sequence[RoutingTask]], Iterable[Route]],
    ) -> _RoutedGroups:
        """Read every row, and route the valid ones with `route_all`."""
        checked = [(positions, self._check_rows(rows)) for positions, rows in groups]
        tasks = {i: task for i, (_, task) in enumerate(checked) if isinstance(task, RoutingTask)}
        order = list(tasks)
        if self._order == "longest":
            order.sort(key=lambda index: -tasks[index].distance())
        routes = dict(zip(order, route_all([tasks[index] for index in order]), strict=True))
        for index, (positions, task) in enumerate(checked):
            results = task.results(routes.pop(index)) if isinstance(task, RoutingTask) else task
            yield Group(positions, results)

    def _check_rows(self, rows: Sequence[DemandRow]) -> RoutingTask | list[DemandResult]:
        task = self._dispatcher.task(rows)
        if not isinstance(task, RoutingTask):
            self._advance(len(rows))
        return task

    def _advance(self, demands: int) -> None:
        for _ in range(demands):
            self.on_progress()

    def _jointly(self, tasks: Sequence[RoutingTask]) -> list[Route]:
        plan = plan_jointly(self.network, self._options, tasks)
        self._proven, self._routed_bound = plan.proven, plan.routed_bound
        self._notes += plan.notes
        return plan.routes

    def _route_and_reserve(self, task: RoutingTask) -> Route:
        route = task.route_within(self._capacities)
        self._proven = self._proven and self._is_as_good_as_alone(task, route)
        self._capacities.take(route, task.bandwidths)
        self._advance(len(task.demands))
        return route

    def _is_as_good_as_alone(self, task: RoutingTask, route: Route) -> bool:
        """Whether the route is known to be no worse than it would be on an empty network."""
        if route.status != "optimal":
            return route.status == "infeasible"
        legs = task.request.legs
        has_same_ends = len({(leg.source, leg.target) for leg in legs}) == 1
        counts_unavoidable = (
            has_same_ends and route.minimize == "count" and not route.existing_paths
        )
        if route.objective == (len(route.unavoidable_colors) if counts_unavoidable else 0):
            return True
        paths_on_a_link = len(legs) if route.disjoint in ("max", "none") else 1
        return not self._capacities.spare(max(task.bandwidths), paths_on_a_link)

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
