"""A register never hides a shared risk or an unbuilt link, and ordinary columns raise no alarm."""

import pytest

from mcpath import InputError, audit, batch, impact, load, route, save
from tests.formats.helpers import colors, notes, unverified, warnings, workbook

SPANS = [["Span Ref", "A End", "Z End", "Duct"], ["S1", "A", "B", "a"], ["S2", "A", "C", "b"]]
BOTH = ["S1", "S2"]


@pytest.fixture
def with_column(read):
    """Reads the spans S1, S2 and so on, with their own SRLGs and with one more column."""

    def read_spans(header, *cells, srlg_header="SRLG", **keywords):
        rows = [f"S{n},A,B{n},own{n},{cell}" for n, cell in enumerate(cells, 1)]
        text = "\n".join([f"Span Ref,A End,Z End,{srlg_header},{header}", *rows])
        return read(text, "net.csv", **keywords)

    return read_spans


@pytest.fixture
def with_ducts(read):
    """Reads the spans S1, S2 and so on, with these cells as their ducts."""

    def read_spans(*cells, header="Duct"):
        quoted = (cell.replace('"', '""') for cell in cells)
        rows = [f'S{n},A,B{n},"{cell}"' for n, cell in enumerate(quoted, 1)]
        return read("\n".join([f"Span Ref,A End,Z End,{header}", *rows]), "net.csv")

    return read_spans


def inactive(network):
    return [link.id for link in network.links.values() if link.inactive]


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        *(
            (header, "Live", "Planned")
            for header in ("Section Status", "Cct Status", "Project Status", "Status Code")
        ),
        *((header, "Live", "Planned") for header in ("Status (Dec)", "Stage", "Phase")),
        ("Order Status", "Delivered", "Pending"),
        ("Rollout phase", "Complete", "Design"),
        ("In Service", "Yes", "Planned"),
        *(("Status", "RFS", text) for text in ("RFS Q3 2027", "RFS 2027-07-01", "Expected May")),
        ("Lit", "Yes", "No"),
        ("Planned", "No", "Yes"),
        ("Decommissioned", "FALSE", "TRUE"),
    ],
)
def test_a_status_is_recognized_by_its_header_and_value(with_column, header, good, bad):
    network = with_column(header, good, bad)
    assert (inactive(network), network.columns[header]) == (["S2"], "status")
    assert not warnings(network)


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Survey Status", "Planned"),
        ("Wayleave Status", "Approved"),
        ("Phase", "1"),
        ("State", "Texas"),
        ("Maintenance", "Yes"),
        ("Notes", "Planned"),
    ],
)
def test_other_columns_are_not_a_status(with_column, header, value):
    network = with_column(header, value)
    assert (inactive(network), network.columns[header], warnings(network)) == ([], None, "")


def test_a_site_that_is_not_in_service_gets_a_warning(read):
    sites = [["Site", "Status"], ["A", "Live"], ["B", "Planned"], ["C", "Live"]]
    network = read(workbook({"Spans": SPANS, "Sites": sites}), "net.xlsx")
    assert "1 node (B: Planned) means not in service" in warnings(network)


@pytest.mark.parametrize("srlg_header", ["SRLG", "Duct"])
@pytest.mark.parametrize(
    "header",
    [
        *("Bridge / Crossing", "Tunnel", "Manhole", "Right of Way", "Shared with", "Corridor"),
        *("Shared Structure", "Bridge ID", "Pole Line", "Ducts Used", "Duct Section", "Duct Nos"),
        *("Trench / Duct", "Conduit Bank", "Carrier Duct Ref", "Duct ID (north)", "Common Risk"),
        *("Pinch point", "SPOF"),
    ],
)
def test_a_shared_structure_is_read_or_makes_its_links_unverified(with_column, header, srlg_header):
    network = with_column(header, "Weir", "weir", "Mill", "", srlg_header=srlg_header)
    if network.columns[header] == "srlgs":
        assert ["Weir" in names for names in colors(network)] == [True, True, False, False]
    else:
        assert unverified(network) == ["S1", "S2"]
        assert header in warnings(network)
        counted = with_column(header, "Weir", "weir", also_color_by=header)
        assert unverified(counted) == []


