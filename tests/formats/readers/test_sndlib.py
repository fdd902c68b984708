"""Reading SNDlib networks."""

import pytest

from mcpath import load
from tests.formats.helpers import FILES, colors, file_text, unverified, warnings


@pytest.mark.parametrize("name", ["ring-sndlib.txt", "ring-sndlib.xml"])
def test_reads_zero_as_not_given(name):
    network = load(FILES / name)
    assert [(x.cost, x.capacity, x.attributes) for x in network.links.values()] == [
        (2.5, 40, {}),
        (None, None, {"setup_cost": 7}),
        (None, None, {}),
    ]
    assert (network.nodes["Bonn"].lon, network.nodes["Bonn"].lat) == (7.1, 50.73)
    assert [(x.id, x.target, x.bandwidth) for x in network.demands] == [("D1", "Bonn", 12.5)]
    assert not warnings(network)


def test_with_risks_added(read):
    xml = file_text("ring-sndlib.xml").replace("<setupCost>", "<srlg>x</srlg><setupCost>")
    assert colors(read(xml)) == [[], ["x"], []]
    assert "<srlgs>" in warnings(read(xml.replace("<demands>", "<srlgs/><demands>")))
    assert "SRLGS" in warnings(read(file_text("ring-sndlib.txt") + "SRLGS (\n x ( L1 )\n)"))


def test_coordinates_that_cannot_be_degrees_are_a_drawing(read):
    bonn = read(file_text("ring-sndlib.txt").replace("7.10", "710")).nodes["Bonn"]
    assert (bonn.lon, bonn.x, bonn.drawing) == (None, None, (710, 50.73))


def test_risks_that_are_not_read_make_links_unverified(read):
    text, xml = file_text("ring-sndlib.txt"), file_text("ring-sndlib.xml")
    assert len(unverified(read(text + "SRLGS (\n x ( L1 )\n)"))) == 3
    assert unverified(read(text + "REGIONS (\n north ( L1 )\n)")) == ["L1"]
    assert len(unverified(read(xml.replace("<links>", '<links><srlg id="x"/>')))) == 3
    assert len(unverified(read(xml.replace("<setupCost>", '<te srlg="x"/><setupCost>')))) == 1
