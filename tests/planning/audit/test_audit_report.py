"""What `mcpath audit` shows: labels, hints, long lists, carried-over columns and the workbook."""

import csv
import io

import openpyxl
import pytest

from mcpath.planning.audit import hints

SPANS = """id,from,to,km,srlg,Status,Carrier,latency
a,A,B,10,duct,Live,Own,1
b,A,B,20,duct,Live,Other,2
c,A,B,30,rail,Live,Other,3
d,A,B,25,TBC,Live,Own,4
e,A,B,26,hill,Planned,Own,5
f,A,B,90,,Live,Own,6
p,A,M,1,p,Live,Own,1
q,A,M,1,q,Live,Other,1
r,M,B,1,r,Live,Own,1
s,M,B,1,s,Live,Other,1
t,B,Spur,1,t,Live,Own,1
"""
HEADER = "id,Customer,working,backup\n"
THROUGH_M = "A >[p]> M >[r]> B,A >[q]> M >[s]> B"


@pytest.fixture(autouse=True)
def _network(write):
    write("spans.csv", SPANS)


def audit_row(cli, paths, options="", status=0):
    return cli(f"audit spans.csv - {options}", stdin=f"{HEADER}bank,Firm,{paths}\n", status=status)


def test_a_pair_through_one_node_is_not_plain_diverse_and_the_hint_is_true(cli):
    text = audit_row(cli, THROUGH_M).text
    assert text.startswith("1 connection: 1 diverse except at a node.")
    assert "--diverse: new backup (+8 km)" in text
    assert "improvable node M new backup (+8 km)" in audit_row(cli, THROUGH_M, "--diverse", 1).text


@pytest.mark.parametrize(
    ("link", "words", "flag"),
    [("d", "unverified: d", "--avoid-unverified"), ("e", "not in service: e", "--avoid-inactive")],
)
def test_a_doubtful_pair_names_its_link_and_the_option_that_replaces_it(cli, link, words, flag):
    text = audit_row(cli, f"a,{link}", status=3).text
    assert words in text
    assert f"{flag}:" in text
    result = audit_row(cli, f"a,{link}", f"{flag} --json", status=3).json["results"][0]
    assert result["better_backup"]["paths"][1]["links"] == ["p", "r"]


@pytest.mark.parametrize("output", ["--json", "--format csv"])
def test_only_tables_and_workbooks_search_for_hints(cli, monkeypatch, output):
    monkeypatch.setattr(hints, "_missing_switches", lambda *_: pytest.fail("searched for a hint"))
    audit_row(cli, THROUGH_M, output)


def test_a_heuristic_gives_no_hint_that_it_cannot_follow(cli):
    assert "--diverse" not in audit_row(cli, THROUGH_M, "--method stsa").text


@pytest.mark.parametrize(
    ("paths", "label"),
    [("a,c", "diverse by carrier."), ("a,b", "diverse by carrier but sharing an SRLG.")],
)
def test_a_pair_judged_by_an_attribute_says_so(cli, paths, label):
    text = audit_row(cli, paths, "--color-by carrier").text
    assert text.startswith(f"1 connection: 1 {label}")
    assert ("duct" in text) == (paths == "a,b")


def test_a_diverse_verdict_counts_the_links_without_srlgs(cli):
    assert "diverse 1 link without SRLGs" in audit_row(cli, "a,f").text
    audit_row(cli, "a,f", "--require-srlgs", status=3)


def test_a_long_list_is_grouped_fits_80_columns_and_gives_each_reason_once(cli):
    kinds = ["a,b", THROUGH_M, "a,d", "t,", "A > Nowhere,", "a,a"]
    ids = [f"WAVE-100G-NORTH-SOUTH-2024-{number:05}" for number in range(300)]
    rows = "".join(f"{name},Firm,{kinds[n % len(kinds)]}\n" for n, name in enumerate(ids))
    run = cli("audit spans.csv -", stdin=HEADER + rows, status=2)
    lines = run.out.splitlines()
    assert lines[0].startswith("300 connections: 50 invalid, 50 unprotected, 100 improvable")
    assert max(map(len, lines)) <= 80
    assert all(name in run.out for name in ids)
    for words in ("the only way", "there is no node 'Nowhere'", "TBC"):
        assert run.text.count(words) == 1
    assert run.err.count("error:") == 1
    assert "== " not in run.out
    detailed = cli("audit spans.csv - --details", stdin=HEADER + rows, status=2)
    assert detailed.out.count("== ") == 200


