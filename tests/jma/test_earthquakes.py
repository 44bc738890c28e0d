import pytest

from bot.jma import Intensity, read_telegram
from bot.jma.early_warning import Span
from tests import fixtures
from tests.jma.edits import edited, read


def test_intensity_is_ordered_as_jma_orders_it():
    assert [str(value) for value in sorted(Intensity)] == [
        "0",
        "1",
        "2",
        "3",
        "4",
        "5-",
        "5+",
        "6-",
        "6+",
        "7",
    ]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("+37.5+138.6+0/", (37.5, 138.6, 0)),
        ("+37.5+138.6-700000/", (37.5, 138.6, 700)),
        ("+37.5+138.6/", (37.5, 138.6, None)),
        ("-17.2-178.6-570000/", (-17.2, -178.6, 570)),
        ("+05.5+095.0-30000/", (5.5, 95, 30)),
        ("+3447.1+13829.7-23000/", (34.785, 138.495, 23)),
        ("-0530.0-07515.0-9000/", (-5.5, -75.25, 9)),
        ("", (None, None, None)),
        ("+137.5+38.6-10000/", (None, None, None)),
        ("near the coast", (None, None, None)),
    ],
)
def test_positions(written, expected):
    [quake] = read_telegram(edited("VXSE53", "+37.2+136.7-10000/", written)).quakes
    assert (quake.latitude, quake.longitude, quake.depth_km) == expected


def test_a_refined_hypocentre_is_the_one_in_minutes_unless_that_is_garbled():
    [fine] = read("VXSE61").quakes
    assert (fine.latitude, fine.longitude, fine.depth_km, fine.tokyo_datum) == (37.21, 136.725, 13, False)
    [coarse] = read_telegram(edited("VXSE61", "+3712.6", "?")).quakes
    assert (coarse.latitude, coarse.tokyo_datum) == (37.2, True)


def test_an_unknown_magnitude_meets_no_threshold_and_over_m8_meets_all():
    [unknown], [great] = read("VXSE53-unknown-hypocentre").quakes, read("VXSE53-over-m8").quakes
    assert unknown.magnitude is great.magnitude is None
    assert (unknown.reaches(0), great.reaches(9.5)) == (False, True)


def test_the_dummy_values_of_an_assumed_hypocentre_are_dropped():
    assert b">1.0<" in fixtures.get("VXSE43-assumed")
    telegram = read("VXSE43-assumed")
    [quake], [region] = telegram.quakes, telegram.early_warning.regions
    assert (quake.assumed, quake.magnitude, quake.depth_km) == (True, None, None)
    assert (region.warned, region.plum, region.intensity) == (True, True, Span(Intensity.FIVE_LOWER, None))


def test_a_forecast_from_one_station_has_no_depth_and_no_regions():
    telegram = read("VXSE45-one-station")
    assert (telegram.quakes[0].depth_km, telegram.early_warning.regions) == (None, ())
    assert telegram.early_warning.intensity.counts_as is Intensity.FIVE_LOWER


def test_a_range_counts_by_its_upper_end():
    assert read("VXSE43").early_warning.regions[0].intensity.counts_as is Intensity.SIX_LOWER


def test_a_region_that_the_head_lists_is_warned_whatever_the_body_says():
    areas = "".join(f"<Area><Code>{code}</Code></Area>" for code in (381, 400))
    item = f"<Item><Kind><Code>31</Code></Kind><Areas>{areas}</Areas></Item>"
    raw = edited(
        "VXSE43",
        "</Headline>",
        f'<Information type="緊急地震速報（細分区域）">{item}</Information></Headline>',
    )
    assert [region.code for region in read("VXSE43").early_warning.warned] == ["390", "391"]
    assert [region.code for region in read_telegram(raw).early_warning.warned] == ["390", "391", "381", "400"]


def test_an_unreported_city_has_no_intensity():
    shaking = read("VXSE53-unreported").shaking
    assert {city.name: (city.intensity, city.unreported) for city in shaking.cities} == {
        "輪島市": (Intensity.SIX_UPPER, False),
        "珠洲市": (None, True),
        "氷見市": (None, True),
    }
    assert {region.name: region.intensity for region in shaking.regions}["富山県西部"] is None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("</Name>", "</Name><Kana>よみ</Kana>"),
        ("</Int>", "</Int><Revise>上方修正</Revise>"),
        ("</Code><Int>", "</Code><Height>3</Height><Int>"),
        ("<Int>", "<Int>\n  "),
        ("<City>", "<City>\n  "),
    ],
)
def test_added_elements_and_spaces_change_no_value(old, new):
    assert read_telegram(edited("VXSE53", old, new)).shaking == read("VXSE53").shaking


def test_realtime_values_are_not_observed_intensity():
    telegram = read("VXSE47")
    [city] = telegram.realtime.cities
    assert (telegram.shaking, city.intensity, len(city.stations)) == (None, Intensity.FIVE_UPPER, 2)


def test_long_period_classes():
    shaking = read("VXSE62").shaking
    assert (shaking.max_lgint, [region.lgint for region in shaking.regions]) == (3, [3, 1])
    assert shaking.regions[0].stations[0].bands[1] == (2, 3, 58.2)


def test_abroad():
    quake, eruption = read("VXSE53-distant"), read("VXSE53-eruption-abroad")
    assert (quake.distant, quake.eruption_abroad, quake.shaking) == (True, False, None)
    assert (quake.quakes[0].detailed_name, eruption.eruption_abroad) == ("チリ中部沿岸", True)
