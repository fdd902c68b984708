"""`mcpath route` and what its report says."""

import csv
import io
import json
from dataclasses import replace

import pytest

from mcpath import route
from mcpath.formats import load
from mcpath.reports.sections.route_columns import ROUTE_COLUMNS
from mcpath.reports.sections.verdict import short_verdict, verdict

TRADE_OFF = "links: [[A, B, 'x, y'], [A, B, 'y, z'], [A, B, 'z, x']]"
BOW_TIE = "links: [[A, Hub, a], [A, Hub, b], [Hub, B, c], [Hub, B, d]]"
ONE_TRENCH = "links: [[A, C, x], [C, B, x], [A, D, x], [D, B, x]]"
MEETS_AGAIN = """
links: [[A, C, x], [C, E], [E, G, x], [G, B], [A, D, x], [D, F], [F, H, x], [H, B]]
"""
ZONE_AT_A = "links: [[A, B, x], [A, C, x], [C, D, x], [D, B]]"
UNPLACED = """
links: [{id: up, source: A, target: B, srlgs: x}, {id: lost, source: A, target: B, unplaced: true}]
"""


def row(run, start):
    """The words of the table row whose first cell is `start`."""
    return next(line for line in run.out.splitlines() if line.startswith(f"{start}  ")).split()


def test_a_diverse_pair_and_what_it_costs(cli, samples):
    run = cli("route net.yaml A B --protect overlap")
    assert run.out.startswith("The pair from A to B is fully diverse; it is proven best.\n")
    assert " ".join(row(run, "working")) == "working 12 2 2 A > Center > B"
    assert "costs 25 and shares 1 risk (main-street)" in run.text
    assert "1 shared risk fewer, for 16 % more cost" in run.text
    assert run.err == ""


@pytest.mark.parametrize(
    ("network", "sentence", "short"),
    [
        (BOW_TIE, "shares no risk, but both paths cross node Hub", "shares 1 node"),
        ("links: [[A, B], [A, B]]", "the network has no SRLGs", "disjoint, no SRLGs known"),
        (UNPLACED, "but the risks of link lost are unknown", "not verified: lost"),
        (TRADE_OFF, "shares 1 risk (", "shares 1 risk"),
        (ONE_TRENCH, "B shares 1 risk (x)", "shares 1 risk"),
        (MEETS_AGAIN, "B shares 1 risk (x)", "shares 1 risk"),
        (
            ZONE_AT_A,
            "except at its end sites",
            "diverse except at its end sites; no SRLG on 1 link",
        ),
        (
            "{nodes: [A, {id: B, srlgs: site}], links: [[A, B, x], [A, B, y]]}",
            "is diverse except at its end sites, where it shares 1 risk (site)",
            "diverse except at its end sites",
        ),
        (
            "links: [[A, Hub, a], [A, Hub, a], [Hub, B, c], [Hub, B, d]]",
            "shares 1 risk (a), and both paths cross node Hub",
            "shares 1 risk and 1 node",
        ),
    ],
)
def test_no_more_diversity_is_claimed_than_is_known(cli, write, network, sentence, short):
    network = load(write("net.yaml", network))
    run = cli("route net.yaml A B --protect overlap")
    assert sentence in run.text
    assert "fully diverse" not in run.text
    assert cli("route net.yaml A B --protect overlap --json").json["fully_diverse"] is False
    assert short_verdict(route(network, "A", "B", protect="overlap"), network) == short


def test_a_link_with_unknown_risks_gives_a_warning_in_any_format(cli):
    run = cli("route - A B --protect overlap --json", stdin=UNPLACED)
    assert "warning: the risks of 1 link (lost) are unknown" in run.err
    assert run.json["unplaced_links"] == ["lost"]


def test_the_three_kinds_of_shared_risk_and_where_they_lie(cli, samples):
    on_the_way = row(cli("route net.yaml A Harbor --protect overlap"), "river-bridge")
    assert on_the_way[:4] == ["river-bridge", "unavoidable", "Depot-Harbor", "Mill-Docks"]
    at_the_end = row(cli("route net.yaml A Docks --protect overlap"), "flood-zone")
    assert " ".join(at_the_end).startswith("flood-zone end site node Docks node Docks")
    assert "trade-off" in cli("route - A B --protect overlap", stdin=TRADE_OFF).out


def test_only_a_proven_pair_has_trade_offs(cli, samples):
    run = cli("route net.yaml A B --protect overlap --method shortest")
    assert row(run, "main-street")[1] == "avoidable"
    assert "not proven best" in run.text
    assert "color-blind shortest" not in run.text


def test_a_spur_names_its_shared_link(cli, samples):
    line = "route net.yaml A Lighthouse --protect overlap"
    assert "--disjoint max" in cli(line, status=1).text
    run = cli(f"{line} --disjoint max")
    assert "link:Docks-Lighthouse and river-bridge), and both paths cross node Docks" in run.text
    assert "diverse" not in run.text


def test_the_verdict_says_whether_it_is_proven(samples):
    network = load(samples / "net.yaml")
    best = route(network, "A", "B")
    assert verdict(best, network).endswith("it is proven best.")
    assert "may cost less" in verdict(replace(best, cost_optimal=False), network)
    cut_short = replace(best, status="feasible", lower_bound=1)
    assert "not proven best (time ran out at a lower bound of 1)" in verdict(cut_short, network)


