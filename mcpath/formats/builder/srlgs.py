"""Reading SRLGs: their names, their details, and the members that they list."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from mcpath.formats.builder import similar_names
from mcpath.formats.builder.names import Spellings, read_by_id
from mcpath.formats.builder.srlg_geometry import split_geometry
from mcpath.formats.builder.srlg_members import MemberFinder
from mcpath.formats.builder.unverified import Member, with_reasons
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.joined_names import possibly_joined
from mcpath.formats.fields.placeholders import NameKind, has_lone_zero, name_kind, value_kind
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.saved_fields import SAVED_SRLG
from mcpath.formats.fields.synonyms import MEMBERSHIP
from mcpath.formats.fields.values import as_names, is_null
from mcpath.model.names import normalize_name
from mcpath.model.network import (
    LINK_COLOR_PREFIX,
    NODE_COLOR_PREFIX,
    SPAN_COLOR_PREFIX,
    Color,
    Link,
    Node,
)
from mcpath.model.text import count_and_names, join_names

_SPREADSHEET_ERROR = re.compile(r"#(N/A|(REF|VALUE|NULL|NUM|SPILL|DIV/0)!|NAME\?)")
_GIVE_A_LINK = "give a link in the column 'link', or its ends in 'source' and 'target'"
_MEMBER_FIELDS = frozenset(("links", "nodes", "source", "target"))


def is_layer_color(name: str) -> bool:
    """Whether a risk is the failure of a span or of a node."""
    return name.startswith((SPAN_COLOR_PREFIX, NODE_COLOR_PREFIX))


class Srlgs:
    """The SRLGs of one network: those declared in its own list, and those that are only used.

    `lower` are the risks of the layers below. An SRLG with the same name here is the same SRLG.
    """

    def __init__(
        self,
        declarations: Sequence[Record],
        log: FaultLog,
        lower: Sequence[Color] = (),
        is_table: bool = False,
        color_by: str | None = None,
    ) -> None:
        self._log, self._color_by = log, color_by
        self._how_to_declare = (
            "describe it in a table of SRLGs" if is_table else "declare it under 'srlgs'"
        )
        self._declared = read_by_id(declarations, SAVED_SRLG, log)
        # A lower layer can have two names that differ only in case if it has declared both.
        lower_names = dict.fromkeys(color.id for color in lower)
        counts = Counter(map(normalize_name, lower_names))
        distinct = [name for name in lower_names if counts[normalize_name(name)] > 1]
        self.spellings = Spellings("SRLG", dict.fromkeys([*self._declared, *distinct]))
        self._upper_spellings = {name: self.spellings.prefer(name) for name in lower_names}
        self._lower: dict[str, Color] = {}
        for color in lower:
            self.add_lower_color(replace(color, id=self.upper_spelling(color.id)))
        # The names that are SRLGs even if they look like placeholders.
        self._confirmed = {
            name for name in self._lower if name_kind(name) is not NameKind.UNCERTAIN
        }
        self._attribute_of: dict[str, str] = {}  # for the risks of `also_color_by`
        self._reasons: dict[str, list[str]] = {}  # why the members of an SRLG are unverified
        self._placeholders: dict[NameKind, dict[str, None]] = {kind: {} for kind in NameKind}
        self._joined: list[str] = []
        self._similar: list[tuple[str, str]] = []
        self._details: dict[str, Color] = {}
        self._rows_without_members: list[tuple[str, Entry]] = []
        self._by_link: dict[str, list[str]] = {}
        self._by_node: dict[str, list[str]] = {}

    def prefer_declared_spellings(self) -> None:
        """Use the spellings of the declarations. Call this before any link or node is read."""
        for name, entry in self._declared.items():
            self.spellings.resolve(name, entry)

    def resolve(self, typed: Sequence[str], entry: Entry) -> tuple[str, ...]:
        """The SRLGs that these names refer to, without repeats. Invalid names are logged."""
        if not typed:
            return ()
        names = tuple(dict.fromkeys([self.spellings.resolve(name, entry) for name in typed]))
        for name in names:
            if name.startswith(LINK_COLOR_PREFIX):
                cause = f"the SRLG name {name!r} is reserved for a link that fails alone"
                entry.fault(cause, "rename it; a link's own probability goes on the link")
            elif _SPREADSHEET_ERROR.fullmatch(name):
                entry.fault(f"the SRLG {name!r} is a spreadsheet error", "fix the formula")
        return names

    def listed_by(self, member: Entry) -> tuple[str, ...]:
        """The SRLGs that the entry of a link or a node lists."""
        return self.resolve(member.risk_names(member.risk_values()), member)

    def resolve_values(self, attribute: str, values: Sequence[str], link: Entry) -> tuple[str, ...]:
        """The risks `<attribute>:<value>` for a link's values of an attribute."""
        names = self.resolve([f"{attribute}:{value.strip()}" for value in values], link)
        self._attribute_of.update(dict.fromkeys(names, attribute))
        return names

    def upper_spelling(self, name: str) -> str:
        """The name that a risk of a lower layer has in this layer."""
        return self._upper_spellings.get(name, name)

    def add_lower_color(self, color: Color) -> None:
        """Remember the details of a risk that comes from a lower layer."""
        known = self._lower.setdefault(color.id, color)
        if known is not color and known != color:
            self._lower[color.id] = self._combine_layers(known, color)

    def is_srlg(self, name: str) -> bool:
        """Whether a risk is an SRLG, and not a span, a node or the value of an attribute."""
        return self._color(name).is_srlg

    def described(self) -> Iterable[Color]:
        """The SRLGs that this layer declares or lists in a table."""
        return self._details.values()

    def read_declared(self, finder: MemberFinder | None) -> None:
        """Read the details of each declared SRLG. Without a `finder`, members are ignored."""
        for name, entry in self._declared.items():
            names = self.resolve([name], entry)
            self._confirmed.update(names)
            other_fields, geometry, length = split_geometry(entry)
            self._read_entry(names, other_fields, finder)
            for own in names if geometry else ():
                self._details[own] = replace(self._details[own], geometry=geometry, length=length)

    def read_rows(
        self, rows: Iterable[Record], finder: MemberFinder | None, separate_file: bool
    ) -> None:
        """Read a table in which each row adds members or details to one or more SRLGs.

        In a `separate_file`, a row without members must give details of an SRLG that is in use.
        """
        for record in rows:
            entry = Entry(record, MEMBERSHIP, self._log)
            typed = entry.listed_names("id", self.spellings.resolved)
            names = self.resolve([*typed, "null"] if is_null(entry.raw("id")) else typed, entry)
            if not names:
                entry.fault("the row names no SRLG", "give the SRLG on each row, or remove the row")
            self._read_entry(names, entry, finder)
            given = {field for field in MEMBERSHIP.names if entry.values(field)}
            if given.isdisjoint(_MEMBER_FIELDS) and _describes_an_srlg(entry):
                self._confirmed.update(names)
            if separate_file and given == {"id"}:
                entry.fault("the row names no link", _GIVE_A_LINK)
            elif separate_file and given.isdisjoint(_MEMBER_FIELDS):
                self._rows_without_members += [(name, entry) for name in names]

    def add_to(self, member: Member) -> Member:
        """The link or node with the SRLGs that list it. The same object if none does."""
        by_id = self._by_link if isinstance(member, Link) else self._by_node
        added: list[str] = by_id.get(member.id, [])
        if not added:
            return member
        return replace(member, colors=tuple(dict.fromkeys((*member.colors, *added))))

    def listing(self, risk: str) -> list[str]:
        """The SRLGs that list the lower link or node that has this `span:` or `node:` risk."""
        return self._by_link.get(risk) or self._by_node.get(risk, [])

    def find_unclear_names(
        self, members: Sequence[Link | Node], known_parts: Mapping[str, Sequence[str]]
    ) -> None:
        """Find the undeclared names that may be another SRLG, several or none.

        Call this before `verify`.
        """
        used = dict.fromkeys(
            [*(name for member in members for name in member.colors), *self._lower]
        )
        if has_lone_zero(used) and "0" not in self._confirmed:
            self._placeholders[NameKind.UNCERTAIN]["'0'"] = None
            self._reasons.setdefault("0", []).append("its SRLG is given as '0'")
        self._find_similar_names(used)
        if not known_parts and all(map(str.isalnum, used)):
            return
        names = [name for name in used if name_kind(name) is NameKind.REAL and self.is_srlg(name)]
        nodes = [member.id for member in members if isinstance(member, Node)]
        joined = possibly_joined(names, known_parts, nodes)
        self._joined = [name for name in joined if name not in self._confirmed]
        for name in self._joined:
            reason = f"its SRLG {quote_value(name)} may include another SRLG"
            self._reasons.setdefault(name, []).append(reason)

    def _find_similar_names(self, used: Iterable[str]) -> None:
        """Two spellings of one duct would look diverse, so the members of both are in doubt."""
        alike = dict.fromkeys(name for pair in similar_names.similar_pairs(used) for name in pair)
        placeholders = (NameKind.UNKNOWN, NameKind.NONE)
        srlgs = [
            name for name in alike if self.is_srlg(name) and name_kind(name) not in placeholders
        ]
        self._similar = similar_names.similar_pairs(srlgs, {*self._confirmed, *self._lower})
        for pair in self._similar:
            for name, other in (pair, pair[::-1]):
                reason = f"its SRLG {quote_value(name)} may be the same as {quote_value(other)}"
                self._reasons.setdefault(name, []).append(reason)

    def verify(self, member: Member) -> Member:
        """The link or node without placeholders, and unverified if its SRLGs are in doubt."""
        if not member.colors:
            return member
        colors, reasons = [], []
        for name in member.colors:
            attribute = self._attribute_of.get(name, "")
            value = name[len(attribute) + 1 :] if attribute else name
            is_real = name in self._confirmed or is_layer_color(value)
            attribute = attribute or self._color_by or ""
            kind_of = value_kind if attribute else name_kind
            kind = NameKind.REAL if is_real else kind_of(value)
            if kind is NameKind.REAL:
                colors.append(name)
            else:
                self._placeholders[kind][quote_value(value)] = None
                if kind is NameKind.UNCERTAIN:
                    colors.append(name)
                if kind is not NameKind.NONE:
                    reasons.append(f"its {attribute or 'SRLG'} is given as {quote_value(value)}")
            reasons += self._reasons.get(name, ())
        if len(colors) < len(member.colors):
            member = replace(member, colors=tuple(colors))
        return with_reasons(member, reasons) if reasons else member

    def warn_about_placeholders(self) -> None:
        """Say how the placeholders that `verify` has found were read."""
        found = self._placeholders
        advice = f"if that is the real name of an SRLG, {self._how_to_declare}"
        if unknown := [*found[NameKind.UNKNOWN], *found[NameKind.UNCERTAIN]]:
            # Only a note, because each result warns about its own unverified links.
            names = join_names(unknown, "or", most=5)
            self._log.note(f"{names} is taken to mean that a risk is not known; {advice}")
        if none := list(found[NameKind.NONE]):
            self._log.warn(f"{join_names(none, 'or', most=5)} is read as no SRLG; {advice}")

    def used_by(self, members: Iterable[Link | Node], warn_if_unused: bool) -> dict[str, Color]:
        """The SRLGs of these links and nodes, in order of first use. Suspect names are logged."""
        used = dict.fromkeys(name for member in members for name in member.colors)
        for name, entry in self._rows_without_members:
            if name not in used and name_kind(name) is NameKind.REAL:
                entry.fault("this SRLG has no links", self._log.suggest(name, used) or _GIVE_A_LINK)
        colors = {name: self._color(name) for name in used}
        srlgs = [name for name, color in colors.items() if color.is_srlg]
        checked = {*self._declared, *self._lower}
        advice = f"for each name, {self._how_to_declare}; until then their links are unverified"
        similar_names.warn_about_similar("SRLG", self._similar, self._log, advice)
        similar_names.warn_about_joined(self._joined, self._how_to_declare, self._log)
        similar_names.warn_about_sub_ducts(srlgs, {*checked, *self._confirmed}, self._log)
        similar_names.warn_about_split(srlgs, self._declared, self._log)
        similar_names.warn_about_same_name(self._details.values(), self._log)
        real = (name for name in self._details if name_kind(name) is NameKind.REAL)
        unused = [repr(name) for name in real if name not in used]
        if unused and warn_if_unused:
            listing = count_and_names(unused, "declared SRLG", most=3)
            self._log.warn(f"no link or node belongs to {listing}")
        self.spellings.warn_about_merged(self._log)
        return colors

    def _color(self, name: str) -> Color:
        """A risk with all its details, from this layer and from those below."""
        own, lower = self._details.get(name), self._lower.get(name)
        color = self._combine_layers(own, lower) if own and lower else own or lower or Color(name)
        attribute = self._attribute_of.get(name)
        return replace(color, attribute=attribute) if attribute else color

    def _combine_layers(self, upper: Color, lower: Color) -> Color:
        """One risk that two layers describe. If the probabilities differ, the greater counts."""
        first, second = upper.probability, lower.probability
        if first is not None and second is not None and first != second:
            self._log.warn(
                f"the layers give {upper.id!r} the probabilities {first:g} and {second:g}; "
                "the greater is used"
            )
        is_lower_worse = second is not None and (first is None or second > first)
        return _with_texts(lower if is_lower_worse else upper, upper, lower)

    def _read_entry(self, names: Sequence[str], entry: Entry, finder: MemberFinder | None) -> None:
        """Give the members and details in one entry to each of the named SRLGs."""
        if finder:
            for link in finder.links(entry):
                self._by_link.setdefault(link, []).extend(names)
            for node in finder.nodes(entry):
                self._by_node.setdefault(node, []).extend(names)
        details = Color(
            "",
            **entry.reliability(),
            description=entry.text("description"),
            attributes=entry.attributes(),
            aliases=tuple(entry.read("aliases", as_names) or ()),
            attribute=entry.text("from_attribute"),
        )
        for name in names:
            for reason in entry.record.unverified_reasons:
                self._reasons.setdefault(name, []).append(f"SRLG {name}: {reason}")
            earlier, new = self._details.get(name), replace(details, id=name)
            self._details[name] = _merge_details(earlier, new, entry) if earlier else new


