"""Registers as planners keep them: guessed columns, chosen columns, aliases and sheets."""

import pytest

from mcpath import InputError
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.tables.demand_table import DemandTable
from tests.formats.helpers import colors, notes, warnings, workbook

GERMAN = "Nr,Von,Nach,Trasse,Bemerkung\nk1,A,B,Nord,alt\nk2,B,C,Nord,neu\n"


def test_ducts_are_srlgs_only_without_a_column_of_srlgs(read):
    network = read("From,To,Duct,Duct,Trench Ref,Duct size\nA,B,d1,d2,t1,40 mm", "net.csv")
    assert colors(network) == [["d1", "d2", "t1"]]
    assert "SRLGs are read from 'Duct'" in notes(network)
    assert not warnings(network)
    network = read("From,To,Duct,SRLG\nA,B,d1,x", "net.csv")
    assert colors(network) == [["x"]]
    assert "'Duct' is not read" in warnings(network)


def test_a_column_of_drawing_colors_does_not_hide_the_ducts(read):
    assert colors(read("From,To,Color,Conduit\nA,B,#ff9800,d1", "net.csv")) == [["d1"]]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["K1 / K2", "K2"], [["K1", "K2"], ["K2"]]),
        (["K1 + K2; x", "K2 & K3"], [["K1", "K2", "x"], ["K2", "K3"]]),
        (["K1/K2", "K2"], [["K1", "K2"], ["K2"]]),
        (["D/1", "D/2"], [["D/1"], ["D/2"]]),
        (["Rail / Road", "Rail / Road"], [["Rail / Road"], ["Rail / Road"]]),
    ],
)
def test_joined_ducts_are_split_if_a_part_is_used_elsewhere(read, cells, expected):
    rows = f"1,A,B,{cells[0]}\n2,A,B,{cells[1]}"
    assert colors(read(f"ID,From,To,Duct\n{rows}", "net.csv")) == expected


def test_joined_names_in_a_column_of_srlgs_get_a_warning(read):
    network = read("From,To,SRLG\nA,B,K1 / K2\nB,C,K2", "net.csv")
    assert colors(network) == [["K1 / K2"], ["K2"]]
    assert "'K1 / K2' is read as one SRLG" in warnings(network)


def test_yes_and_no_are_not_ducts(read):
    network = read("From,To,Shared duct\nA,B,Yes\nB,C,No", "net.csv")
    assert colors(network) == [[], []]
    assert "'Shared duct' is not read" in warnings(network)


def test_a_synonym_wins_over_words(read):
    network = read("Span Ref,ID,A End Site Code,From,To\ns1,L1,X,A,B", "net.csv")
    assert [(link.id, link.source) for link in network.links.values()] == [("L1", "A")]


def test_a_weak_synonym_loses_if_its_values_do_not_fit(read):
    network = read("Start,End,Near End,Far End\n2024-01-01,2029-01-01,A,B", "net.csv")
    assert list(network.links) == ["A-B"]


def test_codes_are_preferred_to_names_at_both_ends(read):
    header = "A Site Name,A Site Code,Z Site Code,Z Site Name"
    network = read(f"{header}\nAlder,ALD,BIR,Birch", "net.csv")
    assert list(network.nodes) == ["ALD", "BIR"]
    assert "'A Site Code' is read as the source, and not 'A Site Name'" in notes(network)


def test_a_guessed_length_is_converted_or_reported(read):
    network = read("From,To,OTDR length in metres\nA,B,500", "net.csv")
    assert network.links["A-B"].length == 0.5
    network = read("From,To,Optical distance\nA,B,5\nB,C,far", "net.csv")
    assert network.links["A-B"].length is None
    assert "'Optical distance' is not read as the length, because it has 'far'" in warnings(network)


@pytest.mark.parametrize("header", ["length,length_unit", "Length (mi),Unit", "Distance,UoM"])
def test_each_length_has_its_own_unit(read, header):
    rows = "A,B,500,m\nB,C,2,Kilometers\nC,D,1000,ft\nD,E,,"
    network = read(f"From,To,{header}\n{rows}", "net.csv")
    lengths = [link.length for link in network.links.values()]
    assert lengths == [pytest.approx(0.5), pytest.approx(2), pytest.approx(0.3048), None]


def test_a_missing_or_unknown_unit_is_reported(read, refusal):
    header = "From,To,length,length_unit\n"
    assert "line 2: length_unit is 'rods'" in refusal(f"{header}A,B,5,rods", "net.csv")
    assert "read as km" in warnings(read(f"{header}A,B,5,m\nB,C,5,", "net.csv"))


@pytest.mark.parametrize("capacity", ["+INF", "inf", "Unlimited"])
def test_an_infinite_capacity_is_no_limit(read, capacity):
    assert read(f"From,To,Capacity\nA,B,{capacity}", "net.csv").links["A-B"].capacity is None


