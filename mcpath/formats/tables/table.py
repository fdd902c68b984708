"""Finding the header of a CSV, TSV or XLSX table, and reading the rows below it.

A `Vocabulary` lists the known column names. Iterating over a `Table` gives one `Entry` for each
row. The entry reads the cells, and collects any faults in its own `log.faults`.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.numbers import decimal_mark
from mcpath.formats.fields.records import Record, TableHeader
from mcpath.formats.fields.synonyms import DEMAND, LINK, MEMBERSHIP, NODE
from mcpath.formats.fields.vocabulary import RISK_FIELD, Vocabulary, map_keys, normalize_key
from mcpath.formats.files import FilePath, Source, as_source
from mcpath.formats.syntax.delimited import Row, Rows, rows_by_delimiter
from mcpath.formats.tables.cells import CellReader
from mcpath.formats.tables.row_warnings import RowWarnings
from mcpath.model.errors import Fault, InputError, Place, did_you_mean
from mcpath.model.text import join_names

_MAX_HEADER_ROW = 100  # the header must be within this many rows of the top
_SAMPLE_ROWS = 2000  # the number of rows used to detect conventions such as the decimal mark
_MAX_COLUMNS = 1000
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum):?")


class Table:
    """The rows below a header. Each pass reads them from the file again, one at a time."""

    def __init__(
        self,
        source: Source,
        vocabulary: Vocabulary,
        rows: Rows,
        header: Row,
        delimiter: str,
        sheet: str,
    ) -> None:
        self.source, self.sheet, self._delimiter = source, sheet, delimiter
        self._vocabulary, self._rows, self._header = vocabulary, rows, header
        self._keys = _column_keys(header.cells, vocabulary)
        self.columns = tuple(self._keys.values())
        self.layout = map_keys(vocabulary, self.columns)
        self.place = self._place(header.line)

    @property
    def preamble(self) -> list[str]:
        """The lines above the header, such as a title or comments."""
        above = islice(self._rows(), _MAX_HEADER_ROW)
        texts = (self._delimiter.join(row.cells) for row in above if row.line < self._header.line)
        return [text.strip(f" {self._delimiter}") for text in texts]

    def __iter__(self) -> Iterator[Entry]:
        return (Entry(record, self._vocabulary, FaultLog()) for record in self.records())

    def count(self, limit: int | None = None) -> int:
        """The number of rows. Counting stops at `limit`."""
        return sum(1 for _ in islice(self._body(), limit))

    def check_header(self) -> None:
        """Raise InputError if a column is repeated, or looks like a typo of an SRLG column."""
        log = FaultLog()
        Entry(Record(dict.fromkeys(self.columns), self.place), self._vocabulary, log)
        log.check()

    def records(self) -> Iterator[Record]:
        """Yield each row as a record, with its cells under their column names."""
        body = self._body()
        sample = list(islice(body, _SAMPLE_ROWS))
        quantities = {self.layout.keys.get(field) for field in self._vocabulary.quantities}
        numeric = [index for index, key in self._keys.items() if key in quantities]
        heading = TableHeader(self.place, self._decimal_mark(sample, numeric))
        reader = CellReader(self.source, self._keys, numeric, heading.decimal, self._body)
        row_warnings = RowWarnings(
            self.source, self._header, self._keys, self.layout, self._delimiter, sample
        )
        previous_line = self._header.line
        for row in chain(sample, body):
            row_warnings.check(row)
            fault = self._row_fault(row, after_gap=row.line > previous_line + 1)
            previous_line = row.line
            cells = row.cells + [""] * (len(self._header.cells) - len(row.cells))
            fields = {key: reader.value(cells[i], i) for i, key in self._keys.items()}
            merged = [self._keys[i] for i in row.merged if i in self._keys] if row.merged else ()
            yield Record(fields, self._place(row.line), heading, fault, merged)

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
        return len(self._vocabulary.required) > 1 and len(words) == 1 and not ends <= named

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
                cell, fix = quote_value(row.cells[index]), "name the column"
                cause = f"{cell} is in column {index + 1}, which has no header"
                if self._delimiter:
                    fix += f", or quote a cell that contains {self._delimiter!r}"
                return Fault(cause, fix, self._place(row.line))
        ends = {self.layout.keys[field] for field in self._vocabulary.required}
        repeats_ends = len(ends) > 1 and ends <= set(row.cells) and min(map(len, ends)) > 1
        if repeats_ends or (after_gap and _is_any_header(row.cells)):
            fix = "put each table in its own file or sheet"
            return Fault("this row is another header", fix, self._place(row.line))
        return None

    def _place(self, line: int) -> Place:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        return Place(self.source.name + sheet, line)


def read_table(file: FilePath | Source, vocabulary: Vocabulary, sheet: str = "") -> Table:
    """Find the table that has the vocabulary's required columns, or raise InputError.

    In a workbook, the sheet named `sheet` is used if it exists. Otherwise the first sheet with
    the required columns is used.
    """
    source = as_source(file)
    titles = source.sheets if source.is_zip else ()
    sheets = [title for title in titles if title.strip().casefold() == sheet.strip().casefold()]
    table = find_table(source, vocabulary, sheets)
    if table is None:
        raise InputError(_missing_header_fault(source, vocabulary, sheets))
    return table


def find_table(source: Source, vocabulary: Vocabulary, sheets: Sequence[str] = ()) -> Table | None:
    """Find the table that has the vocabulary's required columns, or return None.

    In a workbook, the first of `sheets` (by default, of all sheets) with these columns is used.
    """
    best, best_score = None, 0
    for delimiter, sheet, rows in _candidate_rows(source, sheets):
        has_header = False
        for row in islice(rows(), _MAX_HEADER_ROW):
            fields, strong = _header_score(row.cells, vocabulary)
            if fields + strong > best_score:
                best = Table(source, vocabulary, rows, row, delimiter, sheet)
                best_score = fields + strong
            elif has_header and not fields and any(row.cells):
                break  # data rows have begun; a better header further down would hide them
            has_header = has_header or fields > 1
        if best and sheet:
            break
    return best


def _candidate_rows(source: Source, sheets: Sequence[str]) -> list[tuple[str, str, Rows]]:
    """Each way to read the file, as (delimiter, sheet name, rows)."""
    if source.is_zip:
        return [("", name, source.sheets[name]) for name in sheets or source.sheets]
    return [(delimiter, "", rows) for delimiter, rows in rows_by_delimiter(source.lines).items()]


def _header_score(cells: Sequence[str], vocabulary: Vocabulary) -> tuple[int, int]:
    """The number of fields that a row names, and the number that it names unambiguously.

    Both are 0 if the row is not a header.
    """
    named = [cell for cell in cells[:_MAX_COLUMNS] if 0 < len(cell) < 200]
    meanings = {cell: meaning for cell in named if (meaning := vocabulary.meaning(cell))}
    # A row of data such as `A,B` must not be mistaken for the header.
    if all(len(normalize_key(cell)) == 1 for cell in meanings):
        return 0, 0
    fields = {meaning.field for meaning in meanings.values()}
    if not fields.issuperset(vocabulary.required):
        return 0, 0
    return len(fields), len({meaning.field for meaning in meanings.values() if not meaning.weak})


def _is_any_header(cells: Sequence[str]) -> bool:
    """Whether a row is the header of a table of links, nodes, SRLGs or demands."""
    scores = (_header_score(cells, vocabulary) for vocabulary in (LINK, NODE, MEMBERSHIP, DEMAND))
    return any(fields > 1 and strong > 1 for fields, strong in scores)


def _column_keys(header: Sequence[str], vocabulary: Vocabulary) -> dict[int, str]:
    """A unique key for each column index.

    Repeated SRLG columns and unknown columns are numbered. Other repeats get asterisks, so that
    they still match their field and are reported as repeated.
    """
    keys = {}
    uses: Counter[str] = Counter()
    for index, cell in enumerate(header[:_MAX_COLUMNS]):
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


def _missing_header_fault(source: Source, vocabulary: Vocabulary, sheets: Sequence[str]) -> Fault:
    """Describe the missing columns, with a suggestion if the widest early row has a typo."""
    rows = [row for *_, rows in _candidate_rows(source, sheets) for row in islice(rows(), 10)]
    widest = max(rows, key=lambda row: len(row.cells) - row.cells.count(""), default=Row(1, []))
    cells = [cell.strip() for cell in widest.cells[:_MAX_COLUMNS] if cell.strip()]
    required = ["srlg" if vocabulary is MEMBERSHIP else field for field in vocabulary.required]
    fix = f"this line has {join_names([*map(quote_value, cells)], most=8)}" if cells else "add one"
    for name in required:
        unknown = (cell for cell in cells if len(cell) < 200 and not vocabulary.meaning(cell))
        if typo := next((cell for cell in unknown if did_you_mean(cell, [name])), None):
            fix = f"did you mean {name!r} for {typo!r}?"
    where = f" of the sheet {sheets[0]!r}" if sheets else ""
    columns = "the column" if len(required) == 1 else "the columns"
    cause = f"no header row{where} has {columns} {join_names([repr(name) for name in required])}"
    return Fault(cause, fix, Place(source.name, widest.line))
