"""Groups of paths through `batch`, `audit` and `impact`, against enumeration."""

import json
import random
from collections import Counter
from dataclasses import replace
from itertools import count, islice, product
from pathlib import Path

import pytest

import mcpath
from mcpath import Demand
from mcpath.planning.batch.run import Batch
from tests.enumeration_of_requests import Case, Walk, all_walks, best_score, random_case

RISK_KEYWORDS = ("disjoint", "node_risk", "link_risk", "minimize", "default_probability")


def group_case(seed):
    """A case of two or three paths, and how many of them each row of its group has."""
    rng, model = random.Random(seed), random_case(seed)
    keywords = {name: model.keywords[name] for name in RISK_KEYWORDS if name in model.keywords}
    sizes = rng.choice([[1, 1], [1, 1], [1, 1, 1], [2, 1]])
    pairs = [tuple(rng.sample(sorted(model.network.nodes), 2)) for _ in sizes]
    ends = [pair for pair, size in zip(pairs, sizes, strict=True) for _ in range(size)]
    return Case(model.network, ends, {**keywords, "protect": "overlap"}), sizes


def by_row(items, sizes):
    items = iter(items)
    return [list(islice(items, size)) for size in sizes]


def demands_of(case, sizes, bandwidths=(1, 1, 1), group="g"):
    return [
        Demand(*ends[0], width, protect="overlap" if len(ends) > 1 else "none", diverse_group=group)
        for ends, width in zip(by_row(case.ends, sizes), bandwidths, strict=False)
    ]


def walks_of(routes):
    return [Walk(tuple(path.nodes), tuple(path.links)) for row in routes for path in row.paths]


def as_path(walk):
    return {"nodes": walk.nodes, "links": walk.links}


def with_capacity(network, capacity):
    links = {name: replace(link, capacity=capacity()) for name, link in network.links.items()}
    return replace(network, links=links)


@pytest.mark.parametrize("seed", range(25))
def test_a_group_in_a_batch_has_the_least_overlap(seed):
    case, sizes = group_case(seed)
    first, *later = demands_of(case, sizes)
    alone = Demand(*case.ends[0], protect="overlap")
    results = mcpath.batch(case.network, [first, alone, *later], **case.keywords).results
    assert [row.id for row in results] == [str(n + 1) for n in range(len(sizes) + 1)]
    assert results.pop(1).diverse_with == []
    best = best_score(case)
    if best is None:
        assert {row.status for row in results} == {"infeasible"}
        return
    walks = walks_of(results)
    assert [(walk.nodes[0], walk.nodes[-1]) for walk in walks] == case.ends
    assert case.score(walks) == pytest.approx(best)
    shared = {color for color, uses in case.uses(walks).items() if uses > 1}
    assert {color for row in results for color in row.shared_colors} == shared
    for row, size in zip(results, sizes, strict=True):
        assert (row.status, len(row.paths)) == ("optimal", size)
        assert row.objective == pytest.approx(best[0])
        assert shared & set(row.colors) <= set(row.shared_colors)


@pytest.mark.parametrize("joint", [False, True])
@pytest.mark.parametrize("seed", range(14))
def test_rows_of_a_group_fit_the_capacity_with_their_own_bandwidths(seed, joint):
    rng, (case, sizes) = random.Random(seed), group_case(seed)
    if seed % 2:  # rows with the same ends must not swap their paths
        case.ends[:] = case.ends[:1] * len(case.ends)
    network = with_capacity(case.network, lambda: rng.choice([1, 3, 4, 5, 7]))
    bandwidths = rng.sample([1, 2, 3], len(sizes))
    widths = [width for width, size in zip(bandwidths, sizes, strict=True) for _ in range(size)]

    def fits(walks):
        load = Counter()
        for walk, width in zip(walks, widths, strict=True):
            load.update(dict.fromkeys(walk.links, width))
        return all(network.links[link].capacity >= used for link, used in load.items())

    def is_valid(walks):
        pairs = ((a, b) for i, a in enumerate(walks) for b in walks[:i])
        return fits(walks) and all(case.are_disjoint(*pair) for pair in pairs)

    choices = product(*map(case.walks, range(len(widths))))
    best = min(map(case.score, filter(is_valid, choices)), default=None)
    demands = demands_of(case, sizes, bandwidths)
    results = mcpath.batch(network, demands, joint=joint, **case.keywords).results
    walks = walks_of(results)
    if best is None:
        assert not walks
    elif walks or joint or results[0].status != "not_found":
        assert is_valid(walks)
        if joint or results[0].status == "optimal":
            assert results[0].objective == pytest.approx(best[0])


