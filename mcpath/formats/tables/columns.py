"""Deciding which column of a table holds each field.

The user's choice comes first, then a header that is a synonym of the field, and last a header
that has the field's words. A match by words is a guess, so the column's values must fit too.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from mcpath.formats.fields.column_choices import ATTRIBUTE, attribute_option
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.numbers import LENGTH, RATE, decimal_mark, is_unlimited
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.risk_keys import FIBRE_COLOR, RATING, is_amount_key
from mcpath.formats.fields.vocabulary import (
    RISK_FIELD,
    Meaning,
    Vocabulary,
    map_keys,
    normalize_key,
    unit_in_brackets,
    without_unit,
)
from mcpath.model.errors import Note
from mcpath.model.text import join_names

# Cells that describe something and do not name it: answers, sizes, protection schemes and dates.
_NOT_A_NAME = re.compile(
    r"y|n|yes|no|true|false|-|✓|\d+ ?mm|1[+:][01]|(un)?protected|none|\d{4}-\d\d-\d\d[\d :T]*",
    re.IGNORECASE,
)
_YES_OR_SCHEME = re.compile(r"y|yes|true|✓|1[+:][01]|protected", re.IGNORECASE)
_BARE_UNIT_WORDS = frozenset(("unit", "units", "uom", "measure"))
# A guess for one of these fields changes the numbers in a result, so it gets a note.
_NOTED_FIELDS = ("length", "capacity", "bandwidth")
_TABLE_ONLY_FIELDS = ("length_unit",)
_POSITION = re.compile(r"\d\d?")
_DRAWING_COLOR = re.compile(r"#?[0-9a-f]{6}", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class WordMatch:
    """The field whose words a header has. Among the matches for a field, a lower rank wins."""

    field: str
    rank: int
    unit: str
    fallback: bool


@lru_cache(maxsize=4096)
def match_words(vocabulary: Vocabulary, header: str) -> WordMatch | None:
    """The first field that has a pattern for this header, or None."""
    for field, patterns in vocabulary.words.items():
        if field not in vocabulary.names and field not in _TABLE_ONLY_FIELDS:
            continue
        quantity = vocabulary.quantities.get(field)
        units = quantity.units if quantity else {}
        readings = [split_words(header)]
        # Brackets can hold a unit, or a remark such as "(if known)". One word may be a property.
        if quantity or len(split_words(header) - split_words(without_unit(header))) > 1:
            readings.append(split_words(without_unit(header)))
        for rank, pattern in enumerate(patterns):
            for words in readings:
                if pattern.matches(words, units):
                    unit = _unit_of(header, vocabulary, field, is_word=words is readings[0])
                    return WordMatch(field, rank, unit, pattern.fallback)
    return None


def _unit_of(header: str, vocabulary: Vocabulary, field: str, is_word: bool) -> str:
    """The unit that a header gives. Unless it `is_word`, anything in brackets is the unit."""
    if field not in vocabulary.quantities:
        return ""
    units = split_words(header).intersection(vocabulary.quantities[field].units) - {"in"}
    bracketed = unit_in_brackets(header)
    if is_word and bracketed not in vocabulary.quantities[field].units:
        return min(units, default="")
    return bracketed or min(units, default="")


class ColumnMeanings:
    """The meaning of each header of one table, and notes on the guesses that matter.

    `chosen` has the user's field for some headers. `values_of` gives the cells below a header
    that are not empty.
    """

    def __init__(
        self,
        headers: Sequence[str],
        vocabulary: Vocabulary,
        chosen: Mapping[str, str],
        values_of: Callable[[str], Sequence[str]],
    ) -> None:
        self._headers, self._general, self._values_of = headers, vocabulary, values_of
        self._decided: dict[str, Meaning | None] = {}
        self._chosen = chosen
        self.notes: list[Note] = []
        self._apply_choices(chosen)
        for field in vocabulary.words:
            if field == RISK_FIELD:
                self._guess_risks(user_chose=RISK_FIELD in chosen.values())
            elif field not in chosen.values():
                self._guess(field)
        if vocabulary.kind == "route":
            self._keep_named_rates_as_text()
        self.vocabulary = (
            replace(vocabulary, columns=self._decided) if self._decided else vocabulary
        )

    def _apply_choices(self, chosen: Mapping[str, str]) -> None:
        # Another column of SRLGs is still read, because ignoring it would lose risks.
        replaced = set(chosen.values()) - {RISK_FIELD}
        for header in self._headers:
            meaning = self._general.meaning(header)
            if chosen.get(header) in (ATTRIBUTE, "status"):  # a status is also an attribute
                self._decided[header] = None
            elif field := chosen.get(header):
                self._assign(header, field, _unit_of(header, self._general, field, is_word=False))
            elif meaning and meaning.field in replaced:
                self._decided[header] = None

    def _assign(self, header: str, field: str, unit: str = "") -> None:
        # A weak meaning keeps a number as an attribute too, so that `weight` finds it by header.
        weak = 1 if field in self._general.quantities else 0
        self._decided[header] = Meaning(field, unit, weak, field in self._general.numbered)

    def _synonyms(self, field: str) -> list[str]:
        """The headers that are synonyms of the field and are still free."""
        return [
            header
            for header in self._headers
            if header not in self._decided
            if (meaning := self._general.meaning(header)) and meaning.field == field
        ]

    def _matches(self, field: str) -> list[tuple[str, WordMatch]]:
        """The free headers that have the words of the field, the best first."""
        matches = [
            (header, match)
            for header in self._headers
            if header not in self._decided and not self._general.meaning(header)
            if (match := match_words(self._general, header)) and match.field == field
        ]
        return sorted(matches, key=lambda item: item[1].rank)

    def _guess(self, field: str) -> None:
        """Find the column of a field by its words, unless a synonym names a usable column."""
        synonyms, matches = self._synonyms(field), self._matches(field)
        if not matches or (synonyms and not self._is_misleading(field, synonyms)):
            return
        problems = {header: self._problem(header, match) for header, match in matches}
        fitting = [(header, match) for header, match in matches if not problems[header]]
        if not fitting:
            header = matches[0][0]
            if not synonyms and (field != "length_unit" or self._has_length_units(header)):
                text = f"the column {header!r} is not read as the {field}, because "
                self.notes.append(Note(text + problems[header], warning=field != "id"))
            return
        self._decided.update(dict.fromkeys(synonyms))
        for header, match in fitting if field in self._general.numbered else fitting[:1]:
            self._assign(header, field, match.unit)
        if field in _NOTED_FIELDS or _is_bare_unit(fitting[0][0]):
            self.notes.append(Note(f"the column {fitting[0][0]!r} is read as the {field}"))
        if field in ("source", "working", "backup", "underlay") and len(fitting) > 1:
            others = join_names([repr(header) for header, _ in fitting[1:]], "or")
            text = f"the column {fitting[0][0]!r} is read as the {field}, and not {others}"
            self.notes.append(Note(f"{text}; --column chooses another"))

    def _is_misleading(self, field: str, synonyms: Sequence[str]) -> bool:
        """Whether the values show that a weak synonym means something else in this table.

        `Service` can be a kind of service, `Protection` can be "1+1", and `Start` can be a date.
        """
        header = map_keys(self._general, tuple(synonyms)).keys[field]
        meaning, values = self._general.meaning(header), self._values_of(header)
        if not (meaning and meaning.weak) or field in self._general.numbered:
            return False
        if field == "id":
            return _repeated(values) is not None
        return bool(values) and all(map(_NOT_A_NAME.fullmatch, values))

    def _problem(self, header: str, match: WordMatch) -> str:
        """Why the values of a column cannot be those of the field, or "" if they can."""
        values = self._values_of(header)
        if match.field == "id" and match.field not in self._general.numbered:
            repeated = _repeated(values)
            return "" if repeated is None else f"{quote_value(repeated)} is in it more than once"
        if _is_bare_unit(header):
            return self._bare_unit_problem(header)
        if match.field == "backup" and self._cannot_be_paths(values):
            return f"it has values such as {quote_value(values[0])}, and no paths"
        if quantity := self._general.quantities.get(match.field):
            decimal = decimal_mark(values)
            for value in values:
                is_open = match.field == "capacity" and is_unlimited(value)
                if not is_open and not quantity.can_read(value, match.unit, decimal):
                    problem = f"it has {quote_value(value)}, which is not {quantity.expected}"
                    if match.field == "bandwidth":
                        problem += "; each row counts as bandwidth 1"
                    return problem
        return ""

    def _bare_unit_problem(self, header: str) -> str:
        """Why a column such as `Unit` may be the unit of something other than the length."""
        if not self._has_length_units(header):
            return "it has no units of length"
        lengths = [*self._synonyms("length"), *dict(self._matches("length"))]
        lengths += [key for key, field in self._chosen.items() if field == "length"]
        if any((length, header) in pairwise(self._headers) for length in lengths):
            return ""
        return f"it does not follow the length; if it is, use --column 'length_unit={header}'"

    def _has_length_units(self, header: str) -> bool:
        return any(value.casefold() in LENGTH.units for value in self._values_of(header))

    def _cannot_be_paths(self, values: Sequence[str]) -> bool:
        """Whether these cells only say yes or no, or count something."""
        if all(map(_NOT_A_NAME.fullmatch, values)):
            return any(map(_YES_OR_SCHEME.fullmatch, values))
        # A number can be the id of a link. Then some working path is likely to be written so too.
        working = (cell for key in self._headers_of("working") for cell in self._values_of(key))
        return all(map(str.isdigit, values)) and not any(cell[0].isdigit() for cell in working)

    def _headers_of(self, field: str) -> list[str]:
        """The headers that have this field so far."""
        decided = self._decided.items()
        assigned = [header for header, meaning in decided if meaning and meaning.field == field]
        return assigned or self._synonyms(field)

    def _keep_named_rates_as_text(self) -> None:
        """Leave a column with rates such as `OC-48` unread. Routes can be judged without it."""
        for header in self._headers_of("bandwidth"):
            values = self._values_of(header)
            is_weak = normalize_key(without_unit(header)) not in ("bandwidth", "bw")
            if rate := next((value for value in values if _is_named_rate(value, is_weak)), None):
                self._decided[header] = None
                text = (
                    f"the column {header!r} is kept as text, because it has {quote_value(rate)}, "
                    "which is not a number of Gb/s; each row counts as bandwidth 1"
                )
                self.notes.append(Note(text, warning=True))

    def _guess_risks(self, user_chose: bool) -> None:
        """Read every column that has the words for SRLGs, or else those that name ducts."""
        matches = dict(self._usable_risk_columns())
        srlgs = [header for header, match in matches.items() if not match.fallback]
        has_srlgs = user_chose or srlgs or not all(map(self._is_paint, self._synonyms(RISK_FIELD)))
        guessed = srlgs if has_srlgs else list(matches)
        for header in guessed:
            self._assign(header, RISK_FIELD)
        if guessed and not has_srlgs:
            names = join_names([repr(header) for header in guessed], most=5)
            self.notes.append(Note(f"there is no SRLG column, so the SRLGs are read from {names}"))
        for header in self._synonyms(RISK_FIELD) if has_srlgs else guessed:
            if kind := self._kind_of_description(header, [key for key in matches if key != header]):
                text = (
                    f"the column {header!r} is read as SRLGs, but its values look like {kind}; if "
                    f"they are not shared risks, use {attribute_option(header)}"
                )
                self.notes.append(Note(text, warning=True))

    def _kind_of_description(self, header: str, other_columns: Sequence[str]) -> str:
        """What a column of SRLGs seems to hold instead of names, or "".

        Colors and small numbers are usual names, unless another column has better ones.
        """
        if not (values := self._values_of(header)):
            return ""
        if all(map(RATING.fullmatch, values)):
            return "ratings"
        if other_columns and all(map(FIBRE_COLOR.fullmatch, values)):
            return "the colors of fibres"
        others = (value for key in other_columns for value in self._values_of(key))
        is_duct = not split_words(header).isdisjoint(("duct", "subduct"))
        if (
            is_duct
            and all(map(_POSITION.fullmatch, values))
            and not all(map(_POSITION.fullmatch, others))
        ):
            return "positions in a conduit"
        return ""

    def _usable_risk_columns(self) -> Iterator[tuple[str, WordMatch]]:
        """The columns with words for risks, except those that only say yes or no, or a size."""
        for header, match in self._matches(RISK_FIELD):
            values = self._values_of(header)
            values = [value for value in values if value.casefold() not in ("-", "none")]
            has_names = not values or not all(map(_NOT_A_NAME.fullmatch, values))
            if has_names and not is_amount_key(header):
                yield header, match

    def _is_paint(self, header: str) -> bool:
        """Whether a column such as `Color` has only drawing colors."""
        is_color = normalize_key(header) in ("color", "colour")
        return is_color and all(map(_DRAWING_COLOR.fullmatch, self._values_of(header)))


def _is_bare_unit(header: str) -> bool:
    """Whether a header such as `Unit` does not say what it is the unit of."""
    return split_words(header) <= _BARE_UNIT_WORDS


def _is_named_rate(value: str, may_be_a_word: bool) -> bool:
    """Whether a cell names a rate, as `STM-16` and `100M` do, or says that it is not known."""
    if RATE.can_read(value):
        return False
    if name_kind(value) is not NameKind.REAL:
        return True
    return any(map(str.isalpha, value)) and (may_be_a_word or any(map(str.isdigit, value)))


def _repeated(values: Sequence[str]) -> str | None:
    """The first value that occurs twice, or None."""
    seen = set()
    for value in values:
        if value in seen:
            return value
        seen.add(value)
    return None