def test_the_baseline_survives_options_that_shortest_refuses(cli, write):
    write("net.yaml", "links: [[A, M, x], [M, B, y], {source: A, target: B, cost: 9, srlg: z}]")
    assert "breaks the limits, costs 2" in cli("route net.yaml A B --max-hops 1").text
    assert (
        "pair, ignoring risks, is the same"
        in cli("route net.yaml A B --protect overlap --disjoint none").text
    )


def test_availability_and_its_causes(cli, write):
    write(
        "net.yaml",
        """
        links: [[A, B, 'duct, x'], [A, B, 'duct, y']]
        srlgs: {duct: {probability: 0.001}, x: {probability: 0.01}, y: {probability: 0.02}}
        """,
    )
    run = cli("route net.yaml A B --protect overlap")
    # 0.001 + 0.999 * 0.01 * 0.02 of the 8,766 hours of a year
    assert "Availability is 99.88 %, or 11 h of downtime a year." in run.text
    assert "duct 8.8 h 83 % both paths at once, most often x with y 1.8 h 17 %" in run.text
    assert "2 links (A-B and A-B#2) cannot fail alone" in run.err
    options = "--link-risk all --default-probability 0.001"
    assert "fail alone" not in cli(f"route net.yaml A B --protect overlap {options}").err


def test_a_missing_probability_is_named(cli):
    network = "{links: [[A, B, 'x, y']], srlgs: {x: {probability: 0.1}}}"
    assert "no probability for y" in cli("route - A B", stdin=network).text
    assert "Availability" not in cli("route - A B", stdin="links: [[A, B, x]]").text


def test_links_and_nodes_without_a_probability_are_counted(cli, samples):
    run = cli("route ip-links.csv A B --underlay net.yaml --diverse")
    assert "there is no probability for 3 links and 4 nodes." in run.text


def test_a_route_that_never_fails(cli):
    run = cli("route - A B --minimize probability --default-probability 0", stdin=BOW_TIE)
    assert "Availability is 100 %" in run.text


def test_max_shared_fails_the_command_and_changes_no_route(cli, samples):
    line = "route net.yaml A Harbor --protect overlap --json"
    strict = cli(f"{line} --max-shared 0", status=1)
    assert strict.out == cli(f"{line} --max-shared 1").out
    assert "--max-shared 0 is exceeded by 1 pair: A to Harbor" in strict.err


def test_a_heuristic_that_gives_up_is_undecided(cli, samples):
    assert cli("route trap.yaml S T --method stsa", status=3).text.startswith("No pair of paths")


def test_every_format_matches_the_python_result(cli, samples):
    expected = route(load(samples / "net.yaml"), "A", "Harbor", protect="overlap").to_dict()
    line = "route net.yaml A Harbor --protect overlap --format"
    assert cli(f"{line} json").json == expected
    assert [json.loads(x) for x in cli(f"{line} jsonl").out.splitlines()] == [expected]
    (fields,) = csv.DictReader(io.StringIO(cli(f"{line} csv").out))
    assert tuple(fields) == ROUTE_COLUMNS
    assert set(expected) - set(fields) == {"schema", "options", "paths", "totals", "existing_paths"}
    assert fields["backup"].split(" > ") == expected["paths"][1]["nodes"]
    assert fields["shared_colors"] == "river-bridge"


def test_parallel_links_are_named_on_the_path(cli):
    network = "links: [[A, M, x], [M, B, 'y, z'], [M, B, x]]"
    assert "A > M >[M-B#2]> B" in cli("route - A B", stdin=network).out


def test_a_long_route_fits_the_page_with_every_name_whole(cli, write):
    nodes = [f"Exchange No {number}" for number in range(41)]
    colors = [f"duct [{number}] :fire:" for number in range(100)]
    links = [
        {"id": f"f{hop}", "source": nodes[hop], "target": nodes[hop + 1], "srlgs": colors[hop::40]}
        for hop in range(40)
    ]
    write("net.json", json.dumps({"links": links}))
    run = cli(f"route net.json '{nodes[0]}' '{nodes[-1]}'")
    assert [name for name in nodes + colors if name not in run.out] == []
    assert max(map(len, run.out.splitlines())) <= 80


@pytest.mark.parametrize("output", ["table", "json", "csv"])
def test_control_characters_in_names_are_escaped(cli, write, output):
    write("net.json", json.dumps({"links": [["A", "B", "red\x1b[31m\u202e"]]}))
    run = cli(f"route net.json A B --format {output}")
    assert "[31m" in run.out
    assert {"\x1b", "\u202e"}.isdisjoint(run.out + run.err)


def test_a_shared_link_with_an_opaque_id_is_shown_with_its_ends(cli, write):
    write("links.csv", "id,source,target,srlg\nL1,A,B,duct\nL2,A,B,duct\n")
    assert "L1 (A-B) L2 (A-B)" in cli("route links.csv A B --protect overlap").text


def test_a_probability_too_small_to_multiply_does_not_crash(cli, write):
    write("net.yaml", ONE_TRENCH)
    run = cli("route net.yaml A B --protect overlap --default-probability 1e-200")
    assert "x under 0.1 s 100 %" in run.text


def test_one_hint_removes_both_kinds_of_doubt(cli, write):
    links = "a,A,B,1,w,\nb,A,B,1,TBC,\nc,A,B,2,x,planned\nd,A,B,9,y,\n"
    write("spans.csv", f"id,from,to,cost,srlg,status\n{links}")
    text = cli("route spans.csv A B --diverse").text
    assert "add --avoid-unverified --avoid-inactive. That pair is fully diverse." in text
    assert text.count("add --avoid") == 1
