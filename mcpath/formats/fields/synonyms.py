"""The fields of a network, node, link, group and demand, and the other names that they go by."""

from dataclasses import replace

from mcpath.formats.fields import numbers
from mcpath.formats.fields.vocabulary import RISK_WORDS, Vocabulary


def _end(strong: str, letters: str, weak: str) -> str:
    """The names for one end of a link, such as `From`, `From site`, `A-End` and `Node A`."""
    things = ("node", "site", "city", "location", "pop", "device", "router", "end", "side")
    names = [word + thing for word in strong.split() for thing in ("", "node", "nodeid")]
    spare = [word + thing for word in strong.split() for thing in ("id", "name", *things[1:])]
    for letter in letters:
        spare += [form for thing in things for form in (letter + thing, thing + letter)]
        spare += [f"{letter}end{thing}" for thing in things] + [f"endpoint{letter}"]
    return f"{' '.join(names)} | {' '.join(spare)} {weak}"


def _with_rates(words: str) -> str:
    """Each word with each unit, as in `capacity_mbps`."""
    units = ("kbps", "mbps", "gbps", "tbps")
    return " ".join(word + unit for word in words.split() for unit in units)


ENDS = {
    "source": _end("source from src", "a1", "a origin originnode start startnode ingress"),
    "target": _end("target to dst dest destination", "zb2", "z b end endnode egress sink"),
}
_RELIABILITY = {
    "probability": "prob failureprobability | unavailability",
    "mtbf": "| mttf",
    "mttr": "",
}
_RELIABILITY_NUMBERS = {
    "probability": numbers.PROBABILITY,
    "mtbf": numbers.UPTIME,
    "mttr": numbers.DOWNTIME,
}
_SHARED = {"srlgs": "", "attributes": ""}

GRAPH = Vocabulary(
    "network",
    {"name": "| label", "directed": "", "mcpath_format": "", "demands": "", **_SHARED},
)
DOCUMENT = Vocabulary(
    "network", {**GRAPH.names, "links": "edges | arcs link edge", "nodes": "| vertices sites node"}
)
NODE = Vocabulary(
    "node",
    {
        "id": "nodeid | node name nodename site siteid sitename label",
        "lat": "latitude",
        "lon": "longitude lng | long",
        "x": "",
        "y": "",
        "drawing": "",
        "aliases": "",
        **_SHARED,
    },
    {
        "lat": numbers.LATITUDE,
        "lon": numbers.LONGITUDE,
        "x": numbers.COORDINATE,
        "y": numbers.COORDINATE,
    },
    required=("id",),
)
LINK = Vocabulary(
    "link",
    {
        "id": "| linkid edgeid spanid link",
        **ENDS,
        "cost": "| linkcost",
        "length": "| distance dist km linklength fibrelength fiberlength "
        "| routelength spanlength routekm spankm fibrekm fiberkm linkkm",
        "capacity": f"| linkcapacity {_with_rates('capacity linkcapacity')} "
        f"| cap {_with_rates('cap')}",
        **_RELIABILITY,
        "geometry": "| wkt",
        "unplaced": "",
        "aliases": "",
        **_SHARED,
    },
    {
        "cost": numbers.AMOUNT,
        "length": numbers.LENGTH,
        "capacity": numbers.RATE,
        **_RELIABILITY_NUMBERS,
    },
    required=("source", "target"),
)


def _risk_words(*tails: str) -> str:
    return " ".join(word + tail for word in RISK_WORDS.split() for tail in tails)


SRLG = Vocabulary(
    "SRLG",
    {
        "id": f"{_risk_words('', 's', 'id', 'name')} | id name group groupid groupname",
        "links": "link linkid linkids edge edges edgeid members member "
        "| linkname span spans spanid fibre fibres fiber fibers",
        "nodes": "node nodeid | site sites",
        **ENDS,
        **_RELIABILITY,
        "description": "",
        "attributes": "",
    },
    _RELIABILITY_NUMBERS,
    required=("id",),
    guarded=("links", "edges", "members", "nodes"),
)
# A row of a table of SRLGs. There an `id` is often the row's own number, so it yields to all else.
MEMBERSHIP = replace(
    SRLG,
    names={
        **SRLG.names,
        "id": f"{_risk_words('', 's', 'id', 'ids')} "
        f"| {_risk_words('name')} group groupid groupname duct ductid | id name",
    },
    guarded=(*SRLG.guarded, "srlg", "srlgs", "risk", "risks"),
    numbered=("id", "links"),
)
DEMAND = Vocabulary(
    "demand",
    {
        "id": "| demandid circuit circuitid service serviceid connection connectionid name",
        **ENDS,
        "bandwidth": f"bw | {_with_rates('bandwidth bw')} gbps traffic volume rate capacity",
        "protect": "protection",
        "disjoint": "disjointness",
    },
    {"bandwidth": numbers.RATE},
    required=("source", "target"),
)
