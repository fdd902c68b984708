"""Files as people save them give the same result as the clean ones."""

import codecs
import csv
import io
import unicodedata

import pytest

from mcpath import InputError, load
from mcpath.formats.tables.demand_table import DemandTable
from tests.formats.helpers import FILES, NETWORKS, colors, content, notes, warnings, workbook

ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}
HEADERS = {
    "id": "ID",
    "source": "A-End",
    "target": " Destination ",
    "length": "Length (km)",
    "srlgs": "SRLG 1",
    "srlg": "Risk Group",
    "link": "Link ID",
    "bandwidth": "Bandwidth [Gb/s]",
}


def csv_bytes(rows, delimiter=",", **style):
    csv.writer(text := io.StringIO(), delimiter=delimiter, **style).writerows(rows)
    return text.getvalue().encode()


def cells(change, rows):
    return [[change(cell) for cell in row] for row in rows]


def as_typed(cell):
    return float(cell) if cell.replace(".", "").isdigit() else cell or None


LAYOUTS = {
    "tabs": lambda rows: csv_bytes(rows, "\t"),
    "all quoted": lambda rows: csv_bytes(rows, quoting=csv.QUOTE_ALL),
    "sep line": lambda rows: b"sep=;\n" + csv_bytes(rows, ";"),
    "decimal commas": lambda rows: csv_bytes(cells(lambda x: x.replace(".", ","), rows), ";"),
    "other headers": lambda rows: csv_bytes([[HEADERS.get(x, x) for x in rows[0]], *rows[1:]]),
    "title": lambda rows: csv_bytes([["SRLGs"], ["Exported by", "Kim"], [], *rows]),
    "empty rows": lambda rows: csv_bytes([rows[0], [], rows[1], ["", "", ""], *rows[2:], []]),
    "empty columns": lambda rows: csv_bytes([["", row[0], "", *row[1:], ""] for row in rows]),
    "row numbers": lambda rows: csv_bytes([[n or "", *row] for n, row in enumerate(rows)]),
    "101.0": lambda rows: csv_bytes(cells(lambda x: x + ".0" if x.isdigit() else x, rows)),
    "spaces": lambda rows: csv_bytes(cells(lambda x: f" {x}" if x else x, rows)),
    "header again": lambda rows: csv_bytes([*rows[:2], rows[0], *rows[2:]]),
    "workbook": lambda rows: workbook({"Sheet1": cells(as_typed, rows)}),
}
TABLES = {
    "ring.csv": lambda path: content(load(path)),
    "ducts.csv": lambda path: content(load(FILES / "ring.yaml", srlgs=path)),
    "demands.csv": lambda path: [(row.demand, row.faults) for row in DemandTable(path)],
}


@pytest.mark.parametrize("name", sorted({file.name for file in NETWORKS} | {*TABLES}))
def test_encodings_and_line_ends(tmp_path, name):
    view = TABLES.get(name, TABLES["ring.csv"])
    for how, save in ENCODINGS.items():
        (tmp_path / name).write_bytes(save((FILES / name).read_text("utf-8")))
        assert view(tmp_path / name) == view(FILES / name), how


@pytest.mark.parametrize("how", LAYOUTS)
@pytest.mark.parametrize("name", TABLES)
def test_layouts(tmp_path, name, how):
    rows = list(csv.reader((FILES / name).read_text("utf-8").splitlines()))
    (tmp_path / name).write_bytes(LAYOUTS[how](rows))
    assert TABLES[name](tmp_path / name) == TABLES[name](FILES / name)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Besançon", "Málaga"]),
        ("cp1252", ["L\u2019Haÿ", "Århus"]),
        ("cp1250", ["Łódź", "Wrocław"]),
        ("cp1251", ["Москва", "Тверь"]),
        ("mac_roman", ["Köln", "Zürich"]),
        ("cp932", ["東京", "さいたま"]),
        ("gbk", ["北京", "上海"]),
        ("cp949", ["서울", "부산"]),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(read, page, names):
    network = read(f"from,to\n{names[0]},{names[1]}\n".encode(page), "net.csv")
    assert list(network.nodes) == names
    assert "is not UTF-8" in warnings(network)


