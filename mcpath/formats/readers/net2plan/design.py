"""The layers, nodes and links of a Net2Plan design, and how to find them by id."""

from dataclasses import dataclass, field

from mcpath.formats.syntax.xml_tree import Element

_VIRTUAL_NODE_TAG = "$$$TAGNODE_INDICATIONVIRTUAL"


@dataclass(eq=False)
class Link:
    """One direction of a link. It has no `element` if the design names it but does not hold it."""

    layer: "Layer"
    id: str
    element: Element | None = None
    name: str = ""  # unique in the whole design
    is_virtual: bool = False
    lower_links: list["Link"] = field(default_factory=list)
    carriers: list[Element] = field(default_factory=list)  # the demand and routes that carry it
    unverified_reasons: list[str] = field(default_factory=list)

    @property
    def ends(self) -> tuple[str, str]:
        """The ids of the origin and the destination."""
        attributes = self.element.attributes if self.element else {}
        return attributes.get("originNodeId", ""), attributes.get("destinationNodeId", "")


class Layer:
    """One layer. Up to version 3, ids are only unique within a layer and a kind of element."""

    def __init__(self, element: Element, virtual_nodes: set[str]) -> None:
        self.element = element
        self.id = element.attributes.get("id", "")
        self.name = element.attributes.get("name", "")
        self.links = [Link(self, id_of(link), link) for link in element.find_all("link")]
        for link in self.links:
            link.is_virtual = not virtual_nodes.isdisjoint(link.ends)
        self.link_by_id = {link.id: link for link in self.links}

    @property
    def real_links(self) -> list[Link]:
        """The links that the design holds, except those of virtual nodes."""
        return [link for link in self.links if link.element and not link.is_virtual]

    def link(self, link_id: str) -> Link:
        """The link with this id. An empty one is added if the design does not hold it."""
        if link_id not in self.link_by_id:
            self.link_by_id[link_id] = Link(self, link_id)
            self.links.append(self.link_by_id[link_id])
        return self.link_by_id[link_id]


class Design:
    """A whole design. All layers have the same nodes, and `top` is the default layer."""

    def __init__(self, root: Element) -> None:
        self.root = root
        nodes = list(root.find_all("node"))
        self.virtual_nodes = {id_of(node) for node in nodes if _is_virtual(node)}
        self.nodes = [node for node in nodes if id_of(node) not in self.virtual_nodes]
        self.layers = [Layer(layer, self.virtual_nodes) for layer in root.find_all("layer")]
        defaults = [
            layer for layer in self.layers if is_true(layer.element, "isDefaultLayer", False)
        ]
        self.top = (defaults or self.layers)[0]

    def layers_with_id(self, layer_id: str | None) -> list[Layer]:
        """The layer with this id. For None, all the layers, the default one first."""
        layers = dict.fromkeys((self.top, *self.layers))
        return [layer for layer in layers if layer_id in (None, layer.id)]

    def find_link(self, link_id: str, layer_id: str | None = None) -> Link | None:
        """The link with this id, in the given layer or in any."""
        links = (layer.link_by_id.get(link_id) for layer in self.layers_with_id(layer_id))
        return next((link for link in links if link and link.element), None)


def id_of(element: Element) -> str:
    """The id of a node, link, demand or other element."""
    return element.attributes.get("id", "")


def listed_ids(element: Element, *keys: str) -> list[str]:
    """The ids in the first of these XML attributes that the element has."""
    key = next((key for key in keys if key in element.attributes), "")
    return element.attributes.get(key, "").split()


def is_true(element: Element, key: str, default: bool) -> bool:
    """The value of a Boolean XML attribute."""
    return element.attributes.get(key, str(default)).strip().lower() == "true"


def tags(element: Element) -> list[str]:
    """The tags of an element."""
    return [tag.attributes.get("value", "") for tag in element.find_all("tag")]


def _is_virtual(node: Element) -> bool:
    """Whether a node is one of the two that Net2Plan joins to all others, to model anycast."""
    return any(tag.startswith(_VIRTUAL_NODE_TAG) for tag in tags(node))
