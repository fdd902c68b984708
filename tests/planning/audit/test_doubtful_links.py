"""An audit with unverified and inactive links, against every pair of paths in small networks."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest

from mcpath import audit
from mcpath.model.network import Link
from tests.enumeration import Enumeration, network_of, requests
from tests.planning.audit.test_audit import audit_one, links_of, route_json

DOUBTS = [{"unverified": "its SRLG is TBC"}, {"inactive": "planned"}]


def with_doubts(network, rng):
    """The network with doubts about some links, and the ids of those links."""
    doubtful = {link for link in network.links if rng.random() < 0.25}
    links = {
        name: replace(link, **rng.choice(DOUBTS)) if name in doubtful else link
        for name, link in network.links.items()
    }
    return replace(network, links=links), doubtful


@pytest.mark.parametrize("options", [{}, {"disjoint": "node"}, {"disjoint": "none"}], ids=str)
def test_an_audit_is_that_of_a_network_without_the_doubtful_links_of_others(options):
    seen, rng = Counter(), random.Random(5)
    for plain, source, target in requests(40):
        network, doubtful = with_doubts(plain, rng)
        paths = Enumeration(plain, source, target).paths
        candidates = [*itertools.permutations(paths, 2), *([path] for path in paths)]
        for in_service in rng.sample(candidates, min(len(candidates), 8)):
            own = doubtful.intersection(itertools.chain(*in_service))
            routes = [route_json(plain, source, *in_service)]
            (finding,) = audit(network, routes, **options).results
            (truth,) = audit(plain, routes, avoid_link=doubtful - own, **options).results
            would_pass = truth.verdict in ("diverse", "best_possible")
            assert finding.verdict == ("unproven" if own and would_pass else truth.verdict)
            assert finding.best_objective == truth.best_objective
            for name in ("better", "better_backup"):
                pair, expected = getattr(finding, name), getattr(truth, name)
                assert (pair and pair.cost) == (expected and expected.cost)
                assert not pair or doubtful.intersection(itertools.chain(*links_of(pair))) <= own
            if finding.verdict in ("best_possible", "unprotected") and not finding.better:
                (unrestricted,) = audit(plain, routes, **options).results
                assert bool(finding.links_needed) == bool(unrestricted.better)
                assert set(finding.links_needed) <= doubtful - own
            seen[finding.verdict] += 1
            seen["needs doubtful links"] += bool(finding.links_needed)
    assert min(seen[name] for name in ("unproven", "improvable", "needs doubtful links")) > 0


def parallel_links(**doubt):
    """Links a and b share a duct, and c is apart from them."""
    return network_of(
        Link("a", "A", "B", ("duct",), cost=1),
        Link("b", "A", "B", ("duct",), cost=2),
        Link("c", "A", "B", ("rail",), cost=3, **doubt),
    )


@pytest.mark.parametrize("doubt", DOUBTS, ids=str)
def test_a_pair_is_best_possible_if_only_a_doubtful_pair_is_better(doubt):
    finding = audit_one(parallel_links(**doubt), "A >[a]> B", "A >[b]> B")
    assert (finding.verdict, finding.better) == ("best_possible", None)
    assert finding.links_needed == ["c"]
    assert all(words in finding.reason for words in ("link c", *doubt.values()))


@pytest.mark.parametrize(
    ("doubt", "option"), list(zip(DOUBTS, ["avoid_unverified", "avoid_inactive"], strict=True))
)
def test_a_doubtful_link_in_service_is_replaced_only_on_request(doubt, option):
    network = network_of(*parallel_links(**doubt).links.values(), ("A", "B", "road", 9))
    pair = "A >[a]> B", "A >[c]> B"
    finding = audit_one(network, *pair)
    assert (finding.verdict, finding.lower_bound, finding.better) == ("unproven", None, None)
    finding = audit_one(network, *pair, **{option: True})
    assert (finding.verdict, links_of(finding.better_backup)) == ("unproven", [["a"], ["l3"]])


def test_where_limits_the_remedies_and_names_the_routes_that_break_it():
    network = network_of(
        Link("a", "A", "B", ("duct",), cost=1, attributes={"carrier": "own"}),
        Link("b", "A", "B", ("duct",), cost=1, attributes={"carrier": "other"}),
        Link("c", "A", "B", ("rail",), cost=2, attributes={"carrier": "other"}),
        Link("d", "A", "B", ("road",), cost=9, attributes={"carrier": "own"}),
    )
    routes = [{"id": "bank", "working": "A >[a]> B", "backup": "A >[b]> B"}]
    result = audit(network, routes, where=["carrier=own"])
    assert links_of(result.results[0].remedy) == [["a"], ["d"]]
    assert "broken by 1 route in service (bank)" in result.notes[0].text
