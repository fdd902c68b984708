"""JSON and CSV output."""

import io
import json

import pytest

from mcpath.reports.output.json_csv import csv_cell, write_csv, write_json


def test_json_is_written_as_its_results_come():
    stream, written = io.StringIO(), []

    def results():
        for number in range(3):
            written.append(stream.getvalue().count('"n"'))
            yield {"n": number}

    write_json({"results": results(), "none": iter([]), "count": lambda: len(written)}, stream)
    assert written == [0, 1, 2]
    expected = {"results": [{"n": 0}, {"n": 1}, {"n": 2}], "none": [], "count": 3}
    assert json.loads(stream.getvalue()) == expected


@pytest.mark.parametrize("name", ["=1+1", "+1", "-x", "@sum", " =1"])
def test_a_name_is_not_read_as_a_formula(name):
    assert csv_cell(name) == f"'{name}"
    assert csv_cell(["a", name]) == f"a; '{name}"


def test_csv_without_rows_keeps_its_header():
    write_csv(["a", "b"], [], stream := io.StringIO())
    assert stream.getvalue() == "a,b\n"
