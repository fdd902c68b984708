"""The flags that say how to read a network reach the reader."""

import json
from dataclasses import fields
from inspect import signature

import pytest

import mcpath
from mcpath.cli.network_reader import NetworkReader


def test_every_keyword_of_load_has_a_flag(cli):
    keywords = list(signature(mcpath.load).parameters)[1:]
    assert {field.name for field in fields(NetworkReader)} == set(keywords)
    words = cli("route --help").out.split()
    assert all(f"--{keyword.replace('_', '-')}" in words for keyword in keywords)


def test_a_cut_rate_gives_a_link_its_availability(cli, write):
    write("links.csv", "from,to,length\nA,B,500\n")
    route = cli("route links.csv A B --cut-rate 4 --mttr 12 --json").json
    hours_between_cuts = 8766 / 2
    assert route["availability"] == pytest.approx(hours_between_cuts / (hours_between_cuts + 12))


def test_lines_are_joined_within_the_snap_distance_and_take_named_sites(cli, write):
    lines = [[0, 0], [0.1, 0]], [[0.101, 0], [0.2, 0]]  # with a gap of 111 m
    features = [
        {
            "type": "Feature",
            "properties": {},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for line in lines
    ]
    write("lines.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
    write("sites.csv", "id,lon,lat\nWest,0,0\nEast,0.2,0\n")
    line = "route lines.geojson West East --nodes sites.csv"
    cli(line, status=1)
    assert cli(f"{line} --snap 150 --json").json["paths"][0]["hops"] == 2
