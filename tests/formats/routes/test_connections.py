"""Reading routes in service: the notation, tables and JSON."""

import json
import random
from dataclasses import replace

import openpyxl
import pytest

from mcpath import InputError, batch, save
from mcpath.formats.routes.connections import read_routes
from tests.enumeration import network_of, small_network

NET = network_of(
    ("A", "C", "x", 1),
    ("C", "B", "y", 1),
    ("A", "New Town", "z", 1),
    ("New Town", "B", "z", 1),
    ("New Town", "B", "w", 1),
)
PAIR = [["l0", "l1"], ["l2", "l4"]]
WORKING, BACKUP = "A > C > B", "A > New Town >[l4]> B"
AWKWARD = ["a", "a>b", "b", "a > b", "b > a", "[l1]", ">", "x-", "=1", "a >[l0]> b", "→", "none"]


def paths_of(connection):
    return [list(leg.links) for leg in connection.legs]


@pytest.fixture
def read(write):
    return lambda text, network=NET: read_routes(network, write("routes.txt", text))


@pytest.mark.parametrize(
    "backup",
    [
        BACKUP,
        "A>New Town>[l4]>B",
        "B >[l4]> New Town > A",
        " a  >[l2]>  NEW TOWN > [ L4 ] > b ",
        "A -> New Town ->[l4]-> B",
        "A → New Town →[l4]→ B",
    ],
)
def test_a_path_may_be_typed_in_many_ways(read, backup):
    (connection,) = read(f"id,working,backup\nr,{WORKING},{backup}").connections
    assert (connection.source, connection.target, paths_of(connection)) == ("A", "B", PAIR)


@pytest.mark.parametrize(
    ("backup", "fault"),
    [
        ("A > New Town > B", "2 links join 'New Town' and 'B'; name one: A > New Town >[l3]> B or"),
        ("A > New Town >[l0]> B", "link 'l0' does not join 'New Town' and 'B'"),
        ("A > New Town >[l9]> B", "there is no link 'l9'"),
        ("A > New Twon > B", "there is no node 'New Twon'; did you mean 'New Town'?"),
        ("A > B", "no link joins 'A' and 'B'"),
        ("A > C > A > C > B", "it passes 'A' twice"),
        ("A > C", "a path joins 'A' and 'C', not 'A' and 'B'"),
        ("A > C >", "a name is missing"),
        ("A > C >[l1]", "there is no node '[l1]'"),
        ("A", "'A' is not a path"),
    ],
)
def test_a_bad_path_affects_only_its_own_row(read, backup, fault):
    bad, good = read(f"id,working,backup\nr,{WORKING},{backup}\ns,{WORKING},{BACKUP}").connections
    assert (paths_of(bad), paths_of(good)) == ([], PAIR)
    assert "routes.txt, line 2, route 'r': " in bad.reason
    assert fault in bad.reason


def test_every_fault_of_a_row_is_reported(read):
    rows = "id,bandwidth,working,backup\nr,1,A > C,\nr,lots,A > X > B,A > B"
    causes = [fault.cause for fault in read(rows).connections[1].faults]
    assert causes == [
        "bandwidth is 'lots'",
        "working: there is no node 'X'",
        "backup: no link joins 'A' and 'B'",
        "another route on line 2 has this id",
    ]


@pytest.mark.parametrize(
    "text",
    [
        f"\ufeffCircuits\n\nCircuit ID;Primary path;Protect;Gbps\n007;{WORKING};{BACKUP};2,5\n",
        f"name\tWorking route\tBackup route\tbandwidth\tnotes\n007\t{WORKING}\t{BACKUP}\t2.5\tx\n",
        f"id,From,To,working,backup,bw\n007,Head office,B,{WORKING},{BACKUP},2.5\n",
        f"id,source,target,working,backup,bw\n007,A,B,B > C > A,{BACKUP},2.5\n",
        json.dumps([{"id": "007", "bandwidth": 2.5, "working": list("ACB"), "backup": BACKUP}]),
    ],
)
def test_files_as_people_save_them(read, text):
    (connection,) = read(text).connections
    assert (connection.id, connection.bandwidth, paths_of(connection)) == ("007", 2.5, PAIR)


def test_a_workbook_is_read_from_its_routes_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["working"])
    sheet = book.create_sheet("Routes")
    for row in (["id", "working", "backup"], [101, WORKING, BACKUP]):
        sheet.append(row)
    book.save(tmp_path / "routes.xlsx")
    (connection,) = read_routes(NET, tmp_path / "routes.xlsx").connections
    assert (connection.id, paths_of(connection)) == ("101", PAIR)


def test_rows_without_an_id_or_a_backup(read):
    connections = read(f"working,backup\n{WORKING},n/a\n,{WORKING}\n{WORKING}").connections
    assert [(row.id, row.bandwidth, paths_of(row)) for row in connections] == [
        (n, 1, PAIR[:1]) for n in "123"
    ]


def test_a_row_of_totals_is_ignored_but_a_route_without_paths_is_kept(read):
    inventory = read(f"id,bandwidth,working,backup\nsum,1,{WORKING},\nidle,2,,\nTotal,3,,\n```")
    assert [row.id for row in inventory.connections] == ["sum", "idle"]
    assert ["is ignored" in note.text for note in inventory.notes] == [True, True]


def test_a_misspelled_backup_column_gives_a_warning(read):
    (note,) = read(f"id,working,bakcup\nr,{WORKING},{BACKUP}").notes
    assert note.warning
    assert "'bakcup'" in note.text


