"""`-o FILE` and `--show` on the commands with results."""

import csv
import subprocess
import sys

import openpyxl
import pytest

pytestmark = pytest.mark.usefixtures("samples")

COMMANDS = [
    "route net.yaml A B --diverse",
    "batch demands.csv",
    "audit net.yaml routes.csv",
    "impact net.yaml routes.csv",
    "impact net.yaml routes.csv --fail railway",
    "info net.yaml",
    "compare net.yaml --pairs 2 --method shortest --no-timings",
    "simulate net.yaml --load 5 --capacity 4 --arrivals 50 --method shortest",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_extension_picks_the_format(cli, tmp_path, command):
    for name, suffix in {"json": "json", "csv": "CSV", "table": "txt"}.items():
        printed = cli(f"{command} --format {name}", status=None)
        saved = cli(f"{command} -o out.{suffix}", status=printed.status)
        assert (tmp_path / f"out.{suffix}").read_text("utf-8") == printed.out
        assert saved.out == ""
        assert saved.err.count(f"wrote out.{suffix}") == 1
    cli(f"{command} -o out.xlsx", status=printed.status)
    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Results", "Summary", "Options"]
    assert book["Results"].max_row > 1


@pytest.mark.parametrize(
    "command",
    [
        "audit net.yaml routes.csv -o ./routes.csv",
        "route net.yaml A B --srlgs routes.csv -o routes.csv",
        "info net.yaml --underlay routes.csv --format csv -o routes.csv",
    ],
)
def test_an_input_is_never_overwritten(cli, tmp_path, command):
    before = (tmp_path / "routes.csv").read_bytes()
    assert "is an input" in cli(command, status=2).err
    assert (tmp_path / "routes.csv").read_bytes() == before


def test_a_named_format_outranks_the_extension(cli, tmp_path):
    assert "is written as json" in cli("info net.yaml --json -o out.xlsx").err
    assert (tmp_path / "out.xlsx").read_text("utf-8").startswith("{")
    assert cli("info net.yaml --json -o -").json["nodes"] == 12


def test_the_workbook_of_a_route_holds_its_warnings_and_options(cli, write):
    write("spans.csv", "id,from,to,km,srlg\na,A,B,1,x\nb,A,B,2.5,TBC\n")
    cli("route spans.csv A B --diverse --max-hops 3 -o out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    result = dict(zip(*book["Results"].values, strict=True))
    assert (result["Verdict"], result["Total length (km)"]) == ("not verified: b", 3.5)
    assert "TBC" in " ".join(text for label, text in book["Summary"].values if label == "Warning")
    assert dict(book["Options"].values)["--max-hops"] == 3


def test_show_gives_each_paths_sum_in_every_output(cli, write):
    write("spans.csv", "from,to,km,latency\nA,M,1,0.5\nM,B,1,0.75\nA,B,5,\n")
    command = "route spans.csv A B --protect overlap --show latency"
    table = cli(command).text
    assert "Hops latency Risks" in table
    assert "working 2 2 1.25" in table
    assert "backup 5 1 unknown" in table
    (row,) = csv.DictReader(cli(f"{command} --format csv").out.splitlines())
    assert list(row.items())[-3:] == [
        ("total_latency", ""),
        ("working_total_latency", "1.25"),
        ("backup_total_latency", ""),
    ]


def test_the_workbook_library_is_imported_only_for_a_workbook(tmp_path):
    program = (
        "import sys; from mcpath.cli import main; "
        "main(['route', 'net.yaml', 'A', 'B', '-o', 'out.csv']); print('openpyxl' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert done.stdout == "False\n"
