"""YAML that loses an SRLG without being invalid."""

import pytest

from tests.formats.helpers import warnings

LINK = "links:\n- source: A\n  target: B\n  "


@pytest.mark.parametrize(
    "text",
    [
        LINK + "srlgs: [east\n    west]",
        LINK + "srlgs: [[north, east\n    west]]",
        LINK + "srlgs:\n  - east\n    west",
        LINK + "srlgs: >\n    east\n    west\n",
        LINK + 'srlgs: "east\n    west"',
        "links:\n- [A, B, east\n   west]",
        "links:\n- [A, B, [east\n   west]]",
        "links:\n- {source: A, target: B, srlg: east\n   west}",
    ],
)
def test_names_joined_over_a_line_end_are_named_in_a_warning(read, text):
    assert "one SRLG: 'east' and 'west'" in warnings(read(text))


@pytest.mark.parametrize(
    "value", ["srlgs: |\n    east\n    west", "srlgs: east,\n    west", "note: east\n    west"]
)
def test_other_values_over_several_lines_are_fine(read, value):
    assert not warnings(read(LINK + value))


def test_srlgs_that_a_merge_key_does_not_add(read):
    text = "base: &base {srlgs: [x]}\n" + LINK + "<<: *base\n  srlgs: [y]"
    assert "merged SRLGs are not used" in warnings(read(text))


def test_srlgs_from_another_file_are_an_error(refusal):
    assert "!include is not supported" in refusal(LINK + "srlgs: !include ducts.yaml")