def test_rows_with_the_same_risk_are_together(cli, write):
    write("net.yaml", "links: [[A, B, x], [A, B, x], [C, D, y], [C, D, y]]")
    pairs = ["A >[A-B]> B,A >[A-B#2]> B", "C >[C-D]> D,C >[C-D#2]> D"]
    rows = "".join(f"r{n},Firm,{pairs[n % 2]}\n" for n in range(6))
    lines = cli("audit net.yaml -", stdin=HEADER + rows).out.splitlines()
    assert [line.split()[-1] for line in lines if line[:2].rstrip("012345") == "r"] == [*"xxxyyy"]


@pytest.mark.parametrize("output", ["", "--json"])
def test_the_wrong_network_is_one_error(cli, output):
    rows = "".join(f"r{n},Firm,X{n} > Y{n},\n" for n in range(30))
    run = cli(f"audit spans.csv - {output}", stdin=HEADER + rows, status=2)
    (error,) = [line for line in run.err.splitlines() if "network" in line or "error" in line]
    assert "none of the 30 routes fits spans.csv" in error
    assert len(run.json["results"]) == 30 if output else not run.out


def test_columns_are_chosen_carried_over_and_summed(cli):
    table = "Nr,Kunde,Weg,Ersatz,verdict\nbank,=Firm,a,c,mine\n"
    command = "audit spans.csv - --column id=Nr --column working=Weg --column backup=Ersatz"
    (result,) = cli(f"{command} --show latency --json", stdin=table).json["results"]
    assert (result["id"], result["totals"]) == ("bank", {"latency": 4})
    assert result["attributes"]["Kunde"] == "=Firm"
    out = cli(f"{command} --show latency --format csv", stdin=table).out
    header, row = csv.reader(io.StringIO(out))
    assert len(set(header)) == len(header)
    assert header.index("reason") < header.index("total_latency") < header.index("Kunde")
    assert row[header.index("Kunde")] == "'=Firm"
    assert "1 / 3" in cli(f"{command} --show latency", stdin=table).text
    assert "Wegg" in cli(f"{command} --column source=Wegg", stdin=table, status=2).err


def test_the_workbook_has_the_verdict_the_remedy_and_the_customer(cli, tmp_path):
    rows = "bank,=Firm,a,b\nshop,Other,a,e\n"
    run = cli("audit spans.csv - -o audit.xlsx", stdin=HEADER + rows, status=1)
    assert "wrote audit.xlsx. 2 connections: 1 improvable and 1 unproven." in run.err
    book = openpyxl.load_workbook(tmp_path / "audit.xlsx")
    assert book.sheetnames == ["Results", "Summary", "Options"]
    header, *values = book["Results"].values
    bank, shop = (dict(zip(header, row, strict=True)) for row in values)
    expected = {
        "Verdict": "improvable",
        "Shared risks": "duct",
        "Remedy": "new backup",
        "Extra length (km)": -18,
        "New backup path": "A >[p]> M >[r]> B",
        "Customer": "=Firm",
    }
    assert {name: bank[name] for name in expected} == expected
    assert shop["Links to check"] == "e (not in service: Planned)"
    assert dict(book["Summary"].values)["Verdict: unproven"] == 1
    again = cli("audit spans.csv audit.xlsx --json", status=1).json["results"]
    assert [(row["verdict"], row["attributes"]) for row in again] == [
        ("improvable", {"Customer": "=Firm"}),
        ("unproven", {"Customer": "Other"}),
    ]
