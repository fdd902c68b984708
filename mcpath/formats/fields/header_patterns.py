"""The words that planners use in the headers of their tables. See `HeaderPattern`.

These patterns apply only to tables, and only to a field that no synonym names.
"""

from mcpath.formats.fields.header_words import FieldPatterns, HeaderPattern


def _with_plurals(words: str) -> str:
    return " ".join(f"{word} {word}s" for word in words.split())


ID_WORDS = "id ref reference code no nr nbr num number identifier key uid uuid cid"
NAME_WORDS = "name label"
SITE_WORDS = (
    "site node location loc pop city town station exchange office co clli hub facility building "
    "place premises datacentre datacenter dc device router switch roadm ne host hostname"
)
SPAN_WORDS = "span link section segment edge hop"
FIBRE_WORDS = "fibre fiber optical cable osp dark"
CIRCUIT_WORDS = "circuit cct ckt service svc connection demand lsp tunnel wave wavelength trail"
DUCT_WORDS = _with_plurals("duct conduit trench subduct ductbank")
# Other things that links can share.
STRUCTURE_WORDS = _with_plurals(
    "structure corridor bridge viaduct tunnel crossing culvert chamber manhole handhole"
)

_IDS = _with_plurals(f"{ID_WORDS} {NAME_WORDS}") + " list"
_PATH_WORDS = "path route routing"


def _end_patterns(sides: str, numbers: str, directions: str) -> list[HeaderPattern]:
    """The patterns for one end. Codes come before names, because paths are written in codes."""
    end = "end side point endpoint"
    either = f"{sides} {directions}"
    return [
        HeaderPattern(either, SITE_WORDS, "id code clli", optional=end),
        HeaderPattern(either, SITE_WORDS, optional=f"{end} {ID_WORDS} {NAME_WORDS}"),
        HeaderPattern(numbers, SITE_WORDS, optional=f"{end} id code {NAME_WORDS}"),
        HeaderPattern(f"{either} {numbers}", end, optional=f"id code {NAME_WORDS}"),
    ]


_SOURCE = "from source src origin originating orig start near local head headend ingress west"
_TARGET = "to target dst dest destination terminating far remote tail tailend egress east"
_ENDS: FieldPatterns = {
    "source": [*_end_patterns("a aend", "1", _SOURCE), HeaderPattern("origin from", "code")],
    "target": [
        *_end_patterns("z b zend bend", "2", _TARGET),
        HeaderPattern("destination to", "code"),
        HeaderPattern("end", f"{SITE_WORDS} point", optional=f"id code {NAME_WORDS}"),
    ],
}

_SRLG_DETAILS = f"{_IDS} shared risk link group groups member membership memberships value values"
_SRLGS = [
    HeaderPattern(
        _with_plurals("srlg srg"),
        optional=f"{_SRLG_DETAILS} {DUCT_WORDS} {FIBRE_WORDS} span site node tag tags assigned",
        numbered=True,
    ),
    HeaderPattern("risk risks fate", "group groups shared", optional=_SRLG_DETAILS, numbered=True),
]
_DUCT_DETAILS = (
    f"{_IDS} {STRUCTURE_WORDS} shared common used sub bank route section sections segment "
    "segments pole poles line fibre fiber cable srlg"
)
STRUCTURES = [
    HeaderPattern(DUCT_WORDS, optional=_DUCT_DETAILS, numbered=True, fallback=True),
    HeaderPattern(
        STRUCTURE_WORDS, f"shared common {_with_plurals('id ref')}", numbered=True, fallback=True
    ),
    HeaderPattern("infrastructure", "shared common", optional=_IDS, numbered=True, fallback=True),
    HeaderPattern("pole", "line lines route", optional=_IDS, numbered=True, fallback=True),
]

_MEASURED = (
    f"{SPAN_WORDS} {FIBRE_WORDS} route path total physical measured otdr actual est estimated "
    "approx sheath geographic in"
)
_RATE_UNITS = "in g gb gbps gbit mbps mbit kbps tbps s"
_BANDWIDTH = [
    HeaderPattern(
        "bandwidth bw capacity rate bitrate",
        optional=f"{CIRCUIT_WORDS} {_RATE_UNITS} required requested ordered committed line bit",
    )
]
_CIRCUIT_ID = [
    HeaderPattern(CIRCUIT_WORDS, ID_WORDS, optional="our internal"),
    HeaderPattern("ref reference identifier cid", optional="our internal id no number"),
    HeaderPattern("order request", ID_WORDS, optional=CIRCUIT_WORDS),
    HeaderPattern(CIRCUIT_WORDS, NAME_WORDS),
    HeaderPattern("cct ckt lsp"),
]
_DIVERSE_GROUP = [HeaderPattern("diverse diversity disjoint", "group set", optional=_IDS)]

