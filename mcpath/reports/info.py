"""The report on a network."""

from collections.abc import Iterable, Iterator, Sequence

from mcpath.model.text import count_noun, join_names
from mcpath.planning.info import Info
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import Report
from mcpath.reports.output.terminal import Block, Cell, Table, name_list, wrapped_text

_MOST_NAMES = 12


class InfoReport(Report):
    def __init__(self, info: Info) -> None:
        self._info = info

    def document(self) -> Record:
        return self._info.to_dict()

    def rows(self) -> Iterable[Record]:
        info = self._info
        row = {
            **self.document(),
            "largest_colors": [size.color for size in info.largest_colors],
            "notes": [note.text for note in info.notes],
        }
        return [{column: value for column, value in row.items() if column != "schema"}]

    def blocks(self) -> Iterator[Block]:
        info = self._info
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
        sizes = [(x.color, x.links or None, x.nodes or None) for x in info.largest_colors]
        yield Table(["Largest SRLGs", "Links", "Nodes"], sizes)
        notes = [
            ("warning:" if note.warning else "note:", wrapped_text(note.text))
            for note in info.notes
        ]
        yield Table(["", ""], notes, "Assumptions about the input")

    def _summary(self) -> str:
        info = self._info
        counts = {"node": info.nodes, "link": info.links, "SRLG": info.colors}
        counts |= {"demand": info.demands} if info.demands else {}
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
            text += f" Other link attributes: {join_names(others, most=_MOST_NAMES)}."
        return text


def _row(kind: str, found: Sequence[str], out_of: int) -> tuple[str, int, Cell]:
    is_all = len(found) == out_of > _MOST_NAMES
    return (
        kind,
        len(found),
        wrapped_text("all of them") if is_all else name_list(found, most=_MOST_NAMES),
    )
