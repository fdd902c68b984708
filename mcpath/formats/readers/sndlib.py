"""SNDlib networks, in the native text format and in XML."""

import re
from collections.abc import Iterator

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.readers.coordinates import placed, unless_zero
from mcpath.formats.readers.graph_fields import risk_fields
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault, Place

_WORD = r"([^\s()]+)"
_ENDS = rf"{_WORD} \( {_WORD} {_WORD} \)"
_ENTRIES = {
    "NODES": (rf"{_WORD}(?: \((?: {_WORD} {_WORD})? \))?", "id ( longitude latitude )"),
    "LINKS": (
        rf"{_ENDS} {_WORD} {_WORD} {_WORD} {_WORD}(?: \([^()]*\))?",
        "id ( source target ) capacity capacity_cost routing_cost setup_cost ( modules )",
    ),
    "DEMANDS": (rf"{_ENDS} {_WORD} {_WORD}(?: {_WORD})?", "id ( source target ) unit value length"),
}
_PASSED_OVER = ("META", "ADMISSIBLE_PATHS")
_NAME = re.compile(r"^# *network +(\S+)", re.MULTILINE)


def read_text(source: Source) -> Topology:
    nodes, points, links, demands = [], [], [], []
    for section, words, place in _entries(source):
        if section == "NODES":
            nodes.append(Record({"id": words[0]}, place))
            points.append((words[1], words[2]))
        elif section == "LINKS":
            name, start, end, capacity, _, cost, setup = words
            links.append(_link(name, start, end, capacity, cost, setup, place))
        else:
            name, start, end, _, size, _ = words
            demands.append(_demand(name, start, end, size, place))
        limits.check_items(max(len(nodes), len(links), len(demands)), source.name, place.line)
    named = _NAME.search(source.text)
    about = Record({"name": named and named[1]}, source.place())
    return Topology(about, links, placed(nodes, points, source), demands=demands)


def _entries(source: Source) -> Iterator[tuple[str, tuple[str, ...], Place]]:
    log, section, depth = FaultLog(), "", 0
    for count, line in enumerate(source.text.split("\n"), 1):
        text = " ".join(line.partition("#")[0].replace("(", " ( ").replace(")", " ) ").split())
        if not text or text.startswith("?"):
            continue
        before, depth = depth, depth + text.count("(") - text.count(")")
        place = source.place(count)
        if before == 0:
            section = text.removesuffix(" )").removesuffix(" (")
            if not re.fullmatch(r"[A-Z_]+", section):
                log.add(
                    Fault(
                        f"{quote_value(text)} is not the start of a section", "write NODES ( or LINKS (", place
                    )
                )
            elif section not in (*_ENTRIES, *_PASSED_OVER):
                source.warn(f"the section {section} is not read")
        elif section in _ENTRIES and text != ")":
            pattern, shape = _ENTRIES[section]
            if entry := re.fullmatch(pattern, text):
                yield section, entry.groups(), place
            else:
                log.add(
                    Fault(f"{quote_value(text)} is not a valid line in {section}", f"write {shape}", place)
                )
                depth = before
    if depth:
        log.add(Fault(f"the section {section} is not closed", "end it with )", source.place()))
    log.check()


def read_xml(source: Source) -> Topology:
    root = parse_xml(source, "network")
    sites = list(root.all("networkStructure", "nodes", "node"))
    nodes = [
        Record({"id": x.attributes.get("id"), **risk_fields(x.extras())}, source.place(x.line))
        for x in sites
    ]
    points = [
        (site.text_of("coordinates", "x"), site.text_of("coordinates", "y")) for site in sites
    ]
    listing = root.first("networkStructure", "nodes")
    kind = listing.attributes.get("coordinatesType", "") if listing else ""
    links = [_xml_link(link, source) for link in root.all("networkStructure", "links", "link")]
    for part in (
        *root.children,
        *(x for held in root.all("networkStructure") for x in held.children),
    ):
        if part.tag not in ("meta", "networkStructure", "nodes", "links", "demands"):
            source.warn(f"the section <{part.tag}> is not read")
    demands = [
        _demand(*_named_ends(demand), demand.text_of("demandValue"), source.place(demand.line))
        for demand in root.all("demands", "demand")
    ]
    nodes = placed(nodes, points, source, degrees=False if kind == "pixel" else None)
    return Topology(Record({}, source.place()), links, nodes, demands=demands)


Text = str | None


def _named_ends(element: Element) -> tuple[Text, Text, Text]:
    return element.attributes.get("id"), element.text_of("source"), element.text_of("target")


def _xml_link(link: Element, source: Source) -> Record:
    capacity = link.text_of("preInstalledModule", "capacity")
    costs = link.text_of("routingCost"), link.text_of("setupCost")
    record = _link(*_named_ends(link), capacity, *costs, source.place(link.line))
    return Record({**record.fields, **risk_fields(link.extras())}, record.place)


def _link(
    name: Text, start: Text, end: Text, capacity: Text, cost: Text, setup: Text, place: Place
) -> Record:
    numbers = {"capacity": unless_zero(capacity), "cost": unless_zero(cost)}
    setup_cost = as_float(setup) if as_float(setup) > 0 else None
    fields = {"id": name, "source": start, "target": end, **numbers, "setup_cost": setup_cost}
    return Record(fields, place)


def _demand(name: Text, start: Text, end: Text, size: Text, place: Place) -> Record:
    return Record({"id": name, "source": start, "target": end, "bandwidth": size}, place)
