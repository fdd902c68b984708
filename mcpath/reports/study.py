"""The report on the study."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import get_args

from mcpath.experiments.study import DEGREES, INTENSITIES, SIZES, Estimate, Series, Study
from mcpath.model.options import Protect
from mcpath.model.text import count_noun
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Table, Value, right_aligned, wrapped_text
from mcpath.reports.sections.experiment_figures import objective_cell, share_cell


@dataclass(frozen=True)
class StudyReport(Report):
    """How each method did overall, and the mean optimum for each kind of network."""

    study: Study

    def document(self) -> Record:
        return self.study.to_dict()

    def blocks(self) -> Iterator[Block]:
        study = self.study
        kinds = len(SIZES) * len(DEGREES) * len(INTENSITIES)
        yield wrapped_text(
            f"Means over {kinds} kinds of network, {count_noun(study.seeds, 'seed')} of each, "
            f"and up to {count_noun(study.pairs, 'node pair')}.",
            "bold",
        )
        yield Table(
            ["Protect", "Method", "Objective", "Above best", "Std. error", "Optimal", "Failed"],
            [_overall_row(estimate) for estimate in study.overall],
        )
        rows: list[list[Value]] = []
        for protect, nodes, degree in product(get_args(Protect), SIZES, DEGREES):
            optima = study.estimates(Series(protect, nodes, degree), "auto")
            means = [right_aligned(f"{optimum.mean_objective:.2f}") for optimum in optima]
            rows.append([protect, nodes, right_aligned(f"{degree:.1f}"), *means])
        headers = ["Protect", "Nodes", "Degree", *map(str, INTENSITIES)]
        yield Table(headers, rows, "The mean optimum at each intensity")


def _overall_row(estimate: Estimate) -> list[Value]:
    return [
        estimate.protect,
        estimate.method,
        *map(objective_cell, (estimate.mean_objective, estimate.mean_gap, estimate.gap_error)),
        *map(share_cell, (estimate.optimal_share, estimate.failure_share)),
    ]
