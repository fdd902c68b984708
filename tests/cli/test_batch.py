"""`mcpath batch`: where it finds its input, what it prints, and how it ends."""

import csv
import io
import json
import re

import openpyxl
import pytest

from mcpath import batch, load
from mcpath.reports import batch as report

TABLE = "source,target\nA,B\n"
DETOUR = """
links:
  - {source: A, target: B, srlg: x, capacity: 10}
  - {source: B, target: C, srlg: x, capacity: 10}
  - {source: A, target: D, srlg: y, capacity: 6, cost: 2}
  - {source: D, target: C, srlg: z, capacity: 6, cost: 2}
demands:
  - {id: short, source: B, target: A, bandwidth: 8}
  - {id: long, source: A, target: C, bandwidth: 5}
"""


def marked(color):
    """A network that a result tells from any other."""
    return json.dumps({"links": [{"source": "A", "target": "B", "srlgs": [color]}]})


def mark_of(run):
    return run.json["results"][0]["colors"][0]


def test_each_way_of_naming_the_network_takes_priority_over_the_next(cli, write, monkeypatch):
    table = write("plan/demands.csv", "# network: ../far/line.yaml\n" + TABLE)
    names = ["flag.yaml", "far/line.yaml", "env.yaml", "plan/net.yaml", "plan/network.yaml"]
    files = {name: write(name, marked(name)) for name in [*names, "plan/only.json", "net.yaml"]}
    monkeypatch.setenv("MCPATH_NETWORK", "env.yaml")
    command = "batch plan/demands.csv --json"

    assert mark_of(cli(f"{command} --network flag.yaml")) == "flag.yaml"
    assert mark_of(cli(command)) == "far/line.yaml"
    table.write_text(TABLE)
    assert mark_of(run := cli(command)) == "env.yaml"
    assert "$MCPATH_NETWORK" in run.err
    monkeypatch.delenv("MCPATH_NETWORK")
    for name in ("plan/net.yaml", "plan/network.yaml"):
        assert mark_of(cli(command)) == name
        files[name].unlink()
    assert mark_of(run := cli(command)) == "plan/only.json"
    assert "the only one" in run.err


