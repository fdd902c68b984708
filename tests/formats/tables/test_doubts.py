"""What makes a ring of four spans doubtful, what does not, and how each doubt is cleared."""

import csv
import io

import pytest

from mcpath import audit, invest, load, route, save
from tests.formats.helpers import colors, unverified, warnings, workbook, xls_workbook

HEADER = ["Span ID", "A Loc", "Z Loc", "Conduit #"]
# FS-1 and FS-2 are one side of the ring, and FS-3 and FS-4 are the other.
SPANS = [
    ["FS-1", "A", "N", "C-1"],
    ["FS-2", "N", "Z", "C-2"],
    ["FS-3", "A", "S", "C-3"],
    ["FS-4", "S", "Z", "C-4"],
]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


@pytest.fixture
def ring(read):
    """Reads the ring with one more column, which has these cells."""

    def read_ring(header, *cells, **keywords):
        rows = [[*span, cell] for span, cell in zip(SPANS, [*cells, "", "", ""], strict=False)]
        return read(as_csv([[*HEADER, header], *rows]), "net.csv", **keywords)

    return read_ring


@pytest.fixture
def conduits(read):
    """Reads the ring with these conduits on FS-1 and FS-3."""

    def read_ring(first, third):
        rows = [[*SPANS[0][:3], first], SPANS[1], [*SPANS[2][:3], third], SPANS[3]]
        return read(as_csv([HEADER, *rows]), "net.csv")

    return read_ring


@pytest.fixture
def verdict(tmp_path):
    """Audits a circuit that uses both sides of the ring."""
    (routes := tmp_path / "routes.csv").write_text("id,working,backup\n1,A>N>Z,A>S>Z", "utf-8")
    return lambda network: audit(network, routes).results[0].verdict


def inactive(network):
    return [link.id for link in network.links.values() if link.inactive]


@pytest.mark.parametrize(
    "note",
    [
        *("Not diverse from FS-3", "Collapsed with FS-3 first 2 mi", "Overlashed to fs3."),
        *("Joint trench w/FS-3", "Rides C-3 for 800 ft", "Rides C 3", "In FS-3's trench"),
        *("Diverse from FS-3 except at the bridge", "Diverse from FS-4, lashed to FS-3"),
        *("Non-diverse: FS-3", "Diverse from FS-3?", "No survey, same trench as FS-3"),
        *("Does not share with FS-4, lashed to FS-3", "Should be diverse from FS-3"),
    ],
)
def test_a_note_that_names_another_link_or_its_srlg_is_a_doubt(ring, note):
    network = ring("Notes", note)
    assert unverified(network) == ["FS-1"]
    assert "--column 'attribute=Notes'" in warnings(network)
    cleared = ring("Notes", note, column="attribute=Notes")
    assert (unverified(cleared), cleared.links["FS-1"].attributes["Notes"]) == ([], note)


@pytest.mark.parametrize(
    "note",
    [
        *("Diverse from FS-3", "Diverse from FS-3, FS-4 and C-3", "No common duct with FS-3"),
        *("Doesn't share a conduit with FS-3", "Spliced to FS-2 at N", "FS-1 rebuilt in C-1"),
        *("Built in 2019, 144 fibers", "Backup for FS-3"),
    ],
)
def test_an_ordinary_note_is_no_doubt(ring, note):
    network = ring("Notes", note)
    assert (unverified(network), warnings(network)) == ([], "")


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Shares bridge with South route", ["North"]),
        ("shares duct 800", ["North"]),
        ("Leaves to the south for 800 ft", []),
        ("Same building at Depot", []),
    ],
)
def test_a_plain_word_is_a_name_only_in_a_note_on_sharing(read, note, expected):
    text = f"id,from,to,srlg,Notes\nNorth,Depot,Z,1,{note}\nSouth,Depot,Z,800,\nDepot,Z,Y,3,"
    assert unverified(read(text, "net.csv")) == expected


@pytest.mark.parametrize("other", ["C4410", "C 4410", "C-4410*", "C\u20134410", "C-04410"])
def test_two_spellings_of_an_srlg_are_a_doubt(conduits, verdict, other):
    network = conduits("C-4410", other)
    assert (unverified(network), verdict(network)) == (["FS-1", "FS-3"], "unproven")
    assert "describe it in a table of SRLGs" in warnings(network)


@pytest.mark.parametrize(("declared", "count"), [("d-1", 3), ("d-1, d1", 3), ("d-1, d1, d01", 0)])
def test_similar_srlgs_are_verified_once_all_are_declared(read, tmp_path, declared, count):
    network = read(f"links: [[A, B, d-1], [A, C, d1], [B, C, d01]]\nsrlgs: [{declared}]")
    save(network, saved := tmp_path / "saved.yaml")
    assert len(unverified(network)) == count
    assert load(saved).links == network.links


