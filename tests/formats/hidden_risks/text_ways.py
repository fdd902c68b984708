"""Ways to give a risk in tables, GML, LGF and SNDlib's text format."""

import csv
import io

from tests.formats.helpers import workbook
from tests.formats.hidden_risks.cases import FileFormat, entry, for_all, nodes_of


def draft_tables(spans):
    return {"links": [{"ID": s.id, "From": s.source, "To": s.target} for s in spans]}


def rows_of(objects):
    header = list(dict.fromkeys(key for item in objects for key in item))
    return [header, *([item.get(key) for key in header] for item in objects)]


def write_csv(sheets):
    csv.writer(text := io.StringIO()).writerows(rows_of(sheets["links"]))
    return text.getvalue()


def write_workbook(sheets):
    return workbook({title: rows_of(objects) for title, objects in sheets.items()})


CSV = FileFormat("csv", draft_tables, write_csv)
XLSX = FileFormat("xlsx", draft_tables, write_workbook)
tables_read = for_all(CSV.reads, XLSX.reads)
tables_notice = for_all(CSV.notices, XLSX.notices)


def row(sheets, span):
    return entry(sheets["links"], "ID", span.id)


@tables_read
def lines_in_one_cell(sheets, span, risk):
    row(sheets, span)["SRLGs"] = f"{span.number}\n{risk}"


@tables_read
def numbered_columns(sheets, span, risk):
    row(sheets, span).update({"Risk group 1": span.number, "Risk group 2": risk})


@tables_read
def duct_column(sheets, span, risk):
    row(sheets, span)["Duct / Structure"] = f"D{risk}"


@tables_notice
def second_column_with_other_words(sheets, span, risk):
    row(sheets, span).update({"SRLG": span.number, "Other SRLGs": risk})


@tables_notice
def question_mark(sheets, span, risk):
    row(sheets, span)["SRLG"] = f"{span.number}; ?"


@XLSX.notices
def formula_without_value(sheets, span, risk):
    row(sheets, span)["SRLG"] = f"={risk}+0"


@XLSX.reads
def escaped_line_break(sheets, span, risk):
    row(sheets, span)["SRLG"] = f"{span.number}_x000A_{risk}"


@XLSX.reads
def sheet_of_srlgs(sheets, span, risk):
    sheets.setdefault("srlgs", []).append({"SRLG": risk, "From": span.target, "To": span.source})


@XLSX.reads
def sheet_of_nodes(sheets, span, risk):
    ends = sorted({link[end] for link in sheets["links"] for end in ("From", "To")})
    nodes = sheets.setdefault("nodes", [{"Site": name} for name in ends])
    entry(nodes, "Site", span.source)["SRLG"] = risk


def draft_gml(spans):
    nodes = {node: f'node [ id "{node}"' for node in nodes_of(spans)}
    return nodes | {s.id: f'edge [ source "{s.source}" target "{s.target}"' for s in spans}


GML = FileFormat("gml", draft_gml, lambda items: "graph [\n" + " ]\n".join(items.values()) + "]\n]")


@GML.reads
def repeated_key(items, span, risk):
    items[span.id] += f" srlg {risk} srlg {span.number}"


@GML.reads
def key_on_node(items, span, risk):
    items[span.source] += f' risk "{risk}"'


@GML.notices
def nested_list(items, span, risk):
    items[span.id] += f" srlgs [ id {risk} ]"


@GML.notices
def key_in_other_list(items, span, risk):
    items[span.id] += f" data [ srlg {risk} ]"


def draft_lgf(spans):
    return {"spans": spans, "column": {}, "section": "srlgs", "groups": {}}


def write_lgf(draft):
    spans, column = draft["spans"], draft["column"]
    lines = ["@nodes", "label", *nodes_of(spans), "@edges", "label srlg"]
    lines += [f"{s.source} {s.target} {s.id} {column.get(s.id, s.number)}" for s in spans]
    if draft["groups"]:
        lines += [f"@{draft['section']}", *map(" ".join, draft["groups"].values())]
    return "\n".join(lines)


LGF = FileFormat("lgf", draft_lgf, write_lgf)


@LGF.reads
def srlgs_section(draft, span, risk):
    draft["groups"].setdefault(risk, []).append(span.id)


@LGF.reads
def column(draft, span, risk):
    draft["column"][span.id] = f'"{span.number} {risk}"'


@LGF.notices
def section_with_other_name(draft, span, risk):
    srlgs_section(draft, span, risk)
    draft["section"] = "risk_groups"


def write_sndlib(draft):
    spans, groups = draft["spans"], draft["groups"]
    sections = {
        "NODES": nodes_of(spans),
        "LINKS": [f"{s.id} ( {s.source} {s.target} ) 0 0 1 0 ( )" for s in spans],
    }
    if groups:
        sections["SRLGS"] = [f"{risk} ( {' '.join(links)} )" for risk, links in groups.items()]
    blocks = ["\n".join((f"{title} (", *lines, ")")) for title, lines in sections.items()]
    return "\n".join(("?SNDlib native format; type: network; version: 1.0", *blocks))


SNDLIB = FileFormat("sndlib", lambda spans: {"spans": spans, "groups": {}}, write_sndlib)
SNDLIB.notices(srlgs_section)