@pytest.mark.parametrize("seed", range(30))
def test_the_verdict_on_a_group_matches_enumeration(seed):
    rng, (case, sizes) = random.Random(seed), group_case(seed)
    solutions = list(case.solutions())
    if not solutions:
        return
    best = min(solutions, key=case.score)
    walks = rng.choice([best, rng.choice(solutions)])
    rows = [
        {"paths": list(map(as_path, own)), "diverse_group": "g"} for own in by_row(walks, sizes)
    ]
    findings = mcpath.audit(case.network, rows, **case.keywords).results
    now, least = case.score(walks)[0], case.score(best)[0]
    assert [row.objective for row in findings] == pytest.approx([now] * len(sizes))
    if now == pytest.approx(least):
        assert {row.verdict for row in findings} in ({"diverse"}, {"best_possible"})
        assert findings[0].verdict == "best_possible" or now == 0
        return
    assert {row.verdict for row in findings} == {"improvable"}
    for remedy in ([row.better for row in findings], [row.remedy for row in findings]):
        assert case.score(walks_of(remedy))[0] == pytest.approx(least)
    for row in findings:
        assert not row.better_backup or row.better_backup.paths[0].links == row.paths[0].links


@pytest.mark.parametrize("seed", range(40))
def test_any_saved_route_is_audited_as_it_was_routed(seed):
    case = random_case(seed)
    if case.keywords["protect"] != "overlap":
        return
    found = mcpath.route(case.network, *case.ends[0], **case.keywords)
    if not found.paths:
        return
    read_back = ("paths", "backup_source", "backup_target", "diverse_from")
    keywords = {name: value for name, value in case.keywords.items() if name not in read_back}
    (finding,) = mcpath.audit(case.network, found, **keywords).results
    assert finding.verdict in ("diverse", "best_possible")
    assert finding.objective == pytest.approx(found.objective)
    assert finding.route.fully_diverse == found.fully_diverse
    assert finding.shared_colors == found.shared_colors
    assert mcpath.audit(case.network, [finding.to_dict()], **keywords).results == [finding]


@pytest.mark.parametrize("seed", range(15))
def test_impact_looks_at_every_path(seed):
    rng, network = random.Random(seed), random_case(seed).network
    ends = rng.sample(sorted(network.nodes), 2)
    choices = all_walks(network, *ends)
    walks = rng.sample(choices, min(3, len(choices)))
    for link in {link for walk in walks for link in walk.links}:
        routes = [{"paths": list(map(as_path, walks))}]
        failure = mcpath.impact(network, routes, fail_link=[link]).results[0]
        riding = {name for name, other in network.links.items() if f"span:{link}" in other.colors}
        lost = [n for n, walk in enumerate(walks) if {link, *riding}.intersection(walk.links)]
        assert failure.affected[0].failed_positions == lost
        assert bool(failure.down) == (len(lost) == len(walks))


