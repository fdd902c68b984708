"""Runs the doctests of the public functions in a folder with the sample networks."""

import shutil
from pathlib import Path

import pytest

import mcpath

SAMPLES = Path(__file__).parent / "sample_networks"


@pytest.fixture(autouse=True)
def _doctest_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        shutil.copytree(SAMPLES, folder, dirs_exist_ok=True)
        request.getfixturevalue("monkeypatch").chdir(folder)
        request.getfixturevalue("doctest_namespace")["mcpath"] = mcpath
