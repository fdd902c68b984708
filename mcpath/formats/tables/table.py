"""Tables as people save them: CSV, TSV or XLSX, with the header found and its columns matched.

A `Vocabulary` names the columns. Iterating a `Table` gives an `Entry` to a row, whose `text`,
`name` and `number` read its cells and put what is wrong with them in its own `log.faults`.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.numbers import decimal_mark
from mcpath.formats.fields.records import Record, TableHeader
from mcpath.formats.fields.synonyms import DEMAND, LINK, MEMBERSHIP, NODE
from mcpath.formats.fields.vocabulary import RISK_FIELD, Vocabulary, map_keys, normalize_key
from mcpath.formats.files import FilePath, Source, as_source
from mcpath.formats.syntax.delimited import Row, Rows, readings
from mcpath.formats.tables.cells import Cells
from mcpath.formats.tables.row_warnings import RowWarnings
from mcpath.model.errors import Fault, InputError, Place, did_you_mean
from mcpath.model.text import join_names

_HEADER_WITHIN = 100  # rows from the top
_SAMPLE = 2000  # rows that show the habits of a table, such as its decimal mark
_MOST_COLUMNS = 1000
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum):?")


class Table:
    """The rows below a header. They are read afresh, one at a time, on each pass."""

    def __init__(
        self, source: Source, vocabulary: Vocabulary, rows: Rows, header: Row, mark: str, sheet: str
    ) -> None:
        self.source, self.sheet = source, sheet
        self._vocabulary, self._rows, self._header, self._mark = vocabulary, rows, header, mark
        self._keys = _keys(header.cells, vocabulary)
        self.columns = tuple(self._keys.values())
        self.layout = map_keys(vocabulary, self.columns)
        self.place = self._place(header.line)

    @property
    def preamble(self) -> list[str]:
        """The lines above the header, such as a title or comments."""
        above = islice(self._rows(), _HEADER_WITHIN)
        texts = (self._mark.join(row.cells) for row in above if row.line < self._header.line)
        return [text.strip(f" {self._mark}") for text in texts]

    def __iter__(self) -> Iterator[Entry]:
        return (Entry(record, self._vocabulary, FaultLog()) for record in self.records())

    def count(self, most: int | None = None) -> int:
        """The number of rows, counted no further than `most`."""
        return sum(1 for _ in islice(self._body(), most))

    def check_header(self) -> None:
        """Raise an InputError if a column is repeated, or is one slip from a column of risks."""
        log = FaultLog()
        Entry(Record(dict.fromkeys(self.columns), self.place), self._vocabulary, log)
        log.check()

    def records(self) -> Iterator[Record]:
        body = self._body()
        sample = list(islice(body, _SAMPLE))
        quantities = {self.layout.keys.get(field) for field in self._vocabulary.quantities}
        numeric = [index for index, key in self._keys.items() if key in quantities]
        heading = TableHeader(self.place, self._decimal(sample, numeric))
        reader = Cells(self.source, self._keys, numeric, heading.decimal, self._body)
        doubts = RowWarnings(self.source, self._header, self._keys, self.layout, self._mark, sample)
        previous = self._header.line
        for row in chain(sample, body):
            doubts.check(row)
            fault = self._fault(row, after_gap=row.line > previous + 1)
            previous = row.line
            cells = row.cells + [""] * (len(self._header.cells) - len(row.cells))
            fields = {key: reader.value(cells[i], i) for i, key in self._keys.items()}
            merged = [self._keys[i] for i in row.merged if i in self._keys] if row.merged else ()
            yield Record(fields, self._place(row.line), heading, fault, merged)

    def _body(self) -> Iterator[Row]:
        header = [cell.strip().casefold() for cell in self._header.cells]
        self._require_results(self._header)
        warned = False
        for row in self._rows():
            if row.line <= self._header.line:
                continue
            cells = [cell.strip().lstrip("\ufeff").casefold() for cell in row.cells]
            if self._is_total(cells):
                self.source.note(f"{self.place.file} has a row of totals, which is ignored")
                continue
            self._require_results(row)
            if any(cells) and _is_comment(cells, header):
                if not warned and (warned := _is_like_data(cells)):
                    doubt = "the row is ignored as a comment; if it is data, remove the #"
                    self.source.warn(f"{self._place(row.line)}: {doubt}")
            elif row.problem or (any(cells) and cells != header):
                yield row

    def _require_results(self, row: Row) -> None:
        if row.uncalculated:
            place = Place(self.place.file, element=f"cell {row.uncalculated}")
            fix = "open the workbook in a spreadsheet and save it, or paste the values"
            raise InputError(Fault("the formula was never calculated", fix, place))

    def _is_total(self, cells: Sequence[str]) -> bool:
        """Whether a row has the word "Total" and numbers, and lacks an end."""
        if not _TOTAL.fullmatch(next(filter(None, cells), "")):
            return False
        named = {self._keys.get(index) for index, cell in enumerate(cells) if cell}
        ends = {self.layout.keys.get(end) for end in ("source", "target")} - {None}
        words = [cell for cell in cells if any(map(str.isalpha, cell))]
        return len(self._vocabulary.required) > 1 and len(words) == 1 and not ends <= named

    def _decimal(self, rows: Sequence[Row], columns: Sequence[int]) -> str:
        cells = (row.cells[i].strip() for row in rows for i in columns if i < len(row.cells))
        # Semicolons are the delimiter where the decimal mark is a comma.
        return decimal_mark(cells) or ("?" if self._mark == ";" else "")

    def _fault(self, row: Row, after_gap: bool) -> Fault | None:
        if row.problem:
            fix = 'close the quote, and write "" for one inside a cell'
            return Fault(row.problem, fix, self._place(row.line))
        # Columns before the first header are row numbers or margins; any other must have one.
        for index in range(next(iter(self._keys)), len(row.cells)):
            if index not in self._keys and row.cells[index].strip():
                cause = (
                    f"{quote_value(row.cells[index])} is in column {index + 1}, which has no header"
                )
                quote = f", or quote a cell that contains {self._mark!r}" if self._mark else ""
                return Fault(cause, f"name the column{quote}", self._place(row.line))
        ends = {self.layout.keys[field] for field in self._vocabulary.required}
        repeats_ends = len(ends) > 1 and ends <= set(row.cells) and min(map(len, ends)) > 1
        if repeats_ends or (after_gap and _is_a_header(row.cells)):
            fix = "put each table in its own file or sheet"
            return Fault("this row is another header", fix, self._place(row.line))
        return None

    def _place(self, line: int) -> Place:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        return Place(self.source.name + sheet, line)


def read_table(file: FilePath | Source, vocabulary: Vocabulary, sheet: str = "") -> Table:
    """The table whose header has the vocabulary's required columns; InputError if there is none.

    In a workbook that is the sheet named `sheet` if there is one, else the first with the columns.
    """
    source = as_source(file)
    named = [name for name in source.sheets if _is_named(name, sheet)] if source.is_zip else []
    table = find_table(source, vocabulary, named or None)
    if table is None:
        raise InputError(_no_header(source, vocabulary, named or None))
    return table


def find_table(
    source: Source, vocabulary: Vocabulary, sheets: Sequence[str] | None = None
) -> Table | None:
    """The table with the required columns, in the text or in the first of `sheets` that has one."""
    best, best_fit = None, 0
    for mark, sheet, rows in _candidates(source, sheets):
        has_header = False
        for row in islice(rows(), _HEADER_WITHIN):
            fields, strong = _fit(row.cells, vocabulary)
            if fields + strong > best_fit:
                best, best_fit = Table(source, vocabulary, rows, row, mark, sheet), fields + strong
            elif has_header and not fields and any(row.cells):
                break  # the data have begun, and a better header below must not hide them
            has_header = has_header or fields > 1
        if best and sheet:
            break
    return best


def _is_named(title: str, name: str) -> bool:
    return title.strip().casefold() == name.strip().casefold()


def _candidates(source: Source, sheets: Iterable[str] | None) -> list[tuple[str, str, Rows]]:
    if source.is_zip:
        return [("", name, source.sheets[name]) for name in sheets or source.sheets]
    return [(mark, "", rows) for mark, rows in readings(source.lines).items()]


def _fit(cells: Sequence[str], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many fields a row names, and how many by a strong name; none if it is no header."""
    named = [cell for cell in cells[:_MOST_COLUMNS] if 0 < len(cell) < 200]
    meanings = {cell: meaning for cell in named if (meaning := vocabulary.meaning(cell))}
    # A row of data such as `A,B` must not pass for the header.
    if all(len(normalize_key(cell)) == 1 for cell in meanings):
        return 0, 0
    fields = {meaning.field for meaning in meanings.values()}
    if not fields.issuperset(vocabulary.required):
        return 0, 0
    return len(fields), len({meaning.field for meaning in meanings.values() if not meaning.weak})


