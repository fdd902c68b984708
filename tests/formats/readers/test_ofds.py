"""Reading Open Fibre Data Standard files."""

import json

from mcpath import load
from tests.formats.helpers import FILES, colors, warnings


def test_has_routes_and_providers():
    network = load(FILES / "ring-ofds.json", color_by="provider")
    river = network.links["river"]
    assert (river.source, river.target, river.length) == ("Köln", "Bonn", 27.5)
    assert river.geometry == ((6.96, 50.94), (7.05, 50.85), (7.1, 50.73))
    assert colors(network) == [["Acme, Inc."], ["Stadtwerke"]]
    assert [link.inactive for link in network.links.values()] == ["", "planned"]


def package(*spans, nodes=({"id": "A"}, {"id": "B"}), **network):
    spans = [{"id": str(n), "start": "A", "end": "B", **span} for n, span in enumerate(spans)]
    return json.dumps({"networks": [{"nodes": nodes, "spans": spans, **network}]})


def test_organisations_are_matched_by_id(read):
    references = ({"id": "1"}, {"id": "1", "name": "Fibre Co"}, {"id": "1", "name": "FC Ltd"})
    spans = [{"physicalInfrastructureProvider": reference} for reference in references]
    assert colors(read(package(*spans), color_by="provider")) == [["Fibre Co"]] * 3
    listed = package(*spans, organisations=[{"id": "1", "name": "Listed"}])
    assert colors(read(listed, color_by="provider")) == [["Listed"]] * 3


def test_parallel_spans_in_the_ducts_of_one_owner_share_a_risk(read):
    owners = ({"id": "1", "name": "City"}, {"id": "1"}, {"id": "2", "name": "Rail"})
    text = package(*({"supportingInfrastructure": {"type": "duct", "owner": x}} for x in owners))
    assert colors(read(text)) == [["duct of City between A and B"]] * 2 + [[]]
    assert "supporting infrastructure" in warnings(read(text))
    assert colors(read(text, color_by="infrastructure_owner"))[2] == ["Rail"]


def test_a_span_to_a_node_that_is_not_built_is_inactive(read):
    network = read(package({}, nodes=[{"id": "A"}, {"id": "B", "status": "proposed"}]))
    assert network.links["0"].inactive == "proposed at B"
