"""What the map shows for the results of `invest`, `tradeoff` and `separation`."""

import pytest

import mcpath
from mcpath.model.network import Link
from mcpath.reports.map.content import page_data
from mcpath.reports.map.scenes.results import scene_of
from tests.conftest import SAMPLES
from tests.enumeration import network_of
from tests.planning.separation.drawing import compare
from tests.reports.map.pages import sample


def test_a_candidate_with_unknown_risks_is_marked():
    network, candidates = sample("net.yaml"), SAMPLES / "candidates.csv"
    page = page_data(
        scene_of(network, mcpath.invest(network, SAMPLES / "demands.csv", candidates=candidates))
    )
    marked = [entry for entry in page["connections"] if "not verified" in entry["summary"]]
    assert [(entry["name"], entry["tone"]) for entry in marked] == [("radio", "warn")]
    assert page["totals"].endswith("including 6 candidate links")


def test_a_step_over_an_unverified_link_is_marked_in_the_list_and_on_the_map():
    new = Link("new", "A", "B", cost=5, unverified="no survey")
    network = network_of(("A", "B", "x", 1), ("A", "B", "x", 1), new)
    page = page_data(scene_of(network, mcpath.tradeoff(network, "A", "B")))
    assert ["not verified" in step["summary"] for step in page["connections"]] == [False, True]
    (route,) = page["connections"][1]["routes"]
    assert [page["links"][link]["name"] for link in route["unverifiedLinks"]] == ["new"]
    assert route["tone"] != "good"


def test_the_longest_stretches_come_first_and_so_get_the_warning_signs(tmp_path):
    beside = [(1, 1), (1, 0), (2, 0), (2, 1), (5, 1), (5, 0), (8, 0), (8, 1)]
    scene = scene_of(None, compare(tmp_path, [[(0, 0), (10, 0)]], [beside]))
    names = [feature.name for feature in scene.features]
    assert names == ["a", "b", "2: shared, 3.2 km", "1: shared, 1.2 km"]


@pytest.mark.parametrize(("second_row", "options"), [([], {}), (["l2", "l3"], {"paths": 3})])
def test_a_group_that_lacks_a_path_is_never_called_fully_diverse(second_row, options):
    network = network_of(*(("A", "B", srlg, 1) for srlg in "wxyz"))
    row = {"source": "A", "target": "B", "diverse_group": "g"}
    routes = [{**row, "paths": paths} for paths in (["l0", "l1"], second_row)]
    audit = mcpath.audit(network, routes, **options)
    assert not any(finding.to_dict()["fully_diverse"] for finding in audit.results)
    entries = page_data(scene_of(network, audit))["connections"]
    assert [(entry["summary"], entry["tone"]) for entry in entries] == [("unprotected", "bad")] * 2
