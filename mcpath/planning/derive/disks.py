"""Every maximal set of links that one disk can touch, by branch and bound over its center.

A cell of centers is split for as long as the links that it may touch lie within no set found so
far. So no set is missed, however small the region of centers that gives it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mcpath.geo.arcs import NOISE, Arcs
from mcpath.geo.surfaces import Floats, Integers, unit
from mcpath.planning.derive.maximal_sets import Family, members
from mcpath.solvers.graph.masks import mask_of

_TOLERANCE = 2e-5  # a link this much further than the radius may count as touched
_CORNERS = [(0, across, up) for across in (-1, 1) for up in (-1, 1)]
_QUARTERS = np.array([np.roll(_CORNERS, axis, axis=1) for axis in range(3)])  # by a face's axis


class Cell(NamedTuple):
    center: Floats  # on the cube
    half_side: float
    sure: int  # the links that every disk centered in the cell touches
    possible: int  # the links that some such disk may touch
    arcs: Integers  # those that decide about the links in between


class Quartering:
    """Splits cells for disks of one radius, and notes what the disk at each new center touches."""

    def __init__(self, arcs: Arcs, radius: float) -> None:
        self._arcs, self._radius = arcs, radius
        self._slack = max(radius * _TOLERANCE, NOISE)
        self._bits = np.array([1 << link for link in range(arcs.link_count)], object)

    def faces(self) -> list[Cell]:
        links, arcs = (1 << self._arcs.link_count) - 1, np.arange(len(self._arcs.link))
        return [Cell(center, 1, 0, links, arcs) for center in (*np.eye(3), *-np.eye(3))]

    def split(self, cells: Sequence[Cell]) -> Iterator[tuple[Cell, int]]:
        """Each quarter, with the links that the disk at its very center touches.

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
        quarter = np.repeat(np.arange(len(centers)), np.repeat([len(c.arcs) for c in cells], 4))
        distances = self._arcs.distances(arc, (centers / lengths[:, None])[quarter])
        link = self._arcs.link[arc]
        opens_run = np.diff(quarter * self._arcs.link_count + link, prepend=-1) != 0
        first, run = np.flatnonzero(opens_run), opens_run.cumsum() - 1
        nearest = np.minimum.reduceat(distances, first)
        owner, bits, spread = quarter[first], self._bits[link[first]], spreads[quarter[first]]

        def adding(sets: NDArray[Any], chosen: NDArray[np.bool_]) -> NDArray[Any]:
            sets = sets.copy()
            np.bitwise_or.at(sets, owner[chosen], bits[chosen])
            return sets

        always = nearest + spread <= self._radius + self._slack
        undecided = ~always & (nearest - spread <= self._radius)
        sure = adding(np.repeat(np.array([cell.sure for cell in cells], object), 4), always)
        touched = adding(sure, undecided & (nearest <= self._radius + self._slack))
        possible = adding(sure, undecided)
        kept = undecided[run] & (distances - spreads[quarter] <= self._radius)
        bounds = np.searchsorted(quarter[kept], np.arange(len(centers) + 1)).tolist()
        arc = arc[kept]
        for index, half in enumerate(halves.tolist()):
            deciding = arc[bounds[index] : bounds[index + 1]]
            yield Cell(centers[index], half, sure[index], possible[index], deciding), touched[index]


_ARCS_AT_ONCE = 20_000
_FEW_LINKS = 8


def disk_sets(arcs: Arcs, radius: float) -> dict[int, Floats]:
    """The maximal sets, each with the center of a disk that touches all of it."""
    search = _Search(arcs, radius)
    while search.open:
        search.advance()
    return {links: unit(search.centers[links]) for links in search.found.maximal()}


class _Search:
    def __init__(self, arcs: Arcs, radius: float) -> None:
        self._quartering = Quartering(arcs, radius)
        self._neighbors = _Neighbors(arcs, 2 * radius)
        self._splits: Counter[int] = Counter()
        self.found = Family()
        self.centers: dict[int, Floats] = {}
        self.open: defaultdict[int, list[Cell]] = defaultdict(list)  # by their possible links
        for face in self._quartering.faces():
            self.open[face.possible].append(face)
        self._take({1 << int(x): point for x, point in zip(arcs.link, arcs.middles, strict=True)})

    def advance(self) -> None:
        touched: dict[int, Floats] = {}
        for batch in _batches(self._next_cells()):
            for cell, links in self._quartering.split(batch):
                touched.setdefault(links, cell.center)
                if cell.possible != links:
                    self.open[cell.possible].append(cell)
        self._take(touched)

    def _take(self, touched: dict[int, Floats]) -> None:
        for links in sorted(touched, key=int.bit_count, reverse=True):
            if self.found.add(links):
                self.centers[links] = touched[links]

    def _next_cells(self) -> list[Cell]:
        """The newest few cells of each open set, since one hit settles all its other cells too."""
        chosen: list[Cell] = []
        waiting, self.open = self.open, defaultdict(list)
        for possible, cells in waiting.items():
            if self._is_settled(possible, possible & ~cells[-1].sure):
                continue
            few = 4 + self._splits[possible] // 8
            chosen += cells[-few:]
            if cells[:-few]:
                self.open[possible] = cells[:-few]
                self._splits[possible] += few
        return chosen

    def _is_settled(self, possible: int, undecided: int) -> bool:
        """Whether nothing new can be found among these links."""
        if self.found.covers(possible):
            return True
        # Between two links that run just out of a disk's reach, cells would be split all the way.
        if undecided.bit_count() <= _FEW_LINKS:
            for link in members(undecided):
                if (with_it := possible & self._neighbors.of(link)) != possible:
                    choices = (with_it, possible & ~(1 << link))
                    return all(self._is_settled(x, x & undecided) for x in choices)
        return False


class _Neighbors:
    """For each link, a set that holds all links within some distance of it."""

    def __init__(self, arcs: Arcs, distance: float) -> None:
        short = arcs.shortened()
        lines, stray = short.shadows()
        routes = shapely.multilinestrings(lines, indices=short.link)
        self._index = shapely.STRtree(np.asarray(routes))
        self._distance = distance + 2 * stray
        self._known: dict[int, int] = {}

    def of(self, link: int) -> int:
        if link not in self._known:
            near = self._index.query(self._index.geometries[link], "dwithin", self._distance)
            self._known[link] = mask_of(near.tolist())
        return self._known[link]


def _batches(cells: Iterable[Cell]) -> Iterator[list[Cell]]:
    batch: list[Cell] = []
    size = 0
    for cell in cells:
        batch.append(cell)
        size += len(cell.arcs)
        if size >= _ARCS_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
