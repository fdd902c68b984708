"""Finding things by name, and the cache in a network."""

import gc
import pickle
import weakref

import pytest

from mcpath import Color, InputError, Link, Network, Node, info
from mcpath.model.network import cache_per_network


def make_network():
    nodes = [Node("Köln", aliases=("CGN", "Bonn")), Node("Bonn"), Node("hub"), Node("HUB")]
    links = [
        Link("north", "Köln", "Bonn", ("duct",)),
        Link("south", "Köln", "Bonn"),
        Link("spur", "Bonn", "hub", aliases=("L7",)),
        Link("HUB-Köln", "hub", "HUB"),
        Link("last", "HUB", "Köln"),
    ]
    by_id = ({item.id: item for item in items} for items in (nodes, links, [Color("duct")]))
    return Network(*by_id)


NETWORK = make_network()


@pytest.mark.parametrize(
    ("name", "node_id"),
    [("CGN", "Köln"), (" ko\u0308ln\u200b", "Köln"), ("Bonn", "Bonn"), ("HUB", "HUB")],
)
def test_a_node_is_found_by_id_then_alias_then_spelling(name, node_id):
    assert NETWORK.node(name).id == node_id


@pytest.mark.parametrize(
    ("name", "link_id"), [("l7", "spur"), ("hub-Bonn", "spur"), ("hub-köln", "HUB-Köln")]
)
def test_a_link_is_found_by_its_ends_last(name, link_id):
    assert NETWORK.link(name).id == link_id


def test_a_risk_is_an_srlg_or_one_link():
    assert (NETWORK.color_id("DUCT"), NETWORK.color_id("link:L7")) == ("duct", "link:spur")


@pytest.mark.parametrize(
    ("find", "name", "message"),
    [
        (NETWORK.node, "Hub", "'Hub' names more than one node; use 'hub' or 'HUB'"),
        (NETWORK.link, "Köln-Bonn", "more than one link; use 'north' or 'south'"),
        (NETWORK.node, "Bon", "there is no node 'Bon'; did you mean 'Bonn'"),
        (NETWORK.color_id, "xyz", "there is no SRLG 'xyz'; the network has 'duct'"),
        (NETWORK.color_id, "CGN", "that is a node, so use `avoid_node`"),
        (NETWORK.color_id, "spurr", "there is no SRLG or link 'spurr'; did you mean 'spur'"),
    ],
)
def test_unknown_and_ambiguous_names_are_refused(find, name, message):
    with pytest.raises(InputError, match=message):
        find(name)


def test_a_file_name_is_not_a_network():
    with pytest.raises(InputError, match="a str is not a Network"):
        info("net.yaml")


@cache_per_network
def new_object(network, key):
    return object()


def test_results_are_cached_for_each_network_and_argument():
    network = make_network()
    first = new_object(network, 1)
    assert new_object(network, 1) is first
    assert new_object(network, 2) is not first
    assert new_object(make_network(), 1) is not first


def test_the_cache_does_not_grow_without_limit():
    network = make_network()
    first = new_object(network, 0)
    for key in range(1, 1000):
        new_object(network, key)
    assert new_object(network, 0) is not first


def test_the_cache_is_not_pickled_and_keeps_no_network_in_memory():
    network = make_network()
    before = pickle.dumps(network)
    new_object(network, 1)
    assert pickle.dumps(network) == before
    reference = weakref.ref(network)
    del network
    gc.collect()
    assert reference() is None


def layered_network(**read_options):
    links = [
        Link("fibre", "A", "B", ("span:fibre",), aliases=("F-1",)),
        Link("wave", "A", "B", ("span:fibre", "span:f9", "duct"), aliases=("W-1",)),
        Link("duct", "A", "B"),
    ]
    colors = [Color("span:fibre"), Color("span:f9", aliases=("CID-9",)), Color("duct")]
    parts = ([Node("A"), Node("B")], links, colors)
    by_id = ({item.id: item for item in items} for items in parts)
    return Network(*by_id, read_options=read_options)


@pytest.mark.parametrize(
    ("name", "color"),
    [
        ("duct", "duct"),
        ("link:duct", "link:duct"),
        ("w-1", "link:wave"),
        ("F-1", "span:fibre"),
        ("link:fibre", "span:fibre"),
        ("F9", "span:f9"),
        ("cid-9", "span:f9"),
        ("span:CID-9", "span:f9"),
        ("node:a", "node:A"),
    ],
)
def test_a_risk_can_be_named_by_its_link_span_or_node(name, color):
    assert layered_network().color_id(name) == color


def test_a_span_of_another_file_is_not_the_link_of_the_same_name():
    assert layered_network(underlay="fibre.csv").color_id("link:fibre") == "link:fibre"
