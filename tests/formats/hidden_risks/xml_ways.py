"""Ways to give a risk in GraphML, SNDlib's XML format and Net2Plan designs."""

from xml.etree.ElementTree import Element, SubElement, tostring

from tests.formats.hidden_risks.cases import FileFormat, nodes_of


def write_xml(root):
    return tostring(root, encoding="unicode")


def add(parent, tag, text=None, **attributes):
    child = SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})
    child.text = None if text is None else str(text)
    return child


def by_id(root, name):
    return root.find(f".//*[@id='{name}']")


def find_or_add(parent, tag, name, /, **attributes):
    existing = by_id(parent, name)
    return add(parent, tag, id=name, **attributes) if existing is None else existing


def draft_graphml(spans):
    root = Element("graphml")
    add(root, "key", id="d0", **{"for": "all", "attr.name": "srlgs"})
    graph = add(root, "graph", id="G", edgedefault="undirected")
    for node in nodes_of(spans):
        add(graph, "node", id=node)
    for span in spans:
        add(graph, "edge", id=span.id, source=span.source, target=span.target)
    return root


GRAPHML = FileFormat("graphml", draft_graphml, write_xml)


@GRAPHML.reads
def data_on_edge(root, span, risk):
    add(by_id(root, span.id), "data", f"{span.number},{risk}", key="d0")


@GRAPHML.reads
def data_on_node(root, span, risk):
    add(by_id(root, span.source), "data", risk, key="d0")


@GRAPHML.reads
def xml_attribute(root, span, risk):
    by_id(root, span.id).set("srlg", str(risk))


@GRAPHML.notices
def data_on_port(root, span, risk):
    add(add(by_id(root, span.source), "port", name="east"), "data", risk, key="d0")
    by_id(root, span.id).set("sourceport", "east")


@GRAPHML.notices
def data_on_group(root, span, risk):
    graph, node = by_id(root, "G"), by_id(root, span.source)
    group = add(graph, "node", id=f"group of {span.source}")
    add(group, "data", risk, key="d0")
    graph.remove(node)
    add(group, "graph", edgedefault="undirected").append(node)


@GRAPHML.notices
def data_on_graph_in_edge(root, span, risk):
    add(add(by_id(root, span.id), "graph", edgedefault="undirected"), "data", risk, key="d0")


@GRAPHML.notices
def undeclared_key(root, span, risk):
    add(by_id(root, span.id), "data", risk, key="d7")


def draft_sndlib(spans):
    root = Element("network")
    structure = add(root, "networkStructure")
    nodes, links = add(structure, "nodes"), add(structure, "links")
    for node in nodes_of(spans):
        add(nodes, "node", id=node)
    for span in spans:
        link = add(links, "link", id=span.id)
        add(link, "source", span.source)
        add(link, "target", span.target)
    return root


SNDLIB_XML = FileFormat("sndlib-xml", draft_sndlib, write_xml)
SNDLIB_XML.reads(xml_attribute)


@SNDLIB_XML.reads
def child_elements(root, span, risk):
    srlgs = add(by_id(root, span.id), "srlgs")
    add(srlgs, "srlg", span.number)
    add(srlgs, "srlg", risk)


@SNDLIB_XML.notices
def element_in_module(root, span, risk):
    add(add(by_id(root, span.id), "preInstalledModule"), "srlg", risk)


@SNDLIB_XML.notices
def section_of_srlgs(root, span, risk):
    section = find_or_add(root.find("networkStructure"), "srlgs", "all")
    add(find_or_add(section, "srlg", risk), "link", span.id)


def draft_net2plan(spans):
    root = Element("network", version="6")
    for node in nodes_of(spans):
        add(root, "node", id=node, name=node)
    layer = add(root, "layer", id="ip", name="IP", isDefaultLayer="true")
    for span in spans:
        add_link(layer, span.id, span.source, span.target)
        add_link(layer, f"{span.id}back", span.target, span.source)
    return root


def add_link(layer, name, origin, destination):
    return find_or_add(layer, "link", name, originNodeId=origin, destinationNodeId=destination)


