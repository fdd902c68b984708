"""Derived SRLGs keep their place, and stretches that are too short are named."""

import math
from dataclasses import replace

import pytest

from mcpath import load, route, save
from mcpath.planning.derive import derive
from tests.planning.derive.geometry import network_of, wgs84_km

STRAIGHT = [(0, 0), (5, 0), (10, 0)]


def beside(start, end):
    return [(start, 5), (start, 0), (end, 0), (end, 5)]


def warnings(lines, **options):
    notes = derive(network_of(lines), corridor=50, **options).notes
    return [note.text for note in notes if note.warning and "left out" in note.text]


def test_a_corridor_has_its_stretches_and_length():
    network = derive(network_of({"a": STRAIGHT, "b": [(4, 0), (6, 0)]}), corridor=50).network
    (color,) = network.colors.values()
    assert (color.geometry, color.length) == ((((3.95, 0), (5, 0), (6.05, 0)),), 2.1)


def test_a_disk_has_its_outline():
    derivation = derive(network_of({"a": [(179.99, 70), (180, 70)]}, ("lon", "lat")), disk=10)
    (group,) = derivation.results
    (outline,) = derivation.network.colors[group.color].geometry
    assert outline[0] == outline[-1]
    assert all(wgs84_km(point, group.point) == pytest.approx(10, rel=0.005) for point in outline)


@pytest.mark.parametrize("suffix", ["yaml", "json", "graphml"])
def test_the_place_is_saved(tmp_path, suffix):
    network = network_of({"a": STRAIGHT, "b": beside(4, 6)})
    derived = derive(network, corridor=50, disk=1).network
    save(derived, tmp_path / f"net.{suffix}")
    assert load(tmp_path / f"net.{suffix}").colors == derived.colors


def test_deriving_again_gives_an_older_group_its_place():
    derived = derive(network_of({"a": STRAIGHT, "b": beside(4, 6)}), corridor=50).network
    older = {
        name: replace(color, geometry=(), length=None) for name, color in derived.colors.items()
    }
    assert derive(replace(derived, colors=older), corridor=50).network.colors == derived.colors


@pytest.mark.parametrize(("together", "is_end_site"), [(0.3, True), (0.7, False)])
def test_only_a_short_corridor_is_a_risk_of_the_end_site(write, together, is_end_site):
    lines = [f"0 0, {together / 111} 0, {together / 111} {side}" for side in (0.5, -0.5)]
    rows = f'an,A,N,"LINESTRING ({lines[0]})"\nas,A,S,"LINESTRING ({lines[1]})"\n'
    rows += 'nb,N,B,"LINESTRING (0.01 0.5, 1 0)"\nsb,S,B,"LINESTRING (0.01 -0.5, 1 0)"\n'
    network = load(write("links.csv", f"id,from,to,wkt\n{rows}"))
    derived = derive(network, corridor=20, min_length=0.25).network
    pair = route(derived, "A", "B", protect="overlap")
    assert (len(pair.shared_colors), bool(pair.end_site_colors)) == (1, is_end_site)


def test_the_longest_stretches_that_were_left_out_are_named():
    lines = {"a": STRAIGHT, "b": beside(1, 1.2), "c": beside(2, 2.705), "d": beside(4, 4.4)}
    lines |= {"e": beside(5, 5.1), "f": beside(7, 9)}
    (text,) = warnings(lines)
    assert "left out 4 pairs" in text
    assert (
        text.index("a and c, for 805 m at x 2.3525") < text.index("a and d") < text.index("a and b")
    )
    assert "With --min-length 0.8," in text
    assert "a and c" not in warnings(lines, min_length=0.8)[0]


@pytest.mark.parametrize(("together", "is_named"), [(0.85, True), (1.2, False)])
def test_a_corridor_that_needs_the_meetings_at_its_sites_is_named(together, is_named):
    other = [(0, 0), (0, 5), *beside(4, 4 + together), (10, 5), (10, 0)]
    derivation = derive(network_of({"a": STRAIGHT, "b": other}), corridor=50)
    assert len(derivation.results) == 1
    named = [note for note in derivation.notes if "reached --min-length 1 only" in note.text]
    assert ["a and b, for 950 m" in note.text for note in named] == [True] * is_named


@pytest.mark.parametrize(("degrees", "count"), [(90, 0), (10, 0), (4, 1)])
def test_a_mere_meeting_at_a_site_is_not_named(degrees, count):
    other = [(9 * math.cos(math.radians(degrees)), 9 * math.sin(math.radians(degrees))), (0, 0)]
    assert len(warnings({"a": STRAIGHT, "b": other})) == count
