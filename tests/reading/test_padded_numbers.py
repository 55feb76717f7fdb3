"""A number format's leading zeros count, whatever else the format holds."""

import pytest

from freightplan.sources.formats.number_formats import parse_number_format
from freightplan.sources.formats.sheet import NATIVE


@pytest.mark.parametrize("code", ["00000", "[$-409]00000", "00000_)", r"[<=99999]00000;00000\-0000"])
def test_a_postcode_keeps_the_zeros_that_its_format_shows(code):
    assert parse_number_format(code).shown(NATIVE + "2134") == NATIVE + "02134"
