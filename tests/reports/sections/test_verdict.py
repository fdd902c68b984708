"""A report never claims more diversity than is known, and says what more would cost."""

import pytest

import mcpath
from mcpath.reports.sections.verdict import short_verdict, tone

PAIR = "route spans.csv A B --protect overlap"
HEADER = "id,from,to,km,srlg,status,carrier\n"
TWO_CROSSINGS = "am1,A,M,1,a\nam2,A,M,1,b\nmb1,M,B,1,c\nmb2,M,B,1,d\n"


def spans(write, rows):
    return write("spans.csv", HEADER + rows)


def first_sentence(run):
    return " ".join(run.out.split("\n\n")[0].split())


@pytest.mark.parametrize(
    ("rows", "options", "sentence", "short", "expected_tone"),
    [
        ("a,A,B,1,x\nb,A,B,2,y", {}, "is fully diverse;", "fully diverse", "good"),
        (
            "a,A,B,1,x\nb,A,B,2,",
            {},
            "is fully diverse, but 1 of its 2 links has no SRLG on record;",
            "fully diverse; no SRLG on 1 link",
            "good",
        ),
        (
            "a,A,B,1,x\nb,A,B,2,TBC",
            {},
            "is not verified: it shares no known risk, but the risks of link b are unknown;",
            "not verified: b",
            "warn",
        ),
        (
            "a,A,B,1,x\nb,A,B,2,x; TBC",
            {},
            "shares 1 risk (x), and is not verified: the risks of link b are unknown;",
            "shares 1 risk; not verified: b",
            "warn",
        ),
        (
            "a,A,B,1,x,Live\nb,A,B,2,y,Planned",
            {},
            "is fully diverse, but link b (Planned) is not in service;",
            "fully diverse; not in service: b (Planned)",
            "warn",
        ),
        (
            "a,A,B,1,x,,Acme\nb,A,B,2,y,,Borel",
            {"color_by": "carrier"},
            "shares no carrier;",
            "no shared carrier",
            "good",
        ),
        (
            "a,A,B,1,x,,Acme\nb,A,B,2,x,,Borel",
            {"color_by": "carrier"},
            "shares no carrier, but both paths are in SRLG x;",
            "shares 1 SRLG",
            "warn",
        ),
        (
            "a,A,B,1,x,,Acme\nb,A,B,2,y,,Acme",
            {"color_by": "carrier"},
            "shares 1 carrier (Acme);",
            "shares 1 carrier",
            "warn",
        ),
    ],
)
def test_the_verdict_says_what_is_known(cli, write, rows, options, sentence, short, expected_tone):
    network = mcpath.load(spans(write, rows), **options)
    run = cli(f"{PAIR} --color-by carrier" if options else PAIR)
    assert first_sentence(run).startswith(f"The pair from A to B {sentence}")
    route = mcpath.route(network, "A", "B", protect="overlap")
    assert (short_verdict(route, network), tone(route)) == (short, expected_tone)
    assert ("fully diverse" in run.text) == ("fully diverse" in sentence)


def test_a_single_path_names_its_doubts_too(cli, write):
    spans(write, "a,A,M,1,unknown\nb,M,B,1,y,ordered")
    run = cli("route spans.csv A B")
    assert "not verified: the risks of link a are unknown" in first_sentence(run)
    assert "link b (ordered) is not in service" in first_sentence(run)
    assert "b not in service: ordered" in run.text


@pytest.mark.parametrize(
    ("second", "limit", "status"), [("y", 0, 0), ("TBC", 0, 3), ("x; TBC", 0, 1), ("x; TBC", 1, 3)]
)
def test_max_shared_cannot_pass_an_unverified_pair(cli, write, second, limit, status):
    spans(write, f"a,A,B,1,x\nb,A,B,2,{second}")
    cli(PAIR)
    cli(f"{PAIR} --max-shared {limit}", status=status)


def test_the_table_says_which_lower_span_and_site_are_shared(cli, write):
    write("fibre.csv", "id,from,to,srlg\nf1,A,M,\nf2,M,B,rail\nf3,M,B,road\n")
    write("ip.csv", 'id,from,to,underlay\nw1,A,B,"f1, f2"\nw2,A,B,"f1, f3"\n')
    run = cli("route ip.csv A B --underlay fibre.csv --protect overlap")
    assert "shares 2 risks (node:M and span:f1)" in first_sentence(run)
    legend = [line.split()[0] for line in run.out.splitlines() if line]
    assert {"span:f1", "span:f1:", "node:M", "node:M:"} <= set(legend)


def test_own_risks_of_links_and_nodes_are_listed_only_where_shared(cli, write):
    spans(write, "am,A,M,1,a\nmb,M,B,1,b\nab,A,B,5,c\nspur,B,Z,1,d")
    run = cli("route spans.csv A Z --diverse")
    own = {word.strip("(),;.") for word in run.out.split() if "link:" in word or "node:" in word}
    assert own == {"link:spur", "node:B"}
    assert "2 links and 1 node working am, M, mb can fail alone" in run.text


@pytest.mark.parametrize(
    ("rows", "flags", "hint", "followed", "cost"),
    [
        (
            TWO_CROSSINGS + "ab,A,B,8,e",
            "--protect overlap",
            "A pair that does not share site M costs 150 % more (+6 km): add --diverse.",
            "--protect overlap --diverse",
            10,
        ),
        (
            TWO_CROSSINGS + "ab,A,B,8,e",
            "--method jsmoca",
            "add --diverse, and leave out --method jsmoca.",
            "--diverse",
            10,
        ),
        (
            TWO_CROSSINGS + "ab,A,B,8,a;b;c;d",  # avoiding M costs two shared SRLGs
            "--protect overlap",
            "(+6 km): add --disjoint node. That pair shares 2 risks",
            "--protect overlap --disjoint node",
            10,
        ),
        (
            "a,A,B,300,x\nb,A,B,310,TBC\nc,A,B,450,y",
            "--protect overlap",
            "A pair without unverified links costs 23 % more (+140 km): add --avoid-unverified.",
            "--protect overlap --avoid-unverified",
            750,
        ),
        (
            "a,A,B,10,x,planned\nb,A,B,20,y",
            "",
            "in service costs 100 % more (+10 km): add --avoid-inactive.",
            "--avoid-inactive",
            20,
        ),
    ],
)
def test_following_a_hint_gives_what_it_promised(cli, write, rows, flags, hint, followed, cost):
    spans(write, rows)
    assert hint in cli(f"route spans.csv A B {flags}").text
    assert cli(f"route spans.csv A B {followed} --json").json["cost"] == cost
    assert ": add --" not in cli(f"route spans.csv A B {followed}").text


@pytest.mark.parametrize("rows", [TWO_CROSSINGS, "a,A,B,1,x\nb,A,B,2,TBC"])
def test_there_is_no_hint_if_no_option_helps(cli, write, rows):
    spans(write, rows)
    assert ": add --" not in cli(PAIR).text


def test_only_a_table_searches_for_hints(cli, write, monkeypatch):
    spans(write, TWO_CROSSINGS + "ab,A,B,8,e")
    monkeypatch.setattr("mcpath.cli.commands.route.hints", None)
    for output in ("--json", "--format csv", "-o pair.xlsx"):
        cli(f"{PAIR} {output}")
