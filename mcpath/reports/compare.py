"""The report on a comparison of methods."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from mcpath.experiments.compare import Comparison, MethodScore
from mcpath.formats.path_notation import path_text
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.model.text import count_noun, join_names
from mcpath.reports.output.formatting import cost_header
from mcpath.reports.output.grid import path_column
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, Value, right_aligned, wrapped_text
from mcpath.reports.route import path_cell
from mcpath.reports.sections.experiment_figures import (
    no_srlg_warning,
    objective_cell,
    objective_name,
    share_cell,
)
from mcpath.reports.sections.verdict import short_verdict, verdict
from mcpath.reports.sections.workbook_sheets import experiment_options, experiment_summary


@dataclass(frozen=True)
class CompareReport(Report):
    """The methods side by side: their routes for one node pair, or their means over many."""

    network: Network
    comparison: Comparison
    timings: bool

    def document(self) -> Record:
        return self.comparison.to_dict(timings=self.timings)

    def rows(self) -> Iterator[Record]:
        scores = self.comparison.results
        most_paths = max([2, *(len(score.route.paths) for score in scores if score.route)])
        for score in scores:
            row = score.to_dict(timings=self.timings)
            del row["route"]
            paths = score.route.paths if score.route else []
            texts = [path_text(self.network, path) for path in paths]
            yield row | dict(zip_longest(map(path_column, range(most_paths)), texts))

    def all_notes(self) -> list[Note]:
        return [*self.network.notes, *self.comparison.notes]

    def summary_rows(self) -> Iterator[LabelledValue]:
        return experiment_summary(self.document())

    def option_rows(self) -> Iterator[LabelledValue]:
        return experiment_options(self.network, self.document())

    def blocks(self) -> Iterator[Block]:
        comparison = self.comparison
        if route := comparison.results[0].route:
            yield from self._one_pair(route)
        else:
            yield from self._many_pairs()
        yield from no_srlg_warning(comparison, self.network)

    def _one_pair(self, reference: Route) -> Iterator[Block]:
        yield wrapped_text(verdict(reference, self.network), "bold")
        if self.comparison.infeasible:
            return
        scores: list[list[Value]] = []
        paths: list[list[Value]] = []
        for score in self.comparison.results:
            route = score.route or reference
            # For a single path, the verdict would only repeat the objective.
            words = "" if len(route.paths) == 1 else short_verdict(route, self.network)
            result = wrapped_text(words, "" if route.paths else "red")
            figures = [route.objective, score.mean_gap, route.cost, self._time(score)]
            scores.append([score.method, *figures, result])
            paths += [
                [score.method if index == 0 else None, path_cell(self.network, path)]
                for index, path in enumerate(route.paths)
            ]
        cost = cost_header(self.comparison.weight)
        yield Table(["Method", "Objective", "Above best", cost, "Time", "Result"], scores)
        yield Table(["Method", "Route"], paths)

    def _many_pairs(self) -> Iterator[Block]:
        comparison = self.comparison
        objective = objective_name(comparison.protect, comparison.minimize)
        pairs = count_noun(comparison.pairs, "node pair")
        yield wrapped_text(f"Compared on {pairs}, by the {objective}.", "bold")
        if comparison.routable:
            cost = cost_header(comparison.weight)
            yield Table(
                ["Method", "Objective", "Above best", "Optimal", "Failed", cost, "Time"],
                [self._row(score) for score in comparison.results],
            )
        yield wrapped_text(" ".join(self._sentences()))

    def _row(self, score: MethodScore) -> list[Value]:
        return [
            score.method,
            objective_cell(score.mean_objective, self.comparison.minimize),
            objective_cell(score.mean_gap, self.comparison.minimize),
            share_cell(score.optimal_share),
            score.failures,
            None if score.mean_cost is None else right_aligned(f"{score.mean_cost:,.2f}"),
            self._time(score),
        ]

    def _time(self, score: MethodScore) -> Cell | None:
        return right_aligned(f"{1000 * score.mean_seconds:,.2f} ms") if self.timings else None

    def _sentences(self) -> Iterator[str]:
        comparison = self.comparison
        if comparison.infeasible:
            verb = "has" if comparison.infeasible == 1 else "have"
            yield f"{count_noun(comparison.infeasible, 'node pair')} {verb} no route."
        if routable := comparison.routable:
            failed = [score.method for score in comparison.results if score.failures == routable]
            methods = f"every method except {join_names(failed)}" if failed else "every method"
            pairs = count_noun(comparison.common, "node pair")
            yield f"Means are over the {pairs} that {methods} routed."
        if comparison.unproven:
            pairs = count_noun(comparison.unproven, "node pair")
            yield f"For {pairs}, no result is proven best."
