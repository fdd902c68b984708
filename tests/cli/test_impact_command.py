"""`mcpath impact`: its tables, files and errors."""

import csv
import io
import itertools

import openpyxl
import pytest

pytestmark = pytest.mark.usefixtures("samples")

IMPACT = "impact net.yaml routes.csv"
BATCH = "batch net.yaml orders.csv --protect overlap"
REROUTE = "impact net.yaml circuits.csv --fail-node Center --reroute"
REGISTER = """\
Circuit Ref,Customer,Status,A End,Z End,Working Path,Protect Path
W/1,=Acme,Live,A,B,via Center,A - North - Campus - B
W/2,Birch,,A,Center,direct,Unprotected
W/3,Cedar,Live,A,Depot,direct,none
"""


def test_the_ranking_folds_links_that_fail_on_their_own(cli):
    run = cli(IMPACT)
    assert run.out.splitlines()[3].split()[0] == "railway"
    assert "railway 1 (40) 53 min 2 (101) university" in run.text
    assert "One failure can take down 5 of 7 connections." in run.text
    assert "2 links (Center-Market and Market-Depot)" in run.text
    assert "link:" not in run.text
    assert "link:Center-Market" in cli(f"{IMPACT} --link-risk all").text


def test_a_named_failure_has_a_row_for_each_connection(cli):
    text = cli(f"{IMPACT} --fail A-Center --fail-node market").text
    assert "Without link:A-Center and node Market, 2 of 7 connections would be down" in text
    assert "exchange down working, backup A B 100" in text
    assert "no connection is affected" in cli(f"{IMPACT} --fail-node Lighthouse").text


def test_json_has_new_routes_only_if_they_are_asked_for(cli):
    def affected(flags):
        (failure,) = cli(f"impact net.yaml - --json {flags}", stdin=REGISTER).json["results"]
        return failure["affected"]

    first, second = affected("--fail-link A-Center")
    assert (first["id"], first["state"], first["failed_paths"]) == ("W/1", "degraded", ["working"])
    assert first["attributes"] == {"Customer": "=Acme", "Status": "Live"}
    assert "reroute" not in second
    assert [row["reroute"] for row in affected("--fail-node A --reroute")] == [None] * 3


def test_the_workbook_has_a_row_for_each_connection_and_its_own_columns_last(cli):
    cli("impact net.yaml - --fail A-Center --reroute -o works.xlsx", stdin=REGISTER)
    book = openpyxl.load_workbook("works.xlsx")
    header, *rows = book["Results"].iter_rows(values_only=True)
    assert book.sheetnames == ["Results", "Summary", "Options"]
    assert header[-2:] == ("Customer", "Status")
    assert [(*row[:2], row[-2]) for row in rows] == [
        ("W/2", "down", "Birch"),
        ("W/1", "degraded", "=Acme"),
    ]


def test_csv_has_one_row_for_the_failure_unless_there_are_new_routes(cli):
    def rows(flags):
        output = cli(f"{IMPACT} --fail railway --format csv {flags}").out
        return list(csv.DictReader(io.StringIO(output)))

    assert [row["down"] for row in rows("")] == ["university"]
    assert [row["id"] for row in rows("--reroute")] == ["university", "customs", "exchange"]


def test_rows_that_fail_alike_are_one_error(cli):
    rows = "".join(f"r{number},A - Centre - B\n" for number in range(50))
    run = cli("impact net.yaml -", stdin=f"id,working\n{rows}", status=2)
    (error,) = [line for line in run.err.splitlines() if line.startswith("error")]
    assert "50 times" in error
    assert "did you mean 'Center'?" in error


def test_a_column_may_be_chosen(cli):
    table = "id,Weg\nr,A - Center\n"
    assert (
        cli("impact net.yaml - --column working=Weg --json", stdin=table).json["connections"] == 1
    )
    assert "'Nr'" in cli(f"{IMPACT} --column id=Nr", status=2).err


def test_a_map_needs_a_named_failure(cli):
    assert "add --fail" in cli(f"{IMPACT} --map works.html", status=2).err


@pytest.mark.parametrize(
    ("command", "suffix"),
    [
        *itertools.product([BATCH, "audit net.yaml circuits.csv"], ["csv", "xlsx", "json"]),
        *itertools.product([REROUTE], ["csv", "xlsx"]),
    ],
)
def test_what_mcpath_writes_is_read_back_without_its_own_columns(cli, write, command, suffix):
    write("orders.csv", "id,source,target,Customer\nW/1,A,B,=Acme\n")
    write("circuits.csv", "id,working,backup,Customer\nW/1,A-Center-B,A-Market-B,=Acme\n")
    cli(f"{command} --show length -o saved.{suffix}", status=None)
    (failure,) = cli(f"impact net.yaml saved.{suffix} --fail-node A --json").json["results"]
    (row,) = failure["affected"]
    assert (row["id"], row["failed_paths"]) == ("W/1", ["working", "backup"])
    assert row["attributes"] == {"Customer": "=Acme"}


SPANS = """\
id,from,to,srlg,Carrier Circuit ID,Fibre path
s1,A,B,d1,ZY/1,"f1,f2"
s2,A,C,d2,ZY/2,f1
s3,C,B,d3,ZY/3,f10
"""


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("'ZY 1'", "there is no SRLG or link 'ZY 1'; did you mean 'ZY/1'"),
        ("ZY/1,ZY/2", "repeat the option"),
        ("C", "that is a node, so use --fail-node"),
        ("f1", "is in the Fibre path of 2 links (s1 and s2)"),
    ],
)
def test_an_unknown_failure_gets_advice(cli, write, name, message):
    write("spans.csv", SPANS)
    run = cli(f"impact spans.csv - --fail {name}", stdin="working\nA > B", status=2)
    assert message in run.err


def test_the_report_repeats_the_name_in_the_notice(cli, write):
    write("spans.csv", "id,from,to,srlg,Circuit ID\ns1,A,B,d1,ZY/1\ns2,A,C,d2,ZY/2\ns3,C,B,d3,ZY/3")
    run = cli("impact spans.csv - --fail ZY/1 --reroute", stdin="working\nA > B")
    assert (
        "Without link:s1 (ZY/1), 1 of 1 connection would be down. There is a new route for it."
        in run.text
    )
