"""Groups of paths through `batch`, `audit` and `impact`, and through their outputs."""

import json
from itertools import count, islice
from pathlib import Path

import pytest

import mcpath
from mcpath import Demand
from mcpath.planning.batch.run import Batch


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


def test_other_ends_are_reported_although_the_first_backup_does_not_have_them(cli, sites, write):
    header = "id,working,backup,backup 2,backup 3,backup_source,backup_target\n"
    write("routes.csv", header + 'dual,a,,e,"c, d",A2,Z2\n')
    assert "dual A1, A2 Z1, Z2 diverse" in cli("audit net.csv routes.csv").text
    write("routes.csv", header + "dual,a,,e,,A2,Z2\n")
    cli("audit net.csv routes.csv -o saved.json", status=1)
    assert cli("audit net.csv saved.json", status=None).status != 0  # it still lacks a path