def _describes_an_srlg(row: Entry) -> bool:
    """Whether a row has details of an SRLG. A legend such as `TBC, To be confirmed` has none."""
    description = row.text("description")
    has_probability = any(row.values(field) for field in ("probability", "mtbf", "cuts_per_year"))
    return has_probability or (description != "" and name_kind(description) is NameKind.REAL)


def _merge_details(earlier: Color, new: Color, entry: Entry) -> Color:
    """Combine two descriptions of one SRLG. Earlier values win, and probabilities must agree."""
    if earlier.probability is not None and new.probability not in (None, earlier.probability):
        cause = f"{earlier.id!r} has the probability {earlier.probability} elsewhere"
        entry.fault(f"{cause}, and {new.probability} here", "use one value", "probability")
    return _with_texts(new if earlier.probability is None else earlier, earlier, new)


def _with_texts(color: Color, first: Color, second: Color) -> Color:
    """A color with all details of two others, except their probability. Those of `first` win."""
    return replace(
        color,
        description=first.description or second.description,
        attributes={**second.attributes, **first.attributes},
        aliases=tuple(dict.fromkeys(first.aliases + second.aliases)),
        attribute=first.attribute or second.attribute,
        geometry=first.geometry or second.geometry,
        length=first.length if first.geometry else second.length,
    )