def test_an_invalid_byte_does_not_change_the_rest_of_its_line(read):
    network = read("from,to,srlgs\nKöln,Düren,caf".encode() + b"\xe9\n", "net.csv")
    assert (list(network.nodes), colors(network)) == (["Köln", "Düren"], [["café"]])


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("length", "1 234,5", "length", 1234.5),
        ("length", "1.234,5", "length", 1234.5),
        ("length", "1,234.5", "length", 1234.5),
        ("length", "12 km", "length", 12),
        ("length", "\uff11\uff12", "length", 12),
        ("Length (m)", "500", "length", 0.5),
        ("length_mi", "10", "length", 16.09344),
        ("capacity", "100G", "capacity", 100),
        ("probability", "0,1%", "probability", 0.001),
    ],
)
def test_numbers_and_units(read, header, cell, field, value):
    network = read(f"from\tto\t{header}\nA\tB\t{cell}\n", "net.tsv")
    assert getattr(network.links["A-B"], field) == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('from,to,length\nA,B,"1,234"', "line 2: length is '1,234', which may mean 1234 or 1.234"),
        ("from;to;length\nA;B;1.234", "may mean 1234 or 1.234"),
        ("from,to,length (leagues)\nA,B,3", "unknown unit 'leagues'"),
        ("from,to,capacity\nA,B,500M", "capacity is '500M'"),
        ("from,to,srlgs\nA,B,x,y", "line 2: 'y' is in column 4, which has no header"),
        ('from,to,srlgs\nA,B,"x\nB,C,y', "line 2: the row cannot be split"),
        ("from,to,srlgs\nA,B,x\n,,y", "line 3: the link has no source"),
        ("from,to,srgls\nA,B,x", "line 1: unknown key 'srgls'"),
        ("sorce,target\nA,B", "did you mean 'source' for 'sorce'?"),
        ("from,to,srlgs\nA,B,x\n\nsrlg,probability\nx,0.1", "line 4: this row is another header"),
        ("from,to\nA,B\n\nid,source,target\n1,B,C", "line 4"),
    ],
)
def test_an_ambiguous_table_is_refused_with_its_cause(refusal, text, message):
    assert message in refusal(text, "net.csv")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,srlgs,note\nA,B,x,y,\nB,C,x,", "line 2: the row has more cells than the header"),
        (",from,to\nduct,A,B", "line 2: 'duct' is not read"),
        ("id,from,to\n1,A,B\n#2,A,B", "line 3: the row begins with #"),
    ],
)
def test_a_suspicious_row_gets_a_warning(read, text, message):
    assert message in warnings(read(text, "net.csv"))


def test_several_columns_of_srlgs_and_a_row_of_totals(read):
    text = "From,To,km,SRLG,SRLG,SRLG 3\nA,B,2,x,y,z\nA,B,3,,w,\nTotal,,5,,,"
    network = read(text, "net.csv")
    assert colors(network) == [["x", "y", "z"], ["w"]]
    assert "row of totals" in notes(network)
    assert "read as parallel links" in warnings(network)


def test_a_workbook_with_every_sheet(read):
    def edit(book):
        book["Links"].merge_cells("D2:D3")
        book["Links"]["A2"].number_format = "000"

    sheets = {
        "Read me": [["Fibre plan"]],
        "Ducts": [["anything"]],
        "Nodes": [["Site", "Latitude", "Longitude"], ["A", 1.5, 2], ["B", 3, 4]],
        "Links": [["ID", "From", "To", "SRLG"], [7, "A", "B", "x"], [8, "A", "B"]],
        "SRLGs": [["SRLG", "Link", "Probability"], ["y", 8, 0.25], ["x", None, 0.5]],
        "Demands": [["From", "To", "Bandwidth"], ["B", "A", 10]],
    }
    network = read(workbook(sheets, edit), "net.xlsx")
    assert (list(network.links), colors(network)) == (["007", "8"], [["x"], ["x", "y"]])
    assert [color.probability for color in network.colors.values()] == [0.5, 0.25]
    assert (network.nodes["A"].lat, network.demands[0].bandwidth) == (1.5, 10)
    assert "'Ducts'" in warnings(network)
    assert "'Read me'" in notes(network)


