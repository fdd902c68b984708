"""Oversized files are refused, and any bytes give either a network or an McpathError."""

import difflib
import io
import random
import re
import zipfile

import pytest
import xlrd

from mcpath import McpathError, load, save
from mcpath.formats import limits
from mcpath.formats.path_notation import index
from mcpath.formats.tables.demand_table import DemandTable
from mcpath.formats.writers.document import to_document
from tests.formats.helpers import FILES, FIXTURES, NETWORKS, workbook, xls_workbook

DEEP = 100_000
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
BAD_FILES = {
    "deep.yaml": ("links: " + "[" * 65, "nested more than 64"),
    "deeper.yaml": ("links: " + "[" * DEEP, "nest"),
    "deep.json": ('{"links":' * DEEP, "nested more than 64"),
    "deep.gml": ("graph [ " * DEEP, "nested more than 64"),
    "deep.graphml": ("<graphml>" + "<graph>" * DEEP, "nested more than 64"),
    "aliases.yaml": (ALIASES + "links: [[A, B, *a40]]", "through its aliases"),
    "cycle.yaml": ("links: &a [*a]", "does not refer to a complete value"),
    "entity.graphml": ('<!DOCTYPE g [<!ENTITY a "x">]><graphml>&a;</graphml>', "entity 'a'"),
    "outside.n2p": ('<!DOCTYPE n [<!ENTITY a SYSTEM "x">]><network>&a;</network>', "entity 'a'"),
    "long.yaml": ("links:\n" + "- [A, B]\n" * 250_001, "more than 250,000"),
    "long.graphml": ("<graphml>" + "<edge />" * 250_001, "more than 250,000"),
    "long.gml": ("graph [" + " edge [ ]" * 250_001, "more than 250,000"),
    "long.kml": ("<kml>" + "<Placemark></Placemark>" * 250_001 + "<", "more than 250,000"),
    "long.geojson": ('{"features": ' + '"Feature"' * 250_001, "more than 250,000"),
    "binary.csv": (bytes(range(256)), "not text"),
    "old.xls": (b"\xd0\xcf\x11\xe0", "not a readable .xls workbook"),
    "broken.xlsx": (b"PK\x03\x04", "not a readable XLSX"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_an_oversized_or_unreadable_file_is_refused(refusal, name):
    text, cause = BAD_FILES[name]
    assert re.match(f"{name}.*{cause}", refusal(text, name))


@pytest.mark.parametrize("file", NETWORKS, ids=lambda file: file.name)
def test_every_format_limits_the_number_of_items(monkeypatch, file):
    monkeypatch.setattr(limits, "MAX_ITEMS", 1)
    with pytest.raises(McpathError, match="over mcpath's limit"):
        load(file)


def test_size_is_checked_before_reading(tmp_path, refusal):
    with (tmp_path / "big.yaml").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(McpathError, match="larger than 100 MB"):
        load(tmp_path / "big.yaml")
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("sheet.xml", "")
        archive.filelist[0].file_size = limits.MAX_BYTES + 1
    assert "larger than 100 MB" in refusal(data.getvalue(), "big.xlsx")


def test_nested_archives_count_together(refusal):
    def archive_of(files):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
            archive.getinfo("doc.kml").file_size = limits.MAX_BYTES // 2 + 1
        return data.getvalue()

    inner = archive_of({"doc.kml": ""})
    assert "larger than 100 MB" in refusal(archive_of({"a.kmz": inner, "doc.kml": ""}), "big.zip")


def test_merged_cells_count_as_copies(monkeypatch, refusal):
    monkeypatch.setattr(limits, "MAX_COPIES", 5)
    rows = [["from", "to", "srlg"], ["A", "B", "duct"]]
    data = workbook({"links": rows}, lambda book: book["links"].merge_cells("C2:C9"))
    assert "through its merged cells" in refusal(data, "net.xlsx")


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ITEMS", "MAX_VALUES"])
def test_no_file_is_written_that_could_not_be_read(monkeypatch, tmp_path, limit):
    network = load(FILES / "ring.yaml")
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(McpathError, match="could not be read again"):
        save(network, tmp_path / "net.json")
    assert not list(tmp_path.iterdir())


def test_nodes_and_links_count_together_in_saved_geojson(monkeypatch, tmp_path):
    network = load(FILES / "ring.yaml")
    features = len(network.nodes) + len(network.links)
    monkeypatch.setattr(limits, "MAX_ITEMS", features)
    save(network, tmp_path / "net.geojson")
    assert load(tmp_path / "net.geojson").links == network.links
    monkeypatch.setattr(limits, "MAX_ITEMS", features - 1)
    with pytest.raises(McpathError, match="could not be read again"):
        save(network, tmp_path / "net.geojson")


@pytest.mark.parametrize("row", [[1] * 10, [None] * 9 + ["text"], [None] * 9 + [0.123456789]])
def test_an_oversized_xls_sheet_is_refused_before_it_is_parsed(monkeypatch, refusal, row):
    monkeypatch.setattr(limits, "MAX_VALUES", 99)
    monkeypatch.delattr(xlrd.Book, "sheet_by_index")
    assert "more than 99 values" in refusal(xls_workbook({"links": [row] * 10}), "big.xls")


REPLACEMENTS = [
    *"[]{}()<>\"',;:#&*!@-|\\\n\t",
    *("", "null", "true", "[]", "{}", "[[]]", '{"a": 1}', '""', "0", "-1", "1e999", "NaN", "²"),
    *("9" * 5000, "\\ud800", "srlgs", "id", "source", "attributes", "nodes", "graph", "data"),
]
TOKEN = re.compile(r'"[^"\n]*"|[\w.]+|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*/>|.', re.DOTALL)


def corrupted(text, rng):
    """The text with a few tokens replaced, dropped or copied, or with a few bytes changed."""
    tokens = TOKEN.findall(text)
    words = [index for index, token in enumerate(tokens) if len(token) > 1]
    for _ in range(rng.randint(1, 2)):
        index = rng.choice(words) if rng.random() < 0.8 else rng.randrange(len(tokens))
        tokens[index] = rng.choice((rng.choice(REPLACEMENTS), tokens[rng.choice(words)]))
    data = bytearray("".join(tokens).encode())
    if rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return data[: rng.randrange(len(data))] if rng.random() < 0.05 else data


def read_or_refused(path):
    try:
        if path.name == "demands.csv":
            list(DemandTable(path))
        elif path.name == "ducts.csv":
            load(FILES / "ring.csv", srlgs=path)
        else:
            to_document(load(path))
    except McpathError:
        return "refused"
    return "read"


ROUNDS = 120


@pytest.mark.parametrize(
    "file", [*sorted(FILES.iterdir()), *sorted(FIXTURES.glob("network-v1.*"))], ids=lambda x: x.name
)
def test_corrupted_files_are_read_or_refused(tmp_path, file):
    rng, text, outcomes = random.Random(file.name), file.read_text("utf-8"), set()
    for _ in range(ROUNDS):
        (tmp_path / file.name).write_bytes(corrupted(text, rng))
        outcomes.add(read_or_refused(tmp_path / file.name))
    assert outcomes == {"read", "refused"}


def test_corrupted_workbooks_are_read_or_refused(tmp_path):
    rng, outcomes = random.Random(1), set()
    rows = [["from", "to", "cost"], ["A", "B", 1.5]]
    clean = zipfile.ZipFile(io.BytesIO(workbook({"links": rows})))
    for _ in range(ROUNDS // 4):
        corrupted_part = rng.choice(["xl/workbook.xml", "xl/worksheets/sheet1.xml"])
        with zipfile.ZipFile(tmp_path / "net.xlsx", "w") as archive:
            for name in clean.namelist():
                data = clean.read(name)
                archive.writestr(
                    name, corrupted(data.decode(), rng) if name == corrupted_part else data
                )
        outcomes.add(read_or_refused(tmp_path / "net.xlsx"))
    assert outcomes == {"read", "refused"}


def test_many_unknown_names_in_underlays_get_few_suggestions(tmp_path, monkeypatch):
    spans = "".join(f"Site {number},Site {number + 1}\n" for number in range(100))
    (tmp_path / "spans.csv").write_text("source,target\n" + spans)
    paths = (f"Site {n} > Stie {n + 1} > Site {n + 2}" for n in range(90))
    links = "".join(f"Site {n},Site {n + 2},{path}\n" for n, path in enumerate(paths))
    (tmp_path / "links.csv").write_text("source,target,underlay\n" + links)
    searches = []
    monkeypatch.setattr(index, "_MAX_COMPARISONS", 0)
    monkeypatch.setattr(difflib, "get_close_matches", lambda *args, n: searches.append(args) or [])
    with pytest.raises(McpathError, match="no node 'Stie 1'"):
        load(tmp_path / "links.csv", underlay=tmp_path / "spans.csv")
    assert 0 < len(searches) < 45
