"""The panel in a browser: the list of connections, and the details of the selected one."""

from dataclasses import replace

import pytest

import mcpath
from mcpath.planning.batch.results import result_from_route
from mcpath.reports.sections.verdict import verdict
from tests.conftest import SAMPLES
from tests.reports.map.pages import MARKUP_NAMES, markup_ring, network, sample

pytestmark = pytest.mark.browser

METRO = sample("net.yaml")
NAMES = "#connections li strong"


def test_picking_a_connection_shows_its_routes_and_verdict(view):
    plan = mcpath.batch(METRO, SAMPLES / "demands.csv", protect="overlap")
    viewer = view(METRO, plan)
    for result in plan.results:
        viewer.page.click(f"{NAMES} >> text={result.id}")
        assert viewer.texts(".verdict") == [verdict(result, METRO)]
        assert viewer.texts(".hops") == [" > ".join(path.nodes) for path in result.paths]
        assert viewer.texts("#labels .end") == [result.source, result.target]
        assert viewer.texts("[aria-current=true] strong") == [result.id]


def test_search_finds_names_first_then_ends_then_what_a_route_passes(view):
    ends = {"via": ("A", "Harbor"), "other": ("A", "B"), "to": ("A", "Depot")}
    ends |= {"Dépôt 2": ("A", "North"), "depot": ("A", "North")}
    results = [
        result_from_route(mcpath.route(METRO, *pair), name, 1) for name, pair in ends.items()
    ]
    viewer = view(METRO, results)
    expected = {"DEPOT": ["depot", "Dépôt 2", "to", "via"], "railway harbor": ["via"], "(": []}
    for query, found in expected.items():
        viewer.page.fill("#connections input", query)
        assert viewer.texts(NAMES) == found
        assert viewer.texts("#connections .count") == [f"{len(found)} of 5 connections"]


def test_thousands_of_connections_come_a_batch_at_a_time_and_can_all_be_reached(view):
    result = result_from_route(mcpath.route(METRO, "A", "B"), "", 1)
    viewer = view(METRO, [replace(result, id=f"c{number}") for number in range(5000)])
    first = viewer.all(NAMES).count()
    assert first < 200
    viewer.all(NAMES).last.scroll_into_view_if_needed()
    assert viewer.all(NAMES).count() > first
    viewer.page.fill("#connections input", "c499")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp"):
        viewer.page.keyboard.press(key)
    assert viewer.texts("h2 bdi") == ["c4990"]


def test_an_audit_switches_to_the_better_backup(view):
    viewer = view(METRO, mcpath.audit(METRO, SAMPLES / "routes.csv"))
    viewer.page.click(f"{NAMES} >> text=bank")
    working, backup = viewer.texts(".hops")
    assert viewer.texts("#labels .risk") == ["main-street"]
    viewer.page.click(".views >> text=Better backup")
    assert viewer.texts(".hops")[0] == working
    assert viewer.texts(".hops")[1] != backup
    assert viewer.texts("#labels .risk") == []
    assert "fully diverse" in viewer.texts(".verdict")[0]


def test_every_shared_and_unplaced_link_and_node_is_named(view):
    spur = [(f"n{x}", f"n{x + 1}", {"id": f"s{x}", "unplaced": True}) for x in range(8)]
    net = network([("A", "n0", {"id": "up"}), ("A", "n0", {"id": "down"}), *spur])
    viewer = view(net, mcpath.route(net, "A", "n8", protect="overlap", disjoint="max"))
    for title, form in {
        "Shared risks": "link:s{}",
        "Shared links": "s{}",
        "Shared nodes": "n{}",
        "Links in doubt": "s{}not verified: no coordinates",
    }.items():
        chips = viewer.all(f"//h3[.='{title}']/following::button").all_text_contents()[:8]
        assert sorted(chips) == [form.format(x) for x in range(8)]
    assert {text.split()[1] for text in viewer.texts(".hops")} == {">[up]>", ">[down]>"}


def test_names_stay_text(view):
    net = markup_ring()
    route = mcpath.route(net, *MARKUP_NAMES[:2], protect="overlap")
    viewer = view(net, [result_from_route(route, name, 1) for name in MARKUP_NAMES])
    assert viewer.page.title() == net.name
    assert viewer.texts(NAMES) == MARKUP_NAMES
    assert viewer.texts(".verdict") == [verdict(route, net)]
    assert set(viewer.texts(".hops bdi")) == set(viewer.texts(".chip")) == set(MARKUP_NAMES)
    source, _ = viewer.ends()
    viewer.page.mouse.move(source.real, source.imag)
    assert viewer.texts("#tooltip strong") == MARKUP_NAMES[:1]
    assert (viewer.all("script").count(), viewer.all("img").count()) == (2, 0)


def test_a_map_without_a_route_still_shows_the_network(view):
    for routes in ([], mcpath.route(METRO, "A", "Lighthouse", protect="overlap")):
        viewer = view(METRO, routes)
        viewer.page.click("#fit-route")
        assert set(viewer.texts("#labels text")) == set(METRO.nodes)
        assert viewer.all("#scene .working").count() == 0


def test_carried_over_columns_are_shown_as_text_and_can_be_searched(view, write):
    customer = MARKUP_NAMES[2]
    rows = f"one,A,B,First Bank\ntwo,A,Harbor,{customer}\n"
    viewer = view(METRO, mcpath.batch(METRO, write("d.csv", f"id,source,target,Customer\n{rows}")))
    for query, name, shown in (("bank", "one", "First Bank"), ("onerror", "two", customer)):
        viewer.page.fill("#connections input", query)
        assert viewer.texts(NAMES) == [name]
        viewer.page.press("#connections input", "Enter")
        assert viewer.texts(".attributes > *") == ["Customer", shown]


def test_a_link_in_doubt_is_marked_and_its_reason_is_given(view):
    net = network([("A", "B", {"id": "new", "srlgs": ["x"], "status": "planned"})])
    viewer = view(net, mcpath.route(net, "A", "B"))
    assert viewer.texts(".doubt-card > *") == ["new", "not in service: planned"]
    assert viewer.all(".verdict.warn").count() == 1
    assert viewer.covers("doubt", sum(viewer.ends()) / 2)
    assert viewer.all("#legend-doubt").is_visible()


def test_an_impact_shows_what_fails_and_each_reroute(view):
    impact = mcpath.impact(METRO, SAMPLES / "routes.csv", fail=["railway"], reroute=True)
    (failure,) = impact.results
    viewer = view(METRO, impact)
    assert viewer.texts(NAMES) == [*failure.down, *failure.degraded]
    viewer.page.click("#fit-network")
    failed = [link for link in METRO.links.values() if "railway" in link.colors]
    assert viewer.all("#scene use[href='#cross']").count() == len(failed)
    viewer.page.click(".views >> text=Rerouted")
    reroute = next(hit.reroute for hit in failure.affected if hit.id == failure.down[0])
    assert viewer.texts(".hops") == [" > ".join(path.nodes) for path in reroute.paths]