@pytest.mark.parametrize("output", ["json", "jsonl", "csv"])
def test_what_batch_writes_is_read_back_whatever_the_names(cli, read, output):
    for seed in range(12):
        plain = small_network(seed)
        name = dict(zip(plain.nodes, random.Random(seed).sample(AWKWARD, 7), strict=False))
        links = [
            replace(
                link,
                id=link.id + ">]" * (n % 2),
                source=name[link.source],
                target=name[link.target],
            )
            for n, link in enumerate(plain.links.values())
        ]
        network = network_of(*links)
        plan = batch(network, all_pairs=True, protect="overlap", disjoint="max")
        save(network, "net.json")
        flags = f"--all-pairs --protect overlap --disjoint max --jobs 1 --format {output}"
        connections = read(cli(f"batch net.json {flags}", status=None).out, network).connections
        assert [
            (row.id, row.source, row.target, paths_of(row), row.faults) for row in connections
        ] == [
            (row.id, row.source, row.target, [path.links for path in row.paths], [])
            for row in plan.results
        ]


def test_a_text_that_can_mean_two_paths_is_refused_until_a_link_is_named(read):
    network = network_of(("A", "B", "", 1), ("B", "C", "", 1), ("A > B", "C", "", 1))
    unclear, clear = read("working\nA > B > C\nA >[l0]> B > C", network).connections
    assert "more than one way" in unclear.reason
    assert paths_of(clear) == [["l0", "l1"]]


def test_json_may_be_one_route_a_list_or_several_values(read):
    route = batch(NET, [("A", "B")], protect="overlap").results[0].to_dict()
    del route["id"]
    turned = {**route, "paths": route["paths"][::-1]}
    paths = [path["links"] for path in route["paths"]]
    for text, count in [
        (json.dumps(turned, indent=2), 1),
        (json.dumps([route, route], indent=2), 2),
        (json.dumps(route, indent=2) * 3, 3),
    ]:
        assert [paths_of(connection) for connection in read(text).connections] == [paths] * count


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"paths": [{"nodes": list("ACB"), "links": ["l1", "l0"]}]}, "'l1' does not join"),
        ({"paths": [{"nodes": list("ACB"), "links": ["l0"]}]}, "one link for each hop"),
        ({"paths": [{"nodes": [["A"], "C"]}]}, "cannot be read"),
        ({"paths": [7]}, "cannot be read"),
        ({"paths": ["A > C"] * 9}, "at most 8 paths"),
        ({"paths": None}, "at most 8 paths"),
        ({"paths": ["A > C"], "source": "A", "target": "B"}, "not 'A' and 'B'"),
        ({"paths": [], "bandwidth": -1}, "bandwidth is -1"),
        ({"paths": [], "status": "invalid", "reason": "no node Q"}, "no node Q"),
    ],
)
def test_a_bad_route_in_json_is_named(read, fields, fault):
    (connection,) = read(json.dumps({"results": [{"id": "r", **fields}]})).connections
    assert "route 'r': " in connection.reason
    assert fault in connection.reason


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ('{"schema": 2, "plans": []}', "schema 2, but this mcpath reads 1; they come from a newer"),
        ('{"schema": 2, "paths": []}\n', "schema 2"),
        ('{"schema": 1, "results": []}', "holds no routes"),
        ('{"links": [["A", "B"]]}', "is not a route"),
        ('{"paths": []}\n{"paths": [', "line 2: not valid JSON"),
        ('[{"a":' * 5000, "nested too deep"),
        ("id,working,backup\n", "holds no routes"),
        ("id,source,target\n1,A,B\n", "no header row has the column 'working'"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused(read, text, fault):
    with pytest.raises(InputError, match=fault):
        read(text)


def test_an_end_in_a_workbook_is_read_as_shown(cli, write):
    write("net.yaml", "links: [[N-007, B, x], [B, C, y]]")
    book = openpyxl.Workbook()
    for row in (["source", "target", "working"], [7, "B", "B > C"]):
        book.active.append(row)
    book.active["A2"].number_format = '"N-"000'
    book.save("routes.xlsx")
    assert "not 'N-007' and 'B'" in cli("audit net.yaml routes.xlsx", status=2).err


def test_a_default_id_may_not_repeat_a_given_id(cli, write):
    write("net.yaml", "links: [[A, B, x]]")
    run = cli("audit net.yaml - --json", stdin="id,working\n2,A > B\n,A > B\n", status=2)
    assert [result["verdict"] for result in run.json["results"]] == ["unprotected", "invalid"]


def test_a_register_is_read_by_the_words_of_its_headers(read):
    inventory = read(
        "Circuit Ref,Customer,A End,Z End,Working Path,Protect Path,Order,Remarks\n"
        "W/1,Acme,A,B,via C,l4; l2,007,\n"
    )
    (connection,) = inventory.connections
    assert (connection.id, paths_of(connection), connection.has_id) == ("W/1", PAIR, True)
    assert connection.attributes == {"Customer": "Acme", "Order": "007"}
    assert inventory.attribute_columns == ["Customer", "Order", "Remarks"]


def test_numbered_rows_have_no_ids(read):
    rows = read(f"id,working\nr,{WORKING}\n,{WORKING}").connections
    assert [(row.id, row.has_id) for row in rows] == [("r", True), ("2", False)]


def test_a_wrong_end_is_named_if_the_path_depends_on_it(read):
    (connection,) = read("source,target,working\nA,New Twon,direct").connections
    assert "there is no node 'New Twon'; did you mean 'New Town'?" in connection.reason


def test_saved_attributes_may_have_the_names_of_a_routes_fields(read):
    attributes = {"working": "yes", "paths": "2", "schema": "old"}
    (connection,) = read(json.dumps({"paths": [WORKING], "attributes": attributes})).connections
    assert (connection.attributes, connection.faults) == (attributes, [])
