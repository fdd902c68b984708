"""The options of `load`."""

import pytest

import mcpath


@pytest.mark.parametrize(
    "option", ["input_format", "color_by", "directed", "require_srlgs", "column"]
)
def test_an_option_of_the_wrong_type_is_named(option):
    with pytest.raises(mcpath.InputError, match=option):
        mcpath.load("net.yaml", **{option: 7})
