"""Reading Net2Plan designs. tests/formats/hidden_risks/ has more ways to couple layers."""

import pytest

from mcpath import load
from tests.formats.helpers import FILES, colors, file_text, notes, warnings


def link(name, origin, destination, more=""):
    return f'<link id="{name}" originNodeId="{origin}" destinationNodeId="{destination}" {more}/>'


def design(*parts):
    nodes = "".join(f'<node id="{number}" name="{name}"/>' for number, name in enumerate("ABM", 1))
    return f"<network>{nodes}{''.join(parts)}</network>"


def layer(number, *parts):
    return f'<layer id="{number}" name="layer {number}">{"".join(parts)}</layer>'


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


def test_warns_about_members_in_a_layer_that_is_not_coupled(read):
    network = read(file_text("ring.n2p").replace('links="11"', 'links="5"'))
    assert colors(network) == [[], []]
    assert "another layer" in warnings(network)


def test_member_that_no_layer_has_is_an_error(refusal):
    assert "no link '99'" in refusal(file_text("ring.n2p").replace('links="11"', 'links="99"'))


@pytest.mark.parametrize("element", ['<link id="13"', '<node id="3"'])
def test_failed_link_or_node_makes_the_link_inactive(read, element):
    network = read(file_text("ring.n2p").replace(element, f'{element} isUp="false"'))
    assert [x.inactive for x in network.links.values()] == ["", "down"]


def test_leaves_out_anycast_nodes_with_their_links_and_demands(read):
    virtual = '<node id="9"><tag value="$$$TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>'
    demand = '<demand id="20" ingressNodeId="9" egressNodeId="2" offeredTraffic="1"/>'
    links = link(10, 1, 2), link(11, 9, 1), link(12, 9, 2)
    network = read(
        design(virtual, layer(5, *links, demand), '<srg id="7" nodes="9" links="10 11"/>')
    )
    assert (list(network.nodes), list(network.links)) == (["A", "B", "M"], ["10"])
    assert not network.demands
    assert "1 anycast demand" in warnings(network)


@pytest.mark.parametrize(
    ("settings", "is_resolved"), [("2 1 0", True), ("2 1 4", False), ("2 8 0", False), ("", False)]
)
def test_dynamic_group_of_all_links_between_two_nodes(read, settings, is_resolved):
    group = (
        f'<srg id="7" name="duct" isDynamic="true" dynamicSrgConfigString="{settings}" '
        'dynamicSrgClassName="com.net2plan.DynamicSrgAllBidiLinksTwoNodes"/>'
    )
    network = read(design(layer(5, link(10, 1, 2), link(11, 1, 2), link(12, 1, 3)), group))
    assert colors(network) == ([["duct"], ["duct"], []] if is_resolved else [[], [], []])
    assert {bool(network.unverified_reason(name)) for name in network.links} == {not is_resolved}


def test_version_3_repeats_ids_in_each_layer_and_has_protection_segments(read):
    routing = (
        '<demand id="0"/><sourceRouting><protectionSegment id="0" seqLinks="1 2"/>'
        '<route id="0" demandId="0" seqLinks="0" backupSegmentList="0"/></sourceRouting>'
    )
    text = design(
        layer(0, link(0, 1, 2), link(1, 1, 3)),
        layer(1, link(0, 1, 2), link(1, 1, 3), link(2, 3, 2, 'isUp="false"'), routing),
        '<srg id="0" meanTimeToFailInHours="99" meanTimeToRepairInHours="1">'
        '<link layerId="1" linkId="1"/></srg>',
        '<layerCoupling lowerLayerId="1" lowerLayerDemandId="0" upperLayerId="0" '
        'upperLayerLinkId="0"/>',
    )
    network = read(text)
    coupled, uncoupled = network.links.values()
    assert set(coupled.colors) == {"span:layer 1/0", "span:layer 1/1", "span:2", "node:M", "srg-0"}
    assert (coupled.inactive, uncoupled.colors) == ("down in span 2", ())
    assert network.colors["srg-0"].probability == 0.01
    assert "no demand is coupled to 1 link (1)" in warnings(network)


@pytest.mark.parametrize(
    ("routing", "expected", "is_verified"),
    [
        ('<route demandId="30" currentPath="40 20"/>', {"span:20"}, True),
        ('<route demandId="30" currentPath="20"/><route demandId="30"/>', {"span:20"}, False),
        ('<route demandId="30" currentPath="99"/>', {"span:99"}, False),
        (
            '<forwardingRule demandId="30" linkId="20" splittingRatio="1.0"/>'
            '<forwardingRule demandId="30" linkId="21" splittingRatio="0.0"/>',
            {"span:20"},
            True,
        ),
    ],
)
def test_routes_of_a_coupled_demand(read, routing, expected, is_verified):
    network = read(
        design(
            '<resource id="40" hostNodeId="1"/>',
            layer(5, link(10, 1, 2)),
            layer(6, link(20, 1, 2), link(21, 1, 3), '<demand id="30"/>', routing),
            '<layerCouplingDemand lowerLayerDemandId="30" upperLayerLinkId="10"/>',
        )
    )
    assert set(network.links["10"].colors) == expected
    assert (not network.unverified_reason("10")) == is_verified


def test_link_rides_only_its_own_branch_of_a_multicast_tree(read):
    tree = '<multicastDemand id="30"/><multicastTree demandId="30" currentSetLinks="20 21"/>'
    network = read(
        design(
            layer(5, link(10, 1, 2), link(11, 1, 3)),
            layer(6, link(20, 1, 2), link(21, 1, 3), tree),
            '<layerCouplingMulticastDemand lowerLayerDemandId="30" upperLayerLinkIds="10 11"/>',
        )
    )
    assert colors(network) == [["span:20"], ["span:21"]]


@pytest.mark.parametrize(
    ("tag", "keys"), [("newCoupling", 'link="10"'), ("layerCoupling", 'upperLayerLinkId="99"')]
)
def test_a_coupling_that_cannot_be_read_makes_all_links_unverified(read, tag, keys):
    network = read(design(layer(5, link(10, 1, 2)), f"<{tag} {keys}/>"))
    assert f"<{tag}>" in network.unverified_reason("10")
