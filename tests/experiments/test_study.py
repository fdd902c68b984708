import csv
from itertools import combinations
from statistics import fmean

import networkx as nx
import pytest
from PIL import Image

from mcpath import InputError, generate, route, study
from mcpath.reports.output.plots import Panel, Plot, Point, draw
from mcpath.reports.study_files import figure_plot


@pytest.fixture(scope="module")
def small():
    """Every pair of two ten-node networks, at two intensities."""
    with pytest.MonkeyPatch.context() as patch:
        shrink(patch)
        return study(seeds=2)


def shrink(patch):
    # The report comes first. If it were imported later, it would copy the patched values for good.
    for module in ("mcpath.reports.study", "mcpath.experiments.study"):
        patch.setattr(f"{module}.SIZES", (10,))
        patch.setattr(f"{module}.DEGREES", (2.6,))
        patch.setattr(f"{module}.INTENSITIES", (1, 4))


def estimate(result, protect, intensity, method):
    wanted = (protect, intensity, method)
    (match,) = (row for row in result.results if (row.protect, row.intensity, row.method) == wanted)
    return match


def networks(intensity):
    return [generate(nodes=10, degree=2.6, intensity=intensity, seed=seed) for seed in (1, 2)]


def test_at_intensity_1_colors_are_hops_and_nothing_overlaps(small):
    hops = [nx.average_shortest_path_length(network.to_networkx()) for network in networks(1)]
    single = estimate(small, "none", 1, "auto")
    assert single.mean_objective == pytest.approx(fmean(hops))
    assert single.objective_error == pytest.approx(abs(hops[0] - hops[1]) / 2)
    assert estimate(small, "overlap", 1, "auto").mean_objective == 0


def test_gaps_agree_with_routing_each_pair(small):
    gaps = [
        route(network, *pair, protect="total", method="shortest").objective
        - route(network, *pair, protect="total").objective
        for network in networks(4)
        for pair in combinations(network.nodes, 2)
    ]
    shortest = estimate(small, "total", 4, "shortest")
    assert shortest.mean_gap == pytest.approx(fmean(gaps))
    assert shortest.optimal_share == pytest.approx(gaps.count(0) / 90)
    (overall,) = (
        row for row in small.overall if (row.protect, row.method) == ("total", "shortest")
    )
    # With no gap at intensity 1, both are halved.
    assert 2 * overall.mean_gap == pytest.approx(shortest.mean_gap)
    assert 2 * overall.gap_error == pytest.approx(shortest.gap_error)
    assert shortest.gap_error > 0


def test_jobs_change_nothing(small, monkeypatch):
    shrink(monkeypatch)
    steps = []
    assert study(seeds=2, jobs=2, watch=lambda *step: steps.append(step)) == small
    assert steps == [(done, 4) for done in range(5)]


def test_curves_have_different_markers_and_error_bars(small):
    objectives, gaps = draw(figure_plot(small, 13)).axes
    labels = [curve.get_label() for curve in objectives.containers]
    assert labels == ["optimum", "shortest", "stsa", "mcfpa", "jsmoca"]
    assert len({line.get_marker() for line, *_ in objectives.containers}) == 5
    shortest = estimate(small, "overlap", 4, "shortest")
    *_, (bars,) = gaps.containers[1]
    low, high = bars.get_segments()[1][:, 1]
    assert ((low + high) / 2, (high - low) / 2) == pytest.approx(
        (shortest.mean_gap, shortest.gap_error)
    )


def test_the_longest_legend_is_not_cut_off():
    curves = {f"{nodes} nodes, degree 2.6": [Point(1, 1)] for nodes in range(10, 16)}
    figure = draw(Plot("", "", [Panel("", curves)] * 3))
    figure.draw_without_rendering()
    assert figure.legends[0].get_window_extent().width < figure.bbox.width


def test_the_command_writes_every_figure(cli, tmp_path):
    run = cli("study --seeds 1 --pairs 1 --jobs 1 -o new/study")
    assert "42 kinds of network, 1 seed of each" in run.text
    folder = tmp_path / "new" / "study"
    for number in range(5, 14):
        with Image.open(folder / f"figure{number}.png") as picture:
            assert picture.width > 800
    rows = list(csv.DictReader((folder / "figure12.csv").read_text().splitlines()))
    assert {(row["protect"], row["nodes"], row["degree"]) for row in rows} == {
        ("overlap", "40", "3.0")
    }
    assert {row["intensity"] for row in rows} == {"1", "2", "4", "6", "10", "15", "20"}
    assert len(list(folder.iterdir())) == 22


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-o taken", "taken: this is a file"),
        ("-o taken/study", "cannot be created"),
        ("-o study --seeds 0", "--seeds"),
        ("-o study --pairs -1", "--pairs"),
    ],
)
def test_bad_options_are_refused_before_the_run(cli, write, tmp_path, arguments, message):
    write("taken", "mine")
    assert message in cli(f"study {arguments}", status=2).err
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_python_callers_get_every_fault():
    with pytest.raises(InputError, match=r"`seeds` cannot be 0.*\n`pairs` cannot be 2\.5"):
        study(seeds=0, pairs=2.5)
