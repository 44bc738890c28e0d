import copy
import pickle

import pytest

from bot.jma import Intensity, read_telegram
from bot.jma.shaking import Station
from tests import fixtures
from tests.fixtures.large import large_detail, large_shaking

WRITTEN = {city.code: city.stations for city in large_shaking().cities}


@pytest.mark.parametrize("mark", ["", "<Revise>追加</Revise>"])
def test_every_station_reads_as_it_was_written(mark):
    raw = large_detail().replace(b"</Int>", f"</Int>{mark}".encode())
    assert {city.code: tuple(city.stations) for city in read_telegram(raw).shaking.cities} == WRITTEN


def test_a_citys_stations_can_be_used_as_a_tuple():
    city = next(city for city in read_telegram(large_detail()).shaking.cities if len(WRITTEN[city.code]) > 2)
    read, written = city.stations, WRITTEN[city.code]
    assert read == written == read
    assert read != written[1:]
    assert (len(read), read[0], read[-1], read[1:]) == (len(written), written[0], written[-1], written[1:])
    assert (hash(read), repr(read), read.index(written[1])) == (hash(written), repr(written), 1)
    assert read + written == written + read == written * 2
    assert copy.deepcopy(read) == pickle.loads(pickle.dumps(read)) == written


def test_a_revision_mark_does_not_fill_in_for_a_missing_code():
    raw = fixtures.detail({"七尾市": "5+", "輪島市": "6-"})
    raw = raw.replace(b"</Int>", "</Int><Revise>追加</Revise>".encode(), 1)
    raw = raw.replace(b"<Code>1720400</Code><MaxInt>", b"<Code/><MaxInt>")
    read = [(city.code, city.name) for city in read_telegram(raw).shaking.cities]
    assert read == [("1720200", "七尾市"), ("", "輪島市")]


def test_a_city_with_no_stations_has_none():
    raw = fixtures.detail({"輪島市": "4"})
    start, end = raw.index(b"<IntensityStation>"), raw.index(b"</City>")
    (before,), (after,) = (read_telegram(each).shaking.cities for each in (raw, raw[:start] + raw[end:]))
    assert before.stations == (Station("1720400", "輪島市中央", Intensity.FOUR, False),)
    assert (after.intensity, bool(after.stations), list(after.stations)) == (Intensity.FOUR, False, [])
