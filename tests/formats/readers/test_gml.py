"""Reading GML."""

from tests.formats.helpers import colors


def test_floats_and_nan_written_by_pandas(read):
    edges = (f"edge [ source 0 target 1 srlg {x} ]" for x in ("100.0", "100", "NAN"))
    network = read(f"graph [ node [ id 0 ] node [ id 1 ] {' '.join(edges)} ]")
    assert colors(network) == [["100"], ["100"], []]
