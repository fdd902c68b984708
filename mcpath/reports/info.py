"""The report on a network."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mcpath.model.text import count_noun, join_names
from mcpath.planning.info import Info
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, name_list, wrapped_text

_MAX_NAMES = 12


@dataclass(frozen=True)
class InfoReport(Report):
    """The size of a network, its weak points, and what was assumed when it was read."""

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
        return [{column: value for column, value in row.items() if column != "schema"}]

    def blocks(self) -> Iterator[Block]:
        info = self.info
        yield wrapped_text(self._summary(), "bold")
        rows = [
            _row("Bridges", info.bridges, info.links),
            _row("Cut nodes", info.cut_nodes, info.nodes),
            _row("SRLGs that split the network", info.cutting_colors, info.colors),
            _row("Links with no SRLG", info.uncolored_links, info.links),
        ]
        if info.unplaced_links:
            rows.append(_row("Links of unknown risk", info.unplaced_links, info.links))
        yield Table(["Weak points", "Count", "Names"], rows)
        sizes = [
            (srlg.color, srlg.links or None, srlg.nodes or None) for srlg in info.largest_colors
        ]
        yield Table(["Largest SRLGs", "Links", "Nodes"], sizes)
        notes = [
            ("warning:" if note.warning else "note:", wrapped_text(note.text))
            for note in info.notes
        ]
        yield Table(["", ""], notes, "Assumptions about the input")

    def _summary(self) -> str:
        info = self.info
        counts = {"node": info.nodes, "link": info.links, "SRLG": info.colors}
        if info.demands:
            counts["demand"] = info.demands
        size = join_names([count_noun(count, noun) for noun, count in counts.items()])
        shape = "all connected" if info.components == 1 else f"in {info.components:,} components"
        cost = {"cost": "as stated", "length": "length in km", "hops": "counted in hops"}
        text = (
            f"{info.name or 'The network'} has {size}, {shape}. "
            f"Cost is {cost.get(info.weight, f'the attribute {info.weight}')}."
        )
        if info.capacities:
            text += f" Capacity is given for {count_noun(info.capacities, 'link')}."
        if others := info.link_attributes:
            text += f" Other link attributes: {join_names(others, most=_MAX_NAMES)}."
        return text


def _row(kind: str, names: Sequence[str], total: int) -> tuple[str, int, Cell]:
    if len(names) == total and total > _MAX_NAMES:
        return kind, total, wrapped_text("all of them")
    return kind, len(names), name_list(names, most=_MAX_NAMES)
