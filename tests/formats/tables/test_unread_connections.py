"""No sheet of connections, and no column that matters, is left out without a warning."""

import pytest

from tests.formats.helpers import workbook

pytestmark = pytest.mark.usefixtures("samples")

HEADER = ["id", "source", "target", "working", "backup"]
ROW = ["A", "B", "A > Center > B", "A > North > Campus > B"]
COMMANDS = ["audit", "impact", "batch"]


def warnings_of(cli, command, file):
    lines = cli(f"{command} net.yaml {file} --json", status=None).err.splitlines()
    return [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]


@pytest.mark.parametrize("command", COMMANDS)
def test_other_sheets_of_connections_are_named(cli, tmp_path, command):
    header = HEADER[:3] if command == "batch" else HEADER
    sheets = {name: [header, [name, *ROW][: len(header)]] for name in ("North", "South", "West")}
    others = {"Cover": [["Route"], ["Checked in May"]], "Empty": [header]}
    if command != "batch":  # there, a sheet of links would make the file a network
        others["Links"] = sheets["West"]
    (tmp_path / "all.xlsx").write_bytes(workbook(sheets | others))
    (warning,) = warnings_of(cli, command, "all.xlsx")
    assert "only the sheet 'North' of all.xlsx is read" in warning
    assert "in the sheets 'South' and 'West' are left out" in warning


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("header", "cells", "advice"),
    [
        ("Diverse From", ["c2", "c1"], "the same name in a column 'diverse_group'"),
        ("Diverse with", ["", "C1"], "the same name in a column 'diverse_group'"),
        ("Diversity Ref", ["G", "G"], "add --column 'diverse_group=Diversity Ref'"),
        ("divrse_group", ["G", "G"], "add --column diverse_group=divrse_group"),
        ("Speed", ["10G", "100G"], "add --column bandwidth=Speed"),
        ("Separation", ["5 m", "no"], None),
    ],
)
def test_a_column_that_seems_to_matter_is_named(cli, write, command, header, cells, advice):
    rows = [[*HEADER, header], *([f"c{n}", *ROW, cell] for n, cell in enumerate(cells, 1))]
    write("rows.csv", "\n".join(map(",".join, rows)))
    warnings = warnings_of(cli, command, "rows.csv")
    assert [advice in text for text in warnings] == ([True] if advice else [])
    assert warnings_of(cli, command, f"rows.csv --column 'attribute={header}'") == []
