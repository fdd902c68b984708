"""What `mcpath batch` says about doubts, long lists and the columns of its table."""

import csv
import io

import openpyxl
import pytest

from mcpath import Demand, batch, load
from mcpath.solvers.router import Router

SPANS = """id,from,to,km,srlg,Status,Carrier,latency
a,A,B,10,duct,Live,Own,1
b,A,B,20,TBC,Live,Other,2
c,A,B,30,rail,Planned,Other,3
d,A,B,40,road,Live,Other,4
e,B,C,1,x,Live,Own,1
f,B,C,1,y,Live,Other,1
g,C,Spur,1,z,Live,Own,1
"""
DEMANDS = "id,Customer,source,target\nbank,=Firm,A,B\n"
BATCH = "batch spans.csv demands.csv"


@pytest.fixture(autouse=True)
def _files(cli, write):  # `cli` changes to the folder of the files
    write("spans.csv", SPANS)
    write("demands.csv", DEMANDS)


def test_the_network_may_be_the_first_argument(cli):
    assert cli(f"{BATCH} --json").json == cli("batch demands.csv --network spans.csv --json").json
    assert cli("batch spans.csv - --json", stdin=DEMANDS).json == cli(f"{BATCH} --json").json
    assert "given twice" in cli(f"{BATCH} --network spans.csv", status=2).err


def test_all_pairs_takes_a_table_of_links_whose_risks_come_from_below(cli, write):
    write("waves.csv", "id,from,to,Fibre path\nw1,A,B,a\n")
    (result,) = cli("batch waves.csv --underlay spans.csv --all-pairs --json").json["results"]
    assert result["colors"] == ["duct", "span:a"]


def test_arguments_in_the_wrong_order_are_noticed(cli, write):
    write("net.yaml", "links: [[A, B, x]]")
    assert "mcpath batch net.yaml demands.csv" in cli("batch demands.csv net.yaml", status=2).err
    assert f"mcpath {BATCH}" in cli("batch demands.csv spans.csv", status=None).err


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("", 3, "unverified links on 1 route; --avoid-unverified"),
        ("--avoid-unverified", 0, "not in service on 1 route; --avoid-inactive"),
        ("--avoid-unverified --avoid-inactive", 0, "Fully diverse: 1 of 1 pair."),
    ],
)
def test_doubtful_links_are_counted_and_leave_max_shared_undecided(cli, options, status, words):
    assert words in cli(f"{BATCH} --protect overlap --max-shared 0 {options}", status=status).text


def test_the_advice_of_a_batch_needs_no_search(cli, write, monkeypatch):
    searches, search = [], Router.search
    monkeypatch.setattr(
        Router, "search", lambda *args, **named: searches.append(args) or search(*args, **named)
    )
    write("demands.csv", "source,target\nA,C\n")
    assert "in 1 pair; --diverse" in cli(f"{BATCH} --protect overlap").text
    assert len(searches) == 1


def test_pairs_judged_by_an_attribute_are_not_called_fully_diverse(cli):
    text = cli(f"{BATCH} --protect overlap --color-by carrier --avoid-link b").text
    assert "Diverse by carrier: 1 of 1 pair" in text
    assert "fully diverse" not in text.lower()


def test_a_row_may_ask_for_one_path_under_diverse():
    demands = [Demand("A", "C", protect="none"), Demand("A", "C")]
    single, pair = batch(load("spans.csv"), demands, diverse=True).results
    assert (single.colors, pair.shared_colors) == (["duct", "node:B", "x"], ["node:B"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "Risks per route: 1 on average"),
        ("--protect overlap", "Shared risks per pair: 0 on average"),
        ("--minimize probability --default-probability 0.1", "is down: 0.1 on average"),
    ],
)
def test_the_summary_says_what_the_objective_counts(cli, options, words):
    assert words in cli(f"{BATCH} {options}").text


def test_a_reason_that_holds_for_many_rows_is_given_once(cli, write):
    write("demands.csv", "source,target\n" + "A,Spur\nB,Spur\n" * 300 + "A,Nowhere\n" * 200)
    run = cli(f"{BATCH} --protect overlap", status=2)
    assert (run.text.count("the only way"), run.text.count("there is no node")) == (1, 1)
    assert "600 demands are infeasible" in run.text
    assert max(map(len, run.out.splitlines())) <= 80


def test_long_names_fit_80_columns(cli, write):
    a, m, b = "Elmstead Data Centre", "Hadley Data Centre", "Quorn Data Centre"
    duct = "Hadley railway cutting north"
    links = f"1,{a},{m},{duct}\n2,{a},{m},{duct}\n3,{m},{b},x\n4,{m},{b},y\n"
    write("spans.csv", f"id,from,to,srlg\n{links}")
    table = f"id,source,target\nWAVE-100G-2024-00001,{a},{b}\n"
    run = cli("batch spans.csv - --protect overlap", stdin=table)
    assert max(map(len, run.out.splitlines())) <= 80


def test_other_columns_and_sums_are_in_every_output(cli, tmp_path):
    command = f"{BATCH} --diverse --show latency"
    (result,) = cli(f"{command} --json").json["results"]
    assert (result["attributes"], result["totals"]) == ({"Customer": "=Firm"}, {"latency": 3})
    (row,) = csv.DictReader(io.StringIO(cli(f"{command} --format csv").out))
    assert (list(row)[-1], row["total_latency"]) == ("Customer", "3")
    assert "km latency Route" in cli(command).text
    cli(f"{command} -o plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    row = dict(zip(*book["Results"].values, strict=True))
    assert (row["Customer"], row["Total length (km)"], row["total_latency"]) == ("=Firm", 30, 3)
    assert dict(book["Summary"].values)["Routes with unverified links"] == 1
    (finding,) = cli("audit spans.csv plan.xlsx --json", status=3).json["results"]
    assert (finding["id"], finding["attributes"]) == ("bank", {"Customer": "=Firm"})


def test_columns_can_be_chosen(cli, write):
    table = write("demands.csv", "Hier,Dort\nA,B\n")
    assert cli(f"{BATCH} --column source=Hier --column target=Dort --json").json["summary"][
        "routed"
    ]
    columns = {"source": "Hier", "target": "Dort"}
    assert batch(load("spans.csv"), table, column=columns).results[0].target == "B"
