"""Finding the header row of a table, among the sheets of a workbook or the lines of a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from mcpath.formats.fields.column_choices import ATTRIBUTE, ColumnChoices
from mcpath.formats.fields.synonyms import DEMAND, LINK, MEMBERSHIP, NODE
from mcpath.formats.fields.vocabulary import RISK_FIELD, Meaning, Vocabulary, normalize_key
from mcpath.formats.files import Source
from mcpath.formats.syntax.delimited import Row, Rows, rows_by_delimiter
from mcpath.formats.tables.columns import match_words
from mcpath.formats.tables.sheet_names import sheet_kind

MAX_HEADER_ROW = 100  # the header must be within this many rows of the top
MAX_COLUMNS = 1000
_MAX_HEADER_LENGTH = 200
# The kind of sheet that holds each kind of record.
_SHEET_KINDS = {
    "link": "links",
    "node": "nodes",
    "SRLG": "srlgs",
    "demand": "demands",
    "route": "demands",
}


@dataclass(frozen=True, slots=True)
class Grid:
    """One way to read a file as rows: a sheet of a workbook, or text split at a delimiter."""

    rows: Rows
    delimiter: str = ""
    sheet: str = ""


def grids_of(source: Source, sheets: Sequence[str] = ()) -> list[Grid]:
    """Each way to read the file. For a workbook, these sheets, or by default all of them."""
    if source.is_workbook:
        return [Grid(source.sheets[name], sheet=name) for name in sheets or source.sheets]
    return [Grid(rows, delimiter) for delimiter, rows in rows_by_delimiter(source.lines).items()]


class HeaderSearch:
    """Looks for a row that names the required fields of a vocabulary."""

    def __init__(self, vocabulary: Vocabulary, choices: ColumnChoices | None = None) -> None:
        self._vocabulary, self._choices = vocabulary, choices

    def find(self, source: Source, sheets: Sequence[str] = ()) -> tuple[Grid, Row] | None:
        """The header row and its grid, or None."""
        grids = grids_of(source, sheets)
        if source.is_workbook:
            return self._find_in_sheets(grids)
        return self._header_in(grids)

    def fields(self, cells: Sequence[str], by_words: bool) -> dict[str, Meaning]:
        """The meaning of each cell that names a field."""
        named = [cell for cell in cells[:MAX_COLUMNS] if 0 < len(cell) < _MAX_HEADER_LENGTH]
        chosen = self._choices.fields_for(named, self._vocabulary) if self._choices else {}
        meanings = {}
        for cell in named:
            if cell in chosen:
                if chosen[cell] != ATTRIBUTE:
                    meanings[cell] = Meaning(chosen[cell])
            elif meaning := self._vocabulary.meaning(cell):
                meanings[cell] = meaning
            elif by_words and (match := match_words(self._vocabulary, cell)):
                meanings[cell] = Meaning(match.field, weak=1)
        return meanings

    def score(self, cells: Sequence[str], by_words: bool = False) -> tuple[int, int]:
        """The number of fields that a row names, and the number that it names unambiguously.

        Both are 0 if the row is not a header.
        """
        meanings = self.fields(cells, by_words)
        # A row of data such as `A,B` must not be mistaken for the header.
        if all(len(normalize_key(cell)) == 1 and meanings[cell].weak for cell in meanings):
            return 0, 0
        fields = {meaning.field for meaning in meanings.values()}
        if not fields.issuperset(self._vocabulary.required):
            return 0, 0
        strong = {meaning.field for meaning in meanings.values() if not meaning.weak}
        return len(fields), len(strong)

    def _find_in_sheets(self, grids: Sequence[Grid]) -> tuple[Grid, Row] | None:
        """The first sheet that clearly has the table, or else the most likely sheet.

        Sheets of links, ducts and circuits can all have two ends, so their names count too.
        """
        wanted = _SHEET_KINDS.get(self._vocabulary.kind)
        candidates = []
        for grid in grids:
            if (header := self._header_in([grid])) is None:
                continue
            kind = sheet_kind(grid.sheet)
            synonyms, _ = self.score(header[1].cells)
            if kind == wanted or (not kind and synonyms > len(self._vocabulary.required)):
                return header
            candidates.append(((bool(kind), not synonyms), header))
        return min(candidates, key=lambda candidate: candidate[0])[1] if candidates else None

    def _header_in(self, grids: Sequence[Grid]) -> tuple[Grid, Row] | None:
        """The header by synonyms, unless it names only one field and another row names more.

        One field is all that some tables need, so a title or a cell such as "Site" can match.
        """
        header = self._best_row(grids, by_words=False)
        if header and self.score(header[1].cells, by_words=True)[0] > 1:
            return header
        by_words = self._best_row(grids, by_words=True)
        if header and by_words and self.score(by_words[1].cells, by_words=True)[0] == 1:
            return header
        return by_words

    def _best_row(self, grids: Sequence[Grid], by_words: bool) -> tuple[Grid, Row] | None:
        best, best_score = None, 0
        for grid in grids:
            has_header = False
            for row in islice(grid.rows(), MAX_HEADER_ROW):
                fields, strong = self.score(row.cells, by_words)
                if fields + strong > best_score:
                    best, best_score = (grid, row), fields + strong
                elif has_header and not fields and any(row.cells):
                    break  # data rows have begun; a better header further down would hide them
                has_header = has_header or fields > 1
        return best


def header_cells(header: Row, vocabulary: Vocabulary) -> list[str]:
    """The cells of a header. A header for SRLGs that is merged across columns is in each."""
    cells = list(header.cells)
    for columns in header.merged_across:
        text = cells[columns.start] if columns.start < len(cells) else ""
        meaning = HeaderSearch(vocabulary).fields([text], by_words=True).get(text)
        if meaning and meaning.field == RISK_FIELD:
            cells[columns.start : columns.stop] = [text] * min(len(columns), MAX_COLUMNS)
    return cells[:MAX_COLUMNS]


def is_any_header(cells: Sequence[str]) -> bool:
    """Whether a row is the header of a table of links, nodes, SRLGs or demands."""
    for vocabulary in (LINK, NODE, MEMBERSHIP, DEMAND):
        fields, strong = HeaderSearch(vocabulary).score(cells)
        if fields > 1 and strong > 1:
            return True
    return HeaderSearch(LINK).score(cells, by_words=True)[0] > len(LINK.required)