LINK_WORDS: FieldPatterns = {
    "id": [
        HeaderPattern(SPAN_WORDS, ID_WORDS, optional=f"{FIBRE_WORDS} route our internal"),
        HeaderPattern("span section segment", optional=f"{FIBRE_WORDS} name"),
        HeaderPattern("ref reference identifier", optional="our internal id no number"),
        HeaderPattern("cable route circuit cct ckt wave trunk", ID_WORDS, optional=FIBRE_WORDS),
        HeaderPattern("fibre fiber", "id ref reference"),
    ],
    **_ENDS,
    "srlgs": [*_SRLGS, *STRUCTURES],
    "length_unit": [
        HeaderPattern("length distance len dist", "unit units uom", optional="measure"),
        HeaderPattern("unit units uom", optional="measure"),
    ],
    "length": [
        HeaderPattern("length len", optional=_MEASURED),
        HeaderPattern("distance dist", optional=_MEASURED),
        HeaderPattern("km kms kilometres kilometers miles metres meters", optional=_MEASURED),
    ],
    "capacity": [HeaderPattern("capacity", optional=f"{SPAN_WORDS} {_RATE_UNITS} total line")],
    "status": [],  # the builder finds it among the attributes, unless the user chooses a column
}
# With a network for the layer below, a column of its spans is each link's underlay.
UPPER_LINK_WORDS: FieldPatterns = {
    "underlay": [
        HeaderPattern("underlay underlying", optional=f"{_PATH_WORDS} {FIBRE_WORDS} spans links"),
        HeaderPattern(
            f"{FIBRE_WORDS} physical transport dwdm lower", _PATH_WORDS, optional="layer"
        ),
        HeaderPattern("spans sections segments fibres fibers", optional=f"{FIBRE_WORDS} used"),
        HeaderPattern("span section segment", "ids refs list", optional=FIBRE_WORDS),
    ],
    **LINK_WORDS,
}

_POSITION = "site node gps geo wgs 84 decimal in coordinate"
NODE_WORDS: FieldPatterns = {
    "id": [
        HeaderPattern(SITE_WORDS, ID_WORDS, optional="short"),
        HeaderPattern("code clli ref reference identifier abbreviation", optional="short"),
        HeaderPattern(SITE_WORDS, optional=f"{NAME_WORDS} short full"),
    ],
    "lat": [HeaderPattern("lat latitude", optional=_POSITION)],
    "lon": [HeaderPattern("lon long lng longitude", optional=_POSITION)],
    "srlgs": _SRLGS,
}

_MEMBERS = f"{_IDS} member members affected included contained carried using"
MEMBERSHIP_WORDS: FieldPatterns = {
    "id": [*_SRLGS, *STRUCTURES, HeaderPattern(STRUCTURE_WORDS, optional=_IDS)],
    "links": [
        HeaderPattern(
            _with_plurals(f"{SPAN_WORDS} cable"),
            optional=f"{_MEMBERS} {FIBRE_WORDS}",
            numbered=True,
        )
    ],
    **_ENDS,
    "nodes": [HeaderPattern(_with_plurals("site node pop"), optional=_MEMBERS)],
}

DEMAND_WORDS: FieldPatterns = {
    "id": _CIRCUIT_ID,
    **_ENDS,
    "bandwidth": _BANDWIDTH,
    "diverse_group": _DIVERSE_GROUP,
}


def _path_patterns(roles: str, marks: str) -> list[HeaderPattern]:
    """The patterns for one path of a circuit: `Working Path`, `Protect Spans` or `Route B`."""
    details = f"{CIRCUIT_WORDS} {FIBRE_WORDS} details description current actual"
    hops = "spans sections segments hops nodes sites links"
    return [
        HeaderPattern(roles, f"{_PATH_WORDS} leg", optional=details),
        HeaderPattern(roles, hops, optional=f"{_PATH_WORDS} {details} list"),
        HeaderPattern(marks, f"{_PATH_WORDS} leg", optional=details),
    ]


ROUTE_WORDS: FieldPatterns = {
    **DEMAND_WORDS,
    "working": [
        *_path_patterns(
            "working work worker wkg primary pri prim main active normal nominal home", "a 1 first"
        ),
        HeaderPattern(_PATH_WORDS, optional=f"{CIRCUIT_WORDS} {FIBRE_WORDS} details current"),
    ],
    "backup": _path_patterns(
        "backup protect protection protecting prot secondary sec standby spare alternate "
        "alternative alt diverse redundant reserve restoration failover resilient",
        "b 2 second",
    ),
}
