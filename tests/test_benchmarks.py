"""The statistics of the benchmark, and how its tables get onto the page."""

import pytest

from benchmarks.measuring import time_summary
from benchmarks.tables import Table, print_table, replace_table

PAGE = "## One\n\nText.\n\n| old |\n|---|\n\nMore.\n\n## Empty\n\n## Two\n\n| other |\n"


def test_the_99th_percentile_of_200_times_is_the_third_longest():
    assert time_summary([0.001] * 197 + [0.9, 0.05, 0.8]) == ["9.7", "1.0", "50"]
    assert time_summary([0.002] * 50) == ["2.0", "2.0", "too few"]


def test_a_printed_table_replaces_only_the_one_under_its_heading(capsys):
    lines = print_table(Table("One", ["a", "b"], [[1, "x"]]))
    table = "| a | b |\n|---|--:|\n| 1 | x |\n"
    assert table in capsys.readouterr().out
    assert replace_table(PAGE, "One", lines) == PAGE.replace("| old |\n|---|\n", table)
    with pytest.raises(ValueError, match="no table under the heading 'Empty'"):
        replace_table(PAGE, "Empty", lines)
