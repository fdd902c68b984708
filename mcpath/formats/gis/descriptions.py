"""The attributes that GIS programs and people write into the `description` of a placemark."""

import html
import re

Pair = tuple[str, str]

# html.parser is not used: its time is quadratic on some broken HTML in older Python versions.
_TAG = re.compile(r"<(/?)([a-zA-Z][a-zA-Z0-9]*+)[^<>]*+>|<[!?][^<>]*+>")
_KEY_AND_VALUE = re.compile(r"([^\W\d][\w ()/#.-]{0,40}?) ?[:=](?!//) ?(.+)")
_LINE_BREAKS = frozenset(("br", "p", "div", "li", "h1", "h2", "h3", "h4", "hr"))
_HIDDEN = frozenset(("script", "style", "title"))


def read_description(description: str) -> tuple[list[Pair], str]:
    """The keys and values in HTML tables and in lines such as `Status: planned`, and the rest.

    >>> read_description("<table><tr><td>SRLG<td>rail</table>Owner: Acme<br>Laid in 1998")
    ([('SRLG', 'rail'), ('Owner', 'Acme')], 'Laid in 1998')
    """
    tables, text = _split_html(description)
    pairs: list[Pair] = []
    lines = _lines(text)
    for table in tables:
        rows = [["\n".join(_lines("".join(cell))) for cell in row] for row in table.rows if row]
        if _has_header_row(rows, table.header_cells):
            pairs += [pair for row in rows[1:] for pair in zip(rows[0], row, strict=False)]
            continue
        for row in rows:
            if len(row) > 1:
                pairs += zip(row[::2], row[1::2], strict=False)
            if len(row) % 2 == 1:
                lines += _lines(row[-1])
    rest = []
    for line in lines:
        if match := _KEY_AND_VALUE.fullmatch(line):
            pairs.append((match[1], match[2]))
        else:
            rest.append(line)
    return [(key.rstrip(": "), value) for key, value in pairs if key.rstrip(": ")], "\n".join(rest)


class _Table:
    """The pieces of text in each cell of each row, and the number of <th> in the first row."""

    def __init__(self) -> None:
        self.rows: list[list[list[str]]] = [[]]
        self.header_cells = 0

    def start_row(self) -> None:
        if self.rows[-1]:
            self.rows.append([])

    def start_cell(self, tag: str) -> list[str]:
        if tag == "th" and len(self.rows) == 1:
            self.header_cells += 1
        self.rows[-1].append([])
        return self.rows[-1][-1]


def _has_header_row(rows: list[list[str]], header_cells: int) -> bool:
    """Whether the keys are in the first row, and not in the first column."""
    if len(rows) < 2 or len(rows[0]) != len(rows[1]):
        return False
    if len(rows[0]) == 2 and rows[0][1].lower() in ("value", "values", "field value"):
        return False
    return header_cells == len(rows[0]) or (len(rows[0]) > 2 and len(rows[0]) % 2 == 1)


def _split_html(description: str) -> tuple[list[_Table], str]:
    """The tables, and the text outside them. Tags need not be closed, and tables may be nested."""
    tables: list[_Table] = []
    open_tables: list[_Table] = []
    outside: list[str] = []
    target, position = outside, 0
    for match in _TAG.finditer(description):
        target.append(description[position : match.start()])
        position, is_end, tag = match.end(), bool(match[1]), (match[2] or "").lower()
        if tag in _LINE_BREAKS:
            target.append("\n")
        elif tag in _HIDDEN:
            target = outside if is_end else []
        elif tag in ("table", "tr", "td", "th") and is_end:
            if tag == "table" and open_tables:
                open_tables.pop()
            target = outside
            target.append("\n")
        elif tag in ("table", "tr", "td", "th"):
            if tag == "table" or not open_tables:
                tables.append(_Table())
                open_tables.append(tables[-1])
            if tag == "tr":
                open_tables[-1].start_row()
            elif tag != "table":
                target = open_tables[-1].start_cell(tag)
    target.append(description[position:])
    return tables, "".join(outside)


def _lines(text: str) -> list[str]:
    lines = (" ".join(line.split()) for line in html.unescape(text).splitlines())
    return [line for line in lines if line]