@pytest.mark.parametrize(
    ("header", "value"),
    [
        *(("Duct condition", "Good"), ("Duct provider", "Own"), ("Number of ducts", "4")),
        *(("Duct (m)", "120"), ("Bridges", "2"), ("Bridge", "-"), ("Bridge", "n/a")),
        *(("Crossing", "yes"), ("Crossing type", "rail"), ("Structure", "Aerial")),
        *(("Flood risk", "High"), ("Product", "Wave"), ("Shared duct with", "-")),
    ],
)
def test_a_column_that_describes_a_structure_is_not_a_doubt(with_column, header, value):
    assert unverified(with_column(header, value, value)) == []


def test_a_link_that_another_says_it_shares_with_is_unverified(with_column):
    assert unverified(with_column("Shared Duct With", "S3", "", "")) == ["S1", "S3"]


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Carrier Circuit ID", ["a", "b"]), ("Cable ID", ["a", "b"]), ("Contract No", [])],
)
def test_rows_with_the_same_ends_and_the_same_other_id(read, header, expected):
    text = f"id,from,to,srlg,{header}\na,A,B,x,X1\nb,B,A,y,x1\nc,B,C,z,X1"
    assert unverified(read(text, "net.csv")) == expected


@pytest.mark.parametrize(
    "cells",
    [
        *((f"D1{sign}D2", f"D3{sign}D2") for sign in ("+", "/", " > ", " - ", " ", " and ")),
        *((cell, "D2") for cell in ("D1 -> D2", "D1-D2", "D2 (north)", "rail > D2")),
        ("Duct 1 and Duct 2", "duct 2"),
        ("K-01+K-02", "K-02+K-03"),
    ],
)
@pytest.mark.parametrize("header", ["Duct", "SRLG"])
def test_joined_names_are_split_or_unverified(with_ducts, cells, header):
    network = with_ducts(*cells, header=header)
    first, second = map(set, colors(network))
    assert first & second or "S1" in unverified(network)
    assert warnings(network)


@pytest.mark.parametrize(
    "cells",
    [
        *(("MH1 - MH2", "MH2 - MH3"), ("P1-P2", "P2-P3"), ("B1 > B2", "B2 > B3", "x")),
        *(("Leeds - York", "York - Hull"), ("D/1", "D/2"), ("A1 north", "A1 south")),
        *(("D2 (north)", "D2 (south)"), ("D1+D2", "D3"), ("Survey Road", "Various Lane")),
        ("Unknown Soldier Rd", "No 2 duct", "Third Avenue", "NA-12", "Seeley Road"),
        *(("0", "1"), ("rail bridge", "rail"), ("duct 7", "7"), ("d1-d3", "d4"), ("d1-3", "d2")),
        *(("B1-B3", "B2", "x"), ("Leased Lane", "Askern")),
    ],
)
def test_real_names_stay_whole_and_verified(with_ducts, cells):
    network = with_ducts(*cells)
    assert (colors(network), unverified(network)) == ([[cell] for cell in cells], [])


@pytest.mark.parametrize("links", ["[[A, B, K1 / K2], [A, C, K2]]", "[[A, B, K1 K2], [A, C, K2]]"])
def test_a_joined_name_is_verified_once_it_is_declared(read, tmp_path, links):
    network = read(f"links: {links}")
    assert unverified(network) == ["A-B"]
    save(network, saved := tmp_path / "saved.yaml")
    assert unverified(load(saved)) == ["A-B"]
    save(read(f"links: {links}\nsrlgs: [{colors(network)[0][0]}]"), saved)
    assert unverified(load(saved)) == []