def test_a_link_keeps_the_id_that_its_ends_gave_it(read):
    network = read("Span Ref,From,To\ns1,A,B\ns2,a,B\ns3,B,C", "net.csv")
    aliases = {link.id: link.aliases for link in network.links.values()}
    assert aliases == {"s1": ("A-B",), "s2": ("A-B#2",), "s3": ("B-C",)}


def test_only_unique_ids_become_aliases(read):
    header = "ID,From,To,Carrier Circuit ID,Contract Ref,A End Port ID,No."
    rows = ["L1,A,B,CX/1; CX/2,K-7,p1,101", "L2,B,C,TBC,K-7,p2,102", "L3,C,A,L1,K-8,p3,103"]
    network = read("\n".join([header, *rows]), "net.csv")
    assert [link.aliases for link in network.links.values()] == [("CX/1", "CX/2"), (), ("K-8",)]
    assert network.links["L1"].attributes["Contract Ref"] == "K-7"


def test_repeated_values_are_not_ids(read):
    network = read("Cable ID,From,To\nc1,A,B\nc1,B,C", "net.csv")
    assert list(network.links) == ["A-B", "B-C"]
    assert not any(link.unverified for link in network.links.values())


def test_one_span_on_two_rows_is_not_two_diverse_links(read):
    network = read("Span Ref,From,To,Duct\ns1,A,B,x\ns1,A,B,y\ns2,B,C,z", "net.csv")
    assert [bool(link.unverified) for link in network.links.values()] == [True, True, False]


@pytest.mark.parametrize(
    "column",
    [
        ["id=Nr", "from=Von", "target= nach", "srlg=Trasse"],
        {"id": "Nr", "source": "Von", "target": "Nach", "srlgs": ["Trasse"]},
    ],
)
def test_chosen_columns(read, column):
    network = read(GERMAN, "net.csv", column=column)
    assert (list(network.links), colors(network)) == (["k1", "k2"], [["Nord"], ["Nord"]])
    fields = ["id", "source", "target", "srlgs", None]
    assert network.columns == dict(zip(GERMAN.split()[0].split(","), fields, strict=True))


def test_a_chosen_status(read):
    network = read("From,To,Zustand\nA,B,planned\nB,C,live", "net.csv", column="status=Zustand")
    assert [link.inactive for link in network.links.values()] == ["planned", ""]


def test_a_choice_replaces_a_synonym_but_never_drops_srlgs(read):
    column = ["source=Von", "srlgs=Trasse", "length=Weg (m)", "attribute=Color"]
    text = "From,Von,To,SRLG,Trasse,Weg (m),Color\n2020,A,B,x,y,500,red"
    link = read(text, "net.csv", column=column).links["A-B"]
    assert (link.colors, link.length) == (("x", "y"), 0.5)
    assert (link.attributes["From"], link.attributes["Color"]) == (2020, "red")


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("srlgs=Trase", "no table has the column 'Trase'; did you mean 'Trasse'?"),
        ("lenght=Trasse", "a link has no field 'lenght'; did you mean 'length'?"),
        ("Trasse=srlgs", "put the field first: `column='srlgs=Trasse'`"),
        ("Trasse", "write FIELD=HEADER"),
    ],
)
def test_a_choice_that_applies_to_nothing_is_an_error(refusal, choice, message):
    assert message in refusal(GERMAN, "net.csv", column=["source=Von", "target=Nach", choice])


def test_one_set_of_choices_serves_several_tables(read, write):
    choices = ColumnChoices.parse(["source=Von", "target=Nach", "bandwidth=Menge"])
    read(GERMAN, "net.csv", column=choices)
    with pytest.raises(InputError, match="no table has the column 'Menge'"):
        choices.check_all_found()
    (row,) = DemandTable(write("demands.csv", "Von,Nach,Menge\nA,C,40\n"), choices)
    choices.check_all_found()
    assert row.demand.bandwidth == 40


def test_unknown_headers_get_a_suggestion_from_the_values(refusal):
    expected = "`column='source=Von'` `column='target=Nach'`"
    assert expected in refusal(GERMAN, "net.csv")
    rows = [line.split(",") for line in GERMAN.split()]
    assert expected in refusal(workbook({"Strecken": rows}), "net.xlsx")


def test_a_mistyped_choice_for_an_end_gets_a_suggestion(refusal):
    message = refusal(GERMAN, "net.csv", column=["source=Vonn", "target=Nach"])
    assert "no table has the column 'Vonn'; did you mean 'Von'?" in message


