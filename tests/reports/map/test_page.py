"""What `--map` and `write_map` write."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files

import pytest

import mcpath
from mcpath.reports.sections.verdict import short_verdict, verdict
from tests.reports.map.pages import MARKUP_NAMES, Page, markup_ring, network, sample


@pytest.fixture
def page_of(tmp_path):
    def write(net, routes):
        mcpath.write_map(net, routes, tmp_path / "page.html")
        return Page(tmp_path / "page.html")

    return write


def test_every_route_of_a_plan_is_on_the_page_as_it_was_found(page_of):
    net = sample("net.yaml")
    plan = mcpath.batch(net, all_pairs=True, protect="overlap", disjoint="max")
    page = page_of(net, plan)
    for result, connection in zip(plan.results, page.data["connections"], strict=True):
        (shown,) = connection["routes"]
        assert connection["name"] == result.id
        assert connection["summary"] == short_verdict(result, net)
        assert shown["verdict"] == verdict(result, net)
        assert (shown["tone"] == "good") == result.fully_diverse
        assert page.names("links", shown["sharedLinks"]) == result.shared_links
        assert page.names("nodes", shown["sharedNodes"]) == result.shared_nodes
        shared = page.names("risks", [risk for risk, _ in shown["sharedRisks"]])
        assert sorted(shared) == result.shared_colors
        for path, drawn in zip(result.paths, shown["paths"], strict=True):
            assert page.names("nodes", drawn["nodes"]) == path.nodes
            assert page.names("links", drawn["links"]) == path.links
            assert len(drawn["risks"]) + drawn["linksAlone"] == len(path.colors)


def test_a_risk_has_its_links_and_nodes(page_of):
    page = page_of(sample("net.yaml"), [])
    risks = {risk["name"]: risk for risk in page.data["risks"]}
    assert page.names("links", risks["railway"]["links"]) == ["A-Depot", "Depot-Mill"]
    assert page.names("nodes", risks["flood-zone"]["nodes"]) == ["Docks", "Lighthouse"]


def test_a_pair_is_not_marked_good_unless_its_risks_are_known(page_of):
    bare = network([("A", "B"), ("A", "B")])
    uncertain = network([("A", "B", {"srlgs": ["duct"]}), ("A", "B", {"unplaced": True})])
    for net, unknown in ((bare, 0), (uncertain, 1)):
        page = page_of(net, mcpath.route(net, "A", "B", protect="overlap"))
        (shown,) = page.data["connections"][0]["routes"]
        assert (shown["tone"], len(shown["unverifiedLinks"])) == ("warn", unknown)


def test_the_page_says_which_options_and_assumptions_shaped_a_route(page_of):
    net = network([("A", "B", {"srlgs": ["duct"]}), ("B", "C")])
    route = mcpath.route(net, "A", "B", avoid_node="C", default_probability=0.001)
    figure, caveat, options = page_of(net, route).data["notes"]
    assert figure.startswith("Availability is 99.9 %")
    assert "cannot fail alone" in caveat
    assert options == "Options: protect none; default-probability 0.001; avoid-node C."


def test_names_are_never_markup(page_of):
    net = markup_ring()
    page = page_of(net, mcpath.route(net, *MARKUP_NAMES[:2], protect="overlap"))
    for kind in ("nodes", "links", "risks"):
        assert sorted(thing["name"] for thing in page.data[kind]) == sorted(MARKUP_NAMES)
    assert page.text_of("title").strip() == net.name
    plain = page_of(sample("net.yaml"), [])
    assert page.elements == plain.elements


def test_characters_that_reorder_text_or_cannot_be_encoded_are_written_out(page_of):
    net = replace(network([("A\u202e", "B")]), name="half \ud800")
    page = page_of(net, mcpath.route(net, "A\u202e", "B"))
    assert page.data["title"] == r"half \ud800"
    assert page.data["connections"][0]["name"] == r"A\u202e to B"


def test_the_page_refers_to_nothing_outside_itself(page_of, tmp_path):
    page = page_of(sample("net.yaml"), [])
    targets = {x[key] for _, x in page.elements for key in ("src", "href") if key in x}
    assert targets == {"#hazard", "#cross"}
    assert not re.search(r"https?:|@import|url\([^#]", (tmp_path / "page.html").read_text("utf-8"))
    policy = next(x["content"] for _, x in page.elements if "http-equiv" in x)
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy


def test_every_script_is_in_the_page_once(page_of):
    script = page_of(sample("net.yaml"), []).text_of("script", "module")
    for file in files("mcpath.reports.map").joinpath("assets", "scripts").iterdir():
        assert script.count(file.read_text("utf-8").partition("\n")[0]) == 1, file.name
    assert not re.search(r"^import ", script, re.MULTILINE)


def test_routes_need_their_network(tmp_path):
    route = mcpath.route(sample("net.yaml"), "A", "B")
    with pytest.raises(mcpath.InputError, match="is not a Network"):
        mcpath.write_map(None, route, tmp_path / "page.html")


def test_a_route_of_another_network_is_refused(tmp_path):
    route = mcpath.route(sample("net.yaml"), "A", "B")
    with pytest.raises(mcpath.InputError, match="node 'A', which is not in this network"):
        mcpath.write_map(sample("trap.yaml"), route, tmp_path / "page.html")
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("samples")
class TestCommands:
    def test_route_prints_the_same_with_a_map(self, cli, tmp_path):
        line = "route net.yaml A B --protect overlap --json"
        assert cli(f"{line} --map out.html").out == cli(line).out
        assert [x["name"] for x in Page(tmp_path / "out.html").data["connections"]] == ["A to B"]

    def test_a_map_says_why_there_is_no_route(self, cli, tmp_path):
        run = cli("route net.yaml A Lighthouse --protect overlap --json --map out.html", status=1)
        (connection,) = Page(tmp_path / "out.html").data["connections"]
        assert run.json["reason"] in connection["routes"][0]["verdict"]
        assert len(connection["routes"][0]["ends"]) == 2

    def test_batch_lists_a_bad_row_too(self, cli, write, tmp_path):
        write("two.csv", "id,source,target\nfine,A,B\ntypo,A,Nowhere\n")
        cli("batch two.csv --map out.html", status=2)
        fine, typo = Page(tmp_path / "out.html").data["connections"]
        assert (fine["name"], typo["name"], typo["summary"]) == ("fine", "typo", "invalid")

    def test_audit_lists_the_worst_first_with_what_is_better(self, cli, write, tmp_path):
        rows = [
            "id,working,backup",
            "fine,A > Center > B,A > Depot > Mill > B",
            "ducted,A > Center > B,A > Market > B",
            "typo,A > Nowhere,",
        ]
        write("mine.csv", "\n".join(rows))
        cli("audit net.yaml mine.csv --map out.html", status=2)
        typo, ducted, fine = Page(tmp_path / "out.html").data["connections"]
        assert "Nowhere" in typo["routes"][0]["verdict"]
        assert [(x["label"], x["tone"]) for x in fine["routes"]] == [("In service", "good")]
        now, kept, *_ = ducted["routes"]
        assert (now["tone"], kept["label"], kept["tone"]) == ("bad", "Better backup", "good")
        assert kept["paths"][0] == now["paths"][0]

    @pytest.mark.parametrize(
        ("file", "fix"), [("net.yaml", "name in .html"), ("none/out.html", "create its folder")]
    )
    def test_a_bad_name_is_refused_before_any_work(self, cli, tmp_path, file, fix):
        before = (tmp_path / "net.yaml").read_bytes()
        run = cli(f"route net.yaml A B --map {file}", status=2)
        assert (run.out, fix in run.err) == ("", True)
        assert (tmp_path / "net.yaml").read_bytes() == before

    def test_the_same_input_gives_the_same_bytes_in_any_process(self, tmp_path):
        for seed in "12":
            line = f"-m mcpath route figure4.yaml s d --protect total --map {seed}.html"
            environment = os.environ | {"PYTHONHASHSEED": seed}
            command = [sys.executable, *line.split()]
            subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
        assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()