def test_names_that_yaml_joins_over_a_line_end_are_unverified(read):
    network = read("links:\n- [A, B, [old sewer\n    weir]]\n- [A, C, weir]")
    assert unverified(network) == ["A-B"]


@pytest.mark.parametrize(
    "cell",
    [
        *("no data available", "no route data", "no info from carrier", "none provided"),
        *("N/A (leased)", "survey required", "needs survey", "To be surveyed in Q3", "various"),
        *("D9 unconfirmed", "unknown leased", "unknown_duct_3", "Carrier will not disclose"),
        *("not shared by carrier", "Third party", "see notes", "ditto", '"', "same as S1"),
        *("Carrier X to confirm", "leased", "NK", "off-net", "ask the survey team", "0"),
    ],
)
def test_a_remark_in_place_of_a_duct_is_a_doubt(with_ducts, cell):
    assert unverified(with_ducts("a", cell)) == ["S2"]


@pytest.mark.parametrize(
    ("title", "rows", "expected"),
    [
        ("Crossings", [["Crossing", "Spans"], ["weir", "S1;S2"]], ["S1", "S2"]),
        ("Pinch points", [["SRLG", "Span"], ["weir", "s1"], ["weir", "A-C"]], ["S1", "S2"]),
        ("Bridges", [["Name", "Spans"], ["weir", "S1;S2"]], ["S1", "S2"]),
        ("Crossings", [["Crossing", "Spans"], ["weir", "S1"], ["mill", "S2"]], []),
        ("Works", [["ID", "Spans"], ["W1", "S1;S2"]], []),
        ("Last year", SPANS, []),
        ("Pinch points", [["Place", "Spans affected", "Type"], ["x", "S1 & S2", "bridge"]], BOTH),
        ("Pinch points", [["Place", "Span"], ["weir", "S1"], ["weir", "S2"]], BOTH),
        ("Pinch points", [["Place", "Span"], ["weir", "S1"], ["mill", "S2"]], []),
        ("Crossings", [["Place", "From", "To"], ["weir", "A", "B"], ["weir", "A", "C"]], BOTH),
        ("Ducts", [["Duct", "Structure"], ["a", "weir"], ["b", "weir"]], BOTH),
        ("Ducts", [["Duct", "Structure"], ["a", "weir"], ["b", "mill"]], []),
        ("Ducts", [["Duct", "Owner"], ["a", "us"], ["b", "us"]], []),
    ],
)
def test_a_risk_that_only_an_unread_sheet_lists_is_a_doubt(read, title, rows, expected):
    assert unverified(read(workbook({"Spans": SPANS, title: rows}), "net.xlsx")) == expected


def test_a_sheet_of_routes_is_not_reported_as_unread(read):
    services = [["Circuit", "Working path"], ["c1", "S1"]]
    network = read(workbook({"Spans": SPANS, "Services": services}), "net.xlsx")
    assert "Services" not in notes(network) + warnings(network)


@pytest.fixture
def fibres(tmp_path):
    path = tmp_path / "fibres.csv"
    path.write_text("id,from,to,srlg\nf1,A,M,d1\nf2,M,B,d2\nf3,A,P,d3\nf4,P,B,d4\n", "utf-8")
    return path


@pytest.mark.parametrize(("spans", "expected"), [("f3", ["x", "y"]), ("f3;f4", [])])
def test_an_incomplete_underlay_does_not_put_two_routers_at_one_site(read, fibres, spans, expected):
    network = read(f"id,from,to,Spans\nx,r1,r2,f1;f2\ny,r1,r2,{spans}", "ip.csv", underlay=fibres)
    assert unverified(network) == expected


