"""`mcpath audit` and `mcpath impact`, on the samples."""

import csv
import io
import json
from pathlib import Path

import pytest

import mcpath

pytestmark = pytest.mark.usefixtures("samples")

AUDIT, IMPACT = "audit net.yaml routes.csv", "impact net.yaml routes.csv"
HEADER = "id,working,backup\n"
DIVERSE = "good,A > Center > B,A > North > Campus > B\n"
BEST_POSSIBLE = "port,A > Depot > Harbor,A > Center > B > Mill > Docks > Harbor\n"
NO_SUCH_LINK = "old,A > B,\n"


def rows_of(run):
    return list(csv.DictReader(io.StringIO(run.out)))


def test_json_keeps_the_order_of_the_file_and_the_table_puts_the_worst_first(cli):
    results = cli(f"{AUDIT} --json", status=1).json["results"]
    assert [(result["id"], result["verdict"]) for result in results] == [
        ("bank", "improvable"),
        ("hospital", "diverse"),
        ("university", "improvable"),
        ("airline", "best_possible"),
        ("customs", "best_possible"),
        ("exchange", "diverse"),
        ("factory", "unprotected"),
    ]
    lines = cli(AUDIT, status=1).out.splitlines()
    first = next(index for index, line in enumerate(lines) if line.startswith("──")) + 1
    overview = [line.split()[0] for line in lines[first : lines.index("", first)] if line[0] != " "]
    worst_first = "factory university bank airline customs exchange hospital"
    assert overview == worst_first.split()
    assert max(map(len, lines)) <= 80


def test_the_table_shows_the_shared_risks_and_the_better_pair(cli):
    text = cli(AUDIT, status=1).text
    for words in (
        "exchange diverse except at a node Market",
        "best possible end site:",
        "main-street avoidable A-Center A-Market",
        "Moving only the backup gives the best pair, which is fully diverse. "
        "It costs 4 (16 %) more.",
        "new backup 17 3 2 A > North > Campus > B",
        "7 connections: 1 unprotected, 2 improvable, 2 best possible, 1 diverse except",
    ):
        assert words in text


def test_a_working_path_that_leaves_no_backup_has_to_move(cli, write):
    shortest = mcpath.route(mcpath.load("trap.yaml"), "S", "T", method="shortest")
    working = " > ".join(shortest.paths[0].nodes)
    write("trapped.csv", f"{HEADER}t,{working},\n")
    text = cli("audit trap.yaml trapped.csv", status=1).text
    for words in ("It moves the working path too.", "best working", "best backup"):
        assert words in text


@pytest.mark.parametrize(("command", "status"), [(AUDIT, 1), (IMPACT, 0)])
def test_every_format_and_python_agree(cli, command, status):
    document = cli(f"{command} --json", status=status).json
    function = getattr(mcpath, command.split()[0])
    assert function(mcpath.load("net.yaml"), "routes.csv").to_dict() == document
    lines = cli(f"{command} --format jsonl", status=status).out.splitlines()
    assert list(map(json.loads, lines)) == document["results"]
    rows = rows_of(cli(f"{command} --format csv", status=status))
    column = "shared_colors" if command == AUDIT else "down"
    assert [row[column] for row in rows] == [
        "; ".join(result[column]) for result in document["results"]
    ]


def test_the_better_pairs_in_the_csv_pass_a_second_audit(cli):
    rows = [row for row in rows_of(cli(f"{AUDIT} --format csv", status=1)) if row["better_backup"]]
    assert [row["better_backup_extra_cost"] for row in rows] == ["4", "-6", "15"]
    for columns in (("working", "better_backup"), ("better_pair_working", "better_pair_backup")):
        table = HEADER + "".join(
            f"{row['id']},{row[columns[0]]},{row[columns[1]]}\n" for row in rows
        )
        assert cli("audit net.yaml - --json", stdin=table).json["summary"]["diverse"] == 3


