import csv
import io
from itertools import combinations
from statistics import fmean

import networkx as nx
import pytest

from mcpath import InputError, compare, generate, load, route
from mcpath.solvers.methods import METHODS

HEURISTICS = {
    "none": ["spcra", "spacoa"],
    "total": ["dpcra", "dpacoa"],
    "overlap": ["stsa", "mcfpa", "jsmoca"],
}


def by_method(comparison):
    return {score.method: score for score in comparison.results}


@pytest.mark.parametrize("protect", HEURISTICS)
def test_scores_agree_with_routing_each_pair(samples, protect):
    network = load(samples / "net.yaml")
    methods = ["auto", "shortest", *HEURISTICS[protect]]
    table = [
        {name: route(network, *pair, protect=protect, method=name) for name in methods}
        for pair in combinations(network.nodes, 2)
    ]
    routable = [row for row in table if row["auto"].paths]
    common = [row for row in table if all(answer.paths for answer in row.values())]

    comparison = compare(network, protect=protect, method=methods)

    assert (comparison.pairs, comparison.unproven) == (66, 0)
    assert comparison.infeasible == (0 if protect == "none" else 11)  # the site on the spur
    assert (comparison.routable, comparison.common) == (len(routable), len(common))
    assert (len(common) < len(routable)) == (protect == "overlap")
    for name, score in by_method(comparison).items():
        mean, optimum = (fmean(row[key].objective for row in common) for key in (name, "auto"))
        hits = sum(row[name].objective == row["auto"].objective for row in routable)
        assert score.mean_objective == pytest.approx(mean)
        assert score.mean_gap == pytest.approx(mean - optimum)
        assert score.mean_cost == pytest.approx(fmean(row[name].cost for row in common))
        assert score.optimal_share == pytest.approx(hits / len(routable))
        assert score.failures == sum(not row[name].paths for row in routable)


@pytest.mark.parametrize("protect", HEURISTICS)
def test_every_method_that_fits_is_run(samples, protect):
    scores = by_method(compare(load(samples / "net.yaml"), "A", "B", protect=protect))
    assert list(scores) == ["auto", "exact", "shortest", *HEURISTICS[protect]]


def test_a_failure_on_one_pair_leaves_the_other_scores(samples):
    scores = by_method(compare(load(samples / "trap.yaml"), "S", "T", method="stsa"))
    assert (scores["auto"].mean_objective, scores["auto"].optimal_share) == (0, 1)
    stsa = scores["stsa"]
    assert (stsa.mean_objective, stsa.optimal_share, stsa.failures) == (None, 0, 1)
    assert (stsa.route.protect, stsa.route.status) == ("overlap", "not_found")


def test_drawn_pairs_are_typical_of_a_network_of_the_same_seed():
    errors = []
    for seed in range(1, 13):
        network = generate(nodes=40, intensity=1, seed=seed)
        drawn = compare(network, method="auto", pairs=15, seed=seed).results[0].mean_objective
        errors.append(drawn - nx.average_shortest_path_length(network.to_networkx()))
    assert fmean(error**2 for error in errors) < 0.3  # 15 independent pairs give about 0.14


def test_the_seed_fixes_the_sample_for_any_number_of_jobs():
    def sample(**keywords):
        return compare(generate(), method="spcra", pairs=20, **keywords).to_dict()

    assert sample(seed=2)["pairs"] == 20
    assert sample(seed=2) == sample(seed=2, jobs=2) != sample(seed=3)


def test_methods_that_do_not_support_the_options_are_left_out_unless_named(samples):
    network = load(samples / "net.yaml")
    comparison = compare(network, "A", "B", max_hops=3)
    assert list(by_method(comparison)) == ["auto", "exact"]
    assert "do not support these options: shortest, spcra and spacoa" in comparison.notes[0].text
    with pytest.raises(InputError, match="`method='spcra'` does not support `max_hops`"):
        compare(network, max_hops=3, method="spcra")


def test_a_best_answer_that_is_not_proven_gets_a_warning(cli, samples, monkeypatch):
    monkeypatch.setitem(METHODS, "auto", METHODS["shortest"])
    run = cli("compare net.yaml A B --protect overlap --method stsa --json")
    assert run.json["unproven"] == 1
    assert "warning: time ran out on 1 pair" in run.err


def test_only_tables_are_timed_unless_asked(cli, samples):
    line = "compare trap.yaml --method stsa"
    assert " ms" in cli(line).out
    assert " ms" not in cli(f"{line} --no-timings").out
    assert cli(f"{line} --json").json == compare(load("trap.yaml"), method="stsa").to_dict()
    assert "mean_seconds" not in cli(f"{line} --json").out
    assert cli(f"{line} --json --timings").json["results"][1]["mean_seconds"] > 0


def test_one_pair_shows_each_route(cli, samples):
    line = "compare net.yaml A B --protect overlap --method shortest"
    assert "shortest 1 1 25 shares 1 risk" in cli(f"{line} --no-timings").text
    _, shortest = csv.DictReader(io.StringIO(cli(f"{line} --format csv").out))
    assert (shortest["working"], shortest["backup"]) == ("A > Center > B", "A > Market > B")


def test_no_route_at_all_is_a_failure(cli, samples, write):
    assert "only way" in cli("compare net.yaml A Lighthouse --protect total", status=1).text
    write("line.yaml", "links: [[A, B, x], [B, C, y]]")
    assert "3 node pairs have no route" in cli("compare line.yaml --protect total", status=1).text


def test_unknown_risks_get_a_warning(cli, write):
    write("bare.yaml", "links: [[A, B], [B, C], {source: C, target: A, unplaced: true}]")
    run = cli("compare bare.yaml --method stsa")
    assert "has no SRLGs" in run.text
    assert "warning: the risks of 1 link (C-A) are unknown" in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("A", "only one node is named"),
        ("A Harbour", "did you mean 'Harbor'"),
        ("A B --pairs 5", "give only one"),
        ("--pairs 0", "--pairs cannot be 0"),
        ("--method jsmoka", "did you mean 'jsmoca'"),
        ("--method stsa --method dpcra", "--method dpcra solves --protect total, not overlap"),
        ("--jobs 0", "--jobs cannot be 0"),
    ],
)
def test_bad_requests_are_refused(cli, samples, arguments, message):
    assert message in cli(f"compare net.yaml {arguments}", status=2).err


def test_options_that_name_nodes_need_one_pair(cli, samples):
    network = load("net.yaml")
    with pytest.raises(InputError, match="`via` cannot be used for many different pairs"):
        compare(network, via="Center")
    comparison = compare(network, "A", "B", via="Market", diverse_from="A > Center > B")
    assert [score.method for score in comparison.results] == ["auto", "exact"]
    assert comparison.routable == 1
