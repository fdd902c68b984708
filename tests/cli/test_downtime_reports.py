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
