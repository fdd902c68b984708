"""Reading Net2Plan designs."""

from mcpath import load
from tests.formats.helpers import FILES, colors, file_text, notes, warnings


def test_reads_the_default_layer():
    network = load(FILES / "ring.n2p")
    assert [(x.id, x.target, x.colors, x.length, x.capacity) for x in network.links.values()] == [
        ("10", "Bonn", ("srg-30",), 27.5, 32),
        ("12", "Düren", (), 52, None),
    ]
    assert network.nodes["Düren"].colors == ("srg-30",)
    assert network.colors["srg-30"].probability == 0.0012
    assert [(x.source, x.target, x.bandwidth) for x in network.demands] == [("Köln", "Düren", 6)]
    assert "'WDM'" in notes(network)


def test_warns_about_other_layers_and_down_links(read):
    text = file_text("ring.n2p").replace('links="11"', 'links="5"')
    text = text.replace('"52.0"/>', '"52.0" isUp="false"><attribute key="srlg" value="x"/></link>')
    network = read(text)
    assert colors(network) == [[], ["x"]]
    assert "another layer" in warnings(network)
    assert "marks as down" in warnings(network)
