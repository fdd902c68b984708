"""The shared risk groups of a Net2Plan design, and their members in all layers."""

from collections import Counter
from dataclasses import dataclass, field

from mcpath.formats.readers.net2plan.design import Design, Link, id_of, is_true, listed_ids
from mcpath.formats.syntax.xml_tree import Element

# The one dynamic group that Net2Plan ships. Its settings are two node ids and a layer's index.
_ALL_LINKS_BETWEEN_TWO_NODES = "DynamicSrgAllBidiLinksTwoNodes"


@dataclass
class Group:
    """A shared risk group. `unknown_links` are the ids that it lists but no layer has."""

    element: Element
    name: str
    nodes: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    unknown_links: list[str] = field(default_factory=list)
    is_resolved: bool = True  # false if only a plug-in can compute the members


def read_groups(design: Design) -> list[Group]:
    """The groups. One without a name of its own is called `srg-<id>`."""
    elements = list(design.root.find_all("srg"))
    name_counts = Counter(element.attributes.get("name", "") for element in elements)
    groups = []
    for element in elements:
        name = element.attributes.get("name", "")
        if not name.strip() or name_counts[name] > 1:
            name = f"srg-{id_of(element)}"
        group = Group(element, name)
        _add_listed_members(group, design)
        if is_true(element, "isDynamic", False):
            links = _dynamic_members(element, design)
            group.is_resolved = links is not None
            group.links += links or []
        group.links = [link for link in group.links if not link.is_virtual]
        groups.append(group)
    return groups


def _add_listed_members(group: Group, design: Design) -> None:
    """Members are listed in an XML attribute, or as child elements up to version 3."""
    element = group.element
    nodes = listed_ids(element, "nodes")
    nodes += [node.attributes.get("nodeId") or id_of(node) for node in element.find_all("node")]
    group.nodes = [node for node in nodes if node not in design.virtual_nodes]
    links: list[tuple[str, str | None]] = [(name, None) for name in listed_ids(element, "links")]
    for child in element.find_all("link"):
        links.append(
            (child.attributes.get("linkId") or id_of(child), child.attributes.get("layerId"))
        )
    for link_id, layer_id in links:
        if link := design.find_link(link_id, layer_id):
            group.links.append(link)
        elif layer_id in (None, design.top.id):
            group.unknown_links.append(link_id)


def _dynamic_members(element: Element, design: Design) -> list[Link] | None:
    """The links of a dynamic group, or None if the file does not determine them."""
    class_name = element.attributes.get("dynamicSrgClassName", "").rpartition(".")[2]
    settings = listed_ids(element, "dynamicSrgConfigString")
    if class_name != _ALL_LINKS_BETWEEN_TWO_NODES or len(settings) != 3:
        return None
    *ends, layer_index = settings
    layer = {str(index): layer for index, layer in enumerate(design.layers)}.get(layer_index)
    if layer is None or not set(ends) <= set(map(id_of, design.nodes)):
        return None
    return [link for link in layer.real_links if set(link.ends) == set(ends)]
