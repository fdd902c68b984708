"""Workbooks, read back with openpyxl, and the last columns that they share with CSV."""

import csv
import io

import openpyxl
import pytest

from mcpath.reports.output import workbook
from mcpath.reports.output.report import Report
from mcpath.reports.output.writers import WRITERS


class Rows(Report):
    columns = ("id", "cost")
    attribute_columns = ()
    total_columns = ()

    def __init__(self, rows, **settings):
        self._rows = rows
        vars(self).update(settings)

    def blocks(self):
        return []

    def document(self):
        return {"results": self._rows}


def saved(report):
    WRITERS["xlsx"].save(report, file := io.BytesIO())
    return openpyxl.load_workbook(file)


def values(sheet):
    return [list(row) for row in sheet.values]


def test_results_have_a_frozen_filterable_header_and_fitting_columns():
    long_name = "a-circuit-with-a-rather-long-name"
    sheet = saved(Rows([{"id": "7", "cost": 2.5}, {"id": long_name, "cost": 3}]))["Results"]
    assert values(sheet) == [["id", "cost"], ["7", 2.5], [long_name, 3]]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", "A1:B3")
    assert sheet.column_dimensions["A"].width > len(long_name) > sheet.column_dimensions["B"].width


@pytest.mark.parametrize(("filled", "pages"), [(1, 1), (5, 1), (6, 2), (10, 2), (11, 3)])
def test_a_wide_sheet_prints_on_several_pages_that_repeat_the_first_column(filled, pages):
    columns = ["id", *(f"text {number}" for number in range(12))]
    row = {"id": "a", **dict.fromkeys(columns[1 : filled + 1], "x" * 26)}  # 30 characters wide
    sheet = saved(Rows([row], columns=columns))["Results"]
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (pages, 0)
    assert (sheet.print_title_rows, sheet.print_title_cols) == ("$1:$1", "$A:$A")


def test_only_a_row_whose_text_wraps_is_made_higher():
    sheet = saved(Rows([{"id": "short"}, {"id": "several words " * 10}]))["Results"]
    assert sheet.row_dimensions[2].height is None
    assert sheet.row_dimensions[3].height >= 30


@pytest.mark.parametrize("text", ["=1+1", "+Firm", "-x", "@sum", "#N/A", "007", "two\nlines"])
def test_text_stays_text_in_cells_and_headers(text):
    report = Rows([{"id": text, "attributes": {text: text}}], attribute_columns=[text])
    sheet = saved(report)["Results"]
    for cell in (sheet["A2"], sheet["C1"], sheet["C2"]):
        assert (cell.value, cell.data_type) == (text, "s")
        assert cell.quotePrefix == (text[0] in "=+-@")  # so that editing it makes no formula


@pytest.mark.parametrize(
    ("text", "written"),
    [("a\x07b", r"a\x07b"), ("a\uffff\ud800", r"a\uffff\ud800"), ("_x0041_", "_x005F_x0041_")],
)
def test_characters_that_a_workbook_would_change_are_escaped(text, written):
    assert saved(Rows([{"id": text}]))["Results"]["A2"].value == written


@pytest.mark.parametrize("letter", ["x", "🙂"])
def test_text_that_is_too_long_is_cut_and_says_so(letter):
    text = saved(Rows([{"id": letter * 40_000}]))["Results"]["A2"].value
    assert len(text.encode("utf-16-le")) // 2 in (32_766, 32_767)
    assert "too long for a cell" in text


@pytest.mark.parametrize(
    ("typed", "value", "number_format"),
    [
        ("1200", 1200, "0"),
        ("-12.50", -12.5, "0.00"),
        ("1e3", "1e3", "General"),
        ("1234567890123456", "1234567890123456", "General"),
    ],
)
def test_a_carried_over_number_is_a_number_if_it_looks_the_same(typed, value, number_format):
    cell = saved(Rows([{"attributes": {"Fee": typed}}], attribute_columns=["Fee"]))["Results"]["C2"]
    assert (cell.value, cell.number_format) == (value, number_format)


@pytest.mark.parametrize(("count", "sheets"), [(0, 1), (3, 1), (4, 2), (7, 3)])
def test_rows_beyond_the_limit_of_a_sheet_continue_on_the_next(monkeypatch, count, sheets):
    monkeypatch.setattr(workbook, "_MAX_ROWS", 4)
    book = saved(Rows([{"id": "x", "cost": number} for number in range(count)]))
    assert len(book.sheetnames) == sheets
    assert [row[1] for sheet in book for row in values(sheet)[1:]] == list(range(count))


def test_sums_and_carried_over_columns_come_last_under_unique_headers():
    row = {
        "id": "a",
        "cost": 1,
        "totals": {"ms": 5},
        "paths": [{"totals": {"ms": 5}}],
        "attributes": {"Cost": "high", "Customer": "Bank"},
    }
    report = Rows([row], total_columns=["ms"], attribute_columns=["Cost", "Customer"])
    headers = ["id", "cost", "total_ms", "working_total_ms", "backup_total_ms"]
    headers += ["Cost (input)", "Customer"]
    assert values(saved(report)["Results"]) == [headers, ["a", 1, 5, 5, None, "high", "Bank"]]
    WRITERS["csv"].write(report, stream := io.StringIO())
    lines = list(csv.reader(stream.getvalue().splitlines()))
    assert lines == [headers, ["a", "1", "5", "5", "", "high", "Bank"]]
