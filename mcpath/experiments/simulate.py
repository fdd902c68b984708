"""Simulating dynamic traffic to measure blocking."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from functools import partial
from itertools import islice, product
from typing import Any, Unpack

from mcpath.experiments.confidence_intervals import BATCHES, batch_means_interval
from mcpath.experiments.dynamic_traffic import LiveNetwork, poisson_arrivals
from mcpath.experiments.progress import ProgressCallback, map_with_progress
from mcpath.experiments.setup import (
    ExperimentResult,
    node_names,
    options_by_method,
    refuse_named_nodes,
    setting_fields,
)
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import as_name_tuple
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, ProblemKeywords, RouteKeywords
from mcpath.model.text import clean_number, count_and_names
from mcpath.model.validation import check_integer, check_minimum, check_range, raise_faults
from mcpath.planning.route import make_router

DEFAULT_ARRIVALS = 10_000
_MIN_LOAD, _MAX_LOAD = 0.001, 1_000_000_000  # Erlangs

# Both are in mean holding times. During one holding time, about `load` connections arrive.
_WARM_UP_TIME = 10
_MIN_BATCH_TIME = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class SimulationRun:
    """One method under one load. Each counted arrival was carried, blocked or unroutable.

    Attributes:
        load: The offered load in Erlangs, for the whole network.
        method: The routing method.
        blocking: The share of arrivals that were blocked. Unroutable arrivals are left out.
        blocking_interval: The 95 % confidence interval of `blocking`.
        mean_objective: The mean objective of the carried connections.
        mean_cost: Their mean cost.
        mean_hops: Their mean number of links, on both paths together.
        carried: The number of arrivals that got a route.
        blocked: The number of arrivals that got none, although the empty network has one.
        not_found: How many of those were blocked because the method gave up.
        unroutable: The number of arrivals that have no route even in the empty network.
        warm_up: The number of arrivals before counting started.
    """

    load: float
    method: str
    blocking: float | None
    blocking_interval: tuple[float, float] | None
    mean_objective: float | None
    mean_cost: float | None
    mean_hops: float | None
    carried: int
    blocked: int
    not_found: int
    unroutable: int
    warm_up: int

    def to_dict(self) -> dict[str, Any]:
        """Return the run as it appears in JSON output."""
        interval = list(self.blocking_interval) if self.blocking_interval else None
        return asdict(self) | {"blocking_interval": interval}


@dataclass(frozen=True, slots=True, kw_only=True)
class Simulation(ExperimentResult):
    """The result of `simulate`.

    Attributes:
        arrivals: The number of arrivals that were counted in each run.
        capacity: The capacity that was given for links without one.
        seed: The seed for the traffic.
        results: The runs, ordered by load and then by method, both in the order given.
        protect: The problem that was solved, as in a `Route`.
        disjoint: What the two paths of a pair were not allowed to share.
        minimize: "count", "probability" or "downtime".
        weight: The link attribute that was used as the cost.
        options: The other routing options, as in a `Route`.
        notes: The assumptions that were made.
    """

    arrivals: int
    capacity: float | None
    seed: int
    results: list[SimulationRun]

    def to_dict(self) -> dict[str, Any]:
        """Return the simulation as `mcpath simulate --json` prints it."""
        return {
            **ExperimentResult.to_dict(self),
            "arrivals": self.arrivals,
            "capacity": self.capacity,
            "seed": self.seed,
            "results": [run.to_dict() for run in self.results],
        }


def simulate(
    network: Network,
    *,
    load: float | Iterable[float],
    method: str | Iterable[str] = "auto",
    arrivals: int = DEFAULT_ARRIVALS,
    warm_up: int | None = None,
    capacity: float | None = None,
    seed: int = 1,
    jobs: int | None = 1,
    watch: ProgressCallback | None = None,
    **options: Unpack[ProblemKeywords],
) -> Simulation:
    """Measure how often connections are blocked when they arrive and leave at random.

    Connections arrive as a Poisson process between random pairs of nodes. Each uses one unit of
    capacity on every link of its paths, for an exponentially distributed time.

    Args:
        network: The network to route in.
        load: The offered load or loads, in Erlangs for the whole network.
        method: The routing method or methods. Each gets the same traffic.
        arrivals: The number of arrivals to count in each run.
        warm_up: The number of arrivals before counting starts. The default is a tenth of
            `arrivals` or ten times the load, whichever is more, but at most `arrivals`.
        capacity: The capacity of the links that have none. By default, they are unlimited.
        seed: The seed for the traffic.
        jobs: The number of processes. None uses every core if the run is long.
        watch: A function to call with the number of runs done and the total.
        **options: The routing options `protect`, `disjoint`, `minimize`, `weight`, `link_risk`,
            `default_probability`, `avoid_node`, `avoid_link`, `avoid_color`, `avoid_srlg`,
            `avoid_unverified`, `avoid_inactive`, `where`, `node_risk`, `diverse`, `max_cost`,
            `max_hops`, `time_limit`, `paths`, `diverse_from` and `cheapest`. See `route`. `show` is
            accepted, but adds nothing here. `via`, `backup_source` and `backup_target` are refused.

    Returns:
        One run for each load and method.

    Raises:
        InputError: An option is not valid, or no link has a capacity and `capacity` is not given.

    Examples:
        >>> network = mcpath.load("net.yaml")
        >>> light, heavy = mcpath.simulate(network, load=[1, 20], capacity=2, arrivals=500).results
        >>> light.blocking < heavy.blocking
        True
    """
    check_network(network)
    given: list[Any] = [load]
    if isinstance(load, Iterable) and not isinstance(load, str):
        given = list(load) or [None]  # so that an empty list fails the check below
    raise_faults(
        *(check_range("load", value, _MIN_LOAD, _MAX_LOAD) for value in given),
        check_integer("arrivals", arrivals, BATCHES),
        check_integer("warm_up", warm_up or 0, 0),
        check_minimum("capacity", 1 if capacity is None else capacity, 1),
        check_integer("seed", seed, 0),
    )
    loads = [clean_number(float(value)) for value in given]
    auto_options = Options.from_keywords(RouteKeywords(**options, method="auto"))
    refuse_named_nodes(auto_options, "a simulation draws its own pairs")
    method_options = options_by_method(auto_options, as_name_tuple(method) or ["auto"])
    router = make_router(network, method_options[0])
    notes = [*_capacity_notes(network, capacity), *_too_short_notes(max(loads), arrivals)]
    run = partial(_run, network, capacity=capacity, arrivals=arrivals, warm_up=warm_up, seed=seed)
    return Simulation(
        arrivals=int(arrivals),
        capacity=None if capacity is None else clean_number(float(capacity)),
        seed=int(seed),
        results=map_with_progress(run, list(product(loads, method_options)), jobs, watch),
        **setting_fields(router, notes),
    )


def _capacity_notes(network: Network, capacity: float | None) -> Iterator[Note]:
    """Warn about missing or unused capacities. Raises InputError if there are none at all."""
    unstated = [link.id for link in network.links.values() if link.capacity is None]
    if capacity is None and len(unstated) == len(network.links):
        fix = "give `capacity`, the number of connections that a link can carry"
        raise InputError(Fault("no link has a capacity, so nothing would ever be blocked", fix))
    if capacity is None and unstated:
        links = count_and_names(unstated, "link", most=3)
        yield Note(
            f"no capacity for {links}; treated as unlimited unless you give --capacity",
            warning=True,
        )
    if capacity is not None and not unstated:
        yield Note("--capacity is not used: every link has its own", warning=True)


def _too_short_notes(load: float, arrivals: int) -> Iterator[Note]:
    """Warn if the batches are too short to be independent of each other."""
    enough = BATCHES * _MIN_BATCH_TIME * load
    if arrivals < enough:
        yield Note(
            f"{arrivals:,} arrivals are too few for a load of {load:,}, so the interval may be "
            f"too narrow; give --arrivals {math.ceil(enough)} or more",
            warning=True,
        )


def _run(
    network: Network,
    case: tuple[float, Options],
    capacity: float | None,
    arrivals: int,
    warm_up: int | None,
    seed: int,
) -> SimulationRun:
    """Simulate one load with one method."""
    load, options = case
    if warm_up is None:
        warm_up = math.ceil(min(max(arrivals / 10, _WARM_UP_TIME * load), arrivals))
    live = LiveNetwork(make_router(network, options), capacity)
    routes = map(live.offer, poisson_arrivals(node_names(network), load, seed))
    routable, blocked = [0] * BATCHES, [0] * BATCHES
    not_found, hops, objective, cost = 0, 0, 0.0, 0.0
    for number, route in enumerate(islice(routes, warm_up, warm_up + arrivals)):
        if route is not None:
            batch = number * BATCHES // arrivals
            routable[batch] += 1
            if not route.paths:
                blocked[batch] += 1
            if route.status == "not_found":
                not_found += 1
            hops += sum(path.hops for path in route.paths)
            objective += route.objective or 0
            cost += route.cost or 0
    carried = sum(routable) - sum(blocked)
    return SimulationRun(
        load=load,
        method=options.method,
        blocking=_ratio(sum(blocked), sum(routable)),
        blocking_interval=batch_means_interval(blocked, routable) if any(routable) else None,
        mean_objective=_ratio(objective, carried),
        mean_cost=_ratio(cost, carried),
        mean_hops=_ratio(hops, carried),
        carried=carried,
        blocked=sum(blocked),
        not_found=not_found,
        unroutable=int(arrivals) - sum(routable),
        warm_up=int(warm_up),
    )


def _ratio(amount: float, count: int) -> float | None:
    return amount / count if count else None
