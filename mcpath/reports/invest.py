"""The report of `invest`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mcpath.model.errors import Note
from mcpath.model.text import count_and_names, count_noun, join_names
from mcpath.planning.invest.results import Benefit, CandidateResult, Improvement, Investment
from mcpath.reports.output.formatting import format_number, format_percent
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, name_list, wrapped_text
from mcpath.reports.sections.workbook_sheets import option_rows

_MAX_NAMES = 4  # in a cell
_COLUMNS = (
    *("link", "source", "target", "price", "exposure", "unreachable", "improved"),
    *("removed_colors", "in_plan", "improved_in_plan", "status", "verified", "unverified_links"),
    *("inactive_links", "uncolored_links"),
)


@dataclass(frozen=True)
class InvestReport(Report):
    """The recommendation, the links of the plan, and each candidate alone."""

    investment: Investment

    def blocks(self) -> Iterator[Block]:
        investment, plan = self.investment, self.investment.plan
        yield wrapped_text(recommendation(investment), "bold")
        yield wrapped_text(" ".join(caveats(investment)), "yellow")
        if plan and len(plan.links) > 1:
            yield self._plan_table(plan.links, plan.improvements)
        yield self._ranking_table()
        if idle := [result.link for result in investment.results if not result.improvements]:
            finding = "No gain alone" if investment.complete else "No gain alone was found"
            yield wrapped_text(f"{finding}: {join_names(idle, most=20)}.")
        yield wrapped_text(self._outlook())
        yield wrapped_text(self._legend(), "dim")

    def headline(self) -> str:
        return " ".join([recommendation(self.investment), *caveats(self.investment)])

    def document(self) -> Record:
        return self.investment.to_dict()

    @property
    def columns(self) -> tuple[str, ...]:
        return _COLUMNS

    def rows(self) -> Iterator[Record]:
        plan = self.investment.plan
        for result in self.investment.results:
            row = result.to_dict()
            if plan:
                helped = _using(result.link, plan.improvements)
                row["in_plan"] = result.link in plan.links
                row["improved_in_plan"] = [improvement.id for improvement in helped]
                row["verified"] &= all(improvement.verified for improvement in helped)
            yield row

    def all_notes(self) -> list[Note]:
        return [*self.investment.network.notes, *self.investment.notes]

    def summary_rows(self) -> Iterator[LabelledValue]:
        investment = self.investment
        yield "Recommendation", recommendation(investment)
        for caveat in caveats(investment):
            yield "Warning", caveat
        yield "Demands", investment.demands
        yield "Exposure today", investment.exposure
        yield "Demands without a path today", investment.unreachable
        if plan := investment.plan:
            yield "Links to build", plan.links
            yield "Price of the plan", plan.price
            yield "Exposure with the plan", plan.exposure
            yield "Demands without a path with the plan", plan.unreachable
            yield "Status of the plan", plan.status
        yield "Exposure with all candidates", investment.exposure_with_all
        yield "Method", self._legend()

    def option_rows(self) -> Iterator[LabelledValue]:
        investment = self.investment
        return option_rows(investment.network, {"budget": investment.budget, **investment.options})

    def _plan_table(self, links: Sequence[str], improvements: Sequence[Improvement]) -> Table:
        results = {result.link: result for result in self.investment.results}
        rows: list[list[Value]] = []
        for link in links:
            share = replace(results[link], improvements=_using(link, improvements))
            rows.append([*_link_cells(share), *_benefit_cells(share)])
        headers = ["Link", "Between", "Price", "Risks removed", "Demands helped", "Not verified"]
        return Table(headers, rows, "The plan", may_stack=True, optional_columns=["Between"])

    def _ranking_table(self) -> Table:
        investment = self.investment
        rows: list[list[Value]] = [
            [
                *_link_cells(result),
                result.exposure,
                result.unreachable if investment.unreachable else None,
                *_benefit_cells(result),
            ]
            for result in investment.results
            if result.improvements
        ]
        headers = ["Link", "Between", "Price", "Exposure", "No path"]
        headers += ["Risks removed", "Demands helped", "Not verified"]
        title = "Each candidate alone"
        return Table(headers, rows, title, may_stack=True, optional_columns=["Between"])

    def _outlook(self) -> str:
        """What more money could do."""
        investment = self.investment
        best = investment.plan or investment.results[0]
        with_all = investment.unreachable_with_all, investment.exposure_with_all
        if with_all >= (best.unreachable, best.exposure):
            return ""
        text = f"With all the candidates, exposure would be {format_number(with_all[1])}"
        if investment.unreachable:
            text += f", and {count_noun(with_all[0], 'demand')} would have no path"
        if investment.plan:
            return f"{text}."
        return f"{text}. Links may help only together: --budget finds the best set."

    def _legend(self) -> str:
        text = "Exposure is bandwidth times single points of failure, summed over the demands."
        if attribute := self.investment.options.get("color_by"):
            text += f" The risks are the values of {attribute!r}; the SRLGs are set aside."
        return f"{text} It assumes that each demand takes its safest routes, whatever the capacity."


def recommendation(investment: Investment) -> str:
    """What to build and what it achieves, in a few sentences."""
    plan, best = investment.plan, investment.results[0]
    if plan and plan.links:
        budget = format_number(investment.budget or 0)
        text = f"Build {join_names(plan.links)} for {format_number(plan.price)}"
        text += f" of the budget of {budget}. {effect(investment, plan)}"
        return f"{text} This plan is proven best." if plan.status == "optimal" else text
    if not plan and best.improvements:
        text = f"The best single link is {best.link}, for {format_number(best.price)}."
        return f"{text} {effect(investment, best)}"
    if not investment.exposure and not investment.unreachable:
        return "Build nothing: the traffic has no known single point of failure."
    today = f"the exposure of {format_number(investment.exposure)}"
    if investment.unreachable:
        today += f" or connects the {count_noun(investment.unreachable, 'demand')} without a path"
    if plan and plan.status == "optimal":
        return f"Build nothing: no set of candidates within the budget lowers {today}."
    if not plan and investment.complete:
        return f"No single candidate lowers {today}."
    return f"Nothing was found in time that lowers {today}."


def effect(investment: Investment, benefit: Benefit) -> str:
    """How some new links change the exposure and the demands without a path."""
    before, after = investment.exposure, benefit.exposure
    change = f"from {format_number(before)} to {format_number(after)}"
    if connected := investment.unreachable - benefit.unreachable:
        text = f"This connects {connected:,} of {count_noun(investment.unreachable, 'demand')}"
        return f"{text} without a path. With the new traffic, exposure goes {change}."
    if after >= before:
        return f"Exposure stays at {format_number(before)}."
    share = format_percent(1 - after / before)
    if after and share == "100 %":
        share = "over 99 %"
    helped = f"{len(benefit.improvements):,} of {count_noun(investment.demands, 'demand')}"
    return f"Exposure falls {change} ({share} less), with a gain for {helped}."


def caveats(investment: Investment) -> Iterator[str]:
    """The reasons why the recommendation may not hold."""
    plan = investment.plan
    recommended = plan or investment.results[0]
    if doubt := doubts(investment, recommended):
        yield doubt
        if recommended.unverified_links:
            yield "--avoid-unverified leaves out the links whose risks are not known."
        if recommended.inactive_links:
            yield "--avoid-inactive leaves out the links that are not in service."
        if other := _best_verified_link(investment):
            yield (
                f"The best single link with a verified gain is {other.link}, for "
                f"{format_number(other.price)}; it leaves an exposure of "
                f"{format_number(other.exposure)}."
            )
    if recommended.verified and (links := recommended.uncolored_links):
        listed = count_and_names(links, "existing link", most=3)
        yield f"The new routes use {listed} with no SRLG on record."
    if ids := list(dict.fromkeys([*investment.unverified_demands, *investment.inactive_demands])):
        listed = count_and_names(ids, "demand", most=3)
        yield (
            f"Exposure may be higher than shown: today's best routes for {listed} use links that "
            "are unverified or not in service."
        )
    if plan and plan.status != "optimal":
        yield "The plan is not proven best; a longer --time-limit may find a better one."
    if not investment.complete:
        yield "The time ran out before all links were tried, so some may help more than is shown."
    if ids := [name for name, _ in investment.invalid]:
        yield f"These figures leave out {count_and_names(ids, 'demand')} that could not be read."


def _best_verified_link(investment: Investment) -> CandidateResult | None:
    """The first candidate within the budget whose gain is verified."""
    budget = investment.budget
    verified = (row for row in investment.results if row.improvements and row.verified)
    return next((row for row in verified if budget is None or row.price <= budget), None)


def doubts(investment: Investment, benefit: Benefit) -> str:
    """A sentence on the doubtful links that the gain rests on, or "" if there are none."""
    network = investment.network
    reasons = dict.fromkeys(_candidates_without_srlgs(benefit), "no SRLG on record")
    reasons |= {link: network.links[link].inactive for link in benefit.inactive_links}
    reasons |= {link: network.unverified_reason(link) for link in benefit.unverified_links}
    problems = []
    if links := [f"{link} ({reason})" for link, reason in reasons.items()]:
        problems.append(f"rests on {join_names(links, most=5)}")
    if srlgs := _shared_ignored_colors(benefit):
        problems.append(f"ignores that the paths share {join_names(srlgs, most=5)}")
    if not problems:
        return ""
    ids = [improvement.id for improvement in benefit.improvements if not improvement.verified]
    demands = count_and_names(ids, "demand", most=3)
    text = f"Not verified: the gain for {demands} {', and '.join(problems)}."
    if set(_candidates_without_srlgs(benefit)) - set(benefit.unverified_links):
        text += " --require-srlgs with --avoid-unverified leaves out links with no SRLG."
    return text


def _shared_ignored_colors(benefit: Benefit) -> list[str]:
    return sorted({name for item in benefit.improvements for name in item.shared_ignored_colors})


def _candidates_without_srlgs(benefit: Benefit) -> list[str]:
    used = {link for improvement in benefit.improvements for link in improvement.new_links}
    return [link for link in benefit.uncolored_links if link in used]


def _using(link: str, improvements: Sequence[Improvement]) -> list[Improvement]:
    return [improvement for improvement in improvements if link in improvement.new_links]


def _link_cells(result: CandidateResult) -> list[Value]:
    return [Cell([result.link], "bold"), Cell([result.source, "and", result.target]), result.price]


def _benefit_cells(benefit: Benefit) -> list[Value]:
    largest_first = sorted(benefit.improvements, key=lambda improvement: -improvement.bandwidth)
    doubtful = [*benefit.unverified_links, *benefit.inactive_links]
    doubtful += [*_candidates_without_srlgs(benefit), *_shared_ignored_colors(benefit)]
    doubtful = list(dict.fromkeys(doubtful))
    return [
        name_list(benefit.removed_colors, most=_MAX_NAMES),
        name_list([improvement.id for improvement in largest_first], most=_MAX_NAMES),
        replace(name_list(doubtful, most=_MAX_NAMES), style="yellow"),
    ]
