"""Paragraphs and tables on a terminal."""

import io

from mcpath.reports.output.terminal import Table, name_list, wrapped_text, write_blocks


class Terminal(io.StringIO):
    def isatty(self):
        return True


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


def test_a_table_that_is_too_wide_is_stacked():
    table = Table(
        ["Risk", "Where", "N"], [["river-bridge", name_list(["one", "two"]), 2]], "", True
    )
    assert page(table, width=18) == ["Risk", "river-bridge", "  Where:  one, two", "  N:      2"]


def test_an_empty_table_prints_nothing():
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
