"""The totals of a batch, as sentences, as tables and as rows of a workbook."""

from collections.abc import Iterator, Mapping
from typing import Any

from mcpath.model.text import count_noun, join_names
from mcpath.planning.batch.results import PlanSummary
from mcpath.reports.output.formatting import format_number, format_percent, with_spaces
from mcpath.reports.output.report import LabelledValue
from mcpath.reports.output.terminal import Block, Table, Value, right_aligned, wrapped_text

BatchOptions = Mapping[str, Any]


def summary_blocks(summary: PlanSummary, options: BatchOptions) -> Iterator[Block]:
    """The worst risks, the fullest links and the totals. The totals come last, to stay visible."""
    yield Table(
        ["Risk", "Connections"],
        [[risk.color, risk.connections] for risk in summary.worst_colors],
        "Risks that take down the most connections",
    )
    rows: list[list[Value]] = []
    for usage in summary.fullest_links:
        share = right_aligned(format_percent(usage.load / usage.capacity))
        rows.append([usage.link, usage.load, usage.capacity, share])
    yield Table(["Link", "Load", "Capacity", "Used"], rows, "Fullest links")
    yield wrapped_text(" ".join(_advice(summary, options)))
    yield wrapped_text(totals(summary, options), "bold")


def totals(summary: PlanSummary, options: BatchOptions) -> str:
    """The summary in a few sentences."""
    others = [
        f"{count:,} {with_spaces(status)}"
        for status, count in summary.statuses.items()
        if count and status not in ("optimal", "feasible")
    ]
    rest = f" ({join_names(others)})" if others else ""
    sentences = [f"Routed {summary.routed:,} of {count_noun(summary.demands, 'demand')}{rest}."]
    if summary.routed_bound is not None and summary.routed < summary.demands:
        if summary.routed_bound == summary.routed:
            sentences.append("No plan can route more.")
        else:
            sentences.append(f"No plan can route more than {summary.routed_bound:,}.")
    if summary.protected and summary.network_has_srlgs:
        count = f"{summary.fully_diverse:,} of {count_noun(summary.protected, _noun(summary))}"
        if summary.diverse_without_srlgs:
            count += (
                f", {summary.diverse_without_srlgs:,} of them over links with no SRLG on record"
            )
        sentences.append(f"{_diverse_label(options)}: {count}.")
    elif summary.protected:
        sentences.append(f"The network has no SRLGs to check the {_noun(summary)}s against.")
    if summary.mean_objective is not None:
        label, mean = _objective_label(summary, options), format_number(summary.mean_objective)
        proof = "proven best" if summary.status == "optimal" else "not proven best"
        sentences += [f"{label}: {mean} on average.", f"The plan is {proof}."]
    return " ".join(sentences)


def summary_rows(summary: PlanSummary, options: BatchOptions) -> Iterator[LabelledValue]:
    """The totals for the workbook's sheet Summary."""
    yield "Demands", summary.demands
    yield "Routed", summary.routed
    if summary.routed_bound is not None:
        yield "No plan can route more than", summary.routed_bound
    for status, count in summary.statuses.items():
        if count and status not in ("optimal", "feasible"):
            yield f"Not routed: {with_spaces(status)}", count
    yield "Pairs" if _noun(summary) == "pair" else "Checked for diversity", summary.protected
    if summary.network_has_srlgs:
        yield _diverse_label(options), summary.fully_diverse
    counts = {
        "Diverse, over links with no SRLG on record": summary.diverse_without_srlgs,
        f"{_noun(summary).capitalize()}s that share a node": summary.sharing_nodes,
        "Routes with unverified links": summary.unverified,
        "Routes with links that are not in service": summary.inactive,
    }
    yield from ((label, count) for label, count in counts.items() if count)
    if summary.mean_objective is not None:
        yield f"{_objective_label(summary, options)}, on average", summary.mean_objective
        yield "The plan is proven best", "yes" if summary.status == "optimal" else "no"
    for risk in summary.worst_colors:
        yield f"Connections that {risk.color} takes down", risk.connections
    for usage in summary.fullest_links:
        load, capacity = format_number(usage.load), format_number(usage.capacity)
        yield f"Load on link {usage.link}", f"{load} of {capacity}"


def _advice(summary: PlanSummary, options: BatchOptions) -> Iterator[str]:
    """The options that address the plan's weak points. No search is run for this."""
    if summary.sharing_nodes and not options.get("node_risk"):
        routes = count_noun(summary.sharing_nodes, _noun(summary))
        paths = "Both paths" if _noun(summary) == "pair" else "Two paths"
        yield f"{paths} cross the same node in {routes}; --diverse counts that as a risk."
    if options["minimize"] == "probability" and summary.protected and _noun(summary) == "pair":
        yield "--minimize downtime may find pairs that are down less often."
    if summary.unverified:
        routes = count_noun(summary.unverified, "route")
        yield f"There are unverified links on {routes}; --avoid-unverified avoids them."
    if summary.inactive:
        routes = count_noun(summary.inactive, "route")
        yield f"There are links that are not in service on {routes}; --avoid-inactive avoids them."


def _noun(summary: PlanSummary) -> str:
    """What the protected demands are called: "pair" only if that is true of them all."""
    return "pair" if summary.plain_pairs in (None, summary.protected) else "route"


def _diverse_label(options: BatchOptions) -> str:
    attribute = options.get("color_by")
    return f"Diverse by {attribute}" if attribute else "Fully diverse"


def _objective_label(summary: PlanSummary, options: BatchOptions) -> str:
    """What the objective counts. Rows may ask for different kinds of protection."""
    if options["minimize"] == "downtime":
        what = "a route" if _noun(summary) == "pair" else "a route, or its whole group,"
        return f"Probability that {what} is down"
    by_count = options["minimize"] == "count"
    if set(summary.protections) == {"overlap"}:
        per = "pair" if _noun(summary) == "pair" else "route or its group"
        return f"Shared risks per {per}" if by_count else "Probability that a shared risk is down"
    if "overlap" in summary.protections:
        what = "Risks per route" if by_count else "Probability that a risk is down"
        return f"{what} (with --protect overlap, only shared risks count)"
    return "Risks per route" if by_count else "Probability that a risk on the route is down"
