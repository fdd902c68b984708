"""The user's own choice of the column for a field, such as `source=Von`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from mcpath.formats.fields.vocabulary import Vocabulary, normalize_key
from mcpath.model.errors import Fault, InputError, did_you_mean, keyword
from mcpath.model.text import join_names
from mcpath.model.validation import invalid_option

# Chosen in place of a field, this keeps a column as an attribute, whatever its header says.
ATTRIBUTE = "attribute"


@dataclass(frozen=True, slots=True)
class _Choice:
    field: str
    header: str

    def __str__(self) -> str:
        return keyword("column", f"{self.field}={self.header}")


class ColumnChoices:
    """The chosen columns of all the tables that one command reads.

    A choice applies to every table that has both its header and its field.
    """

    def __init__(self, choices: Iterable[tuple[str, str]] = ()) -> None:
        self._choices = [_Choice(field.strip(), header.strip()) for field, header in choices]
        self._used: set[_Choice] = set()
        self._seen: dict[str, Vocabulary] = {}  # each header, and the kind of table that had it

    def __bool__(self) -> bool:
        return bool(self._choices)

    @classmethod
    def parse(cls, column: "ColumnArgument") -> "ColumnChoices":
        """Read texts such as "source=Von", or a mapping from each field to its headers.

        A `ColumnChoices` is returned unchanged.
        """
        if isinstance(column, ColumnChoices):
            return column
        if isinstance(column, Mapping):
            texts = [
                f"{field}={header}"
                for field, headers in column.items()
                for header in (headers if isinstance(headers, list | tuple) else [headers])
            ]
        elif isinstance(column, str):
            texts = [column]
        elif isinstance(column, Iterable) or not column:
            texts = list(column or ())
        else:
            fix = "give texts such as 'source=Von', or a mapping from field to header"
            raise InputError(invalid_option("column", column, fix))
        return cls(map(_split_choice, texts))

    def fields_for(self, headers: Iterable[str], vocabulary: Vocabulary) -> dict[str, str]:
        """The chosen field, or `ATTRIBUTE`, for each of these headers that has one."""
        return {header: field for header, field, _ in self._matches(headers, vocabulary)}

    def record_table(self, headers: Sequence[str], vocabulary: Vocabulary) -> None:
        """Remember the headers of a table that is read, for `check_all_found`."""
        self._seen.update(dict.fromkeys(headers, vocabulary))
        self._used.update(choice for *_, choice in self._matches(headers, vocabulary))

    def chosen_attributes(self, keys: Iterable[str]) -> frozenset[str]:
        """The keys that are chosen as attributes. Unlike other choices, this suits any format."""
        keys, chosen = list(keys), set()
        for choice in self._choices:
            is_attribute = normalize_key(choice.field) == ATTRIBUTE
            if is_attribute and (named := _headers_named(choice.header, keys)):
                self._used.add(choice)
                chosen.update(named)
        return frozenset(chosen)

    def check_all_found(self) -> None:
        """Raise InputError if a choice did not apply to any table."""
        if faults := [self._fault(choice) for choice in self._choices if choice not in self._used]:
            raise InputError(*faults)

    def fault_among(
        self, headers: Sequence[str], vocabulary: Vocabulary, fields: Sequence[str]
    ) -> Fault | None:
        """The fault of a choice for one of `fields` that misspells one of these headers."""
        self.record_table(headers, vocabulary)
        for choice in self._choices:
            is_wanted = _field_named(choice.field, vocabulary) in fields
            if is_wanted and choice not in self._used and did_you_mean(choice.header, headers):
                return self._fault(choice)
        return None

    def _matches(
        self, headers: Iterable[str], vocabulary: Vocabulary
    ) -> list[tuple[str, str, _Choice]]:
        """Each header that a choice applies to, with the field and the choice."""
        if not self._choices:
            return []
        headers = list(headers)
        return [
            (header, field, choice)
            for choice in self._choices
            if (field := _field_named(choice.field, vocabulary))
            for header in _headers_named(choice.header, headers)
        ]

    def _fault(self, choice: _Choice) -> Fault:
        if headers := _headers_named(choice.header, list(self._seen)):
            vocabulary = self._seen[headers[0]]
            fields = [field for field in vocabulary.names if field != "attributes"]
            fix = did_you_mean(choice.field, fields) or f"use {join_names(fields, 'or', most=20)}"
            return Fault(f"{choice}: a {vocabulary.kind} has no field {choice.field!r}", fix)
        is_reversed = any(
            _field_named(choice.header, self._seen[header])
            for header in _headers_named(choice.field, list(self._seen))
        )
        if is_reversed and not did_you_mean(choice.header, self._seen):
            fix = f"put the field first: {_Choice(choice.header, choice.field)}"
        elif self._seen:
            known = join_names([repr(header) for header in self._seen], most=12)
            fix = did_you_mean(choice.header, self._seen) or f"the columns are {known}"
        else:
            fix = "it applies only to CSV tables and workbooks"
        return Fault(f"{choice}: no table has the column {choice.header!r}", fix)


# What the keyword `column` accepts.
ColumnArgument = str | Iterable[str] | Mapping[str, str | Sequence[str]] | ColumnChoices | None


def attribute_option(key: str) -> str:
    """The option that says that a key is only an attribute, for the text of a warning."""
    return f"--column {f'{ATTRIBUTE}={key}'!r}"


def _split_choice(text: object) -> tuple[str, str]:
    field, _, header = str(text).partition("=")
    if not field.strip() or not header.strip():
        fix = f"write FIELD=HEADER, as in {_Choice('source', 'A End')}"
        raise InputError(Fault(f"`column` cannot be {text!r}", fix))
    return field, header


def _field_named(name: str, vocabulary: Vocabulary) -> str:
    """The field that has this name or synonym, or "" if this kind of table has none."""
    if normalize_key(name) == ATTRIBUTE:
        return ATTRIBUTE
    if meaning := vocabulary.meaning(name):
        return meaning.field
    # Some fields, such as `length_unit`, exist only in tables.
    fields = (field for field in vocabulary.words if normalize_key(field) == normalize_key(name))
    return next(fields, "")


def _headers_named(name: str, headers: Sequence[str]) -> list[str]:
    """The headers that are written exactly like this, or else those with the same letters."""
    exact = [header for header in headers if header.split() == name.split()]
    letters = normalize_key(name)
    return exact or [header for header in headers if letters and normalize_key(header) == letters]