def test_a_table_of_srlgs_can_list_lower_links_and_nodes(read, fibres):
    text = "id,from,to,Spans\nx,A,B,f1;f2\ny,A,B,f3;f4\nz,A,B,f1;f2"
    table = "srlg,links,nodes,probability\nweir,f2;f4,,0.01\nflood,,P,\nTBC,f3,,"
    network = read(text, "ip.csv", underlay=fibres, srlgs=table)
    assert [{"weir", "flood", "TBC"} & set(names) for names in colors(network)] == [
        {"weir"},
        {"weir", "flood"},
        {"weir"},
    ]
    assert (network.colors["weir"].probability, unverified(network)) == (0.01, ["y"])


@pytest.mark.parametrize(
    ("header", "path"),
    [("Fibre path", "A > M > B1"), ("Optical route", "17"), ("Spans", "f1;f2"), ("Fibres", "f1")],
)
def test_a_link_whose_lower_path_is_not_read_is_unverified(with_column, tmp_path, header, path):
    network = with_column(header, path, "", "none")
    assert "with --underlay" in warnings(network)
    save(network, saved := tmp_path / "saved.yaml")
    assert unverified(network) == unverified(load(saved)) == ["S1"]
    assert unverified(with_column(header, path, column=f"attribute={header}")) == []


@pytest.mark.parametrize(
    ("header", "cells"), [("Fibres", ("48", "96F", "13-14", "TBC")), ("Spans", ("3", "1"))]
)
def test_counts_and_fibre_numbers_are_not_lower_paths(with_column, header, cells):
    network = with_column(header, *cells)
    assert (unverified(network), warnings(network)) == ([], "")


@pytest.mark.parametrize(
    "cell", ["Duct d2", "part of D2", "d1 to d5", "D1-D3", "d1 to 5", "d1..d3"]
)
def test_a_name_that_includes_another_duct_stays_whole_and_is_a_doubt(with_ducts, cell):
    network = with_ducts(cell, "d2", "d1")
    assert (colors(network)[0], unverified(network)) == ([cell], ["S1"])


@pytest.mark.parametrize("name", ["0", "leased"])
def test_a_doubtful_name_is_still_an_srlg_and_can_be_declared(read, tmp_path, name):
    text = f"links: [[A, B, '{name}'], [A, C, '{name}'], [B, C, weir]]"
    network = read(text)
    assert (colors(network)[:2], unverified(network)) == ([[name], [name]], ["A-B", "A-C"])
    save(read(f"{text}\nsrlgs: ['{name}']"), saved := tmp_path / "saved.yaml")
    assert unverified(load(saved)) == []


def test_parts_of_one_duct_are_kept_apart_with_a_warning(with_ducts):
    network = with_ducts("D100/1", "D100/2", "D101/1")
    assert colors(network) == [["D100/1"], ["D100/2"], ["D101/1"]]
    assert "'D100/1' versus 'D100/2';" in warnings(network)
    assert not warnings(with_ducts("ZY/881", "ZY/882", "2024/1", "2024/2"))


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("Shares duct with S2 for 2 km", ["S1"]),
        ("no survey; same trench as s2.", ["S1"]),
        ("shared section in OWN2", ["S1"]),
        ("shared section in own1", []),
        ("does not share a duct with S2", []),
        ("replaces S2", []),
    ],
)
def test_a_comment_that_names_what_a_link_shares_is_a_doubt(with_column, comment, expected):
    assert unverified(with_column("Comments", comment, "")) == expected


def test_a_comment_on_a_risk_that_is_on_record_is_no_doubt(read):
    text = "id,from,to,srlg,Notes\nS1,A,B,weir,same bridge as S2\nS2,A,C,weir,"
    assert unverified(read(text, "net.csv")) == []


def test_an_unread_duct_is_settled_by_the_advised_option_only(with_column):
    assert "use --column 'srlgs=Duct'" in warnings(with_column("Duct", "own2", ""))
    assert unverified(with_column("Duct", "own2", "", also_color_by="Duct")) == ["S1"]
    network = with_column("Duct", "own2", "", column="srlgs=Duct")
    assert (colors(network), unverified(network)) == ([["own1", "own2"], ["own2"]], [])


