"""The built package works in a new environment, away from the checkout."""

import json
import shlex
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from mcpath.cli.typer_adapter.command import command_names

ROOT = Path(__file__).parent.parent
# Between them, these lines use every command, every dependency and every packaged file.
COMMAND_LINES = """
    examples .
    route net.yaml A B --protect overlap --map map.html
    batch demands.csv --method exact -o plan.json
    audit spans.xlsx circuits.csv -o audit.xlsx
    impact net.yaml routes.csv --fail main-street --reroute
    separation northline.kmz valleynet.kmz -o places.kmz --map places.html
    tradeoff steps.yaml Plant Office --plot steps.png
    invest net.yaml demands.csv --candidates candidates.csv --budget 300
    info northline.kmz
    derive surfnet.yaml --disk 5 -o zones.graphml
    convert zones.graphml zones.geojson
    route zones.geojson Groningen Maastricht --diverse --map coast.html
    compare net.yaml A B
    simulate net.yaml --capacity 2 --load 5 --arrivals 200 --plot blocking.png
    study --quick --seeds 1 --pairs 1 -o study
    generate -o random.yaml
"""
FIND_A_SHARED_RISK = ("audit", "separation")

pytestmark = pytest.mark.install


def run(*command, folder, status=0):
    process = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert process.returncode == status, process.stdout + process.stderr
    return process.stdout


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The scripts folder of a new environment. It is shared, to install the dependencies once."""
    home = tmp_path_factory.mktemp("environment")
    venv.create(home, with_pip=True)
    return Path(sysconfig.get_path("scripts", "venv", {"base": home}))


def wheel_from_sdist(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    (wheel,) = folder.glob("*.whl")
    return wheel


def git_url(_folder):
    if not (ROOT / ".git").exists():
        pytest.skip("the source is not a git clone")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("package", [wheel_from_sdist, git_url])
def test_an_installed_package_runs_every_command(tmp_path, scripts, package):
    work = tmp_path / "work"
    work.mkdir()
    pip = (scripts / "python", "-m", "pip")
    run(*pip, "uninstall", "--yes", "mcpath-planner", folder=work)
    run(*pip, "install", "--no-compile", package(tmp_path), folder=work)

    lines = [shlex.split(line) for line in COMMAND_LINES.strip().splitlines()]
    assert {words[0] for words in lines} == set(command_names())
    for words in lines:
        run(scripts / "mcpath", *words, folder=work, status=int(words[0] in FIND_A_SHARED_RISK))
    assert "Lighthouse" in (work / "map.html").read_text("utf-8")
    assert "Natural Earth" in (work / "coast.html").read_text("utf-8")
    summary = json.loads((work / "plan.json").read_text("utf-8"))["summary"]
    assert summary["routed"] == summary["demands"] > 0

    code = "import mcpath; print(*mcpath.__path__)"
    installed = Path(run(scripts / "python", "-c", code, folder=work).strip())
    assert installed.is_relative_to(scripts.parent)
    assert (installed / "py.typed").exists()
