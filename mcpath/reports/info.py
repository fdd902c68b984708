"""The report on a network."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mcpath.model.doubts import link_doubts
from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.text import count_noun, join_names
from mcpath.planning.info import Info
from mcpath.reports.output.formatting import risk_counts
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Cell, Table, name_list, wrapped_text
from mcpath.reports.sections.workbook_sheets import option_rows

_MAX_NAMES = 12
_MAX_REASONS = 8


@dataclass(frozen=True)
class InfoReport(Report):
    """The size of a network, its weak points, and what was assumed when it was read."""

    network: Network
    info: Info

    def document(self) -> Record:
        return self.info.to_dict()

    def rows(self) -> Iterable[Record]:
        info = self.info
        row = {
            **self.document(),
            "largest_colors": [size.color for size in info.largest_colors],
            "notes": [note.text for note in info.notes],
        }
        del row["schema"], row["options"]
        return [row]

    def blocks(self) -> Iterator[Block]:
        info = self.info
        yield wrapped_text(self._summary(), "bold")
        only_srlgs = all(color.is_srlg for color in self.network.colors.values())
        rows = [
            _row("Bridges", info.bridges, info.links),
            _row("Cut nodes", info.cut_nodes, info.nodes),
            _row(
                f"{'SRLGs' if only_srlgs else 'Risks'} that split the network",
                info.cutting_colors,
                info.colors,
            ),
            _row("Links with no SRLG", info.uncolored_links, info.links),
        ]
        yield Table(["Weak points", "Count", "Names"], rows)
        yield self._doubt_table()
        sizes = [
            (srlg.color, srlg.links or None, srlg.nodes or None) for srlg in info.largest_colors
        ]
        yield Table(["Largest SRLGs" if only_srlgs else "Largest risks", "Links", "Nodes"], sizes)
        columns = [
            (wrapped_text(header), field or Cell(["attribute"], "dim"))
            for header, field in info.columns.items()
        ]
        yield Table(["Column", "Read as"], columns)
        notes = [
            ("warning:" if note.warning else "note:", wrapped_text(note.text))
            for note in info.notes
        ]
        yield Table(["", ""], notes, "Assumptions about the input")

    def all_notes(self) -> list[Note]:
        return self.info.notes

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Network", self._summary()

    def option_rows(self) -> Iterator[LabelledValue]:
        return option_rows(self.network, {"weight": self.info.weight})

    def _doubt_table(self) -> Table:
        """The unverified and inactive links, grouped by the reason, the largest group first."""
        groups: dict[str, list[str]] = {}
        for link in sorted({*self.info.unverified_links, *self.info.inactive_links}):
            for reason in link_doubts(self.network, link):
                groups.setdefault(reason, []).append(link)
        ranked = sorted(groups.items(), key=lambda group: -len(group[1]))
        if len(ranked) > _MAX_REASONS:
            others = sorted({link for _, links in ranked[_MAX_REASONS - 1 :] for link in links})
            ranked = [*ranked[: _MAX_REASONS - 1], ("for other reasons", others)]
        rows = [
            (wrapped_text(reason, "yellow"), len(links), name_list(links, most=_MAX_NAMES))
            for reason, links in ranked
        ]
        return Table(["Links in doubt", "Count", "Names"], rows)

    def _summary(self) -> str:
        info = self.info
        counts = {"node": info.nodes, "link": info.links, **risk_counts(self.network)}
        if info.demands:
            counts["demand"] = info.demands
        size = join_names([count_noun(count, noun) for noun, count in counts.items()])
        shape = "all connected" if info.components == 1 else f"in {info.components:,} components"
        cost = {"cost": "as stated", "length": "length in km", "hops": "counted in hops"}
        text = (
            f"{info.name or 'The network'} has {size}, {shape}. "
            f"Cost is {cost.get(info.weight, f'the attribute {info.weight}')}."
        )
        if info.length:
            text += f" The links are {info.length:,.1f} km long in all."
        if info.capacities:
            text += f" Capacity is given for {count_noun(info.capacities, 'link')}."
        if others := [key for key in info.link_attributes if not info.columns.get(key)]:
            text += f" Other link attributes: {join_names(others, most=_MAX_NAMES)}."
        return text


def _row(kind: str, names: Sequence[str], total: int) -> tuple[str, int, Cell]:
    if len(names) == total and total > _MAX_NAMES:
        return kind, total, wrapped_text("all of them")
    return kind, len(names), name_list(names, most=_MAX_NAMES)
