"""SNDlib networks, in the native text format and in XML."""

import re
from collections.abc import Iterator

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.fields.vocabulary import looks_like_risk_key
from mcpath.formats.files import Source
from mcpath.formats.readers.added_risks import added_fields
from mcpath.formats.readers.coordinates import none_if_zero, with_positions
from mcpath.formats.readers.unread_sections import report_unread_section
from mcpath.formats.syntax.xml_tree import Element, parse_xml
from mcpath.model.costs import as_float
from mcpath.model.errors import Fault, Place

Text = str | None

_WORD = r"([^\s()]+)"
_ENDS = rf"{_WORD} \( {_WORD} {_WORD} \)"
# For each section, the pattern of a line and its description for error messages.
_ENTRIES = {
    "NODES": (rf"{_WORD}(?: \((?: {_WORD} {_WORD})? \))?", "id ( longitude latitude )"),
    "LINKS": (
        rf"{_ENDS} {_WORD} {_WORD} {_WORD} {_WORD}(?: \([^()]*\))?",
        "id ( source target ) capacity capacity_cost routing_cost setup_cost ( modules )",
    ),
    "DEMANDS": (rf"{_ENDS} {_WORD} {_WORD}(?: {_WORD})?", "id ( source target ) unit value length"),
}
_IGNORED_SECTIONS = ("META", "ADMISSIBLE_PATHS")
_NAME = re.compile(r"^# *network +(\S+)", re.MULTILINE)


def read_text(source: Source) -> Topology:
    """Read a network in SNDlib's native text format."""
    nodes, points, links, demands = [], [], [], []
    unknown_sections: dict[str, list[str]] = {}
    for section, words, place in _entries(source):
        if section not in _ENTRIES:
            unknown_sections.setdefault(section, []).extend(words)
        elif section == "NODES":
            nodes.append(Record({"id": words[0]}, place))
            points.append((words[1], words[2]))
        elif section == "LINKS":
            name, start, end, capacity, _, cost, setup = words
            links.append(_link(name, start, end, capacity, cost, setup, place))
        else:
            name, start, end, _, bandwidth, _ = words
            demands.append(_demand(name, start, end, bandwidth, place))
        limits.check_items(max(len(nodes), len(links), len(demands)), source.name, place.line)
    match = _NAME.search(source.text)
    about = Record({"name": match[1] if match else None}, source.place())
    topology = Topology(about, links, with_positions(nodes, points, source), demands=demands)
    for title, lines in unknown_sections.items():
        report_unread_section(source, topology, title, lines)
    return topology


def _entries(source: Source) -> Iterator[tuple[str, tuple[str, ...], Place]]:
    """Yield (section, values, place) for each node, link and demand, and each unknown line."""
    log, section, depth = FaultLog(), "", 0
    for number, line in enumerate(source.text.split("\n"), 1):
        text = " ".join(line.partition("#")[0].replace("(", " ( ").replace(")", " ) ").split())
        if not text or text.startswith("?"):
            continue
        outer_depth, depth = depth, depth + text.count("(") - text.count(")")
        place = source.place(number)
        if outer_depth == 0:
            section = text.removesuffix(" )").removesuffix(" (")
            if not re.fullmatch(r"[A-Z_]+", section):
                cause = f"{quote_value(text)} is not the start of a section"
                log.add(Fault(cause, "write NODES ( or LINKS (", place))
            elif section not in (*_ENTRIES, *_IGNORED_SECTIONS):
                yield section, (), place
        elif section not in (*_ENTRIES, *_IGNORED_SECTIONS):
            yield section, (text.strip("() "),), place
        elif section in _ENTRIES and text != ")":
            pattern, shape = _ENTRIES[section]
            if entry := re.fullmatch(pattern, text):
                yield section, entry.groups(), place
            else:
                cause = f"{quote_value(text)} is not a valid line in {section}"
                log.add(Fault(cause, f"write {shape}", place))
                depth = outer_depth
    if depth:
        log.add(Fault(f"the section {section} is not closed", "end it with )", source.place()))
    log.check()


def read_xml(source: Source) -> Topology:
    """Read a network in SNDlib's XML format."""
    root = parse_xml(source.text, source.name, "network")
    nodes, points = [], []
    for node in root.find_all("networkStructure", "nodes", "node"):
        record = Record({"id": node.attributes.get("id")}, source.place(node.line))
        nodes.append(_with_additions(record, node))
        points.append((node.text_of("coordinates", "x"), node.text_of("coordinates", "y")))
    listing = root.find("networkStructure", "nodes")
    kind = listing.attributes.get("coordinatesType", "") if listing else ""
    links = [_xml_link(link, source) for link in root.find_all("networkStructure", "links", "link")]
    demands = [
        _demand(*_id_and_ends(demand), demand.text_of("demandValue"), source.place(demand.line))
        for demand in root.find_all("demands", "demand")
    ]
    nodes = with_positions(nodes, points, source, degrees=False if kind == "pixel" else None)
    topology = Topology(Record({}, source.place()), links, nodes, demands=demands)
    for section in _unknown_sections(root):
        texts = (*section.names(), *section.values(), *section.attributes.values())
        report_unread_section(source, topology, f"<{section.tag}>", texts)
    return topology


def _unknown_sections(parent: Element) -> Iterator[Element]:
    for child in parent.children:
        if child.tag in ("networkStructure", "nodes", "links"):
            yield from _unknown_sections(child)
        elif child.tag not in ("meta", "demands", "node", "link"):
            yield child


def _with_additions(record: Record, element: Element) -> Record:
    """Add the SRLGs and the status that a user put on a node or a link. SNDlib has neither."""
    record.fields = {**record.fields, **added_fields(element.extras())}
    for child in element.children:
        if not looks_like_risk_key(child.tag):
            for name in filter(looks_like_risk_key, (*child.attributes, *child.names())):
                record.mark_unverified(f"{name!r} is inside <{child.tag}>, and is not read")
    return record


def _id_and_ends(element: Element) -> tuple[Text, Text, Text]:
    return element.attributes.get("id"), element.text_of("source"), element.text_of("target")


def _xml_link(link: Element, source: Source) -> Record:
    capacity = link.text_of("preInstalledModule", "capacity")
    costs = link.text_of("routingCost"), link.text_of("setupCost")
    record = _link(*_id_and_ends(link), capacity, *costs, source.place(link.line))
    return _with_additions(record, link)


def _link(
    name: Text, start: Text, end: Text, capacity: Text, cost: Text, setup: Text, place: Place
) -> Record:
    numbers = {"capacity": none_if_zero(capacity), "cost": none_if_zero(cost)}
    setup_cost = as_float(setup) if as_float(setup) > 0 else None
    fields = {"id": name, "source": start, "target": end, **numbers, "setup_cost": setup_cost}
    return Record(fields, place)


def _demand(name: Text, start: Text, end: Text, bandwidth: Text, place: Place) -> Record:
    return Record({"id": name, "source": start, "target": end, "bandwidth": bandwidth}, place)
