"""The cables and the amplifier sites that the lines of a GNPy topology have in common."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mcpath.formats.fields.records import Record
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import add_risks
from mcpath.formats.syntax.json_values import value_at
from mcpath.model.network import NODE_COLOR_PREFIX
from mcpath.model.text import count_and_names

# GNPy names a fibre from a workbook "fiber (A → B)-CABLE", and adds "_(1/2)" if it splits it.
_FIBRE_UID = re.compile(r"fiber \(.+ (?:→|->) .+?\)-(.*?)(?:_\(\d+/\d+\))?")


class Line(NamedTuple):
    """One direction of a link, and the elements along it."""

    link: Record
    elements: Sequence[Record]


def share_cables(lines: Sequence[Line], source: Source) -> None:
    """Give a common SRLG to links that have the same cable id in the uids of their fibres."""
    arcs_by_cable: dict[str, list[Record]] = defaultdict(list)
    for link, elements in lines:
        for cable in dict.fromkeys(_cables(elements)):
            arcs_by_cable[cable].append(link)
    cables = [cable for cable, arcs in arcs_by_cable.items() if _are_several_links(arcs)]
    for cable in cables:
        for arc in arcs_by_cable[cable]:
            add_risks(arc, {"srlgs": [cable]})
    if cables:
        listing = count_and_names(cables, "cable id", most=3)
        source.note(f"fibres with the same cable id in their uid share an SRLG: {listing}")


def share_sites(lines: Sequence[Line], nodes: Mapping[str, Record], source: Source) -> None:
    """Give a common risk to links, and ROADMs, that have equipment in the same city."""
    roadms: dict[str, list[Record]] = defaultdict(list)
    for node in nodes.values():
        if isinstance(city := node.fields["city"], str):
            roadms[city].append(node)
    arcs_by_city: dict[str, list[Record]] = defaultdict(list)
    for link, elements in lines:
        end_cities = [nodes[link.fields[end]].fields["city"] for end in ("source", "target")]
        for city in dict.fromkeys(_cities(elements)):
            if city not in end_cities:
                arcs_by_city[city].append(link)
    cities = [
        city for city, arcs in arcs_by_city.items() if roadms[city] or _are_several_links(arcs)
    ]
    for city in cities:
        site = roadms[city][0].fields["id"] if len(roadms[city]) == 1 else city
        for record in (*arcs_by_city[city], *roadms[city]):
            add_risks(record, {"srlgs": [NODE_COLOR_PREFIX + site]})
    if cities:
        listing = count_and_names(cities, "site", most=3)
        source.note(f"equipment in the same city is read as being at one site: {listing}")


def _cables(elements: Sequence[Record]) -> Iterator[str]:
    for element in elements:
        match = _FIBRE_UID.fullmatch(str(element.fields.get("uid")))
        if match and match[1]:
            yield match[1]


def _cities(elements: Sequence[Record]) -> Iterator[str]:
    for element in elements:
        city = value_at(element.fields, "metadata", "location", "city")
        if isinstance(city, str) and city.strip():
            yield city


def _are_several_links(arcs: Sequence[Record]) -> bool:
    """Whether these arcs are more than the two directions of one link."""
    counts = Counter((arc.fields["source"], arc.fields["target"]) for arc in arcs)
    return max(counts.values()) > 1 or len(set(map(frozenset, counts))) > 1
