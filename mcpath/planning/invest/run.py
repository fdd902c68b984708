"""The public function `invest`."""

import math
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, Unpack, cast

from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.fault_log import group_faults
from mcpath.formats.files import FilePath
from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.network import Network, check_network
from mcpath.model.options import ConstraintKeywords, Options, RouteKeywords
from mcpath.model.risks import link_risks
from mcpath.model.text import clean_number, join_names
from mcpath.model.validation import check_minimum, raise_faults
from mcpath.parallel.ordered_map import check_workers
from mcpath.planning.batch.demand_rows import Demands, demand_rows
from mcpath.planning.invest import inputs
from mcpath.planning.invest.bounds import members
from mcpath.planning.invest.candidates import add_candidates
from mcpath.planning.invest.exposure import Exposure, ProgressCallback
from mcpath.planning.invest.prices import split_price_column
from mcpath.planning.invest.results import CandidateResult, Improvement, Investment, InvestmentPlan
from mcpath.planning.invest.searcher import Question, Searcher
from mcpath.solvers.router import Router

DEFAULT_TIME_LIMIT = 120


def invest(
    network: Network,
    demands: Demands | None = None,
    *,
    candidates: FilePath | Network,
    budget: float | None = None,
    column: Iterable[str] | Mapping[str, str] | None = None,
    jobs: int | None = 1,
    **options: Unpack[ConstraintKeywords],
) -> Investment:
    """Find the new links that remove the most single points of failure from the traffic.

    A demand's exposure is its bandwidth times the number of risks that its best pair of paths
    shares, as with `diverse=True`. If it has only one path, all the risks of that path count.
    Connecting a demand that has no path comes before any exposure. Capacity is not checked.

    Args:
        network: The network as it is today.
        demands: The demands, in any form that `batch` takes. The default is those of `network`.
        candidates: A file of links in any format, or a `Network`. Each link joins two nodes of
            `network` and may have a `price`, which is 1 by default. A file is read with the
            options that `network` was read with.
        budget: If given, also find the best set of candidates whose prices add up to at most this.
        column: The columns of the tables that hold their fields, as texts such as `"price=Capex"`
            or as a mapping from field to header.
        jobs: The number of worker processes. None uses every core once the run is long.
        **options: `weight`, `avoid_node`, `avoid_link`, `avoid_color`, `avoid_srlg`,
            `avoid_unverified`, `avoid_inactive`, `where`, `max_cost` and `max_hops`, as for
            `route`. `time_limit` is for the whole run, and is 120 seconds by default. Only the
            search for today's routes goes on after it.

    Returns:
        The exposure today, the exposure with each candidate alone, and the plan. Demands that are
        not valid are left out, and are listed in `invalid`.

    Raises:
        InputError: A file cannot be read, a candidate or an option is not valid, or there is no
            valid demand.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> result = mcpath.invest(network, "demands.csv", candidates="candidates.csv", budget=300)
        >>> result.exposure, result.plan.exposure, result.plan.status
        (131, 10, 'optimal')
    """
    price_header, other_columns = split_price_column(column)
    columns = ColumnChoices.parse(other_columns)
    run = InvestmentRun(network, demands, candidates, columns, price_header, budget, options)
    columns.check_all_found()
    return run.solve(jobs, on_progress=lambda step, done, total: None)


