"""Nothing that a caller does may change a network, or the answers that are cached in it."""

import copy
import json
import operator
import pickle
from dataclasses import FrozenInstanceError, fields, is_dataclass, replace
from types import MappingProxyType

import pytest

import mcpath
from mcpath import Color, Link, Network, Node
from mcpath.model.read_only import read_only

NESTED = """
owner: {names: [north]}
nodes: [{id: A, owner: {names: [north]}}, {id: B}]
links:
  - {id: east, source: A, target: B, srlgs: [duct], owner: {names: [north]}}
  - {id: west, source: A, target: B, srlgs: [duct]}
srlgs: {duct: {owner: {names: [north]}}}
"""
OWNER = {"owner": {"names": ["north"]}}


@pytest.fixture
def network(write):
    return mcpath.load(write("net.yaml", NESTED), directed=False)


def containers(value):
    """Every dict, list and set that can be reached from a value."""
    children = []
    if is_dataclass(value):
        children = [getattr(value, field.name) for field in fields(value)]
    elif isinstance(value, dict):
        children = value.values()
    elif isinstance(value, list | tuple):
        children = value
    found = [value] if isinstance(value, dict | list | set) else []
    return found + [container for child in children for container in containers(child)]


def clear_all(value):
    """Empty every container in a value that allows it, and count those that did."""
    cleared = 0
    for container in containers(value):
        try:
            container.clear()
        except TypeError:
            continue
        cleared += 1
    return cleared


@pytest.mark.parametrize("plain", [{"b": 1, "a": 2}, [2, 1]])
def test_no_method_changes_a_container(plain):
    """Calls every method of dict and list, so that one added by a later Python is tested too."""
    arguments = [(), (0,), ("a",), ("c",), (1,), ([("c", 3)],), (0, 5), ("a", 5)]
    methods = [name for name in dir(plain) if name != "__init__"]
    changing = set()
    for name in methods:
        for given in arguments:
            ordinary, protected = copy.copy(plain), read_only(plain)
            try:
                getattr(ordinary, name)(*given)
            except (TypeError, LookupError, ValueError, AttributeError):
                continue
            if ordinary != plain:
                changing.add(name)
                with pytest.raises(TypeError, match="read-only"):
                    getattr(protected, name)(*given)
                assert protected == plain
    assert len(changing) >= 8


@pytest.mark.parametrize(
    "remake",
    [
        lambda network: network,
        lambda network: pickle.loads(pickle.dumps(network)),
        copy.copy,
        copy.deepcopy,
        lambda network: Network.from_networkx(network.to_networkx()),
        lambda network: replace(network, links=dict(network.links), notes=list(network.notes)),
    ],
    ids=["load", "pickle", "copy", "deepcopy", "networkx", "replace"],
)
def test_every_part_is_read_only_however_the_network_was_made(network, remake):
    other = remake(network)
    assert clear_all(other) == 0
    assert (other.nodes, other.links, other.colors) == (
        network.nodes,
        network.links,
        network.colors,
    )
    for part in (other, other.nodes["A"], other.links["east"], other.colors["duct"]):
        assert part.attributes == OWNER
        with pytest.raises(FrozenInstanceError):
            part.attributes = {}


def test_generated_and_derived_networks_are_read_only(samples):
    assert clear_all(mcpath.generate()) == 0
    assert clear_all(mcpath.derive(mcpath.load(samples / "net.yaml"), disk=1).network) == 0


def test_the_caller_keeps_no_hold_on_what_it_passed_in():
    def arguments():
        owner = {"owner": MappingProxyType({"names": ["north"]}), "pair": ([1], {2})}
        return {"colors": ["duct"], "aliases": ["other"], "attributes": owner}, [[0, 0], [1, 1]]

    def build(shared, points):
        node = Node("A", drawing=points[0], **shared)
        link = Link("L", "A", "B", geometry=points, **shared)
        color = Color("duct", attributes=shared["attributes"])
        parts = [{"A": node, "B": Node("B")}, {"L": link}, {"duct": color}]
        return Network(*parts, attributes=shared["attributes"], read_options=shared), parts

    given = arguments()
    network, parts = build(*given)
    given[0]["attributes"]["owner"]["names"].append("south")
    clear_all([given, parts])
    assert vars(network) == vars(build(*arguments())[0])
    assert clear_all(network) == 0


def test_a_single_name_is_not_split_into_letters():
    assert Link("L", "A", "B", "duct").colors == ("duct",)


def test_a_changed_copy_does_not_use_the_answers_of_the_original(network):
    def pair(network):
        return mcpath.route(network, "A", "B", protect="overlap")

    assert pair(network).shared_colors == ["duct"]
    moved = replace(network.links["west"], colors=())
    with pytest.raises(TypeError, match="read-only"):
        operator.setitem(network.links, "west", moved)
    assert pair(replace(network, links=network.links | {"west": moved})).fully_diverse
    assert pair(network).shared_colors == ["duct"]


def test_attributes_can_be_written_as_json(network):
    assert json.dumps(network.links["east"].attributes) == json.dumps(OWNER)


def test_a_networkx_graph_is_mutable_and_independent(network):
    graph = network.to_networkx()
    again = Network.from_networkx(graph)
    for data in (graph.graph, graph.nodes["A"], graph.edges["A", "B", "east"]):
        data["owner"]["names"].append("south")
    assert {type(part) for part in containers(graph.graph)} == {dict, list}
    for unchanged in (network, again):
        assert unchanged.attributes == unchanged.links["east"].attributes == OWNER


QUERIES = {
    "route": lambda network: mcpath.route(
        network, "A", "B", protect="overlap", avoid_node="Harbor"
    ),
    "no route": lambda network: mcpath.route(network, "A", "B", max_cost=0, avoid_color="canal"),
    "batch": lambda network: mcpath.batch(network, [("A", "B")] * 2, protect="overlap"),
    "audit": lambda network: mcpath.audit(network, "routes.csv"),
    "impact": lambda network: mcpath.impact(network, "routes.csv"),
    "info": mcpath.info,
    "derive": lambda network: mcpath.derive(network, disk=1),
    "compare": lambda network: mcpath.compare(
        network, "A", "B", method="spcra", avoid_link="A-Center"
    ),
    "simulate": lambda network: mcpath.simulate(network, load=1, capacity=1, arrivals=20),
}


@pytest.mark.parametrize("name", QUERIES)
def test_changing_a_result_does_not_change_later_answers(samples, monkeypatch, name):
    monkeypatch.chdir(samples)
    network = mcpath.load("net.yaml")
    result = QUERIES[name](network)
    expected = json.dumps(result.to_dict())
    assert clear_all([result.to_dict(), result]) > 2
    assert json.dumps(QUERIES[name](network).to_dict()) == expected