@pytest.fixture
def sites(tmp_path, monkeypatch):
    """Two pairs of sites, whose direct links share a railway."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.csv").write_text(
        "id,source,target,srlgs,cost\na,A1,Z1,rail,1\nb,A2,Z2,rail,1\nc,A2,M,road,1\n"
        "d,M,Z2,hill,1\ne,A1,Z1,river,5\nf,A1,Z1,TBC,6\ng,A1,Z1,coast,7\nh,A1,Z1,pass,8\n"
    )
    return mcpath.load("net.csv")


def row(name, path, group="g", **more):
    return {"id": name, "working": path, "diverse_group": group, **more}


def test_an_invalid_row_makes_its_whole_group_invalid(sites):
    ends = [("A1", "Z1"), ("A2", "Z2"), ("A2", "Q")]
    demands = [*(Demand(*pair, diverse_group="g") for pair in ends), Demand("A1", "Z1")]
    plan = mcpath.batch(sites, demands)
    assert [result.status for result in plan.results] == [*["invalid"] * 3, "optimal"]
    assert "has an invalid row: '3'" in plan.results[0].reason
    findings = mcpath.audit(sites, [row("x", "e"), row("y", "b"), row("z", "A2 > Q")]).results
    assert [(f.verdict, f.route.fully_diverse) for f in findings] == [("invalid", False)] * 3


@pytest.mark.parametrize("ends", [{}, {"source": "A2", "target": "M"}])
def test_a_row_without_a_path_leaves_its_group_unprotected(sites, ends):
    findings = mcpath.audit(sites, [row("x", "e"), row("y", "b"), row("z", "", **ends)]).results
    assert [(f.verdict, f.route.fully_diverse) for f in findings] == [("unprotected", False)] * 3
    assert all(finding.better for finding in findings) == bool(ends)


def test_an_unverified_link_of_one_row_puts_all_rows_in_doubt(sites):
    findings = mcpath.audit(sites, [row("x", "f", "Bank"), row("y", "b", "bank")]).results
    for finding in findings:
        assert (finding.verdict, finding.route.unverified_links) == ("unproven", ["f"])
        assert not finding.route.fully_diverse


def test_a_group_of_one_row_gets_a_warning(sites):
    audit = mcpath.audit(sites, [row("x", "e", "bank"), row("y", "b", "bnak")])
    assert [finding.verdict for finding in audit.results] == ["unprotected"] * 2
    assert any("only one row" in note.text and note.warning for note in audit.notes)


def test_leaving_a_group_is_worse_than_the_baseline(sites):
    rows = [row("x", "e"), row("y", "b"), row("z", "g")]
    baseline = mcpath.audit(sites, rows)

    def changes(routes):
        return [f.change for f in mcpath.audit(sites, routes, baseline=baseline).results]

    assert changes(rows) == ["same"] * 3
    assert changes(rows[:2]) == ["worse"] * 2
    assert changes([row("x", "a"), *rows[1:]]) == ["worse", "worse", "same"]


def test_a_baseline_notices_that_the_srlgs_are_gone(sites, tmp_path):
    rows = [row("x", "a"), row("y", "b"), row("z", "e", "", backup="g")]
    baseline = mcpath.audit(sites, rows)
    (tmp_path / "bare.csv").write_text(
        (tmp_path / "net.csv").read_text().replace("srlgs", "Civils")
    )
    audit = mcpath.audit(mcpath.load("bare.csv"), rows, baseline=baseline)
    assert [finding.change for finding in audit.results] == ["same", "same", "worse"]
    assert any("has none" in note.text and note.warning for note in audit.notes)


def test_with_paths_a_pair_lacks_a_backup(sites):
    (finding,) = mcpath.audit(sites, [{"working": "a", "backup": "e"}], paths=3).results
    assert (finding.verdict, finding.missing_paths) == ("unprotected", 1)
    assert [path.links for path in finding.remedy.paths] == [["a"], ["e"], ["g"]]


def test_a_reroute_replaces_each_lost_path_between_its_own_ends(sites):
    three = {"id": "three", "working": "a", "backup": "e", "backup_2": "g"}
    dual = {
        "id": "dual",
        "working": "a",
        "backup": "b",
        "backup_source": "A2",
        "backup_target": "Z2",
    }
    failure = mcpath.impact(sites, [three, dual], fail_link=["e", "b"], reroute=True).results[0]
    assert failure.degraded == ["three", "dual"]
    assert [[path.links for path in hit.new_paths] for hit in failure.affected] == [
        [["h"]],
        [["c", "d"]],
    ]
    failure = mcpath.impact(sites, [three, dual], fail_node=["A1"]).results[0]
    assert (failure.down, failure.down_at_end, failure.degraded) == (["three"], ["three"], ["dual"])


def test_rows_stream_until_the_first_one_with_a_group(sites):
    endless = (Demand("A1", "Z1") for _ in count())
    assert len(list(islice(Batch(sites, endless), 3))) == 3


def test_workers_give_the_same_plan(sites):
    demands = [
        Demand(*ends, diverse_group=name)
        for ends in (("A1", "Z1"), ("A2", "Z2"))
        for name in ("g", "", "h")
    ]
    assert mcpath.batch(sites, demands, jobs=2).results == mcpath.batch(sites, demands).results


DEMANDS = (
    "id,source,target,backup_source,backup_target,diverse_group,Customer\n"
    "east,A1,Z1,,,bank,B\ndual,A1,Z1,A2,Z2,,D\nwest,A2,Z2,,,bank,B\n"
)


@pytest.mark.parametrize("suffix", ["json", "jsonl", "csv", "xlsx"])
@pytest.mark.parametrize(
    "command",
    [
        "batch net.csv demands.csv",
        "route net.csv A1 Z1 --paths 4 --avoid-unverified",
        "route net.csv A1 Z1 --backup-source A2 --backup-target Z2",
        "route net.csv A2 Z2 --diverse-from a --diverse-from e",
    ],
)
def test_every_output_is_read_back_whole(cli, sites, tmp_path, command, suffix):
    def facts(document):
        names = ("paths", "existing_paths", "shared_colors", "fully_diverse")
        return [
            (
                *(result[name] for name in names),
                result.get("diverse_with", []),
                result.get("attributes", {}),
            )
            for result in document.get("results", [document])
        ]

    (tmp_path / "demands.csv").write_text(DEMANDS)
    expected = facts(cli(f"{command} --json").json)
    cli(f"{command} -o saved.{suffix}")
    cli(f"audit net.csv saved.{suffix} -o again.{suffix}")
    for name in ("saved", "again"):
        assert facts(cli(f"audit net.csv {name}.{suffix} --json").json) == expected


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_invalid_row_of_an_audit_reads_back_as_invalid(cli, sites, tmp_path, suffix):
    (tmp_path / "routes.csv").write_text("id,working,backup\nx,A1 > Q,\ny,a,e\n")
    cli(f"audit net.csv routes.csv -o saved.{suffix}", status=2)
    results = cli(f"audit net.csv saved.{suffix} --json", status=2).json["results"]
    assert [result["verdict"] for result in results] == ["invalid", "diverse"]


def test_max_shared_checks_the_rows_of_a_group(cli, sites, tmp_path):
    (tmp_path / "demands.csv").write_text(DEMANDS)
    cli("batch net.csv demands.csv --max-shared 0")
    run = cli("batch net.csv demands.csv --max-shared 0 --max-cost 1", status=1)
    assert "east, dual and west" in run.err


def test_a_batch_with_long_ids_fits_the_page(cli, sites, tmp_path):
    (tmp_path / "demands.csv").write_text(DEMANDS.replace("east", "CIRCUIT/" * 7))
    assert max(map(len, cli("batch net.csv demands.csv").out.splitlines())) <= 80


@pytest.mark.parametrize("options", ["", "--diverse", "--paths 2", "--diverse-from h --show cost"])
def test_the_tables_explain_groups_within_the_page(cli, sites, tmp_path, options):
    (tmp_path / "routes.csv").write_text(
        "id,working,backup,Backup 2,backup_source,backup_target,diverse_group\n"
        "east,a,,,,,bank\nwest,b,,,,,bank\nthree,a,e,e,,,\ndual,a,b,,A2,Z2,\n"
        "live,e,,,,,half\nlate,,,,,,half\nsure,b,,,,,doubt\nunsure,f,,,,,doubt\n"
    )
    text = cli(f"audit net.csv routes.csv {options}", status=1).out
    assert max(map(len, text.splitlines())) <= 80
    assert "Checked against west" in text or options == "--paths 2"
    assert "lacks a path" in text
    assert "backup 2" in cli("impact net.csv routes.csv --fail e --reroute").out


def test_geojson_has_every_path_of_a_batch_and_an_audit(cli, samples):
    def path_features(file):
        features = json.loads(Path(file).read_text())["features"]
        return [f for f in features if f["properties"]["kind"] in ("working", "backup")]

    Path("one.csv").write_text("source,target\nAmsterdam,Utrecht\n")
    cli("batch surfnet.yaml one.csv --paths 3 -o plan.geojson")
    cli("batch surfnet.yaml one.csv --paths 3 -o plan.csv")
    cli("audit surfnet.yaml plan.csv -o audit.geojson")
    assert len(path_features("plan.geojson")) == len(path_features("audit.geojson")) == 3
