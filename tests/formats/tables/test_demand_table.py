"""A column that is not read, or is in another unit, gets a warning: it could overbook links."""

import pytest

from mcpath.formats.tables.demand_table import DemandTable
from tests.formats.helpers import notes, warnings, workbook


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *((x, "capacity") for x in ("Cap (Gbps)", "Cap [Gb/s]", "Capacity (Gbit/s)")),
        *((x, "length") for x in ("Route km", "Route length", "Span length (km)", "Fibre km")),
    ],
)
def test_other_headers_of_links(read, header, field):
    network = read(f"from,to,srlg,{header}\nA,B,x,40", "net.csv")
    assert (getattr(network.links["A-B"], field), network.notes) == (40, ())


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("Demand (Gbps)", "'Demand (Gbps)' is not read"),
        ("id,Demand", "did you mean 'bandwidth'?"),
        ("Speed", "did you mean 'bandwidth'?"),
        ("portSize", "did you mean 'bandwidth'?"),
        ("Mb/s", "did you mean 'bandwidth'?"),
        ("Protected", "did you mean 'protect'?"),
        ("Bandwidth (Mbps)", "'Bandwidth (Mbps)' are used without conversion"),
        ("Traffic [Tb/s]", "must all use the same unit"),
        ("Demand", ""),
        ("Uploaded", ""),
        ("Speed,Rate", ""),
        ("Gbps", ""),
        ("Bandwidth (Gb/s)", ""),
    ],
)
def test_ambiguous_demand_columns_get_a_warning(read, write, columns, message):
    rows = [["from", "to", *columns.split(",")], ["A", "B", *["4"] * len(columns.split(","))]]
    table = DemandTable(write("demands.csv", "\n".join(map(",".join, rows))))
    book = workbook({"links": [["from", "to"], ["A", "B"]], "demands": rows})
    for warning_text in (warnings(table), warnings(read(book, "net.xlsx"))):
        assert message in warning_text if message else not warning_text


def test_a_capacity_in_another_unit(read, refusal):
    network = read("from,to,capacity_mbps\nA,B,500", "net.csv")
    assert network.links["A-B"].capacity == 500
    assert "used without conversion" in warnings(network)
    assert "used without conversion" in notes(read("from,to,Capacity (waves)\nA,B,8", "net.csv"))
    assert "number alone or in Gb/s" in refusal("from,to,capacity\nA,B,1T", "net.csv")


@pytest.mark.parametrize(
    ("ids", "faulty"),
    [(["2", ""], [2]), (["", "", "x", "2"], [4]), (["", "2", "", "03", "4"], [])],
)
def test_a_row_number_used_as_an_id_must_be_unique(write, ids, faulty):
    rows = DemandTable(write("d.csv", "id,source,target\n" + "".join(f"{x},A,B\n" for x in ids)))
    assert [number for number, row in enumerate(rows, 1) if row.faults] == faulty