@pytest.mark.parametrize(
    "above",
    [
        "LINKS\nvon,nach,kosten\nP,Q,1\nR,S,1\n\nDEMANDS",
        "von,nach\nP,Q\nQ,R\n",
        "von,nach\nA,C",
        "Plan,2026\nvon,nach,trasse\nP,Q,x\nR,S,y\nT,U,z\nV,W,x",
    ],
)
def test_a_table_with_unknown_headers_is_not_a_title(refusal, above):
    message = refusal(f"{above}\nsource,dest\nA,C", "net.csv")
    assert "a table with unknown headers is above" in message


@pytest.mark.parametrize(
    "title",
    [
        "Span register\nPrepared by,Kim\nChecked by,Kim\nVersion,3\nDate,2026-01-05",
        "Owner:,Planning,Rev:,3\nRegion:,North,Sheet:,1\nIssued:,May,Pages:,2",
        "Register,North\nEnds,,Risks",
        "# was,A,C\n# now,C,A\n# by,A,C",
    ],
)
def test_labels_with_values_are_a_title(read, title):
    assert list(read(f"{title}\nsource,dest,srlg\nA,C,x", "net.csv").links) == ["A-C"]


def test_headings_and_footnotes_among_the_links_are_ignored(read, refusal):
    text = "Span Ref,From,To,Duct\nNorth region\ns1,A,B,x\n\nLast updated in May,,,"
    network = read(text, "net.csv")
    assert list(network.links) == ["s1"]
    assert "'North region' on line 2 and 'Last updated in May' on line 5" in warnings(network)
    assert "has no source" in refusal("Duct,From,To\nx,A,B\nHigh Street,,", "net.csv")


SPANS = [["Span register"], [], ["Span Ref", "Side A", "Far End"], ["s1", "ALD", "BIR"]]


@pytest.mark.parametrize("sheet", ["Sites", "Site list"])
@pytest.mark.parametrize("code", ["Site Code", "Kürzel"])
def test_the_id_of_a_node_is_the_column_that_the_links_use(read, sheet, code):
    sites = [["Site Name", code], ["Alder", "ALD"], ["Birch", "BIR"], ["Cedar", "CED"]]
    network = read(workbook({sheet: sites, "Fibre spans": SPANS}), "net.xlsx")
    aliases = {node.id: node.aliases for node in network.nodes.values()}
    assert aliases == {"ALD": ("Alder",), "BIR": ("Birch",), "CED": ("Cedar",)}


def test_links_can_use_the_names_of_nodes_that_have_ids(read):
    sheets = {"Nodes": [["ID", "Name"], ["n1", "ALD"], ["n2", "BIR"]], "Links": SPANS}
    assert list(read(workbook(sheets), "net.xlsx").nodes) == ["n1", "n2"]


def test_a_loosely_named_sheet_with_only_some_nodes_is_not_read(read):
    network = read(workbook({"Spans": SPANS, "PoPs": [["Code"], ["ALD"]]}), "net.xlsx")
    assert list(network.nodes) == ["ALD", "BIR"]
    assert "'PoPs'" in notes(network)


def test_one_workbook_with_circuits_ducts_and_spans(read, tmp_path):
    sheets = {
        "Change log": [["From", "To"], ["May", "June"]],
        "Duct register": [["Duct Ref", "Spans affected"], ["d1", "s1"]],
        "Fibre spans": SPANS,
        "Circuits": [["Circuit Ref", "A End", "Z End"], ["c1", "BIR", "ALD"]],
    }
    network = read(workbook(sheets), "net.xlsx")
    assert (list(network.links), colors(network)) == (["s1"], [["d1"]])
    assert [row.demand.id for row in DemandTable(tmp_path / "net.xlsx")] == ["c1"]


def test_demands_or_routes_given_as_the_network_are_noticed(read, refusal):
    assert "a table of demands" in warnings(read("From,To,Gbps\nA,B,10", "net.csv"))
    assert "a table of routes" in warnings(read("From,To,Working Path\nA,B,A > B", "net.csv"))
    assert "a table of routes" in refusal("id,working,backup\nc1,A > B,", "net.csv")
    assert not warnings(read("From,To,Bandwidth,SRLG\nA,B,10,x", "net.csv"))


def test_demands_keep_their_other_columns_as_typed(write):
    header = "Circuit Ref,Service,Customer,A End,Z End,Traffic,Account"
    table = DemandTable(write("d.csv", f"{header}\nc1,Wave,=Firm,A,B,10,007\nc2,Wave,,A,C,,1.50\n"))
    assert table.attribute_columns == ("Service", "Customer", "Account")
    assert "line 3: the bandwidth is empty" in warnings(table)
    assert {row.demand.id: dict(row.demand.attributes) for row in table} == {
        "c1": {"Service": "Wave", "Customer": "=Firm", "Account": "007"},
        "c2": {"Service": "Wave", "Account": "1.50"},
    }
