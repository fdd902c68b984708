"""What the output of all commands has in common."""

import openpyxl
import pytest

import mcpath

pytestmark = pytest.mark.usefixtures("samples")

COMMANDS = [
    "route net.yaml A B",
    "batch net.yaml demands.csv",
    "audit net.yaml routes.csv",
    "impact net.yaml routes.csv",
    "impact net.yaml routes.csv --fail railway --reroute",
    "tradeoff net.yaml A B",
    "invest net.yaml demands.csv --candidates candidates.csv",
    "info net.yaml",
    "compare net.yaml A B --method shortest",
    "simulate net.yaml --capacity 2 --load 3 --arrivals 50",
]


def rows_of(sheet):
    return list(sheet.iter_rows(values_only=True))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_workbook_has_the_printed_notes_and_the_options(cli, write, command):
    write("more.csv", "srlg,links\nTBC,A-Center\n")
    run = cli(f"{command} --srlgs more.csv --json", status=None)
    notes = [line.split(": ", 1) for line in run.err.splitlines()]
    assert any("TBC" in text for _, text in notes)
    assert run.json["options"]["srlgs"] == "more.csv"
    assert "time_limit" not in run.json["options"]

    cli(f"{command} --srlgs more.csv -o out.xlsx", status=None)
    book = openpyxl.load_workbook("out.xlsx")
    assert {(kind.capitalize(), text) for kind, text in notes} <= set(rows_of(book["Summary"]))
    options = rows_of(book["Options"])
    files = [word for word in command.split() if "." in word]
    assert options[: len(files)] == [("Input file", name) for name in files]
    assert not any(value is False for _, value in options)


def test_the_workbook_of_an_audit_is_ready_to_mail(cli, write):
    write("spans.csv", "id,from,to,km,srlg\na,A,B,1,x\nb,A,B,2,TBC\nc,A,B,9,y\n")
    write("rows.csv", "id,working,backup\nopen,a,b\ngood,a,c\nlone,a,\n")
    cli("audit spans.csv rows.csv -o out.xlsx", status=1)
    sheet = openpyxl.load_workbook("out.xlsx")["Results"]
    columns = {column[0].value: column for column in sheet.iter_cols()}
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
    for _, *cells in columns.values():
        is_hidden = sheet.column_dimensions[cells[0].column_letter].hidden
        assert is_hidden == all(cell.value is None for cell in cells)
    assert len({cell.fill.fgColor.rgb for cell in columns["Verdict"][1:]}) == 3
    remedy = [columns[name][1].value for name in ("Remedy", "Extra length (km)", "New backup path")]
    assert remedy == ["new backup (with --avoid-unverified)", 7, "A >[c]> B"]


def test_convert_takes_its_output_like_other_commands(cli, samples):
    cli("convert links.csv first.yaml")
    cli("convert links.csv -o second.yaml")
    assert (samples / "first.yaml").read_bytes() == (samples / "second.yaml").read_bytes()


@pytest.mark.parametrize("command", ["audit", "impact"])
def test_a_fixed_option_is_accepted_but_not_in_the_help(cli, command):
    assert "--protect" not in cli(f"{command} --help").out
    assert cli(f"{command} net.yaml routes.csv --protect overlap", status=None).status < 2


@pytest.mark.parametrize(
    ("line", "arguments", "keywords"),
    [
        ("info net.yaml", (), {}),
        ("route net.yaml A B --paths 3", ("A", "B"), {"paths": 3}),
        ("batch net.yaml demands.csv --diverse", ("demands.csv",), {"diverse": True}),
        ("audit net.yaml routes.csv --diverse", ("routes.csv",), {"diverse": True}),
        (
            "impact net.yaml routes.csv --fail railway --reroute",
            ("routes.csv",),
            {"fail": ["railway"], "reroute": True},
        ),
        (
            "invest net.yaml demands.csv --candidates candidates.csv",
            ("demands.csv",),
            {"candidates": "candidates.csv"},
        ),
    ],
)
def test_the_json_of_a_command_is_the_dict_of_its_result(cli, samples, line, arguments, keywords):
    function = getattr(mcpath, line.split()[0])
    result = function(mcpath.load("net.yaml"), *arguments, **keywords)
    assert cli(f"{line} --json", status=None).json == result.to_dict()
