"""`mcpath batch` as a process of its own: pipes, Ctrl-C, a terminal, and memory."""

import gc
import io
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stdout, suppress

import pytest

from mcpath.cli import main

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals or a pseudo-terminal")


@pytest.fixture
def large_network(write):
    """Far more pairs than a test waits for. Each result is longer than a pipe takes at once."""
    ring = [[f"n{n}", f"n{(n + 1) % 400}", f"duct-{n}"] for n in range(400)]
    return write("ring.json", json.dumps({"links": ring}))


@contextmanager
def start_batch(network, *options, **streams):
    line = ["batch", network.name, "--all-pairs", "--protect", "overlap", *options]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    with subprocess.Popen(
        [sys.executable, "-m", "mcpath", *line],
        cwd=network.parent,
        start_new_session=True,
        **streams,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def press_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does: to the workers too


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_the_run_quietly(large_network, jobs):
    with start_batch(large_network, "--format", "jsonl", "--jobs", jobs) as process:
        assert json.loads(process.stdout.readline())["id"] == "1"
        process.stdout.close()
        assert process.stderr.read() == b""  # this returns only after the workers have ended
        assert process.wait() == 0


@posix_only
@pytest.mark.parametrize(("jobs", "unbuffered"), [("1", "1"), ("2", "")])
def test_ctrl_c_leaves_whole_lines_even_in_a_full_pipe(
    large_network, jobs, unbuffered, monkeypatch
):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with start_batch(large_network, "--format", "jsonl", "--jobs", jobs) as process:
        process.stdout.peek()
        time.sleep(0.5)  # lets the pipe fill, so that a write is under way
        press_ctrl_c(process)
        out, err = process.stdout.read(), process.stderr.read()
        assert (process.wait(), err) == (130, b"interrupted\n")
    assert out.endswith(b"\n")
    ids = [int(json.loads(line)["id"]) for line in out.splitlines()]
    assert ids == list(range(1, len(ids) + 1))


@posix_only
def test_ctrl_c_erases_the_bar_and_leaves_the_old_file(large_network, write, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    plan = write("plan.json", "old")
    our_end, child_end = os.openpty()
    with (
        start_batch(large_network, "-o", plan.name, stderr=child_end) as process,
        os.fdopen(our_end, "rb", 0) as screen,
    ):
        os.close(child_end)
        shown = b""
        while b"of 79,800" not in shown:
            shown += screen.read(4096)
        press_ctrl_c(process)
        with suppress(OSError):  # Linux raises this when the terminal closes
            while more := screen.read(4096):
                shown += more
        assert process.wait() == 130
    assert shown.endswith(b"\x1b[2Kinterrupted\r\n")
    assert plan.read_text() == "old"
    assert {path.name for path in plan.parent.iterdir()} == {plan.name, large_network.name}


class MemoryGauge(io.TextIOBase):
    """Discards output, and counts the memory blocks in use as the row "last" is written."""

    def write(self, text):
        if "last" in text:
            gc.collect()
            self.blocks = sys.getallocatedblocks()
        return len(text)


@pytest.mark.parametrize("format", ["json", "jsonl", "csv", "table"])
def test_memory_does_not_grow_with_the_table(write, monkeypatch, format):
    monkeypatch.setattr("mcpath.reports.batch.PAGE_ROWS", 10)
    monkeypatch.setattr("mcpath.formats.tables.table._SAMPLE_ROWS", 10)
    monkeypatch.setattr("mcpath.planning.batch.bursts.MAX_ITEMS", 10)
    network = write("net.yaml", "links: [[A, B, x]]")

    def blocks(rows):
        table = write("demands.csv", "id,source,target\n" + ",A,B\n" * rows + "last,A,B\n")
        with redirect_stdout(MemoryGauge()) as gauge:
            main(["batch", str(table), "--network", str(network), "--format", format, "-j", "1"])
        return gauge.blocks

    few = blocks(10)
    assert blocks(510) - few < 500 * 5  # a cached row takes a few; a kept result over 15