def _is_a_header(cells: Sequence[str]) -> bool:
    """Whether a row heads a table of any kind."""
    fits = (_fit(cells, vocabulary) for vocabulary in (LINK, NODE, MEMBERSHIP, DEMAND))
    return any(fields > 1 and strong > 1 for fields, strong in fits)


def _keys(header: Sequence[str], vocabulary: Vocabulary) -> dict[int, str]:
    """By column, a key of its own. Repeated columns of risks, or of no field, are numbered."""
    keys = {}
    uses: Counter[str] = Counter()
    for index, cell in enumerate(header[:_MOST_COLUMNS]):
        if key := " ".join(cell.split()):
            uses[key.casefold()] += 1
            meaning, count = vocabulary.meaning(key), uses[key.casefold()]
            numbered = meaning is None or meaning.field in (RISK_FIELD, *vocabulary.numbered)
            keys[index] = (
                key if count == 1 else f"{key} 00{count}" if numbered else key + "*" * count
            )
    return keys


def _is_comment(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Whether a row is a `#` comment, rather than data that begin with a name such as `#7`."""
    if not cells[0].startswith("#"):
        return False
    return not any(cells[1:]) or (cells[0].startswith("# ") and len(cells) != len(header))


def _is_like_data(cells: Sequence[str]) -> bool:
    """Whether a comment has several cells, and is no sentence that happens to hold a comma."""
    words = [len(cell.split()) for cell in cells if cell]
    return len(words) > 1 and (min(words) < 2 or max(words) < 4)


def _no_header(source: Source, vocabulary: Vocabulary, sheets: Sequence[str] | None) -> Fault:
    rows = [row for *_, rows in _candidates(source, sheets) for row in islice(rows(), 10)]
    widest = max(rows, key=lambda row: sum(map(bool, row.cells)), default=Row(1, []))
    found = [cell.strip() for cell in widest.cells[:_MOST_COLUMNS] if cell.strip()]
    wanted = ["srlg" if vocabulary is MEMBERSHIP else field for field in vocabulary.required]
    fix = f"this line has {join_names([*map(quote_value, found)], most=8)}" if found else "add one"
    for name in wanted:
        unknown = (cell for cell in found if len(cell) < 200 and not vocabulary.meaning(cell))
        if close := next((cell for cell in unknown if did_you_mean(cell, [name])), None):
            fix = f"did you mean {name!r} for {close!r}?"
    where = f" of the sheet {sheets[0]!r}" if sheets else ""
    columns = "the column" if len(wanted) == 1 else "the columns"
    cause = f"no header row{where} has {columns} {join_names([repr(name) for name in wanted])}"
    return Fault(cause, fix, Place(source.name, widest.line))
