"""Reading Open Fibre Data Standard files."""

from mcpath import load
from tests.formats.helpers import FILES, colors, warnings


def test_has_routes_and_providers():
    network = load(FILES / "ring-ofds.json", color_by="provider")
    river = network.links["river"]
    assert (river.source, river.target, river.length) == ("Köln", "Bonn", 27.5)
    assert river.geometry == ((6.96, 50.94), (7.05, 50.85), (7.1, 50.73))
    assert colors(network) == [["Acme, Inc."], ["Stadtwerke"]]
    assert "1 span whose status is not operational" in warnings(network)
