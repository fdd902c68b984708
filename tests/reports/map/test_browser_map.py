"""The drawing in a browser: lines, highlights, labels, panning and zooming."""

from itertools import combinations

import networkx as nx
import pytest

import mcpath
from tests.reports.map.pages import network, sample, unplaced

pytestmark = pytest.mark.browser

METRO = sample("net.yaml")
DUCTED = mcpath.route(METRO, "A", "B", protect="overlap", method="shortest")


def where(viewer, node):
    """A node of the metro on the screen, computed from its own position and those of A and B."""
    a, b = viewer.ends()
    return a + (b - a) / 12 * complex(METRO.nodes[node].x, 4 - METRO.nodes[node].y)


def links_under(viewer, layer):
    at = {node: where(viewer, node) for node in METRO.nodes}
    middles = {x.id: (at[x.source] + at[x.target]) / 2 for x in METRO.links.values()}
    return {link for link, middle in middles.items() if viewer.covers(layer, middle)}


def test_the_paths_and_their_shared_risk_lie_on_the_right_links(view):
    viewer = view(METRO, DUCTED)
    assert links_under(viewer, "links") == set(METRO.links)
    assert links_under(viewer, "working") == {"A-Center", "Center-B"}
    assert links_under(viewer, "backup") == {"A-Market", "Market-B"}
    assert links_under(viewer, "shared") == {"A-Center", "A-Market"}
    assert viewer.texts("#labels .risk") == ["main-street"]
    assert viewer.style("#scene .working", "strokeDasharray") == "none"
    assert viewer.style("#scene .backup", "strokeDasharray") != "none"


def test_hovering_over_a_risk_highlights_its_links_and_a_click_pins_them(view):
    viewer = view(METRO, DUCTED)
    canal = viewer.page.locator(".chip", has_text="canal")
    canal.hover()
    assert links_under(viewer, "lit") == {"Market-B", "Mill-B"}
    viewer.page.hover("h1")
    assert viewer.all("#scene .lit").count() == 0
    canal.click()
    viewer.page.hover("h1")
    assert links_under(viewer, "lit") == {"Market-B", "Mill-B"}
    viewer.page.keyboard.press("Escape")
    assert viewer.all("#scene .lit").count() == 0


def test_the_keyboard_highlights_a_risk_off_the_route_with_its_nodes(view):
    viewer = view(METRO, DUCTED)
    viewer.page.click("summary")
    viewer.page.fill("#risks input", "tidal")
    viewer.page.keyboard.press("ArrowDown")
    lit = {node for node in METRO.nodes if viewer.covers("lit", where(viewer, node))}
    assert lit == {"Docks", "Lighthouse"}


def test_pointing_at_a_link_names_it_and_its_risks(view):
    viewer = view(METRO, DUCTED)
    middle = (where(viewer, "Depot") + where(viewer, "Mill")) / 2
    viewer.page.mouse.move(middle.real, middle.imag)
    lines = ["Link Depot-Mill", "Depot to Mill", "6 km, cost 7", "Risks: railway"]
    assert viewer.texts("#tooltip > *") == lines


def test_paths_over_parallel_links_are_drawn_apart(view):
    net = network([("A", "B"), ("A", "B")])
    viewer = view(net, mcpath.route(net, "A", "B", protect="overlap"))
    across = [sum(viewer.ends()) / 2 + offset * 1j for offset in range(-15, 16)]
    working, backup = (
        {x for x in across if viewer.covers(role, x)} for role in ("working", "backup")
    )
    assert working
    assert backup
    assert not working & backup


