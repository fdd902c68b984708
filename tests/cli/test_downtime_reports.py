"""What the commands say about downtime."""

import pytest

PAIR = "route sla.yaml Plant Office --protect overlap"


def words(run):
    return " ".join(run.out.split())


def test_a_report_by_probability_names_a_much_better_pair(cli, samples):
    text = words(cli(f"{PAIR} --minimize probability"))
    assert "minimizes the probability that a shared risk is down" in text
    assert "only 11 s of downtime a year costs 20 % more (+40 km): use --minimize downtime" in text


def test_there_is_no_hint_if_the_pair_is_already_the_most_available(cli, samples):
    run = cli(f"{PAIR} --minimize probability --avoid-node Ridge --avoid-node Marsh")
    assert "--minimize downtime" not in words(run)


def test_the_objective_is_the_unavailability(cli, samples):
    answer = cli(f"{PAIR} --minimize downtime --json").json
    assert (answer["status"], answer["shared_colors"]) == ("optimal", ["bridge"])
    assert answer["objective"] == pytest.approx(1 - answer["availability"], rel=1e-6)


@pytest.mark.parametrize(
    ("working", "backup", "avoided", "verdict"),
    [
        ("Ridge", "Marsh", "", "improvable"),
        ("Station", "Junction", "", "best_possible"),
        ("Ridge", "Marsh", "--avoid-color bridge", "diverse"),
    ],
)
def test_an_audit_compares_downtime(cli, samples, write, working, backup, avoided, verdict):
    paths = f"Plant > {working} > Office,Plant > {backup} > Office"
    routes = write("in-service.csv", f"id,working,backup\nc1,{paths}\n")
    command = f"audit sla.yaml {routes} --minimize downtime {avoided} --json"
    answer = cli(command, status=1 if verdict == "improvable" else 0).json
    assert answer["results"][0]["verdict"] == verdict


POLES = "Plant > Ridge > Office,Plant > Marsh > Office"
THREE_PATHS = f"id,working,backup,backup 2\nthree,{POLES},Plant > Station > Office\ntwo,{POLES},\n"


def test_a_remedy_for_a_diverse_pair_does_not_still_share(cli, samples, write):
    routes = write("in-service.csv", f"id,working,backup\nc1,{POLES}\n")
    text = words(cli(f"audit sla.yaml {routes} --minimize downtime", status=1))
    assert "new pair (+40 km) shares 1 risk" in text


def test_an_audit_refuses_only_the_connection_with_three_paths(cli, samples, write):
    routes = write("in-service.csv", THREE_PATHS)
    three, two = cli(f"audit sla.yaml {routes} --minimize downtime --json", status=2).json[
        "results"
    ]
    assert (three["verdict"], two["verdict"]) == ("invalid", "improvable")
    assert "no larger group" in three["reason"]


def test_a_new_backup_gives_the_most_available_pair(cli, samples, write):
    command = f"impact sla.yaml {write('in-service.csv', THREE_PATHS)} --fail poles-north --reroute"
    (failure,) = cli(f"{command} --minimize downtime --json").json["results"]
    rows = {row["id"]: row for row in failure["affected"]}
    assert "--minimize downtime serves one path or one pair" in rows["three"]["reroute_reason"]
    assert [path["nodes"][1] for path in rows["two"]["reroute"]["paths"]] == ["Marsh", "Station"]


def test_a_batch_refuses_only_the_group_with_three_paths(cli, samples, write):
    rows = "".join(f"Plant,Office,{group}\n" for group in ["a", "a", "a", "b", "b"])
    demands = write("groups.csv", f"source,target,diverse_group\n{rows}")
    command = f"batch sla.yaml {demands} --minimize downtime"
    results = cli(f"{command} --json", status=2).json["results"]
    assert [row["status"] for row in results] == 3 * ["invalid"] + 2 * ["optimal"]
    assert "a route, or its whole group, is down" in words(cli(command, status=2))


def test_capacity_works_but_not_with_a_joint_plan(cli, write):
    links = [f"A,Z,{name},{name},1,0.00{n}\n" for n, name in enumerate("abcd", 1)]
    network = write("net.csv", "source,target,id,srlg,capacity,probability\n" + "".join(links))
    demands = write("two.csv", "source,target\nA,Z\nA,Z\n")
    command = f"batch {network} {demands} --protect overlap --minimize downtime"
    command += " --default-probability 0"
    results = cli(f"{command} --json").json["results"]
    assert [row["objective"] for row in results] == pytest.approx([2e-6, 12e-6])
    assert "--joint cannot plan capacity" in cli(f"{command} --joint", status=2).err


def test_a_batch_by_probability_points_to_downtime(cli, samples):
    run = cli("batch sla.yaml --all-pairs --protect overlap --minimize probability")
    assert "--minimize downtime may find pairs that are down less often." in words(run)


def test_missing_probabilities_name_each_way_on(cli, write):
    write("spans.csv", "from,to,km,srlg\nA,B,10,duct\n")
    error = cli("route spans.csv A B --minimize downtime --cut-rate 3 --mttr 12", status=2).err
    assert "--srlgs, or set --default-probability" in error
    assert "--cut-rate with --mttr covers links, but not SRLGs" in error
