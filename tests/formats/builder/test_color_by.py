"""The attribute that `--color-by` names gets the same checks as the keys for risks."""

import pytest

from tests.formats.helpers import colors, warnings


@pytest.mark.parametrize(
    ("columns", "asked", "expected"),
    [
        ("carrier,carrier", "carrier", ["P", "Q"]),
        ("carrier,Carrier 2", "carrier", ["P", "Q"]),
        ("carrier,carriers", "carriers", ["P", "Q"]),
        ("Duct 1,Duct 2", "duct", ["P", "Q"]),
        ("layer2,layer2", "layer2", ["P", "Q"]),
        ("carrier 1,carrier 2", "carrier 2", ["Q"]),
        ("site,size", "site", ["P"]),
        ("line,link", "line", ["P"]),
    ],
)
def test_numbered_and_repeated_columns_are_more_values(read, columns, asked, expected):
    network = read(f"source,target,{columns}\nA,B,P,Q", "net.csv", color_by=asked)
    assert (colors(network), warnings(network)) == ([expected], "")


@pytest.mark.parametrize(("asked", "typo"), [("carrier", "carier"), ("zone", "zoen 2")])
def test_a_typo_in_the_key_is_an_error(refusal, asked, typo):
    text = f"links:\n- {{from: A, to: B, {asked}: P}}\n- {{from: A, to: B, {typo}: P}}"
    message = refusal(text, color_by=asked)
    assert "line 3" in message
    assert f"would miss the key {typo!r}; did you mean {asked!r}?" in message
