"""The progress bar."""

import io
import sys
import threading

from mcpath.cli.progress import progress


class Terminal(io.StringIO):
    """Sets `seen` when the awaited text is written."""

    def __init__(self, awaited=""):
        super().__init__()
        self.awaited, self.seen = awaited, threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if self.awaited in text:
            self.seen.set()
        return super().write(text)


def test_progress_shows_on_a_terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal("3 of 4"))
    with progress("Routing [x]", 4) as bar:
        bar.advance(3)
        assert terminal.seen.wait(30)
    assert "Routing [x]" in terminal.getvalue()
