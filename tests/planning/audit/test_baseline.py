"""`audit --baseline`: what counts as a change, and what then fails."""

import json
from dataclasses import replace

import pytest

from mcpath import InputError, audit
from mcpath.model.network import Link
from tests.enumeration import network_of

ADDED_AFTER_RELEASE_1 = (
    *("unverified_links", "inactive_links", "uncolored_links", "shared_ignored_colors"),
    *("totals", "links_needed", "change", "change_reason", "attributes"),
)
NETWORK = "links: [[A, C, x], [C, B, y], [A, D, {srlg}], [D, B, w], [B, E, v]]"
ROUTES = "id,working,backup\nbank,A > C > B,A > D > B\nspur,B > E,\n"


def network_with(**changes):
    """Parallel links a to d, each in its own SRLG unless `changes` says otherwise."""
    links = (Link(name, "A", "B", (name.upper(),), cost=1) for name in "abcd")
    return network_of(*(replace(link, **changes.get(link.id, {})) for link in links))


def row(links):
    paths = [f"A >[{link}]> B" for link in links]
    return [{"id": "bank", **dict(zip(("working", "backup"), paths or [""], strict=False))}]


def as_release_1(result):
    document = json.loads(json.dumps(result.to_dict()))
    del document["gone"]
    for finding in document["results"]:
        for name in ADDED_AFTER_RELEASE_1:
            del finding[name]
    return document


IN_A = {"b": {"colors": ("A",)}}
PLANNED = {"b": {"inactive": "planned"}}
UNKNOWN = {"b": {"unverified": "TBC"}}


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        (("ab", {}), ("ab", {}), "same"),
        (("ab", {}), ("cd", {}), "same"),
        (("ab", IN_A), ("ba", IN_A), "same"),
        (("ab", {}), ("ab", IN_A), "worse"),
        (("ab", IN_A), ("ab", {}), "better"),
        (("ab", IN_A), ("ab", {"a": {"colors": ("B",)}}), "worse"),  # as many risks, but a new one
        (("ab", {}), ("a", {}), "worse"),
        (("ab", {}), ("aa", {}), "worse"),
        (("a", {}), ("", {}), "worse"),
        (("a", {}), ("b", {}), "same"),
        (("a", {}), ("aa", {}), "same"),
        (("a", IN_A), ("ab", IN_A), "better"),  # that risk could already take it down
        (("a", PLANNED), ("ab", PLANNED), "worse"),
        (("ab", {}), ("ab", UNKNOWN), "worse"),
        (("ab", UNKNOWN), ("ab", UNKNOWN), "same"),
        (("ab", UNKNOWN), ("ab", PLANNED), "worse"),
        (("ab", UNKNOWN), ("ab", {}), "better"),
        (("ab", UNKNOWN), ("ab", IN_A), "worse"),
        (("ab", {}), ("az", {}), "worse"),  # there is no link z
        (("az", {}), ("az", {}), "same"),
        (("az", {}), ("a", {}), "new"),
    ],
)
def test_change(before, after, change):
    earlier = audit(network_with(**before[1]), row(before[0]))
    (finding,) = audit(network_with(**after[1]), row(after[0]), baseline=earlier).results
    assert finding.change == change
    assert bool(finding.change_reason) == (change != "same")


def test_a_newly_shared_node_is_worse_although_the_verdict_stays():
    network = network_of(
        *(("A", "M", color, 1) for color in "ab"),
        *(("M", "B", color, 1) for color in "cd"),
        ("A", "B", "e", 1),
    )
    routes = [{"id": "bank", "working": "A >[l0]> M >[l2]> B", "backup": "A > B"}]
    earlier = audit(network, routes)
    routes[0]["backup"] = "A >[l1]> M >[l3]> B"
    result = audit(network, routes, baseline=earlier)
    assert (result.results[0].verdict, result.results[0].change) == ("diverse", "worse")
    assert audit(network, routes, baseline=result, diverse=True).results[0].change == "same"


def test_the_baseline_may_be_an_audit_its_dict_or_a_file(write):
    earlier = audit(network_with(), [*row("ab"), {"id": "old", "working": "A >[c]> B"}])
    lines = "".join(json.dumps(finding.to_dict()) + "\n" for finding in earlier.results)
    whole = write("old.json", json.dumps(earlier.to_dict(), indent=1))
    routes = [*row("ab"), {"id": "young", "working": "A >[d]> B"}]
    forms = earlier, earlier.to_dict(), as_release_1(earlier), whole, write("old.jsonl", lines)
    for baseline in forms:
        result = audit(network_with(**IN_A), routes, baseline=baseline)
        assert [finding.change for finding in result.results] == ["worse", "new"]
        assert result.gone == ["old"]
        assert "1 connection (old) of the baseline is gone" in [note.text for note in result.notes]


def test_a_link_that_has_another_id_now_is_still_the_same_link():
    spur = Link("B-S", "B", "S", cost=1)
    routes = [{"id": "bank", "working": "A >[a]> B > S", "backup": "A >[b]> B > S"}]
    earlier = as_release_1(audit(network_of(*network_with().links.values(), spur), routes))
    renamed = network_of(*network_with().links.values(), replace(spur, id="SP-7", aliases=("B-S",)))
    assert audit(renamed, routes, baseline=earlier).results[0].change == "same"


