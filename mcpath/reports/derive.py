"""The report on derived SRLGs."""

from collections.abc import Iterable, Iterator, Sequence

from mcpath.model.geography import is_planar
from mcpath.model.text import count_noun
from mcpath.planning.derive import Derivation
from mcpath.planning.derive.rules import Rule
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Table, name_list, wrapped_text

_MOST_GROUPS = 10
_MOST_LINKS = 8


class DeriveReport(Report):
    columns = ("color", "kind", "size", "links", "lon", "lat", "x", "y", "near", "length")

    def __init__(self, derivation: Derivation, rules: Sequence[Rule], file: str) -> None:
        self._derivation, self._rules, self._file = derivation, rules, file

    def document(self) -> Record:
        return self._derivation.to_dict()

    def rows(self) -> Iterable[Record]:
        axes = ("x", "y") if is_planar(self._derivation.network) else ("lon", "lat")
        for group in self._derivation.results:
            point = dict(zip(axes, group.point, strict=True))
            yield {**group.to_dict(), "size": len(group.links), **point}

    def blocks(self) -> Iterator[Block]:
        for rule in self._rules:
            yield from self._section(rule)
        yield wrapped_text(self._outcome())

    def _section(self, rule: Rule) -> Iterator[Block]:
        groups = [group for group in self._derivation.results if group.kind == rule.kind]
        if not groups:
            yield wrapped_text(f"No links {rule.wording}.", "bold")
            return
        yield wrapped_text(
            f"Modelled {count_noun(len(groups), 'SRLG')} of links that {rule.wording}.", "bold"
        )
        rows = [
            (
                group.color,
                wrapped_text(group.near or ""),
                group.length,
                len(group.links),
                name_list(group.links, most=_MOST_LINKS),
            )
            for group in groups[:_MOST_GROUPS]
        ]
        yield Table(["SRLG", "Near", "km", "Size", "Links"], rows, may_stack=True)
        if len(groups) > _MOST_GROUPS:
            yield wrapped_text(
                f"These are the {_MOST_GROUPS} largest; --format csv lists them all."
            )

    def _outcome(self) -> str:
        derivation = self._derivation
        network, derived = derivation.network, len(derivation.results)
        links, srlgs = (
            count_noun(len(network.links), "link"),
            count_noun(len(network.colors), "SRLG"),
        )
        text = f"Wrote {links} and {srlgs} to {self._file}"
        if dropped := len(derivation.dropped_colors):
            text += f", replacing {count_noun(dropped, 'existing SRLG')}"
        elif kept := len(network.colors) - derived:
            text += f", including {kept:,} from the input"
        if unplaced := len(derivation.unplaced_links):
            text += f". The risks of {count_noun(unplaced, 'link')} are unknown: no coordinates"
        return f"{text}."
