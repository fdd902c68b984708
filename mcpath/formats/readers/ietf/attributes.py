"""What a node or an arc says about itself: templates, SRLGs, status and length."""

import math
from collections.abc import Iterator
from typing import Any

from mcpath.formats.readers.ietf.layers import Arc, Element, Layer, Node
from mcpath.formats.readers.ietf.risk_keys import possible_members
from mcpath.formats.syntax.json_values import sorted_by_number, text_at, value_at, values_at
from mcpath.model.costs import as_float

_STATUS_KEYS = (
    "admin-status",
    "oper-status",
    "administrative-state",
    "operational-state",
    "lifecycle-state",
)
_IN_SERVICE = frozenset(
    ("", "up", "unknown", "inservice", "in-service", "degraded", "enabled", "unlocked", "active")
) | {"deployed", "deployed-augmented", "deployed-updating"}
_SECTIONS = ("OMS-attributes", "amplified-link", "amplified-link", "section-element")
_LINK_TYPES_INSIDE_A_SITE = ("ADD-", "DROP-", "EXPRESS-", "XPONDER-")
_METRES_PER_KM = 1000


class Templates:
    """The link and node templates of a file."""

    def __init__(self, root: Any) -> None:
        containers = values_at([root, value_at(root, "networks")], "te", "templates")
        self._by_name: dict[tuple[str, str], list[Any]] = {}
        for kind in ("link", "node"):
            for template in values_at(containers, f"{kind}-template"):
                self._by_name.setdefault((kind, text_at(template, "name")), []).append(template)

    def apply(self, element: Element, kind: str) -> None:
        """Give a `link` or a `node` its sources of attributes, and the SRLGs of its templates.

        Its own attributes are the strongest, then the templates by priority, then the information
        source that it names, and then the other information sources.
        """
        te = values_at(element.data, "te")
        templates = []
        for name in values_at(te, f"te-{kind}-template"):
            matches = self._by_name.get((kind, str(name).strip()), [])
            if not matches:
                element.unverified_reasons.append(f"its template {name!r} is not in the file")
            templates += matches
        element.add_risks_in(templates)
        templates = sorted_by_number(templates, "priority")  # the lowest number wins

        def rank_of_source(entry: Any) -> list[bool]:
            keys = ("information-source", "information-source-instance")
            return [text_at(entry, key) != text_at(te, key) for key in keys]

        element.attribute_sources = [
            *values_at([*te, *templates], f"te-{kind}-attributes"),
            *sorted(values_at(te, "information-source-entry"), key=rank_of_source),
        ]


def read_node(node: Node, templates: Templates) -> None:
    """Read a node's own risks. Those of a termination point belong to the links that use it."""
    node.add_risks_in(without(node.data, "termination-point"))
    templates.apply(node, "node")
    if inner := text_at(node.attribute("underlay-topology"), "network-ref"):
        reason = f"it stands for the network {inner!r}, and the path through that is not known"
        node.unverified_reasons.append(reason)
    if any(is_enabled(underlay) for underlay in values_at(matrix_entries(node), "underlay")):
        node.unverified_reasons.append("the underlay of its connectivity matrix is not read")


def matrix_entries(node: Node) -> list[Any]:
    """The entries of a node's connectivity matrices, and the defaults for them."""
    matrices = values_at(node.attribute_sources, "connectivity-matrices")
    return [*matrices, *values_at(matrices, "connectivity-matrix")]


def is_enabled(underlay: Any) -> bool:
    """Whether an `underlay` container has content and is not switched off."""
    return bool(underlay) and value_at(underlay, "enabled") not in (False, "false")


def without(value: Any, *names: str) -> dict[str, Any]:
    """A copy of an object without these keys."""
    if not isinstance(value, dict):
        return {}
    return {key: item for key, item in value.items() if key.rpartition(":")[2] not in names}


def mark_listed_members(layer: Layer, root: Any) -> None:
    """Mark the links and nodes that a vendor's list of risks names from outside them."""
    outside = [without(record.fields, "node", "link") for record in layer.records]
    outside += [without(value_at(root, "networks"), "network", "te")]
    outside += [without(root, "networks", "network", "te")]
    for member_id, key in possible_members(outside):
        for element in (*layer.find_arcs(member_id), layer.find_node(member_id)):
            if element and member_id:
                reason = f"the risk key {key!r} names it, and cannot be read"
                element.unverified_reasons.append(reason)


def inactive_status(arc: Arc) -> str:
    """The first status of the arc, its ports or its nodes that is not in service, or ""."""
    return next((text for text in _statuses(arc) if text.lower() not in _IN_SERVICE), "")


def _statuses(arc: Arc) -> Iterator[str]:
    supporting = [lower for node in arc.nodes for lower in node.lower_nodes]
    elements = [arc, *arc.nodes, *supporting]
    for element in elements:
        if element.attribute_sources:
            yield text_at(element.attribute("admin-status"))
    sections = values_at(arc.data, *_SECTIONS)
    parts = [element.data for element in elements]
    parts += [*values_at(sections, "span"), *values_at(sections, "ila")]
    parts += [data for port in arc.ends for data in port.data]
    for part in (*parts, *values_at(parts, "te")):
        for key, value in part.items() if isinstance(part, dict) else ():
            if key.endswith(_STATUS_KEYS) and key.rpartition(":")[2] in _STATUS_KEYS:
                yield text_at(value).rpartition(":")[2]


def amplifier_ids(arc: Arc) -> list[str]:
    """The ids of the in-line amplifiers of an OpenROADM link."""
    return [str(name) for name in values_at(arc.data, *_SECTIONS, "ila", "node-id")]


def stated_length(arc: Arc) -> float | None:
    """The km of an OpenROADM link: its `link-length`, or else the sum of its `SRLG-length`."""
    if (length := as_float(text_at(arc.data, "link-length"))) > 0 and math.isfinite(length):
        return length
    sections = values_at(arc.data, *_SECTIONS, "span")
    # A link may describe its whole length in more than one of these places.
    for spans in (sections, values_at(arc.data, "OMS-attributes", "span"), [arc.data]):
        pieces = [
            piece for span in spans for piece in values_at(span, "link-concatenation") or [{}]
        ]
        metres = [as_float(text_at(piece, "SRLG-length")) for piece in pieces]
        if metres and all(0 <= piece < math.inf for piece in metres):
            return sum(metres) / _METRES_PER_KM
    return None


def is_inside_a_site(arc: Arc) -> bool:
    """Whether an arc joins two parts of one device or site, such as two degrees of a ROADM."""
    if link_type := text_at(arc.data, "link-type"):
        return link_type.upper().startswith(_LINK_TYPES_INSIDE_A_SITE)
    source, target = arc.nodes
    return not set(source.lower_nodes).isdisjoint(target.lower_nodes)