def test_the_notes_on_a_lower_workbook_name_it_once(read, tmp_path):
    lower = tmp_path / "lower.xlsx"
    spans = [*SPANS, ["S3", "B", "C", "TBC"]]
    lower.write_bytes(workbook({"Cover": [["Register"]], "Spans": spans}))
    lines = notes(read("from,to,Spans\nA,B,S1", "ip.csv", underlay=lower)).splitlines()
    assert [line.count("lower.xlsx") for line in lines] == [1, 1, 1]
    assert "'TBC' is taken to mean that a risk is not known" in lines[-1]
    assert lines[-1].endswith("describe it in a table of SRLGs")


def test_a_metric_that_is_not_the_cost_gets_a_note(with_column):
    network = with_column("IGP Metric", "10")
    assert "--weight 'IGP Metric'" in route(network, "A", "B1").notes[0].text
    assert not route(network, "A", "B1", weight="IGP Metric").notes


def test_the_parts_of_a_split_line_are_suggested(read, table):
    network = read("id,from,to\nn#1,A,M\nn#2,M,B", "net.csv")
    (finding,) = audit(network, table("id,working\n1,n")).results
    assert "did you mean n#1 or n#2" in str(finding.to_dict())


def test_a_bare_unit_belongs_to_the_length_only_if_it_follows_it(read):
    network = read("from,to,length,Unit\nA,B,500,m", "net.csv")
    assert (network.links["A-B"].length, "'Unit' is read as" in notes(network)) == (0.5, True)
    network = read("from,to,length,capacity,Unit\nA,B,5,100,M", "net.csv")
    assert (network.links["A-B"].length, "'Unit' is not read" in warnings(network)) == (5, True)


def test_a_guessed_length_gets_a_note(with_column):
    assert "'Route Miles' is read as the length" in notes(with_column("Route Miles", "3"))


def test_a_missing_column_is_not_taken_for_a_field(with_column):
    with pytest.raises(InputError, match="the columns are"):
        with_column("srlgs", "x", column="srlgs=Nope")


@pytest.fixture
def table(tmp_path):
    """Writes a table of routes or demands, and gives its path."""

    def write(text):
        (tmp_path / "rows.csv").write_text(text, "utf-8")
        return tmp_path / "rows.csv"

    return write


@pytest.mark.parametrize(("header", "value"), [("Spare Links", "4"), ("Alt Route", "yes")])
def test_a_column_without_paths_is_not_the_backup(with_ducts, table, header, value):
    (finding,) = audit(with_ducts("a"), table(f"id,working,{header}\n1,A>B1,{value}")).results
    assert (finding.verdict, finding.attributes) == ("unprotected", {header: value})


@pytest.mark.parametrize("header", ["Rate", "Bandwidth", "Line Rate"])
@pytest.mark.parametrize("rate", ["OC-48", "100M", "TBC"])
def test_routes_with_named_rates_are_judged(with_ducts, table, header, rate):
    network, routes = with_ducts("a"), table(f"id,working,{header}\n1,S1,10G\n2,S1,{rate}")
    result = audit(network, routes)
    assert [finding.attributes[header] for finding in result.results] == ["10G", rate]
    assert [finding.verdict for finding in result.results] == ["unprotected"] * 2
    assert sum("counts as bandwidth 1" in note.text for note in result.notes if note.warning) == 1
    assert impact(network, routes, fail=["a"]).results[0].down == ["1", "2"]


def test_a_batch_reads_ethernet_rates_and_refuses_other_names(read, table):
    network = read("from,to,capacity\nA,B,15", "net.csv")
    demands = table("from,to,Rate\nA,B,10GE\nA,B,10GbE\nA,B,OC-48")
    assert [result.status for result in batch(network, demands).results] == [
        "optimal",
        "blocked",
        "invalid",
    ]
