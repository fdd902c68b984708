"""A network in the native shape: what the builder would need to build it again."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from mcpath.formats.fields.records import FORMAT_VERSION
from mcpath.formats.fields.synonyms import DOCUMENT, LINK, NODE, SRLG
from mcpath.formats.fields.vocabulary import Vocabulary
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Demand, Link, Network, Node

SECTIONS = ("nodes", "links", "srlgs", "demands")

# Keys that the graph formats take for their own.
_STRUCTURAL = {NODE: ("label",), DOCUMENT: ("graph", "multigraph")}


def to_document(network: Network) -> dict[str, Any]:
    """All that the network holds, as lists, mappings, texts and numbers."""
    spellings = Counter(map(normalize_name, network.colors))
    groups = {color.id: _stated(color, SRLG) for color in network.colors.values()}
    declared = {
        name: {key: value for key, value in group.items() if key != "id"}
        for name, group in groups.items()
        if len(group) > 1 or spellings[normalize_name(name)] > 1
    }
    document: dict[str, Any] = {"mcpath_format": FORMAT_VERSION}
    document |= {"name": network.name} if network.name else {}
    document["directed"] = False
    document |= _attributes(network.attributes, DOCUMENT)
    document["nodes"] = [_stated(node, NODE) for node in network.nodes.values()]
    document["links"] = [_stated(link, LINK) for link in network.links.values()]
    document |= {"srlgs": declared} if declared else {}
    if network.demands:
        document["demands"] = [_stated(demand, None) for demand in network.demands]
    return document


def _stated(item: Node | Link | Color | Demand, vocabulary: Vocabulary | None) -> dict[str, Any]:
    stated = {}
    for field in fields(item):
        value = getattr(item, field.name)
        if field.name == "attributes" and vocabulary:
            stated.update(_attributes(value, vocabulary))
        elif field.default is MISSING or value != field.default:
            stated["srlgs" if field.name == "colors" else field.name] = _listed(value)
    mtbf, mttr = stated.get("mtbf"), stated.get("mttr")
    if mtbf and mttr is not None and stated.get("probability") == mttr / (mtbf + mttr):
        del stated["probability"]
    return stated


def _listed(value: Any) -> Any:
    return [_listed(item) for item in value] if isinstance(value, tuple) else value


def _attributes(attributes: Mapping[str, Any], vocabulary: Vocabulary) -> dict[str, Any]:
    """Attributes as keys; those that would be read as something else go under `attributes`."""
    plain: dict[str, Any] = {}
    apart: dict[str, Any] = {}
    for key, value in attributes.items():
        meaning = vocabulary.meaning(key)
        # Required fields are always written, so their weak names are free.
        free = meaning and meaning.weak and meaning.field in vocabulary.required and key != "id"
        taken = (meaning and not free) or vocabulary.slip_from(key)
        structural = key.strip().casefold() in _STRUCTURAL.get(vocabulary, ())
        (apart if taken or structural else plain)[key] = value
    return plain | ({"attributes": apart} if apart else {})