@pytest.mark.parametrize(
    ("first", "third", "expected"),
    [
        *(("C-4411", name, ["FS-3"]) for name in ("C-4410/4411", "C-4410/11", "C-4409 & 4411")),
        ("C-4410/4411", "C-4411/4412", ["FS-1", "FS-3"]),
        *(("C-4412", "C-4410/4411", []), ("D101", "D100/1", []), ("D1/4", "D3/4", [])),
    ],
)
def test_a_shorthand_for_several_srlgs(conduits, first, third, expected):
    assert unverified(conduits(first, third)) == expected


@pytest.mark.parametrize(
    "header",
    [
        *("Bridge Attachment", "Building Entrance", "Lateral", "Pole Lead", "ROW", "Innerduct"),
        *("Fate Sharing Group", "Conduit System", "Conduit Run", "Bridge Asset Tag"),
    ],
)
def test_a_structure_on_both_sides_is_a_doubt_that_can_be_cleared(ring, header):
    network = ring(header, "X-77", "X-78", "X-77")
    assert unverified(network) == ["FS-1", "FS-3"]
    assert f"--column 'attribute={header}'" in warnings(network)
    assert unverified(ring(header, "X-77", "X-78", "X-77", column=f"attribute={header}")) == []


def test_nbr_is_a_word_for_an_id(ring):
    assert colors(ring("Trench Nbr", "T-7"))[0] == ["C-1", "T-7"]


@pytest.mark.parametrize(
    ("header", "value"),
    [
        *(("Right of Way", "Public"), ("ROW", "Railroad"), ("ROW", "7"), ("Row", "A1")),
        *(("Innerduct", "Orange"), ("Building Entrance", "North"), ("Laterals", "2")),
        *(("Conduit Material", "SDR11"), ("Conduit Ft", "1200"), ("Duct placement", "Bored")),
    ],
)
def test_a_kind_or_a_position_is_no_doubt(ring, header, value):
    assert unverified(ring(header, value, value, value)) == []


def test_a_key_can_be_chosen_as_an_attribute_in_any_format(read):
    text = "links:\n- {from: A, to: B, bridge: old}\n- {from: A, to: C, bridge: old}"
    assert unverified(read(text)) == ["A-B", "A-C"]
    assert unverified(read(text, column="attribute=bridge")) == []


def test_a_chosen_attribute_is_no_doubt_on_a_candidate(read, tmp_path):
    network = read("from,to,srlg,ROW\nA,Z,C-1,DOT", "net.csv")
    (demands := tmp_path / "demands.csv").write_text("from,to\nA,Z", "utf-8")
    (new := tmp_path / "new.csv").write_text("id,from,to,srlg,ROW\nnew,A,Z,C-9,DOT", "utf-8")
    for column, expected in ((None, ["new"]), ("attribute=ROW", [])):
        (result,) = invest(network, demands, candidates=new, column=column).results
        assert result.unverified_links == expected


@pytest.mark.parametrize("header", ["Cable ID", "Sheath #"])
def test_two_paths_in_one_cable_do_not_pass(ring, verdict, tmp_path, header):
    network = ring(header, "X-77", "", "x-77")
    pair = route(network, "A", "Z", diverse=True)
    assert (pair.fully_diverse, pair.shared_ignored_colors) == (False, [f"{header}:X-77"])
    assert verdict(network) == "unproven"
    save(network, saved := tmp_path / "saved.yaml")
    assert load(saved).links == network.links
    assert verdict(ring(header, "X-77", "", "X-77", column=f"attribute={header}")) == "diverse"
    assert verdict(ring(header, "X-77", "", "X-77", also_color_by=header)) == "best_possible"


def test_sections_of_one_cable_on_one_path_pass(ring, verdict):
    network = ring("Cable ID", "FO-1", "FO-1", "FO-2", "FO-2")
    assert verdict(network) == "diverse"
    assert "several links have the same 'Cable ID'" in warnings(network)


def test_a_cable_is_shared_through_layers_and_fails_the_limit(ring, cli, tmp_path):
    save(ring("Cable ID", "X-77", "", "X-77"), lower := tmp_path / "lower.yaml")
    (upper := tmp_path / "waves.csv").write_text("from,to,Spans\nA,Z,A>N>Z\nA,Z,A>S>Z", "utf-8")
    done = cli(f"route {upper.name} A Z --underlay {lower.name} --diverse --max-shared 0", status=3)
    assert "Cable ID:X-77" in done.out


