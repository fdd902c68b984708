"""Choosing how the features of a map become links: by the ends that they name, or by position."""

from dataclasses import replace

from mcpath.formats.fields.records import Record, Topology
from mcpath.formats.files import Source
from mcpath.formats.gis import Feature, read_features
from mcpath.formats.readers import ofds
from mcpath.formats.readers.added_risks import add_risks, risk_fields
from mcpath.formats.readers.maps import saved
from mcpath.formats.readers.maps.joined_lines import read_joined
from mcpath.formats.readers.maps.link_properties import LinkProperties
from mcpath.formats.readers.maps.named_ends import as_one_line, read_named
from mcpath.formats.readers.maps.sites import read_node_records, read_sites, sites_in
from mcpath.geo.snapping.line_index import TooComplexError

DEFAULT_SNAP_METRES = 50


def read_geojson(source: Source) -> Topology:
    """Read GeoJSON, from mcpath or from another program."""
    if source.is_zip:
        return read(source)
    topology = saved.read(source) if saved.is_saved_network(source.json) else read(source)
    # SRLGs can be declared beside the features, as in any JSON file.
    if "features" in source.json:
        add_risks(topology.document, risk_fields(source.json))
    return topology


def read(source: Source) -> Topology:
    """Read a map in any format."""
    file = read_features(source)
    # A feature without geometry can still be a link, if it names its ends.
    cables = [feature for feature in file.features if feature.lines or not feature.points]
    snap = DEFAULT_SNAP_METRES if source.snap is None else source.snap
    if cables and all(map(_is_ofds_span, cables)):
        topology = _read_ofds(cables, sites_in(file.features), source)
    else:
        properties = LinkProperties(cables, source)
        named = [feature for feature in cables if properties.ends(feature)]
        if not named and not any(feature.lines for feature in cables):
            fix = "give the file with the lines as the network, and a file of points as `nodes`"
            raise source.error("the file has no lines", fix)
        sites = [*read_sites(source), *sites_in(file.features)]
        are_named = all(properties.ends(feature) for feature in cables if feature.lines)
        read_links = read_named if are_named else read_joined
        try:
            links, nodes = read_links(cables, sites, properties, snap, source)
        except TooComplexError as error:
            fix = "check the coordinates, or give a smaller `snap`"
            raise source.error(f"the lines cannot be joined: {error}", fix) from None
        document = Record({"name": file.name}, source.place())
        topology = Topology(document, links, nodes, directed=False, columns=properties.columns)
    notes = source.sites.notes if source.sites else []
    return replace(topology, is_drawn=True, notes=list(notes))


def _is_ofds_span(feature: Feature) -> bool:
    """Whether a feature holds its end nodes as objects. A span may lack one of them."""
    return any(isinstance(feature.properties.get(end), dict) for end in ("start", "end"))


def _read_ofds(spans: list[Feature], sites: list[Feature], source: Source) -> Topology:
    """Read the GeoJSON form of the Open Fibre Data Standard, in which spans contain their nodes."""
    nodes: dict[str, Record] = {}

    def add_node(fields: dict[str, object], feature: Feature) -> str:
        node_id = str(fields.get("id") or fields.get("name") or "")
        if node_id and node_id in nodes:
            ofds.add_to_node(nodes[node_id], fields)
        elif node_id:
            nodes[node_id] = Record({**fields, "id": node_id}, feature.place)
        return node_id

    links = []
    for span in spans:
        fields = {key: value for key, value in span.properties.items() if key != "network"}
        for end in ("start", "end"):
            node = fields.get(end)
            fields[end] = add_node(node if isinstance(node, dict) else {"id": node}, span)
        links.append(Record({**fields, "route": as_one_line(span.lines) or None}, span.place))
    for site in sites:
        fields = {key: value for key, value in site.properties.items() if key != "network"}
        add_node({**fields, "location": {"coordinates": list(site.points[0])}}, site)
    network = spans[0].properties.get("network")
    about = network if isinstance(network, dict) else {}
    topology = ofds.read_network(about, list(nodes.values()), links, source)
    topology.added_nodes = read_node_records(source)
    return topology
