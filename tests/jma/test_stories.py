import pytest
from lxml import etree

from tests.fixtures.large import large_detail
from tests.fixtures.stories import WRITERS, written
from tests.jma.schema import schema_errors


def test_each_is_valid_against_jmas_schema():
    errors = {name: [error for raw in written(name) for error in schema_errors(raw)] for name in WRITERS}
    assert errors == {name: [] for name in WRITERS}


def test_the_large_report_is_as_large_as_notos():
    root = etree.fromstring(large_detail())
    assert [len(root.findall(f".//{{*}}{tag}")) for tag in ("City", "IntensityStation")] == [1343, 2829]
    assert len(large_detail()) == pytest.approx(426_000, rel=0.02)
