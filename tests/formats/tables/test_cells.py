"""Cells and rows that a spreadsheet shows one way and stores another."""

import datetime

import pytest

from tests.formats.helpers import colors, notes, warnings, workbook


def formatted_workbook(value, style, other="x"):
    """A workbook whose first link has this value and format in all its other columns."""

    def edit(book):
        for column in "DEF":
            book["links"][f"{column}2"].number_format = style

    number = value if isinstance(value, int | float) else 1
    rows = [["id", "from", "to", "srlg", "cost", "delay"], ["a", "A", "B", value, number, number]]
    return workbook({"links": [*rows, ["b", "A", "B", other]]}, edit if number is value else None)


@pytest.mark.parametrize(
    ("value", "style", "name"),
    [
        (7, '"SRLG-"000', "SRLG-007"),
        (1234, r"\D\-00", "D-1234"),
        (1002, "00-000", "01-002"),
        (7, '"duct "General', "duct 7"),
        (1.1, "0.00", "1.10"),
        (0.5, "0.0#", "0.5"),
        (7, "0.00", "7"),
        (200, "#,##0_);[Red](#,##0)", "200"),
    ],
)
def test_a_formatted_number_is_displayed_text_in_names_and_exact_elsewhere(
    read, value, style, name
):
    network = read(formatted_workbook(value, style, other=name), "net.xlsx")
    link = network.links["a"]
    assert (colors(network), link.cost, link.attributes) == ([[name]] * 2, value, {"delay": value})
    assert not network.notes


@pytest.mark.parametrize(
    ("value", "style"), [(100200, "#,##0"), (1.25, "0.0"), (100000, "0.00E+00"), (0.5, "# ?/?")]
)
def test_a_format_that_hides_what_was_typed_is_refused_for_risks_only(read, refusal, value, style):
    book = formatted_workbook(value, style)
    assert f"line 2, link 'a': srlg is '{value}', which the cell's format" in refusal(
        book, "n.xlsx"
    )
    link = read(book, "net.xlsx", color_by="id").links["a"]
    assert (link.cost, link.attributes["delay"]) == (value, value)


def test_a_date_is_not_an_srlg(refusal):
    assert "a date or time" in refusal(
        formatted_workbook(datetime.date(2020, 1, 2), ""), "net.xlsx"
    )


def test_one_number_in_two_formats_gets_a_warning(read):
    assert "shown as 'D-7' and '7'" in warnings(
        read(formatted_workbook(7, '"D-"0', other=7), "net.xlsx")
    )


def test_merged_ends_are_parallel_links_only_if_each_has_an_id(read, refusal):
    def book(second_id):
        def edit(book):
            book["links"].merge_cells("A2:A3")
            book["links"].merge_cells("B2:B3")

        rows = [["from", "to", "srlg", "id"], ["A", "B", "p", "a"], [None, None, "q", second_id]]
        return workbook({"links": rows}, edit)

    assert "line 3: both ends are merged" in refusal(book(None), "net.xlsx")
    assert colors(read(book("b"), "net.xlsx")) == [["p"], ["q"]]


def test_a_repeated_row_without_an_id_gets_a_warning(read):
    assert "parallel links" in warnings(read("id,from,to,srlg\n1,A,B,p\n,A,B,q", "net.csv"))


def test_an_uncalculated_formula_in_a_row_of_totals_is_ignored(read):
    rows = [["from", "to", "km"], ["A", "B", 2], ["Total", None, "=SUM(C2:C2)"]]
    assert "row of totals" in notes(read(workbook({"links": rows}), "net.xlsx"))


def test_a_row_of_uncalculated_formulas_is_refused(refusal):
    book = workbook({"links": [["from", "to"], ["A", "B"], ["=Y1", "=Z1"]]})
    assert "never calculated" in refusal(book, "net.xlsx")


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("from;to;srlg\nA;B;7,0\nB;C;0", {}),
        ("from;to;srlg 1;srlg 2\nA;B;7,0;\nB;C;;0", {}),
        ("from;to;cable\nA;B;7,0\nB;C;0,3", {"color_by": "cable"}),
        ("id;from;to\n7;A;B\n0;B;C", {"srlgs": "srlg;links\nx;7,0\ny;0"}),
    ],
)
def test_a_comma_and_zero_may_be_a_second_name(refusal, text, keywords):
    assert "write 7, or 7|0 for two" in refusal(text, "net.csv", **keywords)


def test_a_comma_and_zero_in_a_whole_column_is_a_number(read):
    network = read("id;from;to;km;srlg\n101,0;A;B;2,5;7,0\nx;B;C;3,0;8,0", "net.csv")
    assert (list(network.links), colors(network)) == (["101", "x"], [["7"], ["8"]])
    assert not network.notes
    assert "'7,0' is read as 7" in warnings(read("from;to;srlg\nA;B;7,0\nB;C;8,0", "net.csv"))


@pytest.mark.parametrize("cell", ["[100 200]", "[ 100  200]", "[100. 200.]", "['100' '200']"])
def test_an_array_as_numpy_prints_it(read, cell):
    assert colors(read(f"from,to,srlgs\nA,B,{cell}", "net.csv")) == [["100", "200"]]


@pytest.mark.parametrize(
    ("row", "warned"),
    [("# 7,ab", True), ("# a note", False), ("# ask Kim first, she knows", False)],
)
def test_a_comment_that_looks_like_data_gets_a_warning(read, row, warned):
    network = read("links: {ab: [A, B]}", srlgs=f"srlg,link,description\nx,ab,\n{row}")
    assert ("line 3: the row is ignored" in warnings(network)) == warned
