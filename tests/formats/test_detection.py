"""Finding a file and detecting its format."""

import pytest

from mcpath import InputError, load
from mcpath.formats import is_network
from tests.formats.helpers import FILES, NETWORKS, content, file_text


@pytest.mark.parametrize("file", NETWORKS, ids=lambda file: file.name)
def test_content_has_priority_over_the_extension(read, file):
    for name in ("network", "network.gml"):
        assert content(read(file.read_bytes(), name)) == content(load(file))
    assert is_network(file)


def test_tables_of_demands_and_srlgs_are_not_networks():
    assert not is_network(FILES / "demands.csv")
    assert not is_network(FILES / "ducts.csv")


def test_standard_input_and_input_format(cli):
    assert cli("info - --json", stdin=file_text("ring.gml")).json["links"] == 3
    assert "XML" in cli("info - --input-format graphml", stdin="a,b", status=2).err
    assert "did you mean 'gml'" in cli("info - --input-format gmll", stdin="a", status=2).err
    assert "--input-format" in cli("info -", stdin="Dear all", status=2).err


def test_a_missing_file_has_a_suggestion():
    with pytest.raises(InputError, match=r"no such file; did you mean 'ring\.yaml'"):
        load(FILES / "ring.yamll")


@pytest.mark.parametrize("envelope", ["{}", "<rpc-reply><data>{}</data></rpc-reply>"])
def test_an_ietf_topology_in_xml_is_named_in_its_refusal(refusal, envelope):
    networks = '<networks xmlns="urn:ietf:params:xml:ns:yang:ietf-network"><network/></networks>'
    assert "in XML, which mcpath does not read" in refusal(envelope.format(networks), "net.xml")