class InvestmentRun:
    """`invest` in two steps: reading and checking the inputs, and then `solve`.

    Attributes:
        notes: The assumptions that were made about the inputs.
    """

    def __init__(
        self,
        network: Network,
        demands: Demands | None,
        candidates: FilePath | Network,
        columns: ColumnChoices,
        price_header: str | None,
        budget: float | None,
        keywords: ConstraintKeywords,
    ) -> None:
        check_network(network)
        if budget is not None:
            raise_faults(check_minimum("budget", budget, 0))
        self._budget = None if budget is None else clean_number(float(budget))
        options = _options_from(keywords)
        self._time_limit = options.time_limit
        self._reported_options = _reported_options(network, options)
        self._candidates = add_candidates(network, candidates, columns, price_header)
        self._links = list(self._candidates.prices)
        self._network, self._options, setup_notes = inputs.search_setup(
            network, self._candidates, options
        )
        if demands is None and not network.demands:
            fix = "give a table with the columns source and target"
            raise InputError(Fault("the network holds no demands", fix))
        rows = demand_rows(network, demands, all_pairs=False, columns=columns)
        router = Router(self._network, self._options)
        self._demands, self._invalid = inputs.check_demands(router, rows.rows)
        if not self._demands:
            faults = group_faults(fault for _, faults in self._invalid for fault in faults)
            raise InputError(*faults[:10], Fault("there is no valid demand", "give at least one"))
        self.notes = (
            *self._candidates.notes,
            *rows.notes(),
            *setup_notes,
            *inputs.unused_input_notes(self._candidates.network, self._demands),
        )

    def solve(self, jobs: int | None, on_progress: ProgressCallback) -> Investment:
        """Rank the candidates, and find the plan if there is a budget."""
        check_workers(jobs, None)
        deadline = time.monotonic() + self._time_limit
        searcher = Searcher(self._network, self._options, self._candidates.prices, deadline)
        exposure = Exposure(self._demands, searcher, jobs, on_progress)
        everything = (1 << len(self._links)) - 1
        # Today's routes are needed for any answer, so this step never stops early.
        exposure.ask(Question(0), math.inf, "Routing the demands")
        # The ranking starts with these searches too. Doing them first reaches every demand early.
        exposure.ask(Question(everything), deadline, "Trying all candidates")
        exposure.ask(Question(0, everything, each_alone=True), deadline, "Trying each candidate")
        plan, is_as_good_as_greedy = None, True
        if self._budget is not None:
            plan, is_as_good_as_greedy = self._plan(exposure, self._budget, deadline)
        results = [self._result(exposure, number) for number in range(len(self._links))]
        results.sort(key=lambda row: (row.unreachable, row.exposure, row.price, not row.verified))
        today, with_all = exposure.total(0), exposure.total(everything)
        sets = [0, everything, *(1 << number for number in members(everything))]
        return Investment(
            exposure=today.exposure,
            unreachable=today.unreachable,
            results=results,
            plan=plan,
            budget=self._budget,
            demands=len(self._demands),
            exposure_with_all=with_all.exposure,
            unreachable_with_all=with_all.unreachable,
            complete=all(map(exposure.is_exact, sets)) and is_as_good_as_greedy,
            unverified_demands=self._demands_on(unverified_links(self._network), exposure),
            inactive_demands=self._demands_on(inactive_links(self._network), exposure),
            invalid=self._invalid,
            options=self._reported_options,
            network=self._candidates.network,
            notes=self.notes,
        )

    def _plan(
        self, exposure: Exposure, budget: float, deadline: float
    ) -> tuple[InvestmentPlan, bool]:
        """The best plan that is found, and whether it is surely as good as the greedy plans."""
        from mcpath.planning.invest.planner import Planner  # imports OR-Tools, which is slow

        doubtful = inputs.doubtful_candidates(self._candidates)
        doubtful_set = sum(1 << self._links.index(link) for link in doubtful)
        planner = Planner(exposure, list(self._candidates.prices.values()), doubtful_set, budget)
        planner.plan(deadline)
        total = exposure.total(planner.best)
        plan = InvestmentPlan(
            links=[self._links[number] for number in members(planner.best)],
            price=planner.price(planner.best),
            exposure=total.exposure,
            unreachable=total.unreachable,
            status="optimal" if planner.is_proven else "feasible",
            improvements=list(self._improvements(exposure, planner.best)),
        )
        return plan, planner.is_proven or planner.is_greedy_complete

    def _result(self, exposure: Exposure, number: int) -> CandidateResult:
        link, built = self._network.links[self._links[number]], 1 << number
        total = exposure.total(built)
        return CandidateResult(
            link=link.id,
            source=link.source,
            target=link.target,
            price=self._candidates.prices[link.id],
            exposure=total.exposure,
            unreachable=total.unreachable,
            status="optimal" if exposure.is_exact(built) else "feasible",
            improvements=list(self._improvements(exposure, built)),
        )

    def _improvements(self, exposure: Exposure, built: int) -> Iterator[Improvement]:
        network = self._network
        without_srlgs = link_risks(network, "all", None, node_risk=True).links_without_srlgs
        for demand in self._demands:
            bounds = exposure.bounds_of(demand)
            before, after = bounds.best_route(0), bounds.best_route(built)
            if after.risk_count >= before.risk_count or (before.paths and not demand.bandwidth):
                continue
            links = {link for path in after.paths for link in path}
            direction = 1 if demand.source == bounds.source else -1
            yield Improvement(
                id=demand.id,
                source=demand.source,
                target=demand.target,
                bandwidth=clean_number(float(demand.bandwidth)),
                before=list(before.risks) if before.paths else None,
                after=list(after.risks),
                new_links=[self._links[number] for number in members(after.candidates)],
                paths=[list(path[::direction]) for path in after.paths],
                unverified_links=sorted(links & unverified_links(network)),
                inactive_links=sorted(links & inactive_links(network)),
                uncolored_links=sorted(links & without_srlgs),
                shared_ignored_colors=list(after.shared_ignored_colors),
                attributes=dict(demand.attributes),
            )

    def _demands_on(self, links: frozenset[str], exposure: Exposure) -> list[str]:
        """The ids of the demands whose best routes today use any of these links."""
        return [
            demand.id
            for demand in self._demands
            if not all(map(links.isdisjoint, exposure.bounds_of(demand).best_route(0).paths))
        ]


def _options_from(keywords: ConstraintKeywords) -> Options:
    known = sorted(ConstraintKeywords.__optional_keys__)
    for name in keywords:
        if name not in known:
            fix = did_you_mean(name, known) or f"use {join_names(known, 'or')}"
            raise InputError(Fault(f"invest has no option {name!r}", fix))
    given = cast(RouteKeywords, {"time_limit": DEFAULT_TIME_LIMIT, **keywords})
    return Options.from_keywords(given)


def _reported_options(network: Network, options: Options) -> dict[str, Any]:
    """The options as `route` gives them with `diverse`, but with the default time limit here."""
    reported = replace(options, diverse=True).recorded(network.read_options)
    reported["time_limit"] = clean_number(options.time_limit)
    if options.time_limit in (DEFAULT_TIME_LIMIT, math.inf):
        del reported["time_limit"]
    return reported
