"""Turning the elements of a Net2Plan design into the records that the builder reads."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from mcpath.formats.fields.records import Record, Unquoted
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import risk_fields
from mcpath.formats.readers.coordinates import none_if_zero
from mcpath.formats.readers.net2plan.design import Design, Layer, Link, id_of, is_true, tags
from mcpath.formats.readers.net2plan.groups import Group
from mcpath.formats.syntax.xml_tree import Element
from mcpath.model.costs import as_float

_INFINITE = 1e300  # Net2Plan writes the largest double for "never fails" and "no limit"
_RISK_TAG = re.compile(r"(?<![a-z])(srl?g|risk|duct|conduit|trench)", re.IGNORECASE)


def element_fields(element: Element, **keys: str) -> dict[str, Any]:
    """The fields of an element, with the user's own <attribute> children.

    Each keyword maps one of mcpath's fields to the XML attribute that has its value.
    """
    fields: dict[str, Any] = {field: element.attributes.get(key) for field, key in keys.items()}
    return {**fields, "attributes": dict(_custom_attributes(element))}


def node_records(design: Design, source: Source) -> list[Record]:
    """The nodes. Those with the same `siteName` are supported by that site."""
    sites = [node.attributes.get("siteName", "").strip() for node in design.nodes]
    node_counts = Counter(sites)
    names_elsewhere = {
        node.attributes.get("name")
        for node, site in zip(design.nodes, sites, strict=True)
        if node.attributes.get("name") != site
    }
    records = []
    for node, site in zip(design.nodes, sites, strict=True):
        record = _record_with_risks([node], element_fields(node, id="id"), source)
        record.label = node.attributes.get("name")
        if site and node_counts[site] > 1:
            is_other_node = site in names_elsewhere or site.isdigit()  # node ids are numbers
            record.lower_nodes = [f"site {site}" if is_other_node else site]
        records.append(record)
    return records


def link_records(layer: Layer, design: Design, source: Source) -> Iterator[Record]:
    """Yield the links of a layer. A link is down if the design says so of it or of its ends."""
    failed_nodes = {id_of(node) for node in design.nodes if not is_true(node, "isUp", True)}
    for link in layer.real_links:
        assert link.element is not None
        attributes = link.element.attributes
        fields = element_fields(
            link.element, source="originNodeId", target="destinationNodeId", name="name"
        )
        fields["id"] = link.name
        fields["length"] = attributes.get("lengthInKm")
        fields["capacity"] = _finite_value(attributes.get("capacity"))
        if not is_true(link.element, "isUp", True) or not failed_nodes.isdisjoint(link.ends):
            fields["inactive"] = "down"
        record = _record_with_risks([link.element, *link.carriers], fields, source)
        record.pair_key = _declared_pair(link)
        record.lower_links = list(dict.fromkeys(lower.name for lower in link.lower_links))
        for reason in link.unverified_reasons:
            record.mark_unverified(reason)
        yield record


def group_record(group: Group, links: Sequence[str], source: Source) -> Record:
    """A group with its nodes, and with these of its links."""
    attributes = group.element.attributes
    fields = element_fields(group.element, description="description")
    fields |= {"id": group.name, "links": list(links), "nodes": group.nodes}
    mtbf = _finite_value(attributes.get("meanTimeToFailInHours"))
    if mtbf and not as_float(mtbf) < 0:
        fields |= {"mtbf": mtbf, "mttr": attributes.get("meanTimeToRepairInHours")}
    return Record(fields, source.place(group.element.line))


def _record_with_risks(
    elements: Sequence[Element], fields: dict[str, Any], source: Source
) -> Record:
    """A record for the first element, with the SRLGs in the attributes of all the elements."""
    pairs = (pair for element in elements for pair in _custom_attributes(element))
    risks = risk_fields(*({key: value} for key, value in pairs))  # a key may be repeated
    attributes = {key: value for key, value in fields["attributes"].items() if key not in risks}
    record = Record({**fields, **risks, "attributes": attributes}, source.place(elements[0].line))
    for tag in filter(_RISK_TAG.search, tags(elements[0])):
        if not tag.startswith("$$$"):  # Net2Plan's own tags
            record.mark_unverified(f"its tag {tag!r} may name a risk, and tags are not read")
    return record


def _custom_attributes(element: Element) -> Iterator[tuple[str, Unquoted]]:
    for item in element.find_all("attribute"):
        yield item.attributes.get("key", ""), Unquoted(item.attributes.get("value", ""))


def _declared_pair(link: Link) -> Hashable:
    opposite_id = link.element.attributes.get("bidirectionalPairId", "-1") if link.element else "-1"
    return None if opposite_id == "-1" else frozenset((link.id, opposite_id))


def _finite_value(text: str | None) -> str | None:
    """The value, or None if it is 0 or infinite. Net2Plan uses both for "not given"."""
    return None if as_float(text) > _INFINITE else none_if_zero(text)
