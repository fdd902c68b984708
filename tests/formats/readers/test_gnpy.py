"""Reading GNPy topologies."""

import json

from mcpath import load
from tests.formats.helpers import FILES, colors, file_text


def test_reads_a_line_as_one_link():
    network = load(FILES / "ring-gnpy.json")
    (link,) = network.links.values()
    assert list(network.nodes) == ["roadm Köln", "roadm Bonn"]
    assert (link.length, link.colors) == (27.5, ("rail",))
    assert network.link("out 2") is link
    assert (network.node("Köln").lat, network.node("Bonn").lat) == (50.94, None)


def test_keeps_every_risk_that_was_added(read, refusal):
    document = json.loads(file_text("ring-gnpy.json"))
    document["elements"][3] |= {"srlgs": "a", "metadata": {"srlgs": "b"}}
    document["srlgs"] = {"c": {"links": ["back"]}}
    assert colors(read(json.dumps(document))) == [["a", "b", "rail", "c"]]
    document["elements"][4]["srgls"] = "d"
    assert "did you mean 'srlgs'?" in refusal(json.dumps(document))
