"""The fields of a network, node, link, SRLG and demand, and the synonyms for each field.

See `Vocabulary` for how a string of synonyms is written.
"""

from dataclasses import replace

from mcpath.formats.fields import header_patterns, numbers
from mcpath.formats.fields.vocabulary import RISK_FIELD, RISK_WORDS, Vocabulary


def _end_synonyms(words: str, letters: str, weak_words: str) -> str:
    """The synonyms for one end of a link, such as `From`, `From site`, `A-End` and `Node A`."""
    nouns = ("site", "city", "location", "pop", "device", "router", "end", "side")
    strong = [word + noun for word in words.split() for noun in ("", "node", "nodeid")]
    weak = [word + noun for word in words.split() for noun in ("id", "name", *nouns)]
    for letter in letters:
        weak.append(f"endpoint{letter}")
        for noun in ("node", *nouns):
            weak += [letter + noun, noun + letter, f"{letter}end{noun}"]
    return f"{' '.join(strong)} | {' '.join(weak)} {weak_words}"


def _with_units(words: str) -> str:
    """Each word with each unit, as in `capacity_mbps`."""
    units = ("kbps", "mbps", "gbps", "tbps")
    return " ".join(word + unit for word in words.split() for unit in units)


ENDS = {
    "source": _end_synonyms("source from src", "a1", "a origin originnode start startnode ingress"),
    "target": _end_synonyms("target to dst dest destination", "zb2", "z b end endnode egress sink"),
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
# These synonyms are weak, so that the number also stays an attribute.
_CUTS = {"cuts_per_year": "| cutsperyear cutsayear cutsyear cutsyr cutsperyr annualcuts"}
_COMMON = {"srlgs": "", "attributes": ""}

# The top level of a file whose reader has already found the nodes and links.
GRAPH = Vocabulary(
    "network", {"name": "| label", "directed": "", "mcpath_format": "", "demands": "", **_COMMON}
)
# The top level of a native YAML or JSON file.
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
        "unverified": "",
        "aliases": "",
        **_RELIABILITY,
        **_COMMON,
    },
    {
        **_RELIABILITY_NUMBERS,
        "lat": numbers.LATITUDE,
        "lon": numbers.LONGITUDE,
        "x": numbers.COORDINATE,
        "y": numbers.COORDINATE,
    },
    required=("id",),
    words=header_patterns.NODE_WORDS,
)
LINK = Vocabulary(
    "link",
    {
        "id": "| linkid edgeid spanid link",
        **ENDS,
        "cost": "| linkcost",
        "length": "| distance dist km linklength fibrelength fiberlength "
        "| routelength spanlength routekm spankm fibrekm fiberkm linkkm",
        "capacity": f"| linkcapacity {_with_units('capacity linkcapacity')} "
        f"| cap {_with_units('cap')}",
        **_RELIABILITY,
        **_CUTS,
        "geometry": "| wkt",
        "unplaced": "",
        "unverified": "",
        "inactive": "",
        "underlay": "",
        "aliases": "",
        **_COMMON,
    },
    {
        "cost": numbers.AMOUNT,
        "length": numbers.LENGTH,
        "capacity": numbers.RATE,
        "cuts_per_year": numbers.FREQUENCY,
        **_RELIABILITY_NUMBERS,
    },
    required=("source", "target"),
    words=header_patterns.LINK_WORDS,
)
# A row of a table of links that ride on another network.
UPPER_LINK = replace(LINK, words=header_patterns.UPPER_LINK_WORDS)


def _risk_words(*suffixes: str) -> str:
    """Each word for a risk with each suffix, as in `srlg_id`."""
    return " ".join(word + suffix for word in RISK_WORDS.split() for suffix in suffixes)


SRLG = Vocabulary(
    "SRLG",
    {
        "id": f"{_risk_words('', 's', 'id', 'name')} | id name group groupid groupname",
        "links": "link linkid linkids edge edges edgeid members member "
        "| linkname span spans spanid fibre fibres fiber fibers",
        "nodes": "node nodeid | site sites",
        **ENDS,
        **_RELIABILITY,
        **_CUTS,
        "description": "",
        "attributes": "",
    },
    {**_RELIABILITY_NUMBERS, "cuts_per_year": numbers.FREQUENCY},
    required=("id",),
    typo_checked=("links", "edges", "members", "nodes"),
)
# A row of a table of SRLGs. Its `id` column is often a row number, so it is the weakest synonym.
MEMBERSHIP = replace(
    SRLG,
    names={
        **SRLG.names,
        "id": f"{_risk_words('', 's', 'id', 'ids')} "
        f"| {_risk_words('name')} group groupid groupname duct ductid | id name",
    },
    typo_checked=(*SRLG.typo_checked, "srlg", "srlgs", "risk", "risks"),
    numbered=("id", "links"),
    words=header_patterns.MEMBERSHIP_WORDS,
)
DEMAND = Vocabulary(
    "demand",
    {
        "id": "| demandid circuit circuitid service serviceid connection connectionid name",
        **ENDS,
        "bandwidth": f"bw | {_with_units('bandwidth bw')} gbps traffic volume rate capacity",
        "protect": "protection",
        "disjoint": "disjointness",
        "backup_source": "backupfrom backupaend",
        "backup_target": "backupto backupzend backupbend",
        "diverse_group": "diversitygroup disjointgroup disjointnessgroup",
    },
    {"bandwidth": numbers.RATE},
    required=("source", "target"),
    words=header_patterns.DEMAND_WORDS,
)


def is_risk_key(key: str) -> bool:
    """Whether the values under this key are read as SRLGs."""
    meaning = LINK.meaning(key)
    return meaning is not None and meaning.field == RISK_FIELD