@pytest.mark.parametrize(
    ("rows", "options", "status"),
    [
        (DIVERSE + BEST_POSSIBLE, "", 0),
        (DIVERSE + BEST_POSSIBLE, "--max-shared 1", 0),
        (DIVERSE + BEST_POSSIBLE, "--max-shared 0", 1),
        ("meet,A > Market > B,A > Depot > Market > Center > B\n", "--disjoint node", 1),
        ("duct,A > Center > B,A > Market > B\n", "--avoid-node North --avoid-node Depot", 0),
        ("alone,A > Center > B,\n" + NO_SUCH_LINK, "", 2),
    ],
)
def test_exit_status(cli, rows, options, status):
    run = cli(f"audit net.yaml - {options}", stdin=HEADER + rows, status=status)
    assert ("exceeded by 1 pair: port" in run.err) == (options == "--max-shared 0")


@pytest.mark.parametrize("command", ["audit", "impact"])
def test_an_invalid_row_is_reported_and_the_others_are_still_checked(cli, command):
    run = cli(f"{command} net.yaml -", stdin=HEADER + NO_SUCH_LINK + BEST_POSSIBLE, status=2)
    assert "error: standard input, line 2, route 'old': working: no link joins" in run.err
    assert "river-bridge" in run.out
    assert "cannot hold both" in cli(f"{command} - -", status=2).err


@pytest.mark.parametrize("output", ["json", "jsonl", "csv"])
def test_a_batch_passes_its_own_audit_and_other_options_give_a_warning(cli, output):
    plan = cli(f"batch demands.csv --protect overlap --disjoint node --format {output}").out
    assert cli("audit net.yaml - --disjoint node", stdin=plan).err == ""
    assert "--disjoint node (here --disjoint link)" in cli("audit net.yaml -", stdin=plan).err


def test_a_plan_saved_by_the_first_release_still_opens(cli, write):
    fixtures = Path(__file__).parents[2] / "fixtures"
    write("net.yaml", (fixtures / "batch-v1-network.yaml").read_text("utf-8"))
    plan = (fixtures / "batch-v1.json").read_text("utf-8")
    audit, saved = cli("audit net.yaml - --json", stdin=plan), json.loads(plan)["results"]
    assert audit.err == ""
    for result in saved:
        result["paths"] = [{**path, "totals": {}} for path in result["paths"]]
    for field in ("id", "bandwidth", "paths", "objective"):
        assert [result[field] for result in audit.json["results"]] == [
            result[field] for result in saved
        ]
    worst = cli("impact net.yaml - --json", stdin=plan).json["results"][0]
    assert (worst["failed"], worst["down"]) == (["river-bridge"], ["customs", "shipping"])


def test_a_new_backup_is_not_called_as_diverse_as_the_best_pair(cli, write):
    links = "[A, M, a], [M, B, b], [A, M, c], [M, B, d], [A, B, a]"
    write("meet.yaml", f"{{directed: false, links: [{links}]}}")
    routes = f"{HEADER}r,A >[A-M]> M >[M-B]> B,A > B\n"
    text = cli("audit meet.yaml -", stdin=routes, status=1).text
    assert "The best pair is fully diverse. It costs the same." in text
    assert "that pair shares no risk, but both paths cross node M. It adds 1 hop" in text


def test_the_map_shows_the_connections(cli, tmp_path):
    cli(f"{AUDIT} --map audit.html", status=1)
    assert "university" in (tmp_path / "audit.html").read_text("utf-8")


def test_an_invalid_row_is_repeated_as_an_error_only_if_the_table_is_redirected(cli, monkeypatch):
    line, routes = "audit net.yaml -", HEADER + NO_SUCH_LINK + BEST_POSSIBLE
    redirected = cli(line, stdin=routes, status=2)
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    on_screen = cli(line, stdin=routes, status=2)
    assert all("no link joins" in run.text for run in (redirected, on_screen))
    assert ["no link joins" in run.err for run in (redirected, on_screen)] == [True, False]
