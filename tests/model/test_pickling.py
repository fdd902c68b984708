"""Objects that release 1 pickled."""

import pickle
from pathlib import Path

from mcpath import Demand, route

STORED = Path(__file__).parents[1] / "fixtures/network-and-route-v1.pickle"


def test_a_network_from_release_1_loads_and_routes():
    network, stored_route = pickle.loads(STORED.read_bytes())
    assert network.demands == (Demand("A", "B", 2, id="d1"),)
    assert (network.columns, network.links["A-Center"].unverified) == ({}, "")
    again = route(network, "A", "Harbor", protect="overlap")
    assert again.paths == stored_route.paths
    assert again.shared_colors == stored_route.to_dict()["shared_colors"] == ["river-bridge"]
    assert route(network, "A", "B", diverse=True).fully_diverse


def test_a_demand_with_attributes_can_be_a_key():
    assert len({Demand("A", "B", attributes={"customers": ["bank"]}) for _ in range(2)}) == 1
