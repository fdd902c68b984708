"""The pieces that every report is made of."""

import io
import json
import sys
import threading

import pytest

from mcpath.cli import console
from mcpath.cli.progress import progress
from mcpath.reports.output.formatting import format_availability, format_downtime
from mcpath.reports.output.json_csv import csv_cell, write_csv, write_json
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Table, name_list, wrapped_text, write_blocks


class Terminal(io.StringIO):
    """Tells when a text has been written to it."""

    def __init__(self, awaited=""):
        super().__init__()
        self.awaited, self.seen = awaited, threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.seen.set()
        return super().write(text)


def page(*blocks, width=80):
    stream = io.StringIO()
    write_blocks(blocks, stream, width)
    return stream.getvalue().splitlines()


def test_a_table_wraps_between_names_and_drops_empty_columns():
    rows = [["東京", 1200, None, name_list(["New York", "San Jose", "Reno"])], ["b", 2.5, "", None]]
    assert page(wrapped_text("Sites"), Table(["Id", "Cost", "None", "Via"], rows), width=28) == [
        "Sites",
        "",
        "Id     Cost  Via",
        "────  ─────  ───────────────",
        "東京  1,200  New York,",
        "             San Jose, Reno",
        "b       2.5",
    ]


def test_a_name_wider_than_the_page_stays_whole():
    name = "a long name " * 10 + "indeed"
    assert page(Table(["Name", "N"], [[name, 1]]), width=20)[-1] == f"{name}  1"


def test_a_table_may_stack_rather_than_run_long():
    table = Table(
        ["Risk", "Where", "N"], [["river-bridge", name_list(["one", "two"]), 2]], "", True
    )
    assert page(table, width=18) == ["Risk", "river-bridge", "  Where:  one, two", "  N:      2"]


def test_an_empty_table_leaves_no_trace():
    assert page(wrapped_text("one"), Table(["Name"], [], "Title"), wrapped_text("two")) == [
        "one",
        "",
        "two",
    ]


def test_a_terminal_gets_styles_but_no_markup(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    write_blocks([wrapped_text("[red]A :fire:", "bold")], terminal := Terminal())
    assert terminal.getvalue() == "\x1b[1m[red]A :fire:\x1b[0m\n"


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
def test_a_name_is_no_formula(name):
    assert csv_cell(name) == f"'{name}"
    assert csv_cell(["a", name]) == f"a; '{name}"


def test_csv_without_rows_keeps_its_header():
    write_csv([], stream := io.StringIO(), ["a", "b"])
    assert stream.getvalue() == "a,b\n"


def test_a_report_that_breaks_off_leaves_the_old_file(write):
    class Broken(Report):
        def blocks(self):
            yield wrapped_text("a start")
            raise KeyboardInterrupt

        def document(self):
            return {"whole": True}

    file = write("out.txt", "old")
    with pytest.raises(KeyboardInterrupt):
        console.show_report(Broken(), "table", file)
    assert file.read_text() == "old"
    console.show_report(Broken(), "jsonl", file)
    assert file.read_text() == '{"schema": 1, "whole": true}\n'


@pytest.mark.parametrize("down", [0.5, 0.1, 0.0999, 1e-3, 9.99e-6, 4e-9, 1e-13, 1e-18])
def test_what_can_fail_is_never_rounded_to_perfect(down):
    assert format_availability(down) != "100 %"
    assert format_downtime(down) != "0 s"


def test_progress_shows_on_a_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal("3 of 4"))
    with progress("Routing [x]", 4) as bar:
        bar.advance(3)
        assert terminal.seen.wait(30)
    assert "Routing [x]" in terminal.getvalue()
