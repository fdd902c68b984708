"""Couplings: a link that is carried by a demand rides the links of that demand's routes."""

from collections.abc import Iterator

from mcpath.formats.readers.net2plan.design import Design, Layer, Link, id_of, listed_ids
from mcpath.formats.syntax.xml_tree import Element
from mcpath.model.costs import as_float

# For each kind of coupling: the keys for its links and for its demand, and the kind of demand.
_COUPLINGS = {
    "layerCouplingDemand": ("upperLayerLinkId", "lowerLayerDemandId", "demand"),
    "layerCoupling": ("upperLayerLinkId", "lowerLayerDemandId", "demand"),
    "sameLayerCouplingDemand": ("layerLinkId", "layerDemandId", "demand"),
    "layerCouplingMulticastDemand": ("upperLayerLinkIds", "lowerLayerDemandId", "multicastDemand"),
}
# The key for the links of a route, from the newest version of the format to the oldest.
_PATH_KEYS = (
    "currentPath",
    "currentSeqLinksSegmentsAndResources",
    "currentSeqLinksAndProtectionSegments",
    "seqLinks",
)


def resolve_couplings(design: Design) -> list[str]:
    """Give each coupled link its lower links. Return why some couplings could not be read."""
    routings = {layer: _Routing(layer, design) for layer in design.layers}
    problems = []
    for coupling in design.root.children:
        if "coupling" not in coupling.tag.lower():
            continue
        link_key, demand_key, kind = _COUPLINGS.get(coupling.tag, ("", "", ""))
        upper_layer_id = coupling.attributes.get("upperLayerId")
        links = [design.find_link(name, upper_layer_id) for name in listed_ids(coupling, link_key)]
        if not links or None in links:
            problems.append(f"the <{coupling.tag}> on line {coupling.line} cannot be read")
        demand = kind, coupling.attributes.get(demand_key, "").strip()
        layers = design.layers_with_id(coupling.attributes.get("lowerLayerId"))
        holders = [routings[layer] for layer in layers if demand in routings[layer].demands]
        for link in filter(None, links):
            if holders:
                holders[0].carry(link, *demand)
            else:
                reason = f"the demand {demand[1]} that carries it is not in the file"
                link.unverified_reasons.append(reason)
    return problems


class _Routing:
    """The demands of one layer, and the routes, forwarding rules and trees that carry them."""

    def __init__(self, layer: Layer, design: Design) -> None:
        self._layer = layer
        self._resources = {id_of(resource) for resource in design.root.find_all("resource")}
        self.demands: dict[tuple[str, str], Element] = {}
        self._segments: dict[str, Element] = {}
        self._carriers: dict[tuple[str, str], list[Element]] = {}
        parents = [layer.element, *layer.element.children]
        for element in (child for parent in parents for child in parent.children):
            demand_id = element.attributes.get("demandId", "")
            if element.tag in ("demand", "multicastDemand"):
                self.demands[element.tag, id_of(element)] = element
            elif element.tag == "protectionSegment":
                self._segments[id_of(element)] = element
            elif element.tag in ("route", "forwardingRule"):
                self._carriers.setdefault(("demand", demand_id), []).append(element)
            elif element.tag == "multicastTree":
                self._carriers.setdefault(("multicastDemand", demand_id), []).append(element)

    def carry(self, link: Link, kind: str, demand_id: str) -> None:
        """Make `link` ride all routes of a demand, including its backup routes."""
        carriers = self._carriers.get((kind, demand_id), [])
        link.carriers += [self.demands[kind, demand_id], *carriers]
        paths = [
            [self._layer.link(link_id) for link_id in self._link_ids(carrier, link)]
            for carrier in carriers
            if as_float(carrier.attributes.get("splittingRatio")) != 0
        ]
        if not paths or not all(paths):
            link.unverified_reasons.append(f"the demand {demand_id} that carries it has no route")
        link.lower_links += [lower for path in paths for lower in path if not lower.is_virtual]

    def _link_ids(self, carrier: Element, upper: Link) -> Iterator[str]:
        if carrier.tag == "forwardingRule":
            yield from listed_ids(carrier, "linkId")
        elif carrier.tag == "multicastTree":
            yield from self._branch(listed_ids(carrier, "currentSetLinks", "linkIds"), upper)
        else:
            for step in listed_ids(carrier, *_PATH_KEYS):
                if step in self._layer.link_by_id:
                    yield step
                elif step not in self._resources:  # a resource is in a node of the route
                    yield from self._segment_links(step)
            for segment_id in listed_ids(carrier, "backupSegmentList"):
                yield from self._segment_links(segment_id)

    def _segment_links(self, segment_id: str) -> list[str]:
        """The links of a protection segment. An unknown id is returned as a missing link."""
        segment = self._segments.get(segment_id)
        return listed_ids(segment, "seqLinks") if segment else [segment_id]

    def _branch(self, tree: list[str], upper: Link) -> list[str]:
        """The links of a tree that lead to the end of `upper`. All of them if that is unclear."""
        link_into = {self._layer.link(link_id).ends[1]: link_id for link_id in tree}
        origin, node = upper.ends
        branch = []
        while node != origin and node in link_into:
            branch.append(link_into.pop(node))
            node = self._layer.link(branch[-1]).ends[0]
        is_tree = len(branch) + len(link_into) == len(tree)
        return branch if node == origin and is_tree else tree