def test_a_doubt_that_release_1_could_not_record_is_new_and_a_note_says_why():
    earlier = as_release_1(audit(network_with(), row("ab")))
    result = audit(network_with(**PLANNED), row("ab"), baseline=earlier)
    assert result.results[0].change == "worse"
    assert "save a new baseline" in result.notes[-1].text


def test_routes_without_ids_are_refused():
    with pytest.raises(InputError, match="the routes have no ids"):
        audit(network_with(), [{"working": "A >[a]> B"}], baseline=audit(network_with(), []))


@pytest.mark.parametrize(
    ("srlg", "more_rows", "options", "status"),
    [
        ("z", "", "", 0),  # the spur is unprotected, but that is known
        ("x", "", "", 1),  # best possible, but worse
        ("TBC", "", "", 1),
        ("z", "young,A > C > B,\n", "", 1),
        ("z", "young,C > B > E,C > A > D > B > E\n", "", 0),
        ("z", "young,C > B > E,C > A > D > B > E\n", "--max-shared 0", 1),
        ("x", "young,A > Nowhere,\n", "", 2),
    ],
)
def test_only_worse_new_and_invalid_rows_set_the_exit_status(
    cli, write, srlg, more_rows, options, status
):
    write("net.yaml", NETWORK.format(srlg="z"))
    cli("audit net.yaml - -o known.json", stdin=ROUTES, status=1)
    write("net.yaml", NETWORK.format(srlg=srlg))
    command = f"audit net.yaml - --baseline known.json {options}"
    run = cli(command, stdin=ROUTES + more_rows, status=status)
    assert ("1 connection (bank) is worse" in run.err) == (srlg != "z")
    assert ("bank worse it now shares x" in run.text) == (srlg == "x")


def test_a_known_exception_passes_max_shared(cli, write):
    write("net.yaml", NETWORK.format(srlg="x"))
    cli("audit net.yaml - --max-shared 0 -o known.json", stdin=ROUTES, status=1)
    cli("audit net.yaml - --max-shared 0 --baseline known.json", stdin=ROUTES)
    run = cli("audit net.yaml - --baseline known.json -o known.json", stdin=ROUTES, status=2)
    assert "is an input" in run.err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "old.json"),
        (ROUTES, "is not JSON"),
        ('{"results": [', "old.json, line 1: not valid JSON"),
        ('{"results": [{"id": "bank", "status": "optimal", "paths": []}]}', "has no 'verdict'"),
        ('{"results": [{"id": "bank", "verdict": "diverse"}]}', "is not a list of names"),
        ('{"results": 3}', "3 is not a result"),
        ('{"schema": 99, "results": []}', "newer mcpath"),
    ],
)
def test_a_file_that_is_not_an_audit_is_bad_input(cli, write, text, words):
    write("net.yaml", NETWORK.format(srlg="z"))
    write("old.json", text)
    assert words in cli("audit net.yaml - --baseline old.json", stdin=ROUTES, status=2).err


@pytest.mark.parametrize("saved", [lambda result: result, as_release_1])
def test_a_link_that_lost_its_srlgs_is_no_improvement(saved):
    earlier = saved(audit(network_with(**IN_A), row("ab")))
    result = audit(network_with(b={"colors": ()}), row("ab"), baseline=earlier)
    assert result.results[0].change == "same"
    assert any("had SRLGs for 1 link (b)" in note.text for note in result.notes if note.warning)


def test_deleting_a_placeholder_is_no_improvement():
    earlier = audit(network_with(b={"colors": (), "unverified": "TBC"}), row("ab"))
    emptied = audit(network_with(b={"colors": ()}), row("ab"), baseline=earlier)
    assert emptied.results[0].change == "same"
    assert audit(network_with(), row("ab"), baseline=earlier).results[0].change == "better"


def test_an_srlg_on_a_third_path_is_worse():
    routes = [{"id": "bank", "paths": [f"A >[{link}]> B" for link in "abc"]}]
    earlier = audit(network_with(**IN_A), routes)
    (finding,) = audit(network_with(**IN_A, c=IN_A["b"]), routes, baseline=earlier).results
    assert (finding.change, finding.change_reason) == ("worse", "more of its paths now share A")


def test_a_node_on_a_third_path_is_worse():
    ends = [("A", "M")] * 3 + [("M", "B")] * 3 + [("A", "B")]
    network = network_of(*((*pair, f"duct-{number}", 1) for number, pair in enumerate(ends)))
    through_m = [f"A >[l{number}]> M >[l{number + 3}]> B" for number in range(3)]
    earlier = audit(network, [{"id": "bank", "paths": [*through_m[:2], "A > B"]}])
    (finding,) = audit(network, [{"id": "bank", "paths": through_m}], baseline=earlier).results
    assert finding.change_reason == "more of its paths now share node:M"


def test_being_compared_with_fewer_existing_paths_is_worse():
    earlier = audit(network_with(), row("ab"), diverse_from=["A >[c]> B"])
    assert audit(network_with(), row("ab"), baseline=earlier).results[0].change == "worse"


def test_a_newly_shared_srlg_is_worse_although_color_by_sets_it_aside(cli, write):
    links = "id,from,to,carrier,srlg\na,A,B,one,x\nb,A,B,two,{}\n"
    write("routes.csv", "id,working,backup\nbank,a,b\n")
    write("net.csv", links.format("y"))
    cli("audit net.csv routes.csv --color-by carrier -o known.json")
    write("net.csv", links.format("x"))
    run = cli("audit net.csv routes.csv --color-by carrier --baseline known.json", status=1)
    assert "bank worse it now shares x" in run.text
