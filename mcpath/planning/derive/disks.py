"""Every maximal set of links that one disk can touch, by branch and bound over its center.

The sphere is projected on a cube, whose faces are divided into square cells of possible centers.
A cell is split until the links that its disks may touch are a subset of a set already found. So no
set is missed, however small the region of centers that gives it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mcpath.geo.arcs import NOISE, Arcs
from mcpath.geo.chord_index import ChordIndex
from mcpath.geo.surfaces import Booleans, Floats, Integers, unit
from mcpath.planning.derive.maximal_sets import SetFamily, members
from mcpath.solvers.graph.masks import mask_of

_TOLERANCE = 2e-5  # a link beyond the radius by this fraction of it may count as touched
_ARCS_PER_BATCH = 20_000
_FEW_LINKS = 8
_CORNERS = [(0, across, up) for across in (-1, 1) for up in (-1, 1)]
_QUARTERS = np.array([np.roll(_CORNERS, axis, axis=1) for axis in range(3)])  # by a face's axis


class Cell(NamedTuple):
    """A square region of possible disk centers."""

    center: Floats  # on the cube
    half_side: float
    sure: int  # the links that every disk centered in the cell touches
    possible: int  # the links that some such disk may touch
    arcs: Integers  # the arcs of links that are possible but not sure


class _CellSplitter:
    """Splits cells into quarters, for disks of one radius."""

    def __init__(self, arcs: Arcs, radius: float) -> None:
        self._arcs, self._radius = arcs, radius
        self._slack = max(radius * _TOLERANCE, NOISE)
        self._bits = np.array([1 << link for link in range(arcs.line_count)], object)

    def faces(self) -> list[Cell]:
        """The six faces of the cube, as the first cells."""
        links, arcs = (1 << self._arcs.line_count) - 1, np.arange(len(self._arcs.line))
        return [Cell(center, 1, 0, links, arcs) for center in (*np.eye(3), *-np.eye(3))]

    def split(self, cells: Sequence[Cell]) -> Iterator[tuple[Cell, int]]:
        """Each quarter, with the links that the disk at its center touches.

        Once a cell is smaller than the tolerance, those are all its possible links.
        """
        halves = np.repeat([cell.half_side / 2 for cell in cells], 4)
        parents = np.array([cell.center for cell in cells])
        offsets = _QUARTERS[np.abs(parents).argmax(axis=1)].reshape(-1, 3)
        centers = np.repeat(parents, 4, axis=0) + offsets * halves[:, None]
        lengths = np.linalg.norm(centers, axis=1)
        spreads = np.arcsin(halves * math.sqrt(2) / lengths)  # from a center to its corners

        # One row for each quarter and arc, then one run of rows for each quarter and link.
        arc = np.concatenate([cell.arcs for cell in cells for _ in range(4)])
        quarter = np.repeat(
            np.arange(len(centers)), np.repeat([len(cell.arcs) for cell in cells], 4)
        )
        distances = self._arcs.distances(arc, (centers / lengths[:, None])[quarter])
        link = self._arcs.line[arc]
        starts_run = np.diff(quarter * self._arcs.line_count + link, prepend=-1) != 0
        first, run = np.flatnonzero(starts_run), starts_run.cumsum() - 1
        nearest = np.minimum.reduceat(distances, first)
        owner, bits, spread = quarter[first], self._bits[link[first]], spreads[quarter[first]]

        def with_links(sets: NDArray[Any], chosen: Booleans) -> NDArray[Any]:
            sets = sets.copy()
            np.bitwise_or.at(sets, owner[chosen], bits[chosen])
            return sets

        always = nearest + spread <= self._radius + self._slack
        undecided = ~always & (nearest - spread <= self._radius)
        sure = with_links(np.repeat(np.array([cell.sure for cell in cells], object), 4), always)
        touched = with_links(sure, undecided & (nearest <= self._radius + self._slack))
        possible = with_links(sure, undecided)
        kept = undecided[run] & (distances - spreads[quarter] <= self._radius)
        bounds = np.searchsorted(quarter[kept], np.arange(len(centers) + 1)).tolist()
        arc = arc[kept]
        for index, half in enumerate(halves.tolist()):
            deciding = arc[bounds[index] : bounds[index + 1]]
            yield Cell(centers[index], half, sure[index], possible[index], deciding), touched[index]


def disk_sets(arcs: Arcs, radius: float) -> dict[int, Floats]:
    """The maximal sets, each with the center of a disk that touches all of it."""
    search = _Search(arcs, radius)
    while search.open_cells:
        search.advance()
    return {links: unit(search.centers[links]) for links in search.found.maximal()}


class _Search:
    """The open cells, and the sets of links found so far."""

    def __init__(self, arcs: Arcs, radius: float) -> None:
        self._splitter = _CellSplitter(arcs, radius)
        self._neighbors = _Neighbors(arcs, 2 * radius)
        self._splits: Counter[int] = Counter()
        self.found = SetFamily()
        self.centers: dict[int, Floats] = {}
        self.open_cells: defaultdict[int, list[Cell]] = defaultdict(list)  # by `possible`
        for face in self._splitter.faces():
            self.open_cells[face.possible].append(face)
        middles = zip(arcs.line.tolist(), arcs.middles, strict=True)
        self._record({1 << link: point for link, point in middles})

    def advance(self) -> None:
        """Split some open cells, and record the sets that their centers give."""
        touched: dict[int, Floats] = {}
        for batch in _batches(self._next_cells()):
            for cell, links in self._splitter.split(batch):
                touched.setdefault(links, cell.center)
                if cell.possible != links:
                    self.open_cells[cell.possible].append(cell)
        self._record(touched)

    def _record(self, touched: dict[int, Floats]) -> None:
        for links in sorted(touched, key=int.bit_count, reverse=True):
            if self.found.add(links):
                self.centers[links] = touched[links]

    def _next_cells(self) -> list[Cell]:
        """The newest few cells of each open set. Once the set is found, its other cells close."""
        chosen: list[Cell] = []
        waiting, self.open_cells = self.open_cells, defaultdict(list)
        for possible, cells in waiting.items():
            if self._is_settled(possible, possible & ~cells[-1].sure):
                continue
            count = 4 + self._splits[possible] // 8
            chosen += cells[-count:]
            if len(cells) > count:
                self.open_cells[possible] = cells[:-count]
                self._splits[possible] += count
        return chosen

    def _is_settled(self, possible: int, undecided: int) -> bool:
        """Whether nothing new can be found among these links."""
        if self.found.covers(possible):
            return True
        # Without this, cells between two links that are just too far apart would be split down to
        # the tolerance. So consider the sets with a link and without it separately.
        if undecided.bit_count() <= _FEW_LINKS:
            for link in members(undecided):
                if (with_link := possible & self._neighbors.of(link)) != possible:
                    choices = (with_link, possible & ~(1 << link))
                    return all(self._is_settled(links, links & undecided) for links in choices)
        return False


class _Neighbors:
    """For each link, a superset of the links within a given distance of it."""

    def __init__(self, arcs: Arcs, distance: float) -> None:
        short = arcs.subdivided()
        index = ChordIndex(short)
        link_lines = shapely.multilinestrings(index.chords, indices=short.line)
        self._index = shapely.STRtree(np.asarray(link_lines))
        self._distance = distance + 2 * index.gap
        self._cache: dict[int, int] = {}

    def of(self, link: int) -> int:
        """The neighbors of a link, including the link itself."""
        if link not in self._cache:
            near = self._index.query(self._index.geometries[link], "dwithin", self._distance)
            self._cache[link] = mask_of(near.tolist())
        return self._cache[link]


def _batches(cells: Iterable[Cell]) -> Iterator[list[Cell]]:
    """Group cells so that the arrays for each group stay small."""
    batch: list[Cell] = []
    size = 0
    for cell in cells:
        batch.append(cell)
        size += len(cell.arcs)
        if size >= _ARCS_PER_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
