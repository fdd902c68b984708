"""Reading RFC 8345 topologies."""

import json

from mcpath import load
from tests.formats.helpers import FILES, file_text, warnings


def test_pairs_directions_by_termination_point():
    network = load(FILES / "ring-ietf.json")
    assert [(x.id, x.aliases, x.colors, x.cost) for x in network.links.values()] == [
        ("east-out", ("east-back",), ("7",), 10),
        ("west-out", ("west-back",), ("8", "9"), 15),
        ("spur", (), (), 30),
    ]
    assert (network.nodes["Köln"].lat, network.node("bn-core-1").id) == (50.94, "Bonn")


def test_vendor_extensions(read):
    document = json.loads(file_text("ring-ietf.json"))
    (layer,) = document["ietf-network:networks"]["network"]
    links = layer["ietf-network-topology:link"]
    links[4]["v:concatenation"] = [{"SRLG-Id": 21, "SRLG-length": 900}]
    links[4]["v:shared-risk-link-groups"] = "22 23"
    layer["node"][2]["t:termination-point"] = [{"tp-id": "1", "v:srlg": [{"number": 24}]}]
    links.append({"link-id": "outward", "source": {"source-node": "Bonn"}})
    document["ietf-network:networks"]["network"].insert(
        0, {"network-id": "IP", "link": [links[3]], "node": []}
    )
    network = read(json.dumps(document))
    assert network.links["spur"].colors == ("21", "22", "23", "24")
    assert network.nodes["Düren"].colors == ()
    assert "only the network 'Ring' is read, not 'IP'" in warnings(network)
    assert "dropped 1 link without a source or a destination" in warnings(network)
