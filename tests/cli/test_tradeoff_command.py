"""`mcpath tradeoff`: its table, its files, and what it says about doubts."""

import csv
import io

import pytest
from openpyxl import load_workbook

import mcpath
from mcpath.reports.output.plots import draw_steps
from mcpath.reports.tradeoff.main_steps import MAX_STEPS, main_steps
from mcpath.reports.tradeoff.plot import tradeoff_plot

STEPS = "tradeoff steps.yaml Plant Office"


@pytest.fixture
def ladder(write):
    """Thirty parallel links, each safer and more expensive than the one before.

    Link 12 is far safer than link 11, and the last five links are unverified.
    """
    rows = [
        f"l{n},A,B,{100 + n},{(1e-2 if n < 12 else 1e-5) * 0.99**n},{'true' if n > 25 else ''}"
        for n in range(1, 31)
    ]
    return write("ladder.csv", "\n".join(["id,source,target,cost,probability,unverified", *rows]))


def test_the_table_gives_the_price_of_each_risk(cli, samples):
    text = cli(STEPS).text
    assert "The safest costs 161, or 61 % more. It is fully diverse." in text
    assert "4 161 +46 (40 %) 0 river-bridge" in text


def test_downtime_marks_a_risk_that_stays_on_one_path(cli, samples):
    text = cli(f"{STEPS} --minimize downtime").text
    assert "4 161 +46 (40 %) 43 s 0 river-bridge* * This risk is now on fewer paths" in text


def test_json_is_the_result_of_the_function(cli, samples):
    result = mcpath.tradeoff(mcpath.load("steps.yaml"), "Plant", "Office")
    assert cli(f"{STEPS} --json").json == result.to_dict()


def test_csv_workbook_plot_and_map(cli, samples):
    rows = list(csv.DictReader(io.StringIO(cli(f"{STEPS} --format csv").out)))
    assert [row["extra_cost"] for row in rows] == ["0", "4", "11", "46"]
    cli(f"{STEPS} -o steps.xlsx --plot steps.svg --map steps.html")
    header, *rows = load_workbook(samples / "steps.xlsx")["Results"].values
    second = dict(zip(header, rows[1], strict=True))
    assert (second["Step"], second["Extra cost"], second["Risks removed"]) == (2, 4, "gate-duct")
    assert second["Explanation"] == "It shares 2 risks (metro-tunnel and river-bridge)."
    assert "4: +40 %, removes river-bridge" in (samples / "steps.svg").read_text("utf-8")
    assert "+46 (40 %)" in (samples / "steps.html").read_text("utf-8")


def test_a_long_list_is_shortened_only_in_the_table(cli, ladder):
    line = "tradeoff ladder.csv A B --protect none --minimize probability"
    assert len(cli(f"{line} --json").json["results"]) == 30
    text = cli(line).text
    assert f"These are the {MAX_STEPS} main steps of 30" in text
    assert "Some links of steps 26 to 30 have unknown risks" in text


def test_the_main_steps_have_the_large_gains_and_the_safest_verified_route(ladder):
    result = mcpath.tradeoff(mcpath.load(ladder), "A", "B", protect="none", minimize="probability")
    shown = main_steps(result.results)
    assert {1, 12, 25, 30} <= {step.step for step in shown}
    assert sum(step.extra_cost for step in shown) == 29
    (axes,) = draw_steps(tradeoff_plot(result)).axes
    assert [len(markers.get_offsets()) for markers in axes.collections] == [25, 5]
    assert axes.get_yscale() == "log"


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("spans.xlsx ASH HRT --diverse", "Some links of steps 1 and 2 have unknown risks"),
        ("spans.xlsx ELM GRY", "Some links of step 1 are not in service"),
        ("uunet.graphml Seattle 'New York'", "The paths of step 1 also share a node or a link"),
        ("links.csv 'Old Town' 'Data Park' --color-by carrier", "step 1 also share an SRLG"),
        ("steps.yaml Plant Office --time-limit 1e-9", "The time ran out"),
    ],
)
def test_the_table_and_the_map_say_what_the_counts_leave_out(cli, samples, arguments, warning):
    assert warning in cli(f"tradeoff {arguments} --map map.html").text
    assert warning in (samples / "map.html").read_text("utf-8")


def test_without_a_route_every_output_gives_the_reason(cli, samples):
    line = f"{STEPS} --max-cost 5"
    run = cli(f"{line} --plot none.png --map none.html", status=1)
    assert run.text.startswith("There is no pair of paths from Plant to Office")
    assert "none.png was not written" in run.err
    answer = cli(f"{line} --json", status=1).json
    assert (answer["results"], answer["complete"], answer["status"]) == ([], True, "infeasible")
    assert ",infeasible," in cli(f"{line} --format csv", status=1).out
    cli(f"{line} -o none.xlsx", status=1)


def test_a_bad_plot_name_is_refused_before_the_search(cli, samples):
    run = cli(f"{STEPS} --plot steps.yaml", status=2)
    assert ".png" in run.err
    assert not run.out
