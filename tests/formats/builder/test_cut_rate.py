"""Failures given as cuts a year."""

import pytest

import mcpath
from tests.formats.helpers import notes, warnings

TWO_CUTS = pytest.approx(17 / 4400)  # down for 17 hours after every 4,383


def probabilities(network):
    return [link.probability for link in network.links.values()]


def test_cuts_per_year_stands_for_mtbf(read, tmp_path):
    table = "from,to,srlg,Cuts per year,MTTR\nA,B,duct,2,17\nB,C,,0,17\n"
    network = read(table, "net.csv", srlgs="srlg,cuts_per_year,mttr\nduct,2,17\n")
    assert probabilities(network) == [TWO_CUTS, 0]
    assert (network.colors["duct"].mtbf, network.colors["duct"].probability) == (4383, TWO_CUTS)
    mcpath.save(network, tmp_path / "saved.yaml")
    assert mcpath.load(tmp_path / "saved.yaml").links == network.links


def test_cuts_without_mttr_stay_an_attribute_with_a_warning(read):
    network = read("from,to,cuts_per_year\nA,B,2\n", "net.csv")
    assert network.links["A-B"].attributes == {"cuts_per_year": 2}
    assert "its mttr" in warnings(network)


def test_rate_applies_to_links_that_state_nothing(read):
    table = "from,to,km,probability,cuts_per_year\nA,B,500,,\nB,C,500,0.5,\nC,D,,,\nD,E,9,,2\n"
    network = read(table, "net.csv", cut_rate=4, mttr=17)
    assert probabilities(network) == [TWO_CUTS, 0.5, None, TWO_CUTS]
    assert "1 link (C-D) without a length" in notes(network)


def test_rate_applies_only_to_the_lowest_layer(read, tmp_path):
    (tmp_path / "fibre.csv").write_text("id,from,to,km\nf,A,B,500\n")
    upper = "id,from,to,km,underlay\nw,A,B,900,f\n"
    for network in (
        read(upper, "net.csv", underlay=tmp_path / "fibre.csv", cut_rate=4, mttr=17),
        read(upper + "f,A,B,500,\n", "net.csv", cut_rate=4, mttr=17),
    ):
        assert network.links["w"].probability is None
        assert network.colors["span:f"].probability == TWO_CUTS


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"cut_rate": 4}, "`cut_rate` needs `mttr`"),
        ({"mttr": 4}, "`mttr` needs `cut_rate`"),
        ({"cut_rate": -1, "mttr": 4}, "`cut_rate` cannot be -1"),
        ({"cut_rate": 1e300, "mttr": 1e300}, "always down"),
    ],
)
def test_bad_keywords(refusal, keywords, message):
    assert message in refusal("from,to,km\nA,B,5\n", "net.csv", **keywords)
