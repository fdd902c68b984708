"""The report on derived SRLGs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mcpath.model.errors import Note
from mcpath.model.geography import is_planar
from mcpath.model.text import count_noun
from mcpath.planning.derive import Derivation
from mcpath.planning.derive.rules import Rule
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Table, Value, name_list, wrapped_text

_MAX_GROUPS = 10
_MAX_LINKS = 8


@dataclass(frozen=True)
class DeriveReport(Report):
    """The largest SRLGs that each rule found, and what was written to `file`."""

    derivation: Derivation
    rules: Sequence[Rule]
    file: str
    input_notes: Sequence[Note] = ()

    columns = ("color", "kind", "size", "links", "lon", "lat", "x", "y", "near", "length")

    def document(self) -> Record:
        return self.derivation.to_dict()

    def all_notes(self) -> list[Note]:
        return [*self.input_notes, *self.derivation.notes]

    def rows(self) -> Iterable[Record]:
        axes = ("x", "y") if is_planar(self.derivation.network) else ("lon", "lat")
        for group in self.derivation.results:
            point = dict(zip(axes, group.point, strict=True))
            yield {**group.to_dict(), "size": len(group.links), **point}

    def blocks(self) -> Iterator[Block]:
        for rule in self.rules:
            yield from self._section(rule)
        yield wrapped_text(self._outcome())

    def _section(self, rule: Rule) -> Iterator[Block]:
        groups = [group for group in self.derivation.results if group.kind == rule.kind]
        if not groups:
            yield wrapped_text(f"No links {rule.wording}.", "bold")
            return
        yield wrapped_text(
            f"Modelled {count_noun(len(groups), 'SRLG')} of links that {rule.wording}.", "bold"
        )
        rows: list[list[Value]] = []
        for group in groups[:_MAX_GROUPS]:
            near, links = wrapped_text(group.near or ""), name_list(group.links, most=_MAX_LINKS)
            rows.append([group.color, near, group.length, len(group.links), links])
        yield Table(["SRLG", "Near", "km", "Size", "Links"], rows, may_stack=True)
        if len(groups) > _MAX_GROUPS:
            yield wrapped_text(f"These are the {_MAX_GROUPS} largest; --format csv lists them all.")

    def _outcome(self) -> str:
        derivation = self.derivation
        network, derived = derivation.network, len(derivation.results)
        links = count_noun(len(network.links), "link")
        srlgs = count_noun(len(network.colors), "SRLG")
        text = f"Wrote {links} and {srlgs} to {self.file}"
        if dropped := len(derivation.dropped_colors):
            text += f", replacing {count_noun(dropped, 'existing SRLG')}"
        elif kept := len(network.colors) - derived:
            text += f", including {kept:,} from the input"
        if unplaced := len(derivation.unplaced_links):
            text += f". The risks of {count_noun(unplaced, 'link')} are unknown: no coordinates"
        return f"{text}."
