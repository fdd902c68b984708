"""Writing a report through the table of formats."""

import pytest

from mcpath.cli import console
from mcpath.cli.destination import Destination
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import wrapped_text


def test_an_interrupted_report_keeps_the_old_file(write):
    class Broken(Report):
        def blocks(self):
            yield wrapped_text("a start")
            raise KeyboardInterrupt

        def document(self):
            return {"whole": True}

    file = write("out.txt", "old")
    with pytest.raises(KeyboardInterrupt):
        console.show_report(Broken(), Destination("table", str(file)))
    assert file.read_text() == "old"
    console.show_report(Broken(), Destination("jsonl", str(file)))
    assert file.read_text() == '{"schema": 1, "whole": true}\n'