def route_below(root, span, risk, layer_id="wdm"):
    """Add a demand for the link, and three links for it, of which the middle one is the risk."""
    layer = find_or_add(root, "layer", layer_id, name=layer_id)
    west, east = (find_or_add(root, "node", side + str(risk)).get("id") for side in "WE")
    path = [f"{span.id}west", f"fibre{risk}", f"{span.id}east"]
    stops = [span.source, west, east, span.target]
    for name, origin, destination in zip(path, stops, stops[1:], strict=False):
        add_link(layer, name, origin, destination)
    demand = f"demand{span.id}"
    add(layer, "demand", id=demand, ingressNodeId=span.source, egressNodeId=span.target)
    return layer, demand, path


def couple(root, demand, link_id):
    add(root, "layerCouplingDemand", lowerLayerDemandId=demand, upperLayerLinkId=link_id)


NET2PLAN = FileFormat("net2plan", draft_net2plan, write_xml)


@NET2PLAN.reads
def group_with_way_back(root, span, risk):
    group = find_or_add(root, "srg", risk, links="")
    group.set("links", f"{group.get('links')} {span.id}back")


@NET2PLAN.reads
def group_with_child_node(root, span, risk):
    add(find_or_add(root, "srg", risk), "node", nodeId=span.source)


@NET2PLAN.reads
def repeated_attribute(root, span, risk):
    for value in (risk, span.number):
        add(by_id(root, span.id), "attribute", key="srlg", value=value)


@NET2PLAN.reads
def site_name(root, span, risk):
    by_id(root, span.source).set("siteName", f"exchange {risk}")


@NET2PLAN.reads
def coupled_route(root, span, risk):
    layer, demand, path = route_below(root, span, risk)
    add(add(layer, "sourceRouting"), "route", demandId=demand, currentPath=" ".join(path))
    couple(root, demand, span.id)


@NET2PLAN.reads
def coupled_forwarding_rules(root, span, risk):
    layer, demand, path = route_below(root, span, risk)
    rules = add(layer, "hopByHopRouting")
    for link in path:
        add(rules, "forwardingRule", demandId=demand, linkId=link, splittingRatio=1)
    couple(root, demand, f"{span.id}back")


@NET2PLAN.reads
def coupled_in_same_layer(root, span, risk):
    layer, demand, path = route_below(root, span, risk, "ip")
    add(add(layer, "sourceRouting"), "route", demandId=demand, currentPath=" ".join(path))
    add(root, "sameLayerCouplingDemand", layerDemandId=demand, layerLinkId=span.id)


@NET2PLAN.reads
def coupled_multicast_tree(root, span, risk):
    layer, demand, path = route_below(root, span, risk)
    by_id(layer, demand).tag = "multicastDemand"
    add(layer, "multicastTree", demandId=demand, currentSetLinks=" ".join(path))
    add(root, "layerCouplingMulticastDemand", lowerLayerDemandId=demand, upperLayerLinkIds=span.id)


@NET2PLAN.reads
def group_two_layers_down(root, span, risk):
    upper = span.id
    for layer_id in ("otn", "wdm"):
        layer, name = find_or_add(root, "layer", layer_id), f"{layer_id}{span.id}"
        add_link(layer, name, span.source, span.target)
        add(layer, "demand", id=f"demand{name}")
        add(add(layer, "sourceRouting"), "route", demandId=f"demand{name}", currentPath=name)
        couple(root, f"demand{name}", upper)
        upper = name
    add(find_or_add(root, "srg", risk), "link", layerId="wdm", linkId=upper)


@NET2PLAN.notices
def coupled_demand_without_route(root, span, risk):
    couple(root, route_below(root, span, risk)[1], span.id)


@NET2PLAN.notices
def group_from_plug_in(root, span, risk):
    find_or_add(root, "srg", risk, isDynamic="true", dynamicSrgClassName="org.example.Ducts")


@NET2PLAN.notices
def tag(root, span, risk):
    add(by_id(root, span.id), "tag", value=f"srlg-{risk}")