def test_earlier_output_and_other_tables_are_not_taken_for_the_network(cli, write):
    write("links.csv", "source,target,srlg\nA,B,duct\n")
    write("demands.csv", TABLE)
    write("more.csv", TABLE)
    write("notes.txt", "Ask about the duct.\n")
    for name in ("plan.json", "plan.jsonl", "plan.csv", "plan.txt"):
        cli(f"batch demands.csv -o {name}")
    assert mark_of(cli("batch demands.csv --json")) == "duct"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "no demands to route"),
        ("empty/demands.csv", "holds no network; name one with --network"),
        ("demands.csv", "several networks (a.yaml and b.yaml)"),
        ("named.csv", "named.csv: its `# network:` line names gone.yaml"),
        ("a.yaml", "a.yaml: the network holds no demands"),
        ("--network a.yaml", "a.yaml: the network holds no demands"),
        ("demands.csv --all-pairs", "--all-pairs cannot be used"),
        ("a.yaml --all-pairs --network b.yaml", "--all-pairs cannot be used"),
        ("- --network -", "standard input cannot hold both"),
        ("demands.csv --network a.yaml -o demands.csv", "is an input"),
        ("demands.csv --network a.yaml --json -o ./a.yaml", "is an input"),
        ("demands.csv --network a.yaml -o gone/plan.json", "create its folder"),
        ("demands.csv --network a.yaml --jobs 0", "--jobs cannot be 0"),
        ("demands.csv --network a.yaml --method spcra --protect total", "dpcra"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(cli, write, line, words):
    files = {"a.yaml": marked("a"), "b.yaml": marked("b"), "empty/demands.csv": TABLE}
    files |= {"demands.csv": TABLE, "named.csv": "# network: gone.yaml\n" + TABLE}
    paths = {write(name, text): text for name, text in files.items()}
    run = cli(f"batch {line}", status=2)
    assert words in run.err
    assert not run.out
    assert {path: path.read_text() for path in paths} == paths


def test_either_input_may_come_from_standard_input(cli, write):
    write("net.yaml", marked("file"))
    write("demands.csv", TABLE)
    assert mark_of(cli("batch - --json", stdin=TABLE)) == "file"
    assert mark_of(cli("batch demands.csv --network - --json", stdin=marked("pipe"))) == "pipe"
    assert mark_of(cli("batch - --all-pairs --json", stdin=marked("pipe"))) == "pipe"
    assert cli("batch - --joint --json", stdin=DETOUR).json["summary"]["routed"] == 2


def test_demands_of_one_network_can_be_routed_on_another(cli, write):
    write("old.yaml", DETOUR)
    write("new.yaml", "links: [[A, B, new], [B, C, new]]")
    run = cli("batch old.yaml --network new.yaml --json")
    assert [(x["id"], x["colors"]) for x in run.json["results"]] == [
        ("short", ["new"]),
        ("long", ["new"]),
    ]


def test_a_workbook_is_a_network_only_if_it_has_a_sheet_of_links(cli, write, tmp_path):
    write("net.yaml", marked("beside"))
    book = openpyxl.Workbook()
    sheets = {
        "Demands": [["source", "target", "cost"], ["A", "B", 5]],
        "Links": [["source", "target", "srlg"], ["A", "B", "inside"]],
    }
    for (title, rows), expected in zip(sheets.items(), ("beside", "inside"), strict=True):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        assert mark_of(cli("batch book.xlsx --json")) == expected


@pytest.mark.parametrize("line", ["net.yaml", "--network net.yaml", ""])
def test_all_pairs_takes_the_network_from_wherever_it_is_named(cli, samples, line):
    run = cli(f"batch {line} --all-pairs --json")
    assert len({frozenset((x["source"], x["target"])) for x in run.json["results"]}) == 66
    assert run.json["summary"]["demands"] == 66


def test_every_format_matches_the_python_result(cli, samples):
    plan = batch(load("net.yaml"), "demands.csv", protect="overlap").to_dict()
    command = "batch demands.csv --protect overlap"
    assert cli(f"{command} --json").json == plan
    lines = cli(f"{command} --format jsonl").out.splitlines()
    assert list(map(json.loads, lines)) == plan["results"]
    rows = csv.DictReader(io.StringIO(cli(f"{command} --format csv").out))
    for row, result in zip(rows, plan["results"], strict=True):
        assert (row["id"], float(row["bandwidth"])) == (result["id"], result["bandwidth"])
        assert row["backup"].split(" > ") == result["paths"][1]["nodes"]


@pytest.mark.parametrize(
    ("options", "format"),
    [
        ("a.json", "json"),
        ("a.JSONL", "jsonl"),
        ("a.csv", "csv"),
        ("a.txt", "table"),
        ("a.csv --json", "json"),
    ],
)
def test_a_file_takes_the_format_of_its_extension(cli, samples, options, format):
    run = cli(f"batch demands.csv -o {options}")
    assert not run.out
    assert "Routed 8 of 8" in run.err
    written = (samples / options.split()[0]).read_text("utf-8")
    assert written == cli(f"batch demands.csv --format {format}").out


def test_a_bad_row_gives_all_its_faults_and_stops_no_other(cli, samples, write):
    rows = ["A,Harbr,lots,", "A,,1,", "A,B,1,both", "A,Lighthouse,1,overlap", "A,B,1,overlap"]
    write("d.csv", "\n".join(["source,target,bandwidth,protect", *rows]))
    run = cli("batch d.csv --json", status=2)
    results = run.json["results"]
    assert [x["status"] for x in results] == [*["invalid"] * 3, "infeasible", "optimal"]
    assert [x["id"] for x in results] == list("12345")
    assert all(words in results[0]["reason"] for words in ("d.csv, line 2", "'lots'", "'Harbor'?"))
    places = [line.split(": ")[1] for line in run.err.splitlines() if line.startswith("error")]
    assert places == [f"d.csv, line {number}" for number in (2, 2, 3, 4)]
    text = cli("batch d.csv", status=2).text
    assert "Routed 1 of 5 demands (1 infeasible and 3 invalid)." in text


def test_many_bad_rows_are_counted_and_not_listed(cli, samples, write):
    write("d.csv", "source,target\n" + "A,A\n" * 25)
    *errors, hint = cli("batch d.csv --network net.yaml --format csv", status=2).err.splitlines()
    assert "is this the network" in hint
    assert len(errors) == 1
    assert "25 times" in errors[0]


def test_max_shared_fails_the_command_and_changes_no_route(cli, samples):
    command = "batch demands.csv --network net.yaml --protect overlap --json"
    run = cli(f"{command} --max-shared 1", status=1)
    assert run.err == "error: --max-shared 1 is exceeded by 1 pair: shipping\n"
    assert run.out == cli(f"{command} --max-shared 2").out


def test_a_heuristic_that_gives_up_leaves_the_batch_undecided(cli, write):
    trap = ["SA", "AB", "BT", "SC", "CD", "DB", "AE", "EF", "FT"]
    write("net.yaml", json.dumps({"links": [[*ends] for ends in trap]}))
    run = cli("batch - --method stsa --json", stdin="source,target\nS,T\n", status=3)
    assert run.json["results"][0]["status"] == "not_found"


def test_the_table_names_what_is_shared_and_what_is_full(cli, write):
    write(
        "net.yaml",
        """links:
      - {source: A, target: M, srlg: duct, capacity: 4}
      - {source: A, target: M, srlg: duct}
      - {source: M, target: B, srlg: x}
      - {source: M, target: B, srlg: y}""",
    )
    write("d.csv", "id,source,target,bandwidth\n[b]one,A,B,3\ntwo,A,B,3\n")
    run = cli("batch d.csv --protect overlap", status=1)
    assert "[b]one shares 1 risk and 1 node 2 A" in run.text
    assert "duct, node M 2 A" in run.text
    assert "two A B blocked" in run.text
    assert "A-M 3 4 75 %" in run.text
    assert "Fully diverse: 0 of 1 pair." in run.text
    assert max(map(len, run.out.splitlines())) <= 80


def test_without_srlgs_the_table_claims_no_diversity(cli, write):
    write("net.yaml", "links: [[A, B], [B, C], [C, A]]")
    assert "diverse" not in cli("batch --all-pairs --protect overlap").out.lower()


def test_a_long_table_comes_in_pages_that_lose_no_demand(cli, samples, monkeypatch):
    monkeypatch.setattr(report, "PAGE_ROWS", 10)
    lines = cli("batch --all-pairs --protect overlap", status=1).out.splitlines()
    assert sum(line.startswith("Demand ") for line in lines) == 6 + 1  # 55 pairs, and a spur
    routed = [match[1] for line in lines if (match := re.match(r"(\d+)  ", line))]
    unrouted = re.findall(r"(\d+) \(\w+ to \w+\)", " ".join(lines))
    assert sorted(map(int, routed + unrouted)) == list(range(1, 67))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--order file --jobs 2", "warning: --jobs is not used: demands that compete"),
        ("--ignore-capacity --joint", "note: no capacity applies, so --joint"),
    ],
)
def test_an_option_without_effect_is_not_ignored_silently(cli, write, options, words):
    write("net.yaml", DETOUR)
    assert words in cli(f"batch net.yaml {options}").err


def test_a_joint_plan_gives_its_bound_in_every_summary(cli, write, tmp_path):
    write("net.yaml", DETOUR + "  - {id: third, source: B, target: A, bandwidth: 8}")
    assert "No plan can route more." in " ".join(
        cli("batch net.yaml --joint", status=1).out.split()
    )
    assert cli("batch net.yaml --joint --json", status=1).json["summary"]["routed_bound"] == 2
    assert cli("batch net.yaml --json", status=1).json["summary"]["routed_bound"] is None
    cli("batch net.yaml --joint -o plan.xlsx", status=1)
    rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values
    assert ("No plan can route more than", 2) in [row[:2] for row in rows]


def test_the_map_holds_every_demand(cli, samples):
    run = cli("batch demands.csv --json --map plan.html")
    page = (samples / "plan.html").read_text("utf-8")
    assert all(result["id"] in page for result in run.json["results"])


def test_a_table_without_rows_passes_no_check_silently(cli, samples):
    run = cli("batch - --max-shared 0 --json", stdin="source,target\n")
    assert (run.json["results"], run.json["summary"]["mean_objective"]) == ([], None)
    assert run.err == "note: the network is net.yaml\nwarning: there are no demands to route\n"
