"""GNPy topologies: ROADMs are nodes, and a chain of fibres and amplifiers between two is a link."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import risk_fields
from mcpath.formats.syntax.json_tree import member, objects
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault
from mcpath.model.text import clean_number, count_and_names

_PREFIX = re.compile(r"^(roadm|trx)[ _-]+", re.IGNORECASE)
_KM = {"km": 1, "m": 0.001}


def read(source: Source) -> Topology:
    document = member(source.json, "topology") or source.json
    log = FaultLog()
    elements: dict[str, Record] = {}
    for element in objects(member(document, "elements"), "element", source.name):
        uid = str(element.fields.get("uid"))
        if elements.setdefault(uid, element) is not element:
            log.add(Fault(f"the uid {uid!r} is repeated", "give each element its own uid", element.place))
    onward = _onward(member(document, "connections"), elements, source, log)
    log.check()

    sites = _sites(elements, onward)
    nodes = [_node(uid, elements[uid]) for uid in sites]
    links = [
        _link(start, end, [elements[uid] for uid in chain] or [elements[start]], log)
        for start, chain, end in _chains(sites, elements, onward, source)
    ]
    log.check()
    about = Record(
        {"name": member(document, "network_name"), **risk_fields(document)}, source.place()
    )
    return Topology(about, links, nodes, directed=True)


def _onward(
    connections: Any, elements: dict[str, Record], source: Source, log: FaultLog
) -> dict[str, list[str]]:
    """By uid, the elements that each one feeds."""
    onward: dict[str, dict[str, None]] = {uid: {} for uid in elements}
    for connection in objects(connections, "connection", source.name):
        start, end = (str(connection.fields.get(key)) for key in ("from_node", "to_node"))
        for uid in {start, end} - elements.keys():
            fix = log.suggest(uid, elements)
            log.add(Fault(f"there is no element {uid!r}", fix, connection.place))
        onward.get(start, {})[end] = None
    return {uid: list(ends) for uid, ends in onward.items()}


def _is(element: Record, kind: str) -> bool:
    return str(element.fields.get("type")).strip().lower().endswith(kind)


def _sites(elements: dict[str, Record], onward: dict[str, list[str]]) -> dict[str, None]:
    """The ROADMs, and the transceivers that end a line of their own."""
    beside: dict[str, list[str]] = {uid: list(ends) for uid, ends in onward.items()}
    for uid, ends in onward.items():
        for end in ends:
            beside[end].append(uid)
    return {
        uid: None
        for uid, element in elements.items()
        if _is(element, "roadm")
        or (_is(element, "transceiver") and any(not _is(elements[x], "roadm") for x in beside[uid]))
    }


def _chains(
    sites: dict[str, None],
    elements: dict[str, Record],
    onward: dict[str, list[str]],
    source: Source,
) -> Iterator[tuple[str, list[str], str]]:
    """Each site, a chain of elements that leaves it, and the site at which that chain ends."""
    used: set[str] = set()
    for start in sites:
        for uid in onward[start]:
            chain = []
            while uid not in sites and not _is(elements[uid], "transceiver") and onward[uid]:
                if uid in used or len(onward[uid]) > 1:
                    fix = "only a ROADM may join or split lines"
                    raise source.error(f"lines meet at {uid!r}", fix, elements[uid].place.line)
                used.add(uid)
                chain.append(uid)
                uid = onward[uid][0]
            if uid in sites:
                yield start, chain, uid
            else:
                used.difference_update(chain)
    if loose := [repr(u) for u, e in elements.items() if _is(e, "fiber") and u not in used]:
        named = count_and_names(loose, "fibre", most=3)
        source.warn(f"dropped {named} that no line between two ROADMs uses")


def _srlgs(*elements: Record) -> dict[str, Any]:
    """GNPy knows no SRLGs, so these are keys that the user has added."""
    paths = ((), ("metadata",), ("metadata", "location"), ("params",))
    return risk_fields(*(member(element.fields, *path) for element in elements for path in paths))


def _node(uid: str, element: Record) -> Record:
    location = member(element.fields, "metadata", "location")
    lat, lon = member(location, "latitude"), member(location, "longitude")
    fields = {"id": uid, "aliases": [_PREFIX.sub("", uid)], **_srlgs(element)}
    # GNPy fills in 0, 0 for no location, and its examples use these two for a drawing as well.
    if abs(as_float(lat)) > 90 or abs(as_float(lon)) > 360:
        fields["drawing"] = [lon, -as_float(lat)]
    elif as_float(lat) or as_float(lon):
        fields |= {"lat": lat, "lon": lon}
    fields |= {key: member(location, key) for key in ("city", "region")}
    return Record(fields, element.place)


def _link(start: str, end: str, chain: Sequence[Record], log: FaultLog) -> Record:
    fibres = [element for element in chain if _is(element, "fiber")]
    fields: dict[str, Any] = {
        "source": start,
        "target": end,
        "length": clean_number(sum(_length(fibre, log) for fibre in fibres)),
        "aliases": [fibre.fields.get("uid") for fibre in fibres],
        **_srlgs(*chain),
    }
    return Record(fields, chain[0].place)


def _length(fibre: Record, log: FaultLog) -> float:
    stated, unit = (member(fibre.fields, "params", key) for key in ("length", "length_units"))
    length = as_float(stated) * _KM.get(str(unit or "km"), math.nan)
    if 0 <= length < 1e12:
        return length
    cause = f"the fibre's length is {quote_value(stated)} {unit or 'km'}"
    log.add(Fault(cause, "give a length of 0 or more, in km or m", fibre.place))
    return 0
