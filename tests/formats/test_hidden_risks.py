"""A risk that a file gives in any way is in the network, or its links are unverified.

Each way puts two links without a common node into one risk. The ways are in `hidden_risks/`.
"""

import random
from itertools import combinations

import pytest

from mcpath import InputError
from mcpath.formats.detection import FORMATS
from tests.formats.hidden_risks import ietf_ways, json_ways, map_ways, text_ways, xml_ways  # noqa: F401
from tests.formats.hidden_risks.cases import WAYS, nodes_of, random_spans

SEEDS = range(3)
FILE_FORMATS = {way.file.name: way.file for way in WAYS}


def random_case(seed):
    """The links of a network, two of them that have no node in common, and two risks."""
    rng = random.Random(seed)
    spans = random_spans(rng)
    apart = [pair for pair in combinations(spans, 2) if len(nodes_of(pair)) == 4]
    return spans, rng.choice(apart), rng.sample(range(1000, 9000), 2)


def load_planted(read, way, spans, pair, risks):
    document = way.file.draft(spans)
    for span, risk in zip(pair, risks, strict=True):
        way.plant(document, span, risk)
    return read(way.file.write(document), "network", input_format=way.file.name)


def link_of(network, span):
    """The first link between the ends of the span, because some formats have no link ids."""
    ends = {span.source, span.target}
    return next(link for link in network.links.values() if {link.source, link.target} == ends)


def shared_risks(network, pair):
    def risks(span):
        parts = link_of(network, span), network.nodes[span.source], network.nodes[span.target]
        return {color for part in parts for color in part.colors}

    return set.intersection(*map(risks, pair))


def unverified(network, pair):
    return [bool(network.unverified_reason(link_of(network, span).id)) for span in pair]


def test_every_format_has_a_way():
    assert FILE_FORMATS.keys() == FORMATS.keys()


@pytest.mark.parametrize("name", FILE_FORMATS)
def test_file_without_a_risk_is_read_without_doubt(read, name):
    """Without this, a reader that refused or doubted every file would pass the tests below."""
    file_format = FILE_FORMATS[name]
    spans, pair, _ = random_case(name)
    network = read(file_format.write(file_format.draft(spans)), "network", input_format=name)
    assert len(network.links) == len(spans)
    assert not shared_risks(network, pair)
    assert not any(unverified(network, spans))


@pytest.mark.parametrize("way", [way for way in WAYS if way.must_be_read], ids=lambda way: way.name)
def test_risk_is_shared_exactly_if_the_file_says_so(read, way):
    for seed in SEEDS:
        spans, pair, (risk, other_risk) = random_case(f"{way.name} {seed}")
        together = load_planted(read, way, spans, pair, (risk, risk))
        assert shared_risks(together, pair)
        assert not any(unverified(together, spans))
        apart = load_planted(read, way, spans, pair, (risk, other_risk))
        assert not shared_risks(apart, pair)


@pytest.mark.parametrize(
    "way", [way for way in WAYS if not way.must_be_read], ids=lambda way: way.name
)
def test_risk_that_is_not_read_is_never_taken_for_safe(read, way):
    for seed in SEEDS:
        spans, pair, (risk, _) = random_case(f"{way.name} {seed}")
        try:
            network = load_planted(read, way, spans, pair, (risk, risk))
        except InputError:
            continue
        assert shared_risks(network, pair) or all(unverified(network, pair))
