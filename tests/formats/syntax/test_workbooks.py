"""Formulas, escapes and merged cells in XLSX and .xls workbooks."""

import io
import re
import zipfile

import pytest
import xlsxwriter
import xlwt

from tests.formats.helpers import colors, workbook, xls_workbook

ROWS = [["source", "target", "srlg"], ["A", "B", "duct"], ["B", "C"]]
NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def with_cell(xml, asks_for_calculation=False):
    """A workbook with this XML as the cell C3."""
    original = zipfile.ZipFile(io.BytesIO(workbook({"links": ROWS})))
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in original.namelist():
            text = (
                original.read(name)
                .decode()
                .replace("</row></sheetData>", f"{xml}</row></sheetData>")
            )
            archive.writestr(
                name, text if asks_for_calculation else re.sub("<calcPr.*?>", "", text)
            )
    return data.getvalue()


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="C3"><f>C2</f><v/></c>',
        '<c t="str" r="C3"><f>C2</f></c>',
        "<c>\n<f t='shared' si='0'/>\n</c>",
        f'<x:c xmlns:x="{NAMESPACE}" s="0" r="C3"><x:f>C2</x:f><x:v></x:v></x:c>',
    ],
)
def test_a_formula_without_a_result_is_an_error(refusal, cell):
    assert "cell C3: the formula was never calculated" in refusal(with_cell(cell), "net.xlsx")


@pytest.mark.parametrize(
    ("cell", "srlgs"),
    [
        ('<c r="C3" t="str"><f>""</f><v></v></c>', []),
        ('<c r="C3"><f>1-1</f><v>0</v></c>', ["0"]),
    ],
)
def test_an_empty_or_zero_result_counts_only_if_it_was_calculated(read, refusal, cell, srlgs):
    assert colors(read(with_cell(cell), "net.xlsx"))[1] == srlgs
    assert "never calculated" in refusal(with_cell(cell, asks_for_calculation=True), "net.xlsx")


def test_formulas_from_xlsxwriter(read, refusal):
    def written(**result):
        with xlsxwriter.Workbook(data := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(ROWS):
                sheet.write_row(number, 0, row)
            sheet.write_formula("C3", "=C2", **result)
        return data.getvalue()

    assert "never calculated" in refusal(written(), "net.xlsx")
    assert colors(read(written(value="duct"), "net.xlsx")) == [["duct"], ["duct"]]


@pytest.mark.parametrize("line_break", ["_x000A_", "_x000D__x000a_", "_x000D_"])
def test_escaped_characters(read, line_break):
    rows = [ROWS[0], ["A", "B", f"a{line_break}duct_x0020_1"]]
    assert colors(read(workbook({"links": rows}), "net.xlsx")) == [["a", "duct 1"]]


def test_xls_with_merged_cells_and_number_formats(read):
    def merge(book):
        book.get_sheet(0).write_merge(1, 2, 2, 2, 7, xlwt.easyxf(num_format_str='"SRLG-"000'))

    network = read(xls_workbook({"links": [ROWS[0], [1, "Köln"], [1, 2]]}, merge), "net.xls")
    assert list(network.nodes) == ["1", "Köln", "2"]
    assert colors(network) == [["SRLG-007"], ["SRLG-007"]]


def test_xls_with_a_formula_that_was_never_calculated(refusal):
    data = xls_workbook({"links": [*ROWS[:2], ["B", "C", xlwt.Formula("C2")]]})
    assert "cell C3: the formula was never calculated" in refusal(data, "net.xls")
