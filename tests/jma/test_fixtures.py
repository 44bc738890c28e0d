import pytest

from bot.jma import OtherSubject, read_telegram, types
from tests import fixtures
from tests.jma.schema import schema_errors

NAMES = [name for name in fixtures.every() if name != "weather"]


@pytest.mark.parametrize("name", fixtures.every())
def test_each_is_valid_against_jmas_schema(name):
    assert schema_errors(fixtures.get(name)) == []


def test_the_schema_check_looks_inside_the_body():
    assert schema_errors(fixtures.get("VXSE53").replace(b"MaxInt>", b"Loudest>"))


@pytest.mark.parametrize("name", NAMES)
def test_each_reads_as_its_name_says(name):
    telegram = read_telegram(fixtures.get(name))
    assert telegram.type == name.partition("-")[0]
    assert telegram.cancelled == name.endswith("-cancel")
    assert telegram.corrected == name.endswith("-correction")


def test_every_current_type_is_there():
    assert set(NAMES) >= types.CURRENT


def test_weather_is_another_subject():
    with pytest.raises(OtherSubject, match="府県天気概況"):
        read_telegram(fixtures.get("weather"))
