"""Mistakes that new users make. Each is reported with its fix, and none looks like success."""

import numpy as np
import openpyxl
import pytest

import mcpath

pytestmark = pytest.mark.usefixtures("cli", "samples")  # run in a copy of the samples


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("route net.yaml Old Town Data Park", "in quotes"),
        ("route net.yaml A B `typed`", "Too many arguments: `typed`."),
        ("route A B", "mcpath route NETWORK SOURCE TARGET"),
        ("route A B --diverse", "Missing argument 'NETWORK'"),
        ("route net.yaml A", "Missing argument 'TARGET'"),
        ("route nte.yaml A", "Missing argument 'TARGET'"),
        ("audit routes.csv", "Missing argument 'NETWORK'"),
        ("audit net.yaml", "Missing argument 'ROUTES'"),
        ("compare A B", "the first argument must be the network file"),
        ("route A B net.yaml", "if net.yaml is the network, it comes first"),
        ("audit routes.csv net.yaml", "if net.yaml is the network, it comes first"),
        ("route net.yaml A B --protect", "overlap: a pair"),
        ("route net.yaml A B --protect yes", "'--protect': 'yes' is not one of"),
        ("route net.yaml A B --format xlsx", "give -o FILE.xlsx"),
        ("route net.yaml A B -o missing/out.json", "create its folder first"),
        ("route net.yaml A B --column source=From", "no table has the column 'From'"),
        ("convert net.yaml", "add -o FILE"),
        ("convert net.yaml a.json -o b.json", "given twice"),
        ("route net.yaml A B --max-shared 0", "--protect overlap"),
        ("batch demands.csv --max-shared 0", "--protect overlap"),
        ("batch demands.csv -o plan.xls", "end its name in .xlsx"),
        ("derive surfnet.yaml --disk 10km -o out.yaml", "without a unit"),
        ("impact net.yaml routes.csv --fail Market", "--fail-node"),
        ("audit surfnet.yaml routes.csv", "is this the network"),
    ],
)
def test_the_error_suggests_the_fix(cli, line, fix):
    assert fix in cli(line, status=2).err


def test_disjoint_without_a_pair_gives_a_warning(cli):
    assert "add --protect overlap" in cli("route net.yaml A B --disjoint node").err


def test_a_link_has_its_ends_as_an_alias_unless_that_name_is_taken(cli, write):
    write("links.csv", "id,source,target\nL1,A,B\nL2,B,C\nL3,B,C\nA-B,C,A\n")
    network = mcpath.load("links.csv")
    assert [network.link(name).id for name in ("b-a", "A-B", "A-C")] == ["L1", "A-B", "A-B"]
    assert "use 'L2' or 'L3'" in cli("route links.csv A C --avoid-link C-B", status=2).err


def test_a_capacity_under_another_name_gives_a_warning(cli, write):
    write("links.csv", "source,target,Bandwidth,Capital\nA,B,10,no\n")
    warnings = cli("batch --all-pairs --network links.csv").err
    assert "'Bandwidth' is not used as a capacity" in warnings
    assert "'Capital' is not used" not in warnings
    assert "Other link attributes: Bandwidth and Capital." in cli("info links.csv").text


def test_a_workbook_with_demands_is_its_own_network_whatever_its_links_are_called(cli):
    book = openpyxl.Workbook()
    sheets = {"Spans": [["From", "To", "SRLG"], [*"ABx"]], "Demands": [["From", "To"], [*"AB"]]}
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    assert cli("batch book.xlsx --json").json["results"][0]["colors"] == ["x"]


@pytest.mark.parametrize("command", ["audit", "impact"])
def test_long_ids_do_not_wrap_table_rows(cli, write, command):
    write("long.csv", "id,working,backup\nCKT-2024-000123-university,A > Center > B,A > Market > B")
    assert cli(f"{command} net.yaml long.csv", status=None).out.count("\n  ") == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda network: mcpath.route("net.yaml", "A", "B"),
        lambda network: mcpath.info(network.to_networkx()),
        lambda network: mcpath.batch(network, ["AB"]),
        lambda network: mcpath.batch(network, [{"from": "A"}]),
        lambda network: mcpath.write_map(network, "routes.csv", "map.html"),
        lambda network: mcpath.route(network, "A", "B", max_hops=True),
        lambda network: mcpath.copy_samples("net.yaml/folder"),
    ],
)
def test_a_wrong_argument_is_an_input_error(call):
    network = mcpath.load("net.yaml")
    with pytest.raises(mcpath.InputError):
        call(network)


def test_a_demand_may_be_a_tuple_or_a_mapping():
    as_mapping = {"source": "A", "target": "B", "bandwidth": 9}
    demands = [mcpath.Demand("A", "B", 9), ("A", "B", 9), as_mapping]
    plan = mcpath.batch(mcpath.load("net.yaml"), demands, max_hops=np.int64(2), jobs=np.int64(1))
    assert [(row.id, row.bandwidth, row.cost) for row in plan.results] == [
        (n, 9, 12) for n in "123"
    ]


def test_a_route_has_its_warnings_and_shares_nothing_with_the_next(write):
    network = mcpath.load(write("x.yaml", "links: [[A, B], {source: A, target: B, cost: 2}]"))
    first = mcpath.route(network, "A", "B", avoid_link="A-B#2")
    assert [(note.warning, "no cost" in note.text) for note in first.notes] == [(True, True)]
    first.options["avoid_link"].clear()
    assert mcpath.route(network, "A", "B", avoid_link="A-B#2").options["avoid_link"] == ["A-B#2"]
