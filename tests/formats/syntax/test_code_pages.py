"""Guessing the code page of a small table."""

import pytest

from tests.formats.helpers import warnings


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", "Tromsø Bodø"),
        ("cp1252", "Logroño León"),
        ("cp1252", "Forlì Cantù"),
        ("cp1250", "Plzeň Třebíč Děčín Přerov"),
        ("cp850", "Düren München Zürich"),
        ("cp1253", "Αθήνα Πάτρα Λάρισα Βόλος"),
        ("cp1254", "Eskişehir Muğla Kahramanmaraş Uşak Niğde Çorum Kütahya Nevşehir"),
        ("big5", "台北 高雄 新竹 桃園"),
        ("euc_jp", "東京 さいたま 名古屋 横浜"),
    ],
)
def test_names_are_decoded(read, page, names):
    rows = "".join(f"Hub,{name}\n" for name in names.split())
    network = read(f"from,to\n{rows}".encode(page), "net.csv")
    assert list(network.nodes) == ["Hub", *names.split()]
    assert "is not UTF-8, and is read as" in warnings(network)