def test_an_uncalculated_formula_is_refused(refusal):
    book = workbook({"links": [["from", "to", "srlgs"], ["A", "B", "=Z1"]]})
    assert "cell C2: the formula was never calculated" in refusal(book, "net.xlsx")


TRIANGLE = "links: {ab: [A, B, own], bc: [B, C], ca: [C, A]}"


@pytest.mark.parametrize(
    "table",
    [
        "srlg,link\nx,ab\nx,bc\ny,bc",
        "srlg,links\nx,ab; bc\ny,bc",
        "srlg,source,target\nx,B,A\nx; y,b,c",
        "srlg,link 1,link 2\nx,ab,bc\ny,,bc",
        "link,SRLG 1,SRLG 2\nab,x,\nbc,x,y",
        "link,srlg,srlg\nab,,x\nbc,x,y",
        "id,group,link\n1,x,ab\n2,x,bc\n3,y,bc",
        "SRLG ID,SRLG name,link\nx,Quay,ab\nx,Quay,bc\ny,Pier,bc",
    ],
)
def test_a_table_of_srlgs_adds_to_the_network(read, table):
    assert colors(read(TRIANGLE, srlgs=table)) == [["own", "x"], ["x", "y"], []]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("srlg,link\nx,abb", "ducts.csv, line 2, SRLG 'x': there is no link 'abb'; did you mean"),
        ("srlg,source,target\nx,A,Z", "there is no node 'Z'"),
        ("srlg,link,source,target\nx,ab,B,C", "does not join"),
        ("srlg,link\nx,", "the row names no link"),
        ("srlg,link\nx,ab\n,bc", "line 3: the row names no SRLG"),
        ("srlg,probability\nonw,0.1", "this SRLG has no links; did you mean 'own'?"),
        ("srlg,link,probability\nx,ab,0.1\nx,bc,0.2", "has the probability 0.1 elsewhere"),
        ("id,link,srgl\n1,ab,x", "did you mean 'srlg'?"),
    ],
)
def test_a_row_of_srlgs_that_matches_nothing_is_an_error(refusal, table, message):
    assert message in refusal(TRIANGLE, srlgs=table)


def test_row_numbers_that_split_an_srlg_get_a_warning(read):
    network = read(TRIANGLE, srlgs="id,name,link\n1,Quay,ab\n2,Quay,bc")
    assert "different ids are treated as different: 'Quay'" in warnings(network)


def test_ends_match_all_parallel_links_with_a_warning(read):
    network = read("links: [[A, B], [A, B]]", srlgs="srlg,source,target\nx,A,B")
    assert colors(network) == [["x"], ["x"]]
    assert "all 2 links between them" in warnings(network)


def test_an_unread_sheet_of_srlgs_gets_a_warning(write, tmp_path):
    sheets = {name: [["srlg", "link"], [name, "bc"]] for name in ("SRLGs 1", "SRLGs 2", "Bridges")}
    (tmp_path / "ducts.xlsx").write_bytes(workbook(sheets))
    network = load(write("net.yaml", TRIANGLE), srlgs=tmp_path / "ducts.xlsx")
    assert network.links["bc"].colors == ("SRLGs 1", "SRLGs 2")
    assert "'Bridges'" in warnings(network)


def test_a_bad_demand_stays_with_its_row(write):
    text = "# network: net.yaml\nsource,target,bandwidth,protcet\nA,B,lots\nA,C,2\n"
    table = DemandTable(path := write("demands.csv", text))
    bad, good = table
    assert "line 3: bandwidth is 'lots'" in str(bad.faults[0])
    assert (good.demand.id, good.demand.bandwidth, good.faults) == ("2", 2, ())
    assert table.network == path.parent / "net.yaml"
    assert "did you mean 'protect'?" in table.notes[0].text
    with pytest.raises(InputError, match="no header row has the columns 'source' and 'target'"):
        DemandTable(write("other.csv", "a,b\n"))
