"""A lost risk would report false diversity, so each way to lose one gives an error or warning."""

import pytest

from tests.formats.helpers import colors, notes, warnings

LINK = "links:\n- source: Köln\n  target: B\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LINK + "  srlsg: x", "did you mean 'srlgs'?"),
        (LINK + "  colr: x", "did you mean 'color'?"),
        (LINK + "  srlgs: x\n  srlgs: y", "line 5: the key 'srlgs' is repeated"),
        (LINK + "  srlgs: x\n  SRLGs: y", "'SRLGs' repeats 'srlgs'"),
        (LINK + "  srlgs: !duct", "put it in quotes"),
        (LINK + "  srlgs: &duct", "put it in quotes"),
        (LINK + "  srlgs: *duct", "put it in quotes"),
        (LINK + "  srlgs: {x: y}", "give one name"),
        (LINK + "  srlgs: '#REF!'", "a spreadsheet error"),
        (LINK + "  srlgs: '[a, b]'", "not a JSON list"),
        (LINK + "srgls: {x: [Köln-B]}", "did you mean 'srlgs'?"),
        (LINK + "srlgs: {x: {lniks: [Köln-B]}}", "did you mean 'links'?"),
        (LINK + "srlgs: {x: [gone]}", "there is no link 'gone'"),
        (LINK + "srlgs: {x: {nodes: [Koln]}}", "did you mean 'Köln'?"),
        ("links: [{source: A, target: B, srlgs: x, y}]", "'y' stands alone"),
        ("nodes: [{id: A, rsik: x}]\nlinks: []", "did you mean 'risk'?"),
    ],
)
def test_input_that_would_lose_a_risk_is_an_error(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LINK + "  duct: x", "'duct' is not read as SRLGs"),
        (LINK + "  conduit_id: x", "'conduit_id' is not read as SRLGs"),
        (LINK + "  data: {srlgs: x}", "'data' is not read as SRLGs"),
        (LINK + "defaults: {srlgs: x}", "'defaults' is not read as SRLGs"),
        (LINK + "arcs: [[B, C, x]]", "the list 'arcs' is not read"),
        (LINK + "  lenght: 5", "did you mean 'length'?"),
        (LINK + "  Lenght (km): 5", "did you mean 'length'?"),
        (LINK + "  geometery: [[0, 0], [1, 1]]", "did you mean 'geometry'?"),
        (LINK + "  srlgs: #7", "line 4: # begins a comment"),
        (LINK + "  srlgs: #duct", "line 4: # begins a comment"),
        (LINK + "  srlgs: duct #7", "line 4: # begins a comment"),
        (LINK + "  srlgs:\n    x\n    y", "line 5: several lines are read as one SRLG"),
        (LINK + "  srlgs:\n  - x\n    - y", "line 5: several lines are read as one SRLG"),
        ("links: [[A, B, 'x, y'], [A, B, ['x, y']]]", "one SRLG: 'x, y'"),
        ("links: [[A, B, 'x, y'], [A, B, ['x, y']]]\nsrlgs: ['x, y']", "given as text: 'x, y'"),
        ("links: [[A, B, 1 2], [A, B, [1 2]]]\nsrlgs: [1 2]", "given as text: '1 2'"),
        (LINK + "srlgs: {x: {cables: [Köln-B]}}", "members go under 'links'"),
        (LINK + "  srlgs: dcut\nsrlgs: [duct]", "no link or node belongs to 1 declared SRLG"),
        ("links: [[A, B, duct-1], [A, B, Duct 01]]", "'duct-1' versus 'Duct 01'"),
        ("links: [[A, B, Süd], [A, B, Sud]]", "'Süd' versus 'Sud'"),
        ("links: [[A, B, 100.0], [A, B, 100]]", "'100.0' versus '100'"),
        ("links: [[A, B, 1.00E+05], [A, B, 100000]]", "'1.00E+05' versus '100000'"),
        ("links: [[A, Bonn], [A, Bonn.]]", "'Bonn' versus 'Bonn.'"),
        ("links: [[A, B, [100 200]], [A, B, 100]]", "one SRLG: '100 200'"),
        ("links: [[A, B, ['x; y']], [A, B, y]]", "one SRLG: 'x; y'"),
        ("links: [[A, B, x/y], [A, B, x, y]]", "one SRLG: 'x/y'"),
    ],
)
def test_input_that_may_lose_a_risk_gets_a_warning(read, text, message):
    assert message in warnings(read(text))


@pytest.mark.parametrize(
    "text",
    [
        "links: [[A, B, 1.1, 1.10, 1-12, 11-2, duct, duct 7, R&D, R, 東, 西]]",
        "links: [[A, B, duct-1, duct1]]\nsrlgs: [duct-1, duct1]",
        LINK + "  host: h  #note\n  disk: 3\n  srlgs: x # 7 of them\n  note: a\n    b",
    ],
)
def test_harmless_input_gets_no_note(read, text):
    assert not read(text).notes


def test_only_a_drawing_color_is_ignored(read):
    network = read(
        "links: [{source: A, target: B, color: '#ff0000', srlg: '#100'},"
        " {source: A, target: B, color: red}]"
    )
    assert colors(network) == [["#100"], ["red"]]
    assert "drawing colors" in notes(network)
