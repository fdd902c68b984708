"""Failure impact, checked by following each route through the damaged network."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from mcpath import InputError, batch, impact
from mcpath.model.network import Demand, Link, Node
from tests.enumeration import network_of, small_network

RING = network_of(
    ("A", "B", "duct", 1),
    ("B", "C", "duct", 1),
    ("C", "A", "pole", 1),
    probabilities={"duct": 0.001, "pole": 0.01},
)
ROUTES = [
    {"id": "pair", "bandwidth": 10, "working": "A > B", "backup": "A > C > B"},
    {"id": "lone", "bandwidth": 0.5, "working": "C > A"},
]


def random_plan(seed, **options):
    network, rng = small_network(seed), random.Random(seed)
    demands = [
        Demand(
            *rng.sample(sorted(network.nodes), 2),
            rng.choice([0, 1, 2.5, 10]),
            id=f"d{number}",
            protect=rng.choice(["none", "overlap", "overlap"]),
            disjoint="max",
        )
        for number in range(10)
    ]
    return network, batch(network, demands, **options).results


def simulate_failure(network, routes, colors, nodes=()):
    graph = nx.MultiGraph()
    for link in network.links.values():
        if not {*link.colors, f"link:{link.id}"} & set(colors):
            graph.add_edge(link.source, link.target, link.id)
    graph.remove_nodes_from(
        [node.id for node in network.nodes.values() if set(node.colors) & set(colors)]
    )
    graph.remove_nodes_from(nodes)
    down, degraded = [], []
    for route in routes:
        hops = [zip(path.nodes, path.nodes[1:], path.links, strict=False) for path in route.paths]
        standing = [all(graph.has_edge(*hop) for hop in path) for path in hops]
        if not all(standing):
            (degraded if any(standing) else down).append(route)
    return [
        ([route.id for route in hit], sum(route.bandwidth for route in hit))
        for hit in (down, degraded)
    ]


def outcome(failure):
    return [(failure.down, failure.down_bandwidth), (failure.degraded, failure.degraded_bandwidth)]


@pytest.mark.parametrize("link_risk", ["uncolored", "all", "none"])
def test_each_failure_matches_a_simulation_and_the_worst_is_first(link_risk):
    for seed in range(15):
        network, routes = random_plan(seed, link_risk=link_risk)
        failures = impact(network, routes, link_risk=link_risk).results
        alone = {
            "all": lambda link: True,
            "uncolored": lambda link: not link.colors,
            "none": lambda link: False,
        }
        own = [f"link:{link.id}" for link in filter(alone[link_risk], network.links.values())]
        assert sorted(failure.failed for failure in failures) == [
            [color] for color in sorted([*network.colors, *own])
        ]
        for failure in failures:
            assert outcome(failure) == simulate_failure(network, routes, failure.failed)
        damage = [(len(failure.down), failure.down_bandwidth) for failure in failures]
        assert damage == sorted(damage, reverse=True)


def test_joint_failures_of_colors_links_and_nodes_match_a_simulation():
    for seed in range(15):
        (network, routes), rng = random_plan(seed), random.Random(seed)
        names = [*network.colors, *(f"link:{link}" for link in network.links)]
        for colors_failed, nodes_failed in [(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (2, 1)]:
            colors = rng.sample(names, colors_failed)
            nodes = rng.sample(sorted(network.nodes), nodes_failed)
            (failure,) = impact(network, routes, fail=colors, fail_node=nodes).results
            assert (failure.failed, failure.failed_nodes) == (sorted(colors), sorted(nodes))
            assert outcome(failure) == simulate_failure(network, routes, colors, nodes)


def test_downtime_is_the_share_of_a_year_where_probabilities_are_known():
    def times(**options):
        (failure,) = impact(RING, ROUTES, **options).results
        return failure.probability, failure.downtime_minutes

    assert times(fail="duct") == (0.001, 525.96)
    assert times(fail=["duct", "pole"]) == pytest.approx((1e-5, 5.2596))
    assert times(fail="link:l2") == (None, None)
    assert times(fail="link:l2", default_probability=0.1) == (0.1, 52596)
    assert times(fail="link:l0", default_probability=0.1) == (0.1, 0)  # nothing is down
    assert times(fail="duct", fail_node="C") == (None, None)


def test_all_unknown_names_are_reported_at_once():
    with pytest.raises(InputError) as raised:
        impact(RING, ROUTES, fail=["ducts", "link:l9"], fail_node=["Z"])
    causes = [fault.cause for fault in raised.value.faults]
    assert causes == [
        "`fail`: there is no SRLG or link 'ducts'",
        "`fail`: there is no link 'l9'",
        "`fail_node`: there is no node 'Z'",
    ]


def test_routes_that_are_invalid_or_not_in_service_are_named_and_not_counted():
    extra = [{"id": "bad", "working": "A > B", "backup": "A > Z > B"}, {"id": "idle", "paths": []}]
    result = impact(RING, ROUTES + extra)
    assert result.results == impact(RING, ROUTES).results
    assert (result.connections, result.bandwidth) == (2, 10.5)
    assert [route.id for route in result.invalid] == ["bad"]
    assert "(idle)" in result.notes[0].text


def test_a_link_without_coordinates_gives_a_warning_if_a_route_uses_it():
    network = network_of(*RING.links.values(), Link("blind", "A", "D", unplaced=True))
    assert impact(network, ROUTES).notes == []
    (note,) = impact(network, [{"working": "D > A"}]).notes
    assert note.warning
    assert "(blind)" in note.text


# R1 is a router on the site M. The links up and down both pass M, and up rides the span s1.
LAYERS = network_of(
    Link("up", "A", "B", ("span:s1", "node:M")),
    Link("down", "A", "C", ("span:s2", "node:M")),
    Link("side", "C", "B", ("span:s3", "node:A")),
    Link("spur", "R1", "C", ("span:s4",)),
    nodes=[Node("R1", ("node:M",))],
)
LAYERED_ROUTES = [
    {"id": "pair", "working": "up", "backup": "down, side"},
    {"id": "local", "working": "spur"},
    {"id": "east", "working": "side"},
]


@pytest.mark.parametrize(
    ("names", "down", "degraded", "at_end"),
    [
        ({"fail": "s1"}, [], ["pair"], []),
        ({"fail_link": "S1"}, [], ["pair"], []),
        ({"fail_link": "side"}, ["east"], ["pair"], []),
        ({"fail_node": "m"}, ["pair", "local"], [], ["local"]),
        ({"fail": "node:M"}, ["pair", "local"], [], ["local"]),
        ({"fail_node": "R1"}, ["local"], [], ["local"]),
        ({"fail_node": "A"}, ["pair", "east"], [], ["pair"]),
    ],
)
def test_a_failure_takes_down_what_rides_on_it(names, down, degraded, at_end):
    (failure,) = impact(LAYERS, LAYERED_ROUTES, **names).results
    assert (failure.down, failure.degraded, failure.down_at_end) == (down, degraded, at_end)


def test_fail_link_takes_only_links():
    with pytest.raises(InputError, match="there is no link 'duct'; that is an SRLG"):
        impact(RING, ROUTES, fail_link="duct")


def test_with_node_risk_each_node_is_ranked_as_if_it_were_named():
    for seed in range(10):
        network, routes = random_plan(seed)
        failures = {row.failed[0]: row for row in impact(network, routes, node_risk=True).results}
        for node in {node for route in routes for path in route.paths for node in path.nodes}:
            assert outcome(failures[f"node:{node}"]) == simulate_failure(
                network, routes, [], [node]
            )


def with_doubts(network, rng):
    doubts = [{}] * 8 + [{"unverified": "TBC"}, {"inactive": "planned"}]
    links = {name: replace(link, **rng.choice(doubts)) for name, link in network.links.items()}
    return replace(network, links=links)


def paths_left(network, connection, failed_link, max_hops):
    route = connection.route
    own = {link for path in route.paths for link in path.links}
    graph = nx.MultiGraph()
    graph.add_nodes_from(network.nodes)
    for link in network.links.values():
        if link.id != failed_link and (link.id in own or not (link.unverified or link.inactive)):
            graph.add_edge(link.source, link.target, link.id)
    hop_lists = nx.all_simple_edge_paths(graph, route.source, route.target, max_hops)
    return [[hop[2] for hop in hops] for hops in hop_lists]


def colors_of(network, links):
    links = [network.links[link] for link in links]
    nodes = [network.nodes[end] for link in links for end in (link.source, link.target)]
    own = {link.own_color for link in links if not link.colors}
    return own.union(*(part.colors for part in (*links, *nodes)))


@pytest.mark.parametrize("max_hops", [None, 3])
def test_new_routes_are_the_best_of_all_paths_that_are_left(max_hops):
    states = set()
    for seed in range(40):
        (network, routes), rng = random_plan(seed), random.Random(seed)
        network, failed = with_doubts(network, rng), rng.choice(sorted(network.links))
        result = impact(network, routes, fail_link=failed, reroute=True, max_hops=max_hops)
        for connection in result.results[0].affected:
            new, left = connection.reroute, paths_left(network, connection, failed, max_hops)
            kept = [path.links for path in connection.route.paths if failed not in path.links]
            if kept:
                left = [path for path in left if kept[0] in left and not {*path} & {*kept[0]}]
            states.add((connection.state, bool(new)))
            assert (new is None, connection.reroute_reason is None) == (not left, bool(left))
            if new:
                assert [path.links for path in new.paths[:-1]] == kept
                assert new.paths[-1].links in left
            if new and kept:
                shared = [colors_of(network, path) & colors_of(network, kept[0]) for path in left]
                assert new.objective == min(map(len, shared))
            elif new:
                costs = [sum(network.links[link].cost for link in path) for path in left]
                assert new.cost == pytest.approx(min(costs))
    assert len(states) == 4


def test_a_path_that_is_left_but_not_built_is_a_doubt():
    links = dict(RING.links, l2=replace(RING.links["l2"], inactive="planned"))
    (pair,) = impact(replace(RING, links=links), ROUTES, fail_link="l0").results[0].affected
    assert (pair.state, pair.failed_paths, pair.inactive_links) == ("degraded", ["working"], ["l2"])


def test_options_that_cannot_apply():
    with pytest.raises(InputError, match="needs a failure"):
        impact(RING, ROUTES, reroute=True)
    (note,) = impact(RING, ROUTES, fail="duct", max_hops=2).notes
    assert note.text == "--max-hops has no effect without --reroute"


@pytest.mark.parametrize("srlgs", ["xxy", "xyx", "yxx"])
def test_the_ranking_counts_a_connection_as_down_only_if_all_three_paths_fail(srlgs):
    network = network_of(*(("A", "B", f"{srlg} all", 1) for srlg in srlgs))
    routes = [{"id": "bank", "paths": [f"A >[{link}]> B" for link in network.links]}]
    down = {failure.failed[0]: failure.down for failure in impact(network, routes).results}
    assert down == {"all": ["bank"], "x": [], "y": []}
