"""Random networks, and the table of ways to put a risk into a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Span(NamedTuple):
    """A link. Its `number` is also the name of an SRLG that no other link has."""

    number: int
    source: str
    target: str

    @property
    def id(self):
        return f"L{self.number}"


def random_spans(rng):
    """A ring with some chords, in random order and directions, without parallel links."""
    nodes = [f"N{number}" for number in range(rng.randint(5, 8))]
    pairs = {tuple(sorted((node, nodes[index - 1]))) for index, node in enumerate(nodes)}
    pairs |= {tuple(sorted(rng.sample(nodes, 2))) for _ in range(3)}
    shuffled = rng.sample(sorted(pairs), len(pairs))
    return [Span(number, *rng.sample(pair, 2)) for number, pair in enumerate(shuffled, 100)]


def nodes_of(spans):
    return sorted({node for span in spans for node in (span.source, span.target)})


@dataclass
class Way:
    """`plant(document, span, risk)` puts one link into a risk, whose name is a number."""

    file: "FileFormat"
    plant: Callable
    must_be_read: bool  # if not, an unverified link or an error is right too

    @property
    def name(self):
        return f"{self.file.name}-{self.plant.__name__}"


WAYS = []


@dataclass
class FileFormat:
    """`draft(spans)` makes a document that can be changed, and `write` makes it a file."""

    name: str
    draft: Callable
    write: Callable

    def reads(self, plant):
        """Add a way whose risk must be in the network."""
        WAYS.append(Way(self, plant, must_be_read=True))
        return plant

    def notices(self, plant):
        """Add a way whose risk may also make the link unverified, or be an error."""
        WAYS.append(Way(self, plant, must_be_read=False))
        return plant


def entry(items, key, value, **defaults):
    """The object in a list that has this value under `key`. It is added if there is none."""
    for item in items:
        if item.get(key) == value:
            return item
    items.append({key: value, **defaults})
    return items[-1]


def for_all(*decorators):
    """Add one way to several formats."""

    def add(plant):
        for decorator in decorators:
            decorator(plant)
        return plant

    return add
