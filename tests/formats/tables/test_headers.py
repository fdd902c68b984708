"""Headers as operators, carriers and inventory systems write them, and similar other headers."""

import csv
import io
from dataclasses import replace

import pytest

from mcpath.formats.fields.header_patterns import ROUTE_WORDS
from mcpath.formats.fields.synonyms import DEMAND, LINK, MEMBERSHIP, NODE, UPPER_LINK
from mcpath.formats.tables.table import read_table

ROUTE = replace(
    DEMAND,
    kind="route",
    names={**DEMAND.names, "working": "", "backup": ""},
    required=("working",),
    words=ROUTE_WORDS,
)
VOCABULARIES = {
    "links": LINK,
    "upper links": UPPER_LINK,
    "nodes": NODE,
    "srlgs": MEMBERSHIP,
    "demands": DEMAND,
    "routes": ROUTE,
}

ENDS = {
    "source": "A End; A End Site; A-End Site Code; Side A; Site (A); Near End; Near End Node; "
    "A Location Name; Loc A; A-Loc CLLI; From Site Code; Origin PoP; Originating Office; "
    "Local Device; side_a_device; AEndSiteName; Start Site; Start Point; Head End; Station 1; "
    "Source Site ID; Exchange A; A END POP",
    "target": "Z End; Z End Site; B-End Site Code; Side Z; Site (Z); Far End; Far End Node; "
    "Z Location Name; Loc Z; Z-Loc CLLI; To Site Code; Destination PoP; Terminating Office; "
    "Remote Device; side_b_device; ZEndSiteName; End Site; End Point; Tail End; Station 2; "
    "Target Site ID; Exchange B; B END POP",
}
NOT_ENDS = (
    "A End Port; Z End Rack; A End ODF; Site address; A End Postcode; Start Date; End Date; "
    "Valid From; Contract End; Termination A; Interface B; Far End Contact; End Customer; "
    "A End Latitude; Source of data; Remote hands"
)
CIRCUITS = {
    **ENDS,
    "id": "Circuit Ref; Circuit Reference; Circuit No.; Circuit #; CCT ID; Ckt Number; Service ID; "
    "Service Ref; Svc Code; Our Ref; Reference; CID; Order No; LSP Name; Circuit Name; Wave ID",
    "bandwidth": "Circuit Bandwidth; Required Capacity (Gbps); Line Rate; Service BW; Bit rate; "
    "Committed Rate Gb/s",
    "diverse_group": "Diverse Group; Diversity Group ID; Diversity set",
}
NOT_CIRCUITS = (
    f"{NOT_ENDS}; Customer; Customer Ref; Customer ID; Service Type; Circuit Status; Group; "
    "Monthly Rate; Product; Order Date; SLA; Carrier Circuit ID; Account No; Notes"
)
HEADERS = {
    "links": {
        **ENDS,
        "id": "Span Ref; Span No.; Span #; Span Nº; Span; Span Code; Fibre Span ID; Link Ref; "
        "Section ID; Segment Number; Cable ID; Cable Ref; Route ID; Circuit ID; Ref; linkUid",
        "srlgs": "SRLG Ref; SRLG(s); SRLG Membership; Shared Risk Group Codes; Risk Group Ref; "
        "SRLG / Duct; Duct; Ducts; Duct ID; Duct Ref(s); Duct / Structure; Conduit IDs; Duct 2; "
        "Trench; Shared Duct; Duct Route; Duct Section; Duct bank; Sub-duct No.; Pole line; "
        "Shared Structures; Bridge ID; Ducts (comma separated)",
        "length": "Fibre Length (km); Optical Distance; OTDR Length (m); Cable length; "
        "Route Distance Km; Length in metres; Route miles; Est. Length; Section Length [km]",
        "capacity": "Span Capacity; Total capacity (Gb/s)",
        None: f"{NOT_ENDS}; Duct size; Duct owner; Duct type; Duct Length; Duct (mm); Product; "
        "Conduit material; Risk level; Risk owner; SRLG count; Fibre count; Fibre type; "
        "Span loss (dB); Carrier Circuit ID; Contract Ref; Monthly cost; Spare capacity; "
        "Contract length; Wavelength; Structure; No.; Spans; Fibre path; Optical path; Status",
    },
    "upper links": {
        "underlay": "Fibre path; Fiber Route; Optical path; Spans; Span IDs; Span list; "
        "Underlying spans; Physical route; DWDM path; Fibre spans used",
        "id": "Span ID; Wave ID",
        None: "Span count; Path type; Optical power",
    },
    "nodes": {
        "id": "Site Code; Site Ref; Site No.; PoP; PoP Code; PoP Name; Node Code; CLLI; CLLI Code; "
        "Location; Location ID; Code; Short code; City; Town; Exchange Name; Station ID; Hostname; "
        "Facility ID; Building Code; Device Name; Office",
        "lat": "Site Latitude; GPS Lat; Lat (deg); Latitude WGS84",
        "lon": "Site Longitude; GPS Long; Lng; Longitude (decimal)",
        "srlgs": "Site SRLGs; Shared Risk Ref",
        None: "Site address; Site type; Site owner; Site contact; Postcode; Post Code; Region; "
        "Country Code; Long name; Access code; Duct; Power feed; Floor; Rack",
    },
    "srlgs": {
        **ENDS,
        "id": "SRLG Ref; SRLG No.; Risk Group Code; Duct Ref; Conduit ID; Trench; Structure ID",
        "links": "Span Ref; Span Refs; Spans affected; Member spans; Fibre Span IDs; Cable ID; "
        "Sections; Link Ref",
        "nodes": "Sites affected; Site Code",
        None: "Duct size; Duct owner; Span count; Risk level; Site address",
    },
    "demands": {**CIRCUITS, None: NOT_CIRCUITS},
    "routes": {
        **CIRCUITS,
        "working": "Working Path; Worker Route; Primary Route; Main Path; Path (Working); Path A; "
        "Route 1; Working Spans; Primary Fibre Route; Home Route; Circuit Path; Routing; Wkg Path",
        "backup": "Protect Path; Protection Route; Secondary Path; Diverse Route; Path B; Route 2; "
        "Alternate Route; Alt. Path; Standby Leg; Protect Spans; Path (Protection); Prot Route",
        None: f"{NOT_CIRCUITS}; Protection Type; Working Length; Primary Contact; Route Status; "
        "Backup Power; Path Loss; Diverse?",
    },
}


def cases(kind):
    return [
        (header, field)
        for field, headers in HEADERS[kind].items()
        for header in headers.split("; ")
    ]


@pytest.mark.parametrize("kind", HEADERS)
def test_each_header_is_read_as_its_field(tmp_path, kind):
    vocabulary, read_as = VOCABULARIES[kind], {}
    for header, field in cases(kind):
        headers = [header, *(name for name in vocabulary.required if name != field)]
        rows = [headers, *([f"{row}{column}" for column in range(len(headers))] for row in (1, 2))]
        csv.writer(text := io.StringIO(), delimiter="\t").writerows(rows)
        (tmp_path / "table.tsv").write_text(text.getvalue(), "utf-8")
        read_as[header] = read_table(tmp_path / "table.tsv", vocabulary).column_fields()[header]
    assert read_as == dict(cases(kind))
