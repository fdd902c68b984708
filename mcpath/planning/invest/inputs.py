"""Checking the demands and the options of `invest`, and preparing the network for its searches."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mcpath.formats.tables.demand_table import DemandRow
from mcpath.model.costs import link_costs
from mcpath.model.doubts import inactive_links, unverified_links
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.network import Demand, Network
from mcpath.model.options import Options
from mcpath.model.risks import link_risks
from mcpath.model.text import count_and_names
from mcpath.model.validation import real_or_nan
from mcpath.planning.invest.candidates import Candidates
from mcpath.solvers.router import Router

InvalidRow = tuple[str, tuple[Fault, ...]]

# Among equally safe routes, the searches then prefer those with no doubts and few candidates.
_CANDIDATE_COST = 4
_DOUBT_COST = 1000


def check_demands(
    router: Router, rows: Iterable[DemandRow]
) -> tuple[list[Demand], list[InvalidRow]]:
    """The valid demands, with their ends as node ids, and the faults of the other rows."""
    valid, invalid = [], []
    for row in rows:
        demand, faults = row.demand, list(row.faults)
        try:
            source, target = router.ends(demand.source, demand.target)
            demand = replace(demand, source=source, target=target)
        except InputError as error:
            if not faults or (demand.source and demand.target):  # else the row names the fault
                faults += error.faults
        if not 0 <= real_or_nan(demand.bandwidth) < 1e100:
            cause = f"bandwidth cannot be {demand.bandwidth!r}"
            faults.append(Fault(cause, "give a finite number, 0 or more"))
        if faults:
            invalid.append((demand.id, tuple(replace(fault, place=row.place) for fault in faults)))
        else:
            valid.append(demand)
    return valid, invalid


def doubtful_candidates(candidates: Candidates) -> set[str]:
    """The candidates that are unverified, ride an inactive link, or have no SRLG on record."""
    network = candidates.network
    without_srlgs = link_risks(network, "all", None, node_risk=True).links_without_srlgs
    doubtful = unverified_links(network) | inactive_links(network) | without_srlgs
    return set(doubtful.intersection(candidates.prices))


def search_setup(
    network: Network, candidates: Candidates, options: Options
) -> tuple[Network, Options, list[Note]]:
    """The network and the options to search with, and the notes about them.

    Costs matter only for `max_cost`. Without it, they are replaced by ones that guide the search.
    """
    whole = candidates.network
    costs = None
    if options.max_cost is not None or options.weight is not None:
        costs = link_costs(network, options.weight)
    avoid_link = tuple(_existing_link_id(network, name) for name in options.avoid_link)
    options = replace(options, avoid_link=avoid_link, weight="hops")
    router = Router(whole, options)
    usable = set(router.usable_links())
    notes = list(router.notes)
    if excluded := [link for link in candidates.prices if link not in usable]:
        listed = count_and_names(excluded, "candidate")
        notes.append(Note(f"the options rule out {listed}", warning=True))
    if costs and options.max_cost is not None:
        _check_costs(candidates, costs.weight)
        return whole, replace(options, weight=costs.weight), [*notes, *costs.notes]
    doubtful = unverified_links(whole) | inactive_links(whole) | doubtful_candidates(candidates)
    links = {}
    for link in whole.links.values():
        cost = _CANDIDATE_COST if link.id in candidates.prices else 1
        links[link.id] = replace(link, cost=_DOUBT_COST if link.id in doubtful else cost)
    # The filters are applied here, because one of them may be about the real costs.
    ruled_out = tuple(link for link in whole.links if link not in usable)
    return (
        replace(whole, links=links),
        Options(avoid_link=ruled_out, max_hops=options.max_hops),
        notes,
    )


def unused_input_notes(network: Network, demands: Iterable[Demand]) -> Iterator[Note]:
    """Say what the inputs hold that has no effect on exposure."""
    if any(link.capacity not in (None, math.inf) for link in network.links.values()):
        yield Note("capacity is not checked; use `mcpath batch` to see whether the demands fit")
    if any(demand.protect or demand.disjoint or demand.diverse_group for demand in demands):
        yield Note(
            "protect, disjoint and diverse_group in the demands are ignored; each demand is "
            "judged alone, as by --diverse"
        )


def _existing_link_id(network: Network, name: str) -> str:
    """A name such as `A-B` keeps its meaning, even if a candidate joins the same two nodes."""
    with suppress(InputError):
        return network.link(name).id
    return name


def _check_costs(candidates: Candidates, weight: str) -> None:
    """A candidate without a cost would count as 1, and so would pass `max_cost` too easily."""
    whole, lacking = candidates.network, []
    for link_id in candidates.prices:
        try:
            link_costs(replace(whole, links={link_id: whole.links[link_id]}), weight)
        except InputError:
            lacking.append(link_id)
    if lacking:
        cause = f"`max_cost` needs a valid {weight} for {count_and_names(lacking, 'candidate')}"
        raise InputError(Fault(cause, "add it to the candidates, or use `max_hops`"))
