"""Networks for maps, and reading a page without a browser."""

import json
from html.parser import HTMLParser

import networkx as nx

import mcpath
from tests.conftest import SAMPLES

MARKUP_NAMES = [
    "</script><script>document.title='x'</script>",
    "<!--<script>",
    "<img src=x onerror=document.title='x'>",
    "\"double\" 'single' `back` \\n",
    "$data ${script} $$ {{title}} %s",
    "&amp; Köln 東京 🙂",
    "__proto__",
]


def sample(name):
    return mcpath.load(SAMPLES / name)


def network(links, nodes=None, name=""):
    """From links as (source, target) or (source, target, attributes), and attributes by node."""
    graph = nx.MultiGraph(name=name)
    graph.add_nodes_from((nodes or {}).items())
    graph.add_edges_from(links)
    return mcpath.Network.from_networkx(graph)


def unplaced(graph):
    """The shape of a networkx graph, with nodes "0", "1", ... that have no positions."""
    index = {node: str(number) for number, node in enumerate(graph)}
    return network(
        [(index[a], index[b]) for a, b in graph.edges()], {x: {} for x in index.values()}
    )


def markup_ring():
    """A ring whose names all look like markup. All pairs share the first risk."""
    names = MARKUP_NAMES
    hops = zip(names, [*names[1:], names[0]], strict=True)
    links = [(a, b, {"id": a, "srlgs": sorted({names[0], a})}) for a, b in hops]
    return network(links, name="</title>" + names[0] + names[4])


class Page(HTMLParser):
    """The elements of a written map in document order, and its data."""

    def __init__(self, file):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(file.read_text("utf-8"))
        self.data = json.loads(self.text_of("script", "application/json"))

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))
        self.texts.append("")

    def handle_data(self, data):
        if self.texts:
            self.texts[-1] += data

    def text_of(self, tag, kind=None):
        pairs = zip(self.elements, self.texts, strict=True)
        return next(text for (x, attrs), text in pairs if (x, attrs.get("type")) == (tag, kind))

    def names(self, kind, indexes):
        return [self.data[kind][index]["name"] for index in indexes]
