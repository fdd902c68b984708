"""GNPy topologies. ROADMs become nodes, and the fibres and amplifiers between two become a link."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import added_fields, copy_risks, risk_fields, states_risks
from mcpath.formats.readers.gnpy_sharing import Line, share_cables, share_sites
from mcpath.formats.readers.layer_stack import reachable
from mcpath.formats.syntax.json_values import object_records, value_at
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault
from mcpath.model.text import clean_number, count_and_names

_PREFIX = re.compile(r"^(roadm|trx)[ _-]+", re.IGNORECASE)
_ELEMENT_PARTS = ((), ("metadata",), ("metadata", "location"), ("params",), ("operational",))
_PART_KEYS = {key for path in _ELEMENT_PARTS for key in path}
_KM_PER_UNIT = {"km": 1, "m": 0.001}


def read(source: Source) -> Topology:
    """Read a GNPy topology: JSON, which may be part of a request to GNPy's API, or a workbook."""
    if source.is_workbook:
        from mcpath.formats.readers import gnpy_workbook

        return gnpy_workbook.read(source)
    envelope = value_at(source.json, "api") or source.json
    document = value_at(envelope, "topology") or envelope
    log = FaultLog()
    elements: dict[str, Record] = {}
    for element in object_records(value_at(document, "elements"), "element", source.name):
        uid = str(element.fields.get("uid"))
        if elements.setdefault(uid, element) is not element:
            fix = "give each element its own uid"
            log.add(Fault(f"the uid {uid!r} is repeated", fix, element.place))
    connections = list(object_records(value_at(document, "connections"), "connection", source.name))
    successors = _successors(connections, elements, log)
    log.check()

    sites = _sites(elements, successors)
    nodes = {uid: _node(uid, elements[uid]) for uid in sites}
    by_ends = {_connection_ends(connection): connection for connection in connections}
    lines = []
    for start, chain, end in _chains(sites, elements, successors, source):
        parts = [elements[uid] for uid in chain]
        joints = [by_ends[ends] for ends in pairwise((start, *chain, end))]
        lines.append(Line(_link(start, end, parts, joints, log), parts))
    log.check()
    share_cables(lines, source)
    share_sites(lines, nodes, source)
    links = [line.link for line in lines]
    levels = {id(level): level for level in (document, envelope, source.json)}.values()
    about = Record(
        {"name": value_at(document, "network_name"), **risk_fields(*levels)}, source.place()
    )
    on_lines = {str(part.fields.get("uid")) for line in lines for part in line.elements}
    unused = {uid: elements[uid] for uid in elements if uid not in sites and uid not in on_lines}
    _keep_risks_of_unused(unused, by_ends, nodes, links, about)
    return Topology(about, links, list(nodes.values()), directed=True)


def _keep_risks_of_unused(
    unused: dict[str, Record],
    connections: Iterable[tuple[str, str]],
    nodes: dict[str, Record],
    links: Sequence[Record],
    about: Record,
) -> None:
    """Handle the SRLGs of elements that are not on any link.

    Those of a transceiver go to its ROADM. Any other element may be a part of a link's other
    direction, so the links at the ROADMs that it leads to are unverified, or else all links.
    """
    neighbors: dict[str, list[str]] = defaultdict(list)
    for start, end in connections:
        neighbors[start].append(end)
        neighbors[end].append(start)
    for uid, element in unused.items():
        additions = Record(_additions(element), element.place)
        if not states_risks(additions):
            continue
        reached = set(reachable(uid, lambda other: neighbors[other] if other in unused else ()))
        if _is_type(element, "transceiver"):
            for site in reached & nodes.keys():
                copy_risks(additions, nodes[site])
            continue
        near = [link for link in links if reached & {link.fields["source"], link.fields["target"]}]
        for record in near or [about]:
            record.mark_unverified(f"{uid!r} has SRLGs, but is not on a line between two ROADMs")


def _connection_ends(connection: Record) -> tuple[str, str]:
    return str(connection.fields.get("from_node")), str(connection.fields.get("to_node"))


def _successors(
    connections: Sequence[Record], elements: dict[str, Record], log: FaultLog
) -> dict[str, list[str]]:
    """For each element, the uids of the elements that it sends light to."""
    successors: dict[str, dict[str, None]] = {uid: {} for uid in elements}
    for connection in connections:
        start, end = _connection_ends(connection)
        for uid in {start, end} - elements.keys():
            fix = log.suggest(uid, elements)
            log.add(Fault(f"there is no element {uid!r}", fix, connection.place))
        successors.get(start, {})[end] = None
    return {uid: list(ends) for uid, ends in successors.items()}


def _is_type(element: Record, kind: str) -> bool:
    return str(element.fields.get("type")).strip().lower().endswith(kind)


def _sites(elements: dict[str, Record], successors: dict[str, list[str]]) -> dict[str, None]:
    """The uids of the ROADMs, and of the transceivers that connect directly to a line."""
    on_a_line: set[str] = set()  # elements with a neighbor that is not a ROADM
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


def _additions(*elements: Record) -> dict[str, Any]:
    """The SRLGs and the status that the user added to these elements. GNPy has neither."""
    parts = (value_at(element.fields, *path) for element in elements for path in _ELEMENT_PARTS)
    return added_fields(
        *(
            {key: value for key, value in part.items() if key not in _PART_KEYS}
            for part in parts
            if isinstance(part, dict)
        )
    )


def _node(uid: str, element: Record) -> Record:
    location = value_at(element.fields, "metadata", "location")
    lat, lon = value_at(location, "latitude"), value_at(location, "longitude")
    fields = {"id": uid, "aliases": [_PREFIX.sub("", uid)], **_additions(element)}
    # GNPy writes 0, 0 for no location. Its examples also use these keys for drawing positions.
    if abs(as_float(lat)) > 90 or abs(as_float(lon)) > 360:
        fields["drawing"] = [lon, -as_float(lat)]
    elif as_float(lat) or as_float(lon):
        fields |= {"lat": lat, "lon": lon}
    fields |= {key: value_at(location, key) for key in ("city", "region")}
    return Record(fields, element.place)


def _link(
    start: str, end: str, chain: Sequence[Record], connections: Sequence[Record], log: FaultLog
) -> Record:
    fibres = [element for element in chain if _is_type(element, "fiber")]
    fields: dict[str, Any] = {
        "source": start,
        "target": end,
        "length": clean_number(sum(_length(fibre, log) for fibre in fibres)),
        "aliases": [fibre.fields.get("uid") for fibre in fibres],
        **_additions(*chain, *connections),
    }
    return Record(fields, (chain or connections)[0].place)


def _length(fibre: Record, log: FaultLog) -> float:
    value, unit = (value_at(fibre.fields, "params", key) for key in ("length", "length_units"))
    unit = str(unit or "km").rpartition(":")[2]  # YANG puts the module's name before it
    length = as_float(value) * _KM_PER_UNIT.get(unit, math.nan)
    if 0 <= length < 1e12:
        return length
    cause = f"the fibre's length is {quote_value(value)} {unit}"
    log.add(Fault(cause, "give a length of 0 or more, in km or m", fibre.place))
    return 0