@pytest.mark.parametrize(
    "cell", ["Proprietary", "Vendor", "Need field verify", "Per carrier", "C-9 (field verify)"]
)
def test_a_remark_in_place_of_a_conduit_keeps_its_name_and_is_a_doubt(conduits, cell):
    network = conduits("C-1", cell)
    assert (colors(network)[2], unverified(network)) == ([cell], ["FS-3"])


@pytest.mark.parametrize("cell", ["Vendor Street", "Field", "Carrier duct 7", "Check Creek"])
def test_a_name_with_such_a_word_is_real(conduits, cell):
    assert unverified(conduits("C-1", cell)) == []


def test_a_heading_is_the_status_of_the_links_below_it(read):
    rows = [
        [*HEADER, "Status"],
        SPANS[0],
        ["PLANNED - NOT YET BUILT"],
        SPANS[1],
        [*SPANS[2], "Live"],
        ["South ring"],
        SPANS[3],
    ]
    network = read(as_csv(rows), "net.csv")
    assert inactive(network) == ["FS-2"]
    assert "under the heading 'PLANNED - NOT YET BUILT'" in warnings(network)


@pytest.mark.parametrize(
    "status",
    [
        *("Construction Complete", "Active (planned upgrade)", "In Service - maintenance 1/12"),
        *("In Service 3/15/2019", "Live since 2019-03-15", "In Effect", "IS-NR"),
    ],
)
def test_statuses_that_mean_in_service(ring, status):
    network = ring("Status", status)
    assert (inactive(network), warnings(network)) == ([], "")


@pytest.mark.parametrize(
    "status",
    [
        *("Permitting", "Make Ready", "Engineering", "FOC Received", "Disco", "Design complete"),
        *("Construction complete, awaiting splice", "Construction 50% complete"),
        *("Active (planned)", "In service - down for maintenance 1/12", "Live - maintenance"),
    ],
)
def test_statuses_that_mean_not_in_service(ring, status):
    assert inactive(ring("Status", status)) == ["FS-1"]
    assert inactive(ring("Status", status, column="attribute=Status")) == []


def test_a_date_that_may_be_to_come_gets_a_warning(ring):
    assert "is not recognized" in warnings(ring("Status", "In Service 6/1/2031"))


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Risk", ("Low", "High")), ("Color", ("Blue", "Orange")), ("Duct #", ("1", "2"))],
)
def test_a_column_of_srlgs_that_seems_to_describe_gets_a_warning(ring, header, cells):
    network = ring(header, *cells)
    assert cells[0] in colors(network)[0]
    assert f"--column 'attribute={header}'" in warnings(network)
    cleared = ring(header, *cells, *cells, column=f"attribute={header}")
    assert (colors(cleared), unverified(cleared)) == ([[span[3]] for span in SPANS], [])


@pytest.mark.parametrize("text", ["Color\nA,B,red\nA,C,blue", "Duct\nA,B,1\nA,C,2"])
def test_colors_and_numbers_alone_are_ordinary_srlgs(read, text):
    assert not warnings(read(f"from,to,{text}", "net.csv"))


def merged(rows, *areas):
    def merge(book):
        for area in areas:
            book["Spans"].merge_cells(area)

    return workbook({"Spans": rows}, merge)


def test_a_link_that_is_merged_down_has_the_srlgs_of_all_its_rows(read):
    rows = [HEADER, SPANS[0], [None, None, None, "C-8"], [None, None, None, "C-9"], SPANS[1]]
    network = read(merged(rows, "A2:A4", "B2:B4", "C2:C4"), "net.xlsx")
    assert colors(network) == [["C-1", "C-8", "C-9"], ["C-2"]]


def test_rows_with_a_merged_id_must_agree(refusal):
    data = merged([HEADER, SPANS[0], [None, "N", "Z", "C-9"]], "A2:A3")
    assert "merged down several rows, which differ under 'A Loc'" in refusal(data, "net.xlsx")


def test_a_header_for_srlgs_that_is_merged_across_names_each_column(read):
    def merge_xls(book):
        book.get_sheet(0).write_merge(0, 0, 3, 5, HEADER[3])

    body = [[*SPANS[0], "C-8", "C-9"], SPANS[1]]
    xlsx = read(merged([HEADER, *body], "D1:F1"), "net.xlsx")
    xls = read(xls_workbook({"Spans": [HEADER[:3], *body]}, merge_xls), "net.xls")
    assert colors(xlsx) == colors(xls) == [["C-1", "C-8", "C-9"], ["C-2"]]


def test_the_error_names_another_header_that_is_merged_across(refusal):
    data = merged([["From", None, "To"], ["A", "Aton", "Z"]], "A1:B1")
    assert "column B, under the header 'From', which is merged" in refusal(data, "net.xlsx")
