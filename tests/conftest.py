"""Fixtures for every test that drives the command line."""

import io
import json
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from mcpath.cli import main

SAMPLES = Path(__file__).parent.parent / "sample_networks"


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        """Standard output as one line, so that line wrapping does not matter."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line through the real entry point, in this process and in `tmp_path`.

    `cli("route net.yaml A B", status=1)` also checks the exit status, which is 0 unless given.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("MCPATH_NETWORK", raising=False)

    def run(line, *, status=0, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"))
        capsys.readouterr()
        done = Run(main(shlex.split(line)), *capsys.readouterr())
        assert status is None or done.status == status, done.err or done.out
        return done

    return run


@pytest.fixture
def write(tmp_path):
    """Writes a text file in `tmp_path`, and returns its path."""

    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    return write_file


@pytest.fixture
def samples(tmp_path):
    """Fills `tmp_path` with a copy of the sample networks."""
    return shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
