"""GNPy topologies. ROADMs become nodes, and the fibres and amplifiers between two become a link."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.graph_fields import risk_fields
from mcpath.formats.syntax.json_tree import object_records, value_at
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault
from mcpath.model.text import clean_number, count_and_names

_PREFIX = re.compile(r"^(roadm|trx)[ _-]+", re.IGNORECASE)
_KM_PER_UNIT = {"km": 1, "m": 0.001}


def read(source: Source) -> Topology:
    """Read a GNPy topology."""
    document = value_at(source.json, "topology") or source.json
    log = FaultLog()
    elements: dict[str, Record] = {}
    for element in object_records(value_at(document, "elements"), "element", source.name):
        uid = str(element.fields.get("uid"))
        if elements.setdefault(uid, element) is not element:
            fix = "give each element its own uid"
            log.add(Fault(f"the uid {uid!r} is repeated", fix, element.place))
    successors = _successors(value_at(document, "connections"), elements, source, log)
    log.check()

    sites = _sites(elements, successors)
    nodes = [_node(uid, elements[uid]) for uid in sites]
    links = [
        _link(start, end, [elements[uid] for uid in chain] or [elements[start]], log)
        for start, chain, end in _chains(sites, elements, successors, source)
    ]
    log.check()
    about = {"name": value_at(document, "network_name"), **risk_fields(document)}
    return Topology(Record(about, source.place()), links, nodes, directed=True)


def _successors(
    connections: Any, elements: dict[str, Record], source: Source, log: FaultLog
) -> dict[str, list[str]]:
    """For each element, the uids of the elements that it sends light to."""
    successors: dict[str, dict[str, None]] = {uid: {} for uid in elements}
    for connection in object_records(connections, "connection", source.name):
        start, end = (str(connection.fields.get(key)) for key in ("from_node", "to_node"))
        for uid in {start, end} - elements.keys():
            fix = log.suggest(uid, elements)
            log.add(Fault(f"there is no element {uid!r}", fix, connection.place))
        successors.get(start, {})[end] = None
    return {uid: list(ends) for uid, ends in successors.items()}


def _is_type(element: Record, kind: str) -> bool:
    return str(element.fields.get("type")).strip().lower().endswith(kind)


def _sites(elements: dict[str, Record], successors: dict[str, list[str]]) -> dict[str, None]:
    """The uids of the ROADMs, and of the transceivers that connect directly to a line."""
    on_a_line: set[str] = set()  # elements with a neighbour that is not a ROADM
    for start, ends in successors.items():
        if not _is_type(elements[start], "roadm"):
            on_a_line.update(ends)
        if any(not _is_type(elements[end], "roadm") for end in ends):
            on_a_line.add(start)
    return {
        uid: None
        for uid, element in elements.items()
        if _is_type(element, "roadm") or (_is_type(element, "transceiver") and uid in on_a_line)
    }


def _chains(
    sites: dict[str, None],
    elements: dict[str, Record],
    successors: dict[str, list[str]],
    source: Source,
) -> Iterator[tuple[str, list[str], str]]:
    """Yield each line as (start site, the elements along it, end site)."""
    used: set[str] = set()
    for start in sites:
        for uid in successors[start]:
            chain = []
            while (
                uid not in sites and successors[uid] and not _is_type(elements[uid], "transceiver")
            ):
                if uid in used or len(successors[uid]) > 1:
                    fix = "only a ROADM may join or split lines"
                    raise source.error(f"lines meet at {uid!r}", fix, elements[uid].place.line)
                used.add(uid)
                chain.append(uid)
                uid = successors[uid][0]
            if uid in sites:
                yield start, chain, uid
            else:
                used.difference_update(chain)
    fibres = [uid for uid, element in elements.items() if _is_type(element, "fiber")]
    if unused := [repr(uid) for uid in fibres if uid not in used]:
        dropped = count_and_names(unused, "fibre", most=3)
        source.warn(f"dropped {dropped} that no line between two ROADMs uses")


def _srlgs(*elements: Record) -> dict[str, Any]:
    """The SRLG fields that the user added to these elements. GNPy has none of its own."""
    paths = ((), ("metadata",), ("metadata", "location"), ("params",))
    return risk_fields(*(value_at(element.fields, *path) for element in elements for path in paths))


def _node(uid: str, element: Record) -> Record:
    location = value_at(element.fields, "metadata", "location")
    lat, lon = value_at(location, "latitude"), value_at(location, "longitude")
    fields = {"id": uid, "aliases": [_PREFIX.sub("", uid)], **_srlgs(element)}
    # GNPy writes 0, 0 for no location. Its examples also use these keys for drawing positions.
    if abs(as_float(lat)) > 90 or abs(as_float(lon)) > 360:
        fields["drawing"] = [lon, -as_float(lat)]
    elif as_float(lat) or as_float(lon):
        fields |= {"lat": lat, "lon": lon}
    fields |= {key: value_at(location, key) for key in ("city", "region")}
    return Record(fields, element.place)


def _link(start: str, end: str, chain: Sequence[Record], log: FaultLog) -> Record:
    fibres = [element for element in chain if _is_type(element, "fiber")]
    fields: dict[str, Any] = {
        "source": start,
        "target": end,
        "length": clean_number(sum(_length(fibre, log) for fibre in fibres)),
        "aliases": [fibre.fields.get("uid") for fibre in fibres],
        **_srlgs(*chain),
    }
    return Record(fields, chain[0].place)


def _length(fibre: Record, log: FaultLog) -> float:
    value, unit = (value_at(fibre.fields, "params", key) for key in ("length", "length_units"))
    length = as_float(value) * _KM_PER_UNIT.get(str(unit or "km"), math.nan)
    if 0 <= length < 1e12:
        return length
    cause = f"the fibre's length is {quote_value(value)} {unit or 'km'}"
    log.add(Fault(cause, "give a length of 0 or more, in km or m", fibre.place))
    return 0
