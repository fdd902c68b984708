"""Blocking under dynamic traffic."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from functools import partial
from itertools import islice
from typing import Any, Unpack

from mcpath.experiments.common import (
    ProgressCallback,
    Setting,
    method_names,
    node_names,
    options_by_method,
    setting_of,
    watched_map,
)
from mcpath.experiments.confidence_intervals import BATCHES, batch_means_interval
from mcpath.experiments.dynamic_traffic import LiveNetwork, poisson_arrivals
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Network, check_network
from mcpath.model.options import Options, ProblemKeywords, RouteKeywords
from mcpath.model.text import clean_number, count_and_names
from mcpath.model.validation import check_integer, check_minimum, check_range, raise_faults
from mcpath.solvers.router import Router

DEFAULT_ARRIVALS = 10_000
_LOADS = 0.001, 1_000_000_000  # the least and the most, in Erlangs

# Both in mean holding times, in each of which `load` connections arrive.
_WARM_UP = 10
_SHORTEST_BATCH = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class SimulationRun:
    """One method under one load. Each counted arrival was carried, blocked or unroutable.

    `blocking` leaves out the unroutable, whose pair has no route even in the empty network.
    `not_found` are those of the blocked that the method gave up on. Means are over the carried.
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
        interval = self.blocking_interval and list(self.blocking_interval)
        return asdict(self) | {"blocking_interval": interval}


@dataclass(frozen=True, slots=True, kw_only=True)
class Simulation(Setting):
    """A run for each load and, within that, each method, in the order given."""

    arrivals: int
    capacity: float | None
    seed: int
    results: list[SimulationRun]

    def to_dict(self) -> dict[str, Any]:
        """The simulation as `mcpath simulate --json` prints it."""
        return {
            **Setting.to_dict(self),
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
    """Offer Poisson traffic of each `load`, in Erlangs for the whole network, to each `method`.

    `arrivals` are counted after `warm_up` more. `capacity` is for the links that have none.
    The other keywords are those of `route`.
    """
    check_network(network)
    given: list[Any] = [load]
    if isinstance(load, Iterable) and not isinstance(load, str):
        given = list(load)
    raise_faults(
        *(check_range("load", each, *_LOADS) for each in given or [None]),
        check_integer("arrivals", arrivals, BATCHES),
        check_integer("warm_up", warm_up or 0, 0),
        check_minimum("capacity", 1 if capacity is None else capacity, 1),
        check_integer("seed", seed, 0),
    )
    offered = [clean_number(float(each)) for each in given]
    common = Options.from_keywords(RouteKeywords(**options, method="auto"))
    entrants = options_by_method(common, method_names(method) or ["auto"])
    router = Router(network, entrants[0])
    notes = [*_capacity_notes(network, capacity), *_length_notes(max(offered), arrivals)]
    run = partial(_run, network, capacity=capacity, arrivals=arrivals, warm_up=warm_up, seed=seed)
    runs = watched_map(run, [(each, x) for each in offered for x in entrants], jobs, watch)
    return Simulation(
        arrivals=int(arrivals),
        capacity=capacity and clean_number(float(capacity)),
        seed=int(seed),
        results=runs,
        **setting_of(router, notes),
    )


def _capacity_notes(network: Network, capacity: float | None) -> Iterator[Note]:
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


def _length_notes(load: float, arrivals: int) -> Iterator[Note]:
    enough = BATCHES * _SHORTEST_BATCH * load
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
    load, options = case
    if warm_up is None:
        warm_up = math.ceil(min(max(arrivals / 10, _WARM_UP * load), arrivals))
    live = LiveNetwork(Router(network, options), capacity)
    routes = map(live.offer, poisson_arrivals(node_names(network), load, seed))
    routable, blocked = [0] * BATCHES, [0] * BATCHES
    not_found, hops, objective, cost = 0, 0, 0.0, 0.0
    for number, route in enumerate(islice(routes, warm_up, warm_up + arrivals)):
        if route is not None:
            batch = number * BATCHES // arrivals
            routable[batch] += 1
            blocked[batch] += not route.paths
            not_found += route.status == "not_found"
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
