"""Writing a network as GeoJSON, with one node or link on each line.

What GeoJSON has no place for, such as the details of SRLGs, is in a member named `mcpath`.
"""

from collections.abc import Mapping
from typing import Any

from mcpath.formats.writers.native_json import json_line

MEMBER = "mcpath"
# On a feature, that member says what the feature is.
NODE, LINK, STRAIGHT_LINK = "node", "link", "link without geometry"


def write(document: Mapping[str, Any]) -> str:
    """The document as a FeatureCollection. A planar network has no geometry that GIS can show."""
    nodes = document["nodes"]
    positions = {node["id"]: [node["lon"], node["lat"]] for node in nodes if _has_position(node)}
    is_planar = any(node.get("x") is not None for node in nodes)
    features = []
    for node in nodes:
        position = positions.get(node["id"])
        properties = _without(node, "lon", "lat") if position else node
        features.append(_feature(NODE, properties, "Point", position))
    for link in document["links"]:
        ends = [positions.get(link["source"]), positions.get(link["target"])]
        if "geometry" in link and (positions or not is_planar):
            features.append(
                _feature(LINK, _without(link, "geometry"), "LineString", link["geometry"])
            )
        else:
            features.append(
                _feature(STRAIGHT_LINK, link, "LineString", ends if all(ends) else None)
            )
    network = json_line(_without(document, "nodes", "links"))
    lines = ",\n".join(map(json_line, features))
    return f'{{"type": "FeatureCollection",\n"{MEMBER}": {network},\n"features": [\n{lines}\n]}}\n'


def _has_position(node: Mapping[str, Any]) -> bool:
    return "lon" in node and "lat" in node


def _feature(kind: str, properties: Any, shape: str, coordinates: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", MEMBER: kind, "properties": properties, "geometry": geometry}


def _without(fields: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if key not in keys}
