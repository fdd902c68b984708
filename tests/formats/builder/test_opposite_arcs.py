"""Opposite arcs pair up with the right partner, and no data is lost."""

import pytest

from mcpath import load, route, save
from tests.formats.helpers import colors, warnings

CROSSED = "directed: true\nlinks: {ab1: [A, B], ab2: [A, B], ba2: [B, A], ba1: [B, A]}\n"


def arcs(*extras):
    """A directed file whose first half of arcs run from A to B, and the others back."""
    ends = ["from: A, to: B"] * (len(extras) // 2) + ["from: B, to: A"] * (len(extras) // 2)
    return "directed: true\nlinks:\n" + "".join(map("- {{{}, {}}}\n".format, ends, extras))


@pytest.mark.parametrize(
    ("groups", "table"),
    [
        ("srlgs: {north: [ab1, ba1], south: [ab2, ba2]}", None),
        ("srlgs: {north: [ab1, ba1], south: [ab2, ba2], x: [ab1], y: [ab2]}", None),
        ("", "srlg,link\nnorth,ab1\nnorth,ba1\nsouth,ab2\nsouth,ba2"),
    ],
)
def test_srlgs_show_which_parallel_arcs_belong_together(read, groups, table):
    network = read(CROSSED + groups, srlgs=table)
    assert [link.aliases for link in network.links.values()] == [("ba1",), ("ba2",)]
    assert route(network, "A", "B", protect="overlap").objective == 0


def test_an_srlg_that_names_one_direction_does_not_split_a_pair(read):
    text = arcs("id: a, srlg: x", "id: b, srlg: y", "srlg: y", "srlg: x") + "srlgs: {n: [a]}"
    assert colors(read(text)) == [["x", "n"], ["y"]]


def test_an_srlg_given_by_its_ends_counts_links_and_not_arcs(read):
    table = "srlg,source,target\nx,A,B"
    assert not warnings(read(arcs("id: a", "id: b"), srlgs=table))
    assert "all 2 links between them" in warnings(read(CROSSED, srlgs=table))


@pytest.mark.parametrize("name", ["out.yaml", "out.graphml"])
def test_a_number_that_differs_by_direction_survives_conversion(read, tmp_path, name):
    save(read(arcs("cable: 7", "cable: 9")), tmp_path / name)
    assert colors(load(tmp_path / name, color_by="cable")) == [["9", "7"]]
    assert route(load(tmp_path / name), "A", "B", weight="cable").cost == 9


def test_directions_with_different_geometry_get_a_warning(read):
    north, back = "geometry: [[0, 0], [1, 1], [2, 0]]", "geometry: [[2, 0], [1, 1], [0, 0]]"
    south = "geometry: [[2, 0], [1, -1], [0, 0]]"
    assert "1 link (A-B) differ in geometry" in warnings(read(arcs(north, south)))
    assert not warnings(read(arcs(north, back.replace("[1,", "[1.000001,"))))
    assert not warnings(read(arcs(north, south, south, back)))


@pytest.mark.parametrize(
    ("forward", "backward", "ids"),
    [
        ("bandwidth: 1", "diverse_group: g", ["out", "back"]),
        ("bandwidth: 1", "backup_source: C", ["out", "back"]),
        ("backup_source: C", "backup_source: C", ["out", "back"]),
        ("backup_target: C", "backup_source: C", ["out"]),
        ("diverse_group: g", "diverse_group: g", ["out"]),
    ],
)
def test_opposite_demands_merge_only_if_they_ask_for_the_same(read, forward, backward, ids):
    network = read(
        "directed: true\nlinks: [[A, B], [A, C]]\ndemands:\n"
        f"- {{id: out, source: A, target: B, {forward}}}\n"
        f"- {{id: back, source: B, target: A, {backward}}}"
    )
    assert [demand.id for demand in network.demands] == ids
