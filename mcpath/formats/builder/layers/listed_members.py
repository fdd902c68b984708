"""Giving the links and nodes of the lower layer the SRLGs that list them, as in a list of ducts."""

from dataclasses import replace

from mcpath.formats.builder.layers.layer import Layer
from mcpath.formats.builder.srlgs import Srlgs, is_layer_color
from mcpath.formats.builder.unverified import Member
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX


def add_listed_srlgs(layer: Layer, srlgs: Srlgs) -> None:
    """Update a lower layer with the upper layer's SRLGs, before any link rides it."""

    def with_srlgs(member: Member, own_color: str) -> Member:
        # A link that rides a listed span, or passes a listed node, has that risk as a color.
        risks = (own_color, *filter(is_layer_color, member.colors))
        names = [name for risk in risks for name in srlgs.listing(risk)]
        if not names:
            return member
        listed: Member = srlgs.verify(replace(member, colors=tuple(names)))
        return replace(listed, colors=tuple(dict.fromkeys((*member.colors, *listed.colors))))

    links, nodes = layer.network.links, layer.network.nodes
    layer.network = replace(
        layer.network,
        links={name: with_srlgs(link, SPAN_COLOR_PREFIX + name) for name, link in links.items()},
        nodes={name: with_srlgs(node, NODE_COLOR_PREFIX + name) for name, node in nodes.items()},
    )
