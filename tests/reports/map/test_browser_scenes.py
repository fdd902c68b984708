"""Groups of paths, stretches, scenes without a network, and the background, in a browser."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

import mcpath
from mcpath.reports.map.scenes.scene import Scene, SceneEntry
from mcpath.reports.output.features import MapFeature
from tests.reports.map.pages import MARKUP_NAMES, network, sample, unplaced
from tests.reports.map.test_browser_map import METRO, links_under

pytestmark = pytest.mark.browser


def test_every_path_of_a_group_is_drawn_and_named(view):
    viewer = view(METRO, mcpath.route(METRO, "A", "B", paths=3, diverse_from="Market > B"))
    assert links_under(viewer, "shade-1") == {"A-North", "North-Campus", "Campus-B"}
    assert links_under(viewer, "shade-2") == {"A-Depot", "Depot-Mill", "Mill-B"}
    assert links_under(viewer, "existing") == {"Market-B"}
    assert links_under(viewer, "shared") == {"Market-B", "Mill-B"}
    assert viewer.texts("#legend-lines span") == ["Working", "Backup", "Backup 2", "Existing"]
    assert viewer.style("#scene .shade-1", "stroke") != viewer.style("#scene .shade-2", "stroke")


def test_a_long_link_is_hatched_only_along_the_shared_stretch(view):
    places = {"A": (0, 60), "B": (20, 60), "C": (10, 55)}
    nodes = {name: {"lon": lon, "lat": lat} for name, (lon, lat) in places.items()}
    duct = {"srlgs": ["duct"]}
    plain = network([("A", "B", duct), ("A", "C", duct), ("C", "B")], nodes)
    stretch = (((9.9, 60.378), (10.1, 60.378)),)  # on the great circle from A to B
    colors = {"duct": replace(plain.colors["duct"], geometry=stretch)}
    derived = mcpath.Network(plain.nodes, plain.links, colors)
    viewer = view(derived, mcpath.route(derived, "A", "B", protect="overlap"))
    ((_, (left, top, right, bottom)),) = viewer.boxes("#scene path.shared:not(.spot)")
    middle = complex(left + right, top + bottom) / 2
    a, b = viewer.ends()
    assert right - left < abs(b - a) / 10
    assert middle.real == pytest.approx((a + b).real / 2, abs=2)
    assert middle.imag < a.imag - 15
    assert viewer.covers("working", middle)
    ((_, sign),) = viewer.boxes("#scene use")
    assert abs(complex(*sign[:2]) - middle) < 50


def test_sites_that_nearly_coincide_do_not_hide_each_other(view):
    places = {"A": (0, 0), "B": (0.3, 0), "C": (0, 0.3), "far": (1000, 0), "farther": (0, 1000)}
    nodes = {name: {"x": x, "y": y} for name, (x, y) in places.items()}
    ring = network([("A", "C"), ("C", "far"), ("far", "farther"), ("farther", "B")], nodes)
    viewer = view(ring, mcpath.route(ring, "A", "B"))
    boxes = [box for _, box in viewer.boxes("#scene .stop")]
    circles = [(complex(x + right, y + low) / 2, (right - x) / 2) for x, y, right, low in boxes]
    assert len(circles) == 5
    assert all(abs(p - q) >= r + s - 1 for (p, r), (q, s) in combinations(circles, 2))
    assert set(viewer.texts("#labels text")) == set(places)


def test_a_route_with_many_nodes_is_not_hidden_by_them(view):
    ring = unplaced(nx.cycle_graph(200))
    viewer = view(ring, mcpath.route(ring, "0", "90", protect="overlap"))
    assert viewer.all("#scene .stop").count() == 2
    assert viewer.all("#scene .backup").get_attribute("d").count("M") == 1  # so its dashes show


def test_a_scene_without_a_network_zooms_to_the_chosen_stretch(view):
    name = MARKUP_NAMES[1]
    routes = [MapFeature(name, "route", [[(4, 52), (5, 52 + end)]]) for end in (-0.1, 0.1)]
    stretch = MapFeature(name, "shared", [[(4, 52), (4.01, 52)]])
    entries = [SceneEntry("All", "Two routes."), SceneEntry(name, name, features=[stretch])]
    viewer = view(None, Scene(name, name, entries, features=routes, noun="place"))
    assert viewer.texts("#connections .count") == ["2 places"]
    assert viewer.texts("#outcome, #legend-lines span") == [name] * 3
    assert viewer.texts("#scale")[0].endswith(" km")
    viewer.page.locator("#connections .rows button").last.click()
    assert viewer.texts("#details .verdict, #labels .risk") == [name] * 2
    assert viewer.texts("#scale")[0].endswith(" m")


def test_new_links_are_highlighted(view):
    entry = SceneEntry("Plan", "Build two.", links=["A-North", "Mill-B"])
    viewer = view(
        METRO, Scene(entries=[entry], network=METRO, candidate_links=["Mill-B", "A-Depot"])
    )
    assert viewer.all("#scene .candidate").get_attribute("d").count("L") == 2
    assert viewer.all("#scene .links").get_attribute("d").count("L") == len(METRO.links) - 2
    assert viewer.all("#scene .new").get_attribute("d").count("L") == 2
    assert viewer.texts("#details .chip") == ["A-North", "Mill-B"]
    assert not viewer.all("#legend-shared").is_visible()


def test_the_coast_is_credited_and_is_hidden_when_zoomed_in_far(view):
    viewer = view(sample("surfnet.yaml"), [])
    assert viewer.all("#basemap .land").is_visible()
    assert "Natural Earth" in viewer.texts("#credit")[0]
    for _ in range(10):
        viewer.page.click("#zoom-in")
    assert not viewer.all("#basemap .land").is_visible()


def test_an_audit_has_its_totals(view, samples):
    viewer = view(METRO, mcpath.audit(METRO, samples / "routes.csv"))
    assert viewer.texts("#outcome")[0].startswith("7 connections: 1 unprotected, 2 improvable")
    assert viewer.all("#legend-shared").is_visible()


def test_a_flag_is_not_split_over_two_lines(view):
    text = " ".join(f"{'i' * width} --require-srlgs." for width in range(1, 30))
    viewer = view(METRO, Scene(summary=text, network=METRO))
    assert viewer.texts("#outcome") == [text]
    lines = viewer.all(".flag").evaluate_all("(all) => all.map((x) => x.getClientRects().length)")
    assert lines == [1] * 29