def test_the_mouse_pans_and_zooms_about_the_pointer(view):
    viewer = view(METRO, DUCTED)
    a, b = viewer.ends()
    mouse = viewer.page.mouse
    mouse.move(800, 100)
    mouse.down()
    mouse.move(740, 130, steps=3)
    mouse.up()
    moved = a - 60 + 30j
    assert viewer.ends()[0] == pytest.approx(moved, abs=1)
    mouse.move(moved.real, moved.imag)
    mouse.wheel(0, -60)
    assert viewer.ends()[0] == pytest.approx(moved, abs=1)
    assert abs(viewer.ends()[1] - moved) > 1.1 * abs(b - a)
    viewer.page.click("#fit-network")
    assert viewer.ends() == pytest.approx([a, b], abs=1)


def test_the_keyboard_pans_and_zooms(view):
    viewer = view(METRO, DUCTED)
    a, b = viewer.ends()
    viewer.page.press("#map", "ArrowLeft")
    assert viewer.ends() == pytest.approx([a + 60, b + 60], abs=1)
    viewer.page.press("#map", "-")
    first, last = viewer.ends()
    assert last - first == pytest.approx((b - a) / 1.5, abs=1)
    viewer.page.press("#map", "0")
    assert viewer.ends() == pytest.approx([a, b], abs=1)


def test_two_fingers_zoom_on_a_phone(view):
    viewer = view(METRO, DUCTED, width=390, height=800, has_touch=True)
    a, b = viewer.ends()
    screen = viewer.page.context.new_cdp_session(viewer.page)
    for phase, spread in (("touchStart", [100]), ("touchMove", [50]), ("touchEnd", [])):
        fingers = [{"x": 195 + side * x, "y": 250} for x in spread for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": phase, "touchPoints": fingers})
    first, last = viewer.ends()
    assert last - first == pytest.approx((b - a) / 2, abs=1)
    assert viewer.page.evaluate("document.documentElement.scrollWidth") == 390


@pytest.mark.parametrize(
    ("nodes", "km"),
    [
        ({"A": {"x": 0, "y": 0}, "B": {"x": 30, "y": 40}}, 50),
        ({"A": {"lon": 179.5, "lat": 60}, "B": {"lon": -179.5, "lat": 60}}, 55.6),
    ],
)
def test_the_scale_bar_is_accurate(view, nodes, km):
    net = network([("A", "B")], nodes)
    viewer = view(net, mcpath.route(net, "A", "B"))
    ((text, (left, _, right, _)),), (a, b) = viewer.boxes("#scale"), viewer.ends()
    assert abs(b - a) / (right - left) * float(text.removesuffix(" km")) == pytest.approx(km, 0.01)


@pytest.mark.parametrize(
    ("net", "ends", "least"),
    [
        (METRO, ("A", "B"), 12),
        (sample("surfnet.yaml"), ("Groningen", "Maastricht"), 35),
        (unplaced(nx.grid_2d_graph(30, 25)), ("0", "749"), 50),
    ],
    ids=["12 nodes", "50 nodes", "750 nodes"],
)
def test_labels_are_many_and_never_overlap(view, net, ends, least):
    viewer = view(net, mcpath.route(net, *ends, protect="overlap"))
    labels = dict(viewer.boxes("#labels text"))
    assert len(labels) >= least
    assert set(ends) <= set(labels)
    for a, b in combinations(labels.values(), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_a_short_route_in_a_large_network_is_zoomed_to_and_fully_labelled(view):
    net = unplaced(nx.grid_2d_graph(30, 25))
    route = mcpath.route(net, "310", "362", protect="overlap", disjoint="node")
    viewer = view(net, route)
    assert {node for path in route.paths for node in path.nodes} <= set(
        viewer.texts("#labels text")
    )
    a, b = viewer.ends()
    viewer.page.click("#fit-network")
    first, last = viewer.ends()
    assert abs(b - a) > 3 * abs(last - first)


def test_the_sign_of_an_end_site_risk_is_next_to_that_site(view):
    viewer = view(METRO, mcpath.route(METRO, "A", "Airport", protect="overlap"))
    ((_, (left, top, right, bottom)),) = viewer.boxes('#scene use[href="#hazard"]')
    assert abs(complex(left + right, top + bottom) / 2 - viewer.ends()[1]) < 30
