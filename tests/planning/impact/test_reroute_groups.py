"""New routes for the rows of a diverse group, on parallel links from A to B."""

from itertools import permutations

import pytest

from mcpath import impact
from mcpath.model.network import Link
from tests.enumeration import network_of


def parallel(srlgs):
    """Links a, b, c and so on, in order of cost. Each letter of `srlgs` is the SRLG of one."""
    links = zip("abcdefgh", srlgs, strict=False)
    return network_of(
        *(Link(name, "A", "B", (srlg,), cost=cost) for cost, (name, srlg) in enumerate(links, 1))
    )


def rerouted(network, paths, failed, **options):
    """The result for one group. Each text in `paths` has the links of one row's paths."""
    rows = [
        {"id": links, "diverse_group": "G", "paths": [f"A >[{link}]> B" for link in links]}
        for links in paths
    ]
    result = impact(network, rows, fail_link=list(failed), reroute=True, **options)
    warnings = " ".join(note.text for note in result.notes if note.warning)
    return result.results[0].affected, warnings


def links_of(paths):
    return "".join(link for path in paths for link in path.links)


@pytest.mark.parametrize("options", [{}, {"diverse": True}, {"disjoint": "max"}])
def test_a_new_backup_shares_the_least_with_the_whole_group(options):
    for spare in permutations("PRX", 2):
        (row,), warnings = rerouted(
            parallel(["P", "Q", "R", "S", *spare]), ["ab", "cd"], "d", **options
        )
        is_clean = "X" in spare
        assert links_of(row.new_paths) == ("ef"[spare.index("X")] if is_clean else "e")
        assert links_of(row.reroute.existing_paths) == "ab"
        assert row.reroute.fully_diverse == is_clean
        assert row.reroute.shared_colors == ([] if is_clean else [spare[0]])
        assert bool(warnings) == (not is_clean and spare[0] == "P")


def test_a_backup_that_must_lie_on_the_group_says_so():
    (row,), warnings = rerouted(parallel("PQRS"), ["ab", "cd"], "d")
    assert (row.reroute.fully_diverse, row.reroute.shared_links) == (False, ["a"])
    assert "1 connection (cd) would not be diverse" in warnings


def test_a_row_that_is_down_gets_the_cheapest_path_unless_diversity_is_asked_for():
    (row,), warnings = rerouted(parallel("PQR"), ["a", "b"], "b")
    assert (links_of(row.new_paths), row.reroute.shared_colors) == ("a", ["P"])
    assert "unless you add --diverse" in warnings
    (row,), warnings = rerouted(parallel("PQR"), ["a", "b"], "b", diverse=True)
    assert (links_of(row.new_paths), row.reroute.fully_diverse, warnings) == ("c", True, "")


@pytest.mark.parametrize(("srlgs", "shared"), [("PQRSTU", []), ("PQRSTT", ["T"])])
def test_two_new_routes_are_compared_with_each_other(srlgs, shared):
    rows, _ = rerouted(parallel(srlgs), ["ab", "cd"], "bd")
    assert [links_of(row.reroute.paths) for row in rows] == ["ae", "cf"]
    assert [links_of(row.reroute.existing_paths) for row in rows] == ["cf", "ae"]
    assert [row.reroute.shared_colors for row in rows] == [shared, shared]


def test_a_group_with_an_invalid_row_gets_no_new_route():
    (row,), _ = rerouted(parallel("PQR"), ["ab", "z"], "b")
    assert row.reroute is None
    assert "its diverse group has an invalid row: 'z'" in row.reroute_reason


def test_an_objective_for_plain_pairs_still_avoids_the_group():
    options = {"minimize": "downtime", "default_probability": 0.01}
    (row,), _ = rerouted(parallel("PQRST"), ["ab", "cd"], "d", **options)
    assert links_of(row.new_paths) == "e"


@pytest.mark.parametrize("doubt", [{"unverified": "TBC"}, {"inactive": "planned"}], ids=str)
def test_a_doubtful_link_is_not_used_to_get_away_from_the_group(doubt):
    spare = Link("f", "A", "B", ("X",), cost=9, **doubt)
    network = network_of(*parallel("PQRSP").links.values(), spare)
    (row,), _ = rerouted(network, ["ab", "cd"], "d")
    assert (links_of(row.new_paths), row.reroute.shared_colors) == ("e", ["P"])
