"""Converting a network to a document in mcpath's own format, which every writer starts from."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from mcpath.formats.builder.similar_names import similar_pairs
from mcpath.formats.builder.status import inactive_status
from mcpath.formats.fields.joined_names import possibly_joined
from mcpath.formats.fields.placeholders import NameKind, has_lone_zero, name_kind
from mcpath.formats.fields.saved_fields import SAVED_LINK, SAVED_NODE, SAVED_SRLG
from mcpath.formats.fields.synonyms import DOCUMENT
from mcpath.formats.fields.vocabulary import Vocabulary
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Demand, Link, Network, Node

SECTIONS = ("nodes", "links", "srlgs", "demands")
# Keys that have a special meaning in GraphML, GML or node-link JSON.
_RESERVED_KEYS = {
    SAVED_NODE: ("label",),
    SAVED_SRLG: ("geometry", "length"),
    DOCUMENT: ("graph", "multigraph"),
}
_KEY_OF_FIELD = {"colors": "srlgs", "attribute": "from_attribute"}
# Release 1 would keep these keys as attributes, and so report more diversity than there is.
_VERSION_2_KEYS = frozenset(("unverified", "inactive", "ignored_colors"))
_VERSION_2_DEMAND_KEYS = frozenset(("diverse_group", "backup_source", "backup_target"))


def to_document(network: Network) -> dict[str, Any]:
    """The whole network as lists, mappings, strings and numbers."""
    spellings = Counter(map(normalize_name, network.colors))
    groups = {color.id: _item_fields(color, SAVED_SRLG) for color in network.colors.values()}
    srlgs = [name for name, color in network.colors.items() if color.is_srlg]
    unclear = set(possibly_joined(srlgs)).union(*similar_pairs(srlgs))
    # An SRLG is declared if it has details, or if its name could be mistaken for something else.
    declared = {
        name: {key: value for key, value in group.items() if key != "id"}
        for name, group in groups.items()
        if len(group) > 1
        or spellings[normalize_name(name)] > 1
        or _is_placeholder(network.colors[name])
        or name in unclear
        or (name == "0" and has_lone_zero(network.colors))
    }
    document: dict[str, Any] = {"mcpath_format": 1}
    if network.name:
        document["name"] = network.name
    document["directed"] = False
    document |= _attributes(network.attributes, DOCUMENT)
    document["nodes"] = [_item_fields(node, SAVED_NODE) for node in network.nodes.values()]
    document["links"] = [_link_fields(link) for link in network.links.values()]
    if declared:
        document["srlgs"] = declared
    if network.demands:
        document["demands"] = [_item_fields(demand, None) for demand in network.demands]
    items = [*document["nodes"], *document["links"]]
    has_new_keys = any(map(_VERSION_2_KEYS.intersection, items)) or any(
        map(_VERSION_2_DEMAND_KEYS.intersection, document.get("demands", ()))
    )
    if has_new_keys or not all(color.is_srlg for color in network.colors.values()):
        document["mcpath_format"] = 2
    return document


def _is_placeholder(color: Color) -> bool:
    return color.is_srlg and name_kind(color.id) is not NameKind.REAL


def _link_fields(link: Link) -> dict[str, Any]:
    """The fields of a link. `inactive` is left out if it follows from the link's status."""
    values = _item_fields(link, SAVED_LINK)
    if link.inactive and link.inactive == inactive_status(link.attributes):
        del values["inactive"]
    return values


def _item_fields(
    item: Node | Link | Color | Demand, vocabulary: Vocabulary | None
) -> dict[str, Any]:
    """The fields of an item, without those that have a default value or can be calculated."""
    values = {}
    for field in fields(item):
        value = getattr(item, field.name)
        if field.name == "attributes":
            values.update(_attributes(value, vocabulary))
        elif field.compare and (field.default is MISSING or value != field.default):
            values[_KEY_OF_FIELD.get(field.name, field.name)] = _tuples_to_lists(value)
    mtbf, mttr = values.get("mtbf"), values.get("mttr")
    if mtbf and mttr is not None and values.get("probability") == mttr / (mtbf + mttr):
        del values["probability"]
    return values


def _tuples_to_lists(value: Any) -> Any:
    return [_tuples_to_lists(item) for item in value] if isinstance(value, tuple) else value


def _attributes(attributes: Mapping[str, Any], vocabulary: Vocabulary | None) -> dict[str, Any]:
    """The attributes as ordinary keys. Any that would be misread go under `attributes`.

    Without a vocabulary, all of them go there.
    """
    if vocabulary is None:
        return {"attributes": dict(attributes)} if attributes else {}
    top_level: dict[str, Any] = {}
    nested: dict[str, Any] = {}
    for key, value in attributes.items():
        meaning = vocabulary.meaning(key)
        # Required fields are always written, so an attribute can use one of their weak names.
        is_free = meaning and meaning.weak and meaning.field in vocabulary.required and key != "id"
        is_taken = (meaning and not is_free) or vocabulary.typo_of(key)
        is_reserved = key.strip().casefold() in _RESERVED_KEYS.get(vocabulary, ())
        target = nested if is_taken or is_reserved else top_level
        target[key] = value
    return {**top_level, "attributes": nested} if nested else top_level
