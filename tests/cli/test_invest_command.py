"""`mcpath invest` and its report."""

import csv
import io

from openpyxl import load_workbook

INVEST = "invest net.yaml demands.csv --candidates candidates.csv"


def test_the_table_leads_with_the_plan_and_says_what_each_link_does(cli, samples):
    run = cli(f"{INVEST} --budget 300")
    assert run.text.startswith("Build park, rail and coast for 290 of the budget of 300.")
    assert "proven best" in run.text
    assert "park North and Center 90 ring-road exchange" in run.text
    assert "No gain alone: bridge-2." in run.text


def test_without_a_budget_it_leads_with_the_best_link(cli, samples):
    assert cli(INVEST).text.startswith("The best single link is bypass, for 220.")
    assert cli(f"{INVEST} --json").json["plan"] is None


def test_a_plan_that_rests_on_an_unknown_duct_says_so(cli, samples):
    assert "rests on radio (its SRLG is given as 'TBC')" in cli(f"{INVEST} --budget 150").text
    assert "Not verified:" not in cli(f"{INVEST} --budget 150 --avoid-unverified").text


def test_nothing_to_build(cli, samples):
    assert cli(f"{INVEST} --budget 5").text.startswith("Build nothing: no set of candidates")
    assert "not proven" in cli(f"{INVEST} --budget 5 --time-limit 1e-9").text


def test_csv_workbook_and_map(cli, samples):
    rows = csv.DictReader(io.StringIO(cli(f"{INVEST} --budget 300 --format csv").out))
    assert {row["link"] for row in rows if row["in_plan"] == "true"} == {"park", "rail", "coast"}
    cli(f"{INVEST} --budget 300 -o plan.xlsx --map plan.html")
    book = load_workbook(samples / "plan.xlsx")
    assert book.sheetnames == ["Results", "Summary", "Options"]
    assert [cell.value for cell in book["Results"][2]][:5] == [
        "bypass",
        "North",
        "Airport",
        220,
        21,
    ]
    assert "Build park, rail and coast" in (samples / "plan.html").read_text("utf-8")


def test_an_invalid_demand_is_left_out_and_sets_the_exit_status(cli, samples, write):
    write("demands.csv", "id,source,target\nok,A,Harbor\nbad,A,Harbour\n")
    run = cli(f"{INVEST} --json", status=2)
    assert (run.json["demands"], run.json["invalid"][0]["id"]) == (1, "bad")
    assert "demands.csv, line 3: there is no node 'Harbour'" in run.err


def test_column_names_the_price(cli, samples, write):
    write("candidates.csv", "From,To,Quote\nNorth,Center,12\n")
    assert cli(f"{INVEST} --column price=Quote --json").json["results"][0]["price"] == 12


def test_no_exposure_today_is_not_sure_if_a_link_is_unverified(cli, write):
    write("net.csv", "from,to,srlg\nA,B,duct\nA,B,TBC\n")
    write("demands.csv", "id,source,target\nbank,A,B\n")
    write("new.csv", "id,from,to,srlg\nnew,A,B,pole\n")
    line = "invest net.csv demands.csv --candidates new.csv --budget 1"
    assert "Exposure may be higher than shown: today's best routes for 1 demand" in cli(line).text
    assert cli(f"{line} --json").json["unverified_demands"] == ["bank"]
    assert cli(f"{line} --json --avoid-unverified").json["plan"]["links"] == ["new"]


def test_a_network_without_demands_needs_a_table(cli, samples):
    error = cli("invest net.yaml --candidates candidates.csv", status=2).err
    assert error.endswith("holds no demands; give a table with the columns source and target\n")


def test_a_budget_may_be_written_as_the_report_prints_it(cli, samples):
    assert "of the budget of 1,000." in cli(f"{INVEST} --budget 1,000").text
    assert "give a number such as" in cli(f"{INVEST} --budget 1,5", status=2).err


def test_a_doubtful_plan_names_the_best_verified_link(cli, write):
    write("net.csv", "from,to,srlg\nA,B,d1\n")
    write("demands.csv", "from,to\nA,B\n")
    write("new.csv", "id,from,to,srlg,price\nn,A,B,TBC,10\nv,A,B,d9,11\n")
    command = "invest net.csv demands.csv --candidates new.csv --budget"
    assert "with a verified gain is v, for 11;" in cli(f"{command} 20").text
    assert "verified gain" not in cli(f"{command} 10").text


def test_a_row_is_not_verified_if_its_gain_in_the_plan_rests_on_a_doubt(cli, write):
    write("net.csv", "from,to,srlg\nA,B,d1\nC,D,d2\nE,F,d3\n")
    write("demands.csv", "from,to\nA,F\n")
    write("new.csv", "id,from,to,srlg\nknown,B,C,d4\nunknown,D,E,TBC\n")
    run = cli("invest net.csv demands.csv --candidates new.csv --budget 2 --format csv")
    rows = csv.DictReader(io.StringIO(run.out))
    assert [(row["in_plan"], row["verified"]) for row in rows] == [("true", "false")] * 2
