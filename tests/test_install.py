"""The built package works in a new environment, away from the checkout."""

import json
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.install
def test_a_wheel_built_from_the_sdist_does_the_main_job(tmp_path):
    home, work = tmp_path / "environment", tmp_path / "work"
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": home}))
    work.mkdir()

    def run(*command):
        process = subprocess.run(command, cwd=work, capture_output=True, encoding="utf-8")
        assert process.returncode == 0, process.stdout + process.stderr
        return process.stdout

    def mcpath(line):
        return run(scripts / "mcpath", *line.split())

    run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    venv.create(home, with_pip=True)
    run(scripts / "python", "-m", "pip", "install", "--no-compile", *tmp_path.glob("*.whl"))

    mcpath("examples .")
    assert "is fully diverse" in mcpath("route net.yaml A B --protect overlap --map map.html")
    assert "Lighthouse" in (work / "map.html").read_text("utf-8")
    summary = json.loads(mcpath("batch demands.csv --method exact --json"))["summary"]
    assert summary["routed"] == summary["demands"] > 0
    mcpath("derive surfnet.yaml --disk 5 -o zones.graphml")
    mcpath("simulate net.yaml --capacity 2 --load 5 --arrivals 200 --plot blocking.png")
    package = run(scripts / "python", "-c", "import mcpath; print(*mcpath.__path__)")
    assert (Path(package.strip()) / "py.typed").is_relative_to(home)
    assert (Path(package.strip()) / "py.typed").exists()
