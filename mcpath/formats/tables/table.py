"""Reading the rows below the header of a CSV or TSV table, or of a sheet.

A `Vocabulary` lists the known column names. Iterating over a `Table` gives one `Entry` for each
row. The entry reads the cells, and collects any faults in its own `log.faults`.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, takewhile

from mcpath.formats import limits
from mcpath.formats.fields.column_choices import ColumnChoices
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.numbers import decimal_mark
from mcpath.formats.fields.records import Record, TableHeader
from mcpath.formats.fields.synonyms import is_risk_key
from mcpath.formats.fields.values import as_text
from mcpath.formats.fields.vocabulary import RISK_FIELD, Vocabulary, map_keys
from mcpath.formats.files import FilePath, Source, as_source
from mcpath.formats.syntax.delimited import Row
from mcpath.formats.tables.cells import CellReader
from mcpath.formats.tables.columns import ColumnMeanings
from mcpath.formats.tables.header_faults import missing_header_fault, no_header_error, table_above
from mcpath.formats.tables.header_search import (
    MAX_COLUMNS,
    Grid,
    HeaderSearch,
    header_cells,
    is_any_header,
)
from mcpath.formats.tables.row_warnings import RowWarnings
from mcpath.model.errors import Fault, InputError, Place

_SAMPLE_ROWS = 2000  # the number of rows used to detect conventions such as the decimal mark
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum):?")


class Table:
    """The rows below a header. Each pass reads them from the file again, one at a time."""

    def __init__(
        self,
        source: Source,
        vocabulary: Vocabulary,
        grid: Grid,
        header: Row,
        choices: ColumnChoices | None = None,
    ) -> None:
        self.source, self.sheet, self._delimiter = source, grid.sheet, grid.delimiter
        self._rows, self._header = grid.rows, header
        self._keys = _column_keys(header_cells(header, vocabulary), vocabulary)
        self.columns = tuple(self._keys.values())
        self.place = self._place(header.line)
        self.chosen = choices.fields_for(self.columns, vocabulary) if choices else {}
        meanings = ColumnMeanings(self.columns, vocabulary, self.chosen, self.first_values)
        self.vocabulary, self._guesses = meanings.vocabulary, meanings.notes
        self.layout = map_keys(self.vocabulary, self.columns)
        used = self.layout.keys.values()
        self.unused_columns = tuple(key for key in self.layout.others if key not in used)

    @property
    def preamble(self) -> list[str]:
        """The lines above the header, such as a title or comments."""
        texts = (self._delimiter.join(row.cells) for row in self._rows_above())
        return [text.strip(f" {self._delimiter}") for text in texts]

    def column_fields(self) -> dict[str, str | None]:
        """The field that each column is read as, or None."""
        fields: dict[str, str | None] = dict.fromkeys(self.columns)
        fields.update({key: field for field, key in self.layout.keys.items()})
        fields.update(dict.fromkeys(self.layout.risks, RISK_FIELD))
        return fields

    def unused_cells(self, record: Record) -> dict[str, str]:
        """The text in the unused columns of a row, as typed. Empty cells are left out."""
        texts = {key: as_text(record.fields[key]).strip() for key in self.unused_columns}
        return {key: text for key, text in texts.items() if text}

    def first_values(self, key: str) -> list[str]:
        """The cells of a column that are not empty, from the first rows of the table."""
        index = next(index for index in self._keys if self._keys[index] == key)
        cells = (row.cells[index].strip() for row in self._first_rows if index < len(row.cells))
        return [cell for cell in cells if cell]

    def __iter__(self) -> Iterator[Entry]:
        return (Entry(record, self.vocabulary, FaultLog()) for record in self.records())

    def count(self, limit: int | None = None) -> int:
        """The number of rows. Counting stops at `limit`."""
        return sum(1 for _ in islice(self._body(), limit))

    def check_header(self) -> None:
        """Raise InputError if a column is repeated, or looks like a typo of an SRLG column."""
        log = FaultLog()
        Entry(Record(dict.fromkeys(self.columns), self.place), self.vocabulary, log)
        log.check()

    def check_preamble(self) -> None:
        """Raise InputError if the rows above the header are another table, and not a title."""
        above = self._rows_above()
        if len(above) > 1 and (header := table_above(above, self._first_rows)):
            cause = f"a table with unknown headers is above the one on line {self._header.line}"
            fix = "put each table in its own file or sheet, and name unknown headers with `column`"
            raise InputError(Fault(cause, fix, self._place(header.line)))

    def report_guesses(self) -> None:
        """Add the notes on how the columns were recognized to the notes of the source."""
        for note in self._guesses:
            self.source.note(f"in {self.place.file}, {note.text}", warning=note.warning)

    def records(self) -> Iterator[Record]:
        """Yield each row as a record, with its cells under their column names."""
        body = self._body()
        sample = list(islice(body, _SAMPLE_ROWS))
        quantities = {self.layout.keys.get(field) for field in self.vocabulary.quantities}
        numeric = [index for index, key in self._keys.items() if key in quantities]
        heading = TableHeader(self.place, self._decimal_mark(sample, numeric), self.vocabulary)
        reader = CellReader(self.source, self._srlg_columns(), numeric, heading.decimal, self._body)
        row_warnings = RowWarnings(
            self.source, self._header, self._keys, self.layout, self._delimiter, sample
        )
        previous_line, width = self._header.line, max(self._keys) + 1
        for row in chain(sample, body):
            row_warnings.check(row)
            fault = self._row_fault(row, after_gap=row.line > previous_line + 1)
            previous_line = row.line
            cells = row.cells + [""] * (width - len(row.cells))
            fields = {key: reader.value(cells[i], i) for i, key in self._keys.items()}
            merged = [self._keys[i] for i in row.merged if i in self._keys] if row.merged else ()
            yield Record(fields, self._place(row.line), heading, fault, merged)

    def all_records(self) -> list[Record]:
        """All rows as records. Raises InputError if they are more than the limit."""
        # Counting the rows of a text file is much faster than reading them.
        if not self.sheet and self.source.line_count > limits.MAX_ITEMS:
            limits.check_items(self.count(limit=limits.MAX_ITEMS + 1), self.source.name)
        rows = list(islice(self.records(), limits.MAX_ITEMS + 1))
        limits.check_items(len(rows), self.source.name)
        return rows

    def _srlg_columns(self) -> set[int]:
        """The columns that name SRLGs, in a table of any kind."""
        return {
            index
            for index, key in self._keys.items()
            if key in self.layout.risks or is_risk_key(key)
        }

    def _rows_above(self) -> list[Row]:
        return list(takewhile(lambda row: row.line < self._header.line, self._rows()))

    @cached_property
    def _first_rows(self) -> list[Row]:
        """A sample of the data that can be taken before the columns are known."""
        header = [cell.strip().casefold() for cell in self._header.cells]
        sample = []
        for row in islice(self._rows(), _SAMPLE_ROWS):
            cells = [cell.strip().casefold() for cell in row.cells]
            if row.line <= self._header.line or not any(cells) or cells == header:
                continue
            if not _is_comment(cells, header) and not _TOTAL.fullmatch(next(filter(None, cells))):
                sample.append(row)
        return sample

    def _body(self) -> Iterator[Row]:
        """Yield the data rows. Blank rows, comments, totals and repeated headers are skipped."""
        header = [cell.strip().casefold() for cell in self._header.cells]
        self._check_calculated(self._header)
        warned = False
        for row in self._rows():
            if row.line <= self._header.line:
                continue
            cells = [cell.strip().lstrip("\ufeff").casefold() for cell in row.cells]
            if self._is_total(cells):
                self.source.note(f"{self.place.file} has a row of totals, which is ignored")
                continue
            self._check_calculated(row)
            if any(cells) and _is_comment(cells, header):
                if not warned and _looks_like_data(cells):
                    warned = True
                    warning = "the row is ignored as a comment; if it is data, remove the #"
                    self.source.warn(f"{self._place(row.line)}: {warning}")
            elif row.problem or (any(cells) and cells != header):
                yield row

    def _check_calculated(self, row: Row) -> None:
        if row.uncalculated:
            place = Place(self.place.file, element=f"cell {row.uncalculated}")
            fix = "open the workbook in a spreadsheet and save it, or paste the values"
            raise InputError(Fault("the formula was never calculated", fix, place))

    def _is_total(self, cells: Sequence[str]) -> bool:
        """Whether a row has only the word "Total" and numbers, and no source or no target."""
        if not _TOTAL.fullmatch(next(filter(None, cells), "")):
            return False
        named = {self._keys.get(index) for index, cell in enumerate(cells) if cell}
        ends = {self.layout.keys.get(end) for end in ("source", "target")} - {None}
        words = [cell for cell in cells if any(map(str.isalpha, cell))]
        return len(self.vocabulary.required) > 1 and len(words) == 1 and not ends <= named

    def _decimal_mark(self, rows: Sequence[Row], columns: Sequence[int]) -> str:
        """The decimal mark that the numeric columns use. See `TableHeader.decimal`."""
        cells = (row.cells[i].strip() for row in rows for i in columns if i < len(row.cells))
        # Spreadsheets separate cells with semicolons in countries that use a decimal comma.
        return decimal_mark(cells) or ("?" if self._delimiter == ";" else "")

    def _row_fault(self, row: Row, after_gap: bool) -> Fault | None:
        """The reason why a row cannot be read, or None."""
        if row.problem:
            fix = 'close the quote, and write "" for one inside a cell'
            return Fault(row.problem, fix, self._place(row.line))
        # Columns left of the first header are row numbers or margins. All others need a header.
        for index in range(next(iter(self._keys)), len(row.cells)):
            if index not in self._keys and row.cells[index].strip():
                cause, fix = no_header_error(row.cells[index], index, self._header, self._delimiter)
                return Fault(cause, fix, self._place(row.line))
        ends = self._required_headers
        repeats_ends = len(ends) > 1 and ends.issubset(row.cells) and min(map(len, ends)) > 1
        if repeats_ends or (after_gap and is_any_header(row.cells)):
            fix = "put each table in its own file or sheet"
            return Fault("this row is another header", fix, self._place(row.line))
        return None

    @cached_property
    def _required_headers(self) -> set[str]:
        return {self.layout.keys[field] for field in self.vocabulary.required}

    def _place(self, line: int) -> Place:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        return Place(self.source.name + sheet, line)


def read_table(
    file: FilePath | Source,
    vocabulary: Vocabulary,
    sheet: str = "",
    columns: ColumnChoices | None = None,
) -> Table:
    """Find the table that has the vocabulary's required columns, or raise InputError.

    In a workbook, the sheet named `sheet` is used if it exists. Otherwise the most likely sheet
    is used. `columns` has the user's choice of columns, and defaults to that of the source.
    """
    source = as_source(file)
    choices = columns or source.columns
    titles = source.sheets if source.is_workbook else ()
    sheets = [title for title in titles if title.strip().casefold() == sheet.strip().casefold()]
    table = find_table(source, vocabulary, sheets, choices)
    if table is None:
        raise InputError(missing_header_fault(source, vocabulary, choices, sheets))
    table.check_preamble()
    table.report_guesses()
    if choices:
        choices.record_table(table.columns, vocabulary)
    return table


def find_table(
    source: Source,
    vocabulary: Vocabulary,
    sheets: Sequence[str] = (),
    columns: ColumnChoices | None = None,
) -> Table | None:
    """Find the table that has the vocabulary's required columns, or return None.

    In a workbook, only `sheets` are searched, if any are given. Unlike `read_table`, this leaves
    no notes, so it can be used to look at a file that may not be read.
    """
    choices = columns or source.columns
    header = HeaderSearch(vocabulary, choices).find(source, sheets)
    return Table(source, vocabulary, *header, choices) if header else None


def _column_keys(header: Sequence[str], vocabulary: Vocabulary) -> dict[int, str]:
    """A unique key for each column index.

    Repeated SRLG columns and unknown columns are numbered. Other repeats get asterisks, so that
    they still match their field and are reported as repeated.
    """
    keys = {}
    uses: Counter[str] = Counter()
    for index, cell in enumerate(header[:MAX_COLUMNS]):
        if key := " ".join(cell.split()):
            uses[key.casefold()] += 1
            meaning, count = vocabulary.meaning(key), uses[key.casefold()]
            numbered = meaning is None or meaning.field in (RISK_FIELD, *vocabulary.numbered)
            if count > 1:
                key += f" 00{count}" if numbered else "*" * count
            keys[index] = key
    return keys


def _is_comment(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Whether a row is a `#` comment, rather than data that begin with a name such as `#7`."""
    first, *others = cells
    if not first.startswith("#"):
        return False
    return not any(others) or (first.startswith("# ") and len(cells) != len(header))


def _looks_like_data(cells: Sequence[str]) -> bool:
    """Whether a comment has several cells, and is not just a sentence with a comma in it."""
    words = [len(cell.split()) for cell in cells if cell]
    return len(words) > 1 and (min(words) < 2 or max(words) < 4)
