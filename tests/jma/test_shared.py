"""Every one of JMA's files, read by us and read again with plain XPath."""

import csv
from datetime import datetime
from functools import cache

import pytest
from lxml import etree

from bot.jma import Grade, OtherSubject, read_telegram
from tests.shared import shared, telegrams

NAMESPACES = {
    "h": "http://xml.kishou.go.jp/jmaxml1/informationBasis1/",
    "s": "http://xml.kishou.go.jp/jmaxml1/body/seismology1/",
    "v": "http://xml.kishou.go.jp/jmaxml1/body/volcanology1/",
    "e": "http://xml.kishou.go.jp/jmaxml1/elementBasis1/",
}


def select(element, path):
    return element.xpath(path, namespaces=NAMESPACES)


def rows(root, path, *columns):
    return [
        tuple(select(element, f"string({column})").strip() for column in columns)
        for element in select(root, path)
    ]


def code(value):
    return "" if value is None else str(value)


@cache
def everything():
    return [(path.name, read_telegram(path.read_bytes()), etree.parse(path)) for path in telegrams("*.xml")]


def having(part):
    found = [(name, getattr(telegram, part), root) for name, telegram, root in everything()]
    found = [row for row in found if row[1]]
    assert found
    return found


def one(pattern):
    [path] = telegrams(pattern)
    return read_telegram(path.read_bytes())


def test_envelopes_agree_with_the_index():
    with shared("telegrams/INDEX.tsv").open(encoding="utf-8") as file:
        index = {row["file"].partition("/")[2]: row for row in csv.DictReader(file, delimiter="\t")}
    words = {
        "通常": "normal",
        "訓練": "drill",
        "試験": "test",
        "発表": "issue",
        "訂正": "correction",
        "取消": "cancel",
    }
    for name, telegram, _ in everything():
        row = index[name]
        assert telegram.type == row["type"], name
        assert (telegram.status, telegram.info_type) == (words[row["status"]], words[row["info_type"]]), name
        assert list(telegram.event_ids) == row["event_id"].split(), name
        assert telegram.serial == (int(row["serial"]) if row["serial"] else None), name
        assert telegram.issued_at == datetime.fromisoformat(row["issued"]), name


def test_weather_is_another_subject():
    for path in shared("telegrams/weather").iterdir():
        with pytest.raises(OtherSubject):
            read_telegram(path.read_bytes())


def test_no_part_is_passed_over():
    parts = {
        "//s:Earthquake": "quakes",
        "//s:Intensity/s:Observation": "shaking",
        "//s:Intensity/s:Forecast": "early_warning",
        "//s:Tsunami": "tsunami",
        "//v:VolcanoInfo": "volcano",
        "//s:EarthquakeInfo": "megaquake",
        "//s:EarthquakeCount": "counts",
    }
    for name, telegram, root in everything():
        for path, part in parts.items():
            assert getattr(telegram, part) or telegram.cancelled or not select(root, path), (name, part)


def test_hypocentres():
    for name, quakes, root in having("quakes"):
        expected = rows(root, "//s:Earthquake", ".//s:Area/s:Name", ".//s:Area/s:Code", "e:Magnitude")
        found = [(q.name, q.code, "NaN" if q.magnitude is None else f"{q.magnitude:.1f}") for q in quakes]
        assert found == expected, name
        for quake, (written,) in zip(
            quakes, rows(root, "//s:Earthquake", ".//e:Coordinate[not(@type)]"), strict=True
        ):
            latitude, longitude, *height = map(
                float, written.strip("/").replace("+", " +").replace("-", " -").split()
            )
            assert (quake.latitude, quake.longitude) == pytest.approx((latitude, longitude), abs=0.06), name
            if quake.depth_km is not None:
                assert quake.depth_km == pytest.approx(-height[0] / 1000, abs=5), name


def test_regions_cities_and_stations():
    for name, shaking, root in having("shaking"):
        whole = (code(shaking.max_intensity), code(shaking.max_lgint))
        assert [whole] == rows(root, "//s:Observation", "s:MaxInt", "s:MaxLgInt"), name
        regions = [(r.code, r.name, r.prefecture, code(r.intensity), code(r.lgint)) for r in shaking.regions]
        columns = ("s:Code", "s:Name", "../s:Code", "s:MaxInt", "s:MaxLgInt")
        assert regions == rows(root, "//s:Pref/s:Area", *columns), name
        cities = [
            (c.code, c.name, region.code, code(c.intensity), "震度５弱以上未入電" * c.unreported)
            for region in shaking.regions
            for c in region.cities
        ]
        assert cities == rows(root, "//s:City", "s:Code", "s:Name", "../s:Code", "s:MaxInt", "s:Condition"), (
            name
        )
        stations = [
            (city.code, s.name, s.code, "震度５弱以上未入電" if s.unreported else code(s.intensity))
            for city in shaking.cities
            for s in city.stations
        ]
        elements = select(root, "//s:City/s:IntensityStation")
        assert stations == [
            (e.getparent()[1].text, *(child.text.strip() for child in e[:3])) for e in elements
        ], name


def test_long_period_stations_and_bands():
    for name, shaking, root in having("shaking"):
        stations = [station for region in shaking.regions for station in region.stations]
        path = "//s:Area/s:IntensityStation"
        expected = [
            (c, i, int(lg), float(v))
            for c, i, lg, v in rows(root, path, "s:Code", "s:Int", "s:LgInt", "s:Sva")
        ]
        assert [(s.code, code(s.intensity), s.lgint, s.sva) for s in stations] == expected, name
        bands = [band for station in stations for band in station.bands]
        classes = rows(root, f"{path}/s:LgIntPerPeriod", "@PeriodicBand", ".")
        assert [(str(band.seconds), str(band.lgint)) for band in bands] == classes, name
        assert [band.sva for band in bands] == [float(e.text) for e in select(root, f"{path}/s:SvaPerPeriod")]


def test_early_warning_regions():
    for name, warning, root in having("early_warning"):
        columns = ("s:Code", "s:Category/s:Kind/s:Code", "s:ForecastInt/s:From", "s:ForecastInt/s:To")
        expected = [
            (c, k[0] == "1", k[1] == "9", *span) for c, k, *span in rows(root, "//s:Pref/s:Area", *columns)
        ]
        found = [
            (r.code, r.warned, r.plum, str(r.intensity.low), str(r.intensity.high or "over"))
            for r in warning.regions
            if r.intensity
        ]
        assert found == expected, name
        assert warning.final == bool(select(root, "//s:NextAdvisory")), name


def test_coasts_and_gauges():
    grades = {"大津波警報": 4, "津波警報": 3, "津波注意報": 2, "津波予報（若干の海面変動）": 1}
    grades |= {"大津波の津波警報": 4, "津波の津波警報": 3}  # before 2013
    for name, tsunami, root in having("tsunami"):
        columns = ("s:Area/s:Code", "s:Category/s:Kind/s:Code", "s:Category/s:Kind/s:Name")
        expected = [
            (coast, kind, grades.get(word.removesuffix("：発表"), 0))
            for coast, kind, word in rows(root, "//s:Forecast/s:Item", *columns)
        ]
        assert [(c.code, c.kind, c.grade) for c in tsunami.coasts] == expected, name
        for path, places in (
            ("//s:Forecast/s:Item", tsunami.coasts),
            ("//s:Estimation/s:Item", tsunami.estimates),
            ("//s:Observation/s:Item/s:Station", tsunami.observations),
        ):
            written = rows(root, path, "s:MaxHeight/e:TsunamiHeight", "s:FirstHeight/s:ArrivalTime")
            assert [(p.highest.height and p.highest.height.metres, p.first.at) for p in places] == [
                (None if metres in ("", "NaN") else float(metres), datetime.fromisoformat(at) if at else None)
                for metres, at in written
            ], name


def test_volcanoes_municipalities_and_ash():
    for name, report, root in having("volcano"):
        path = "//v:VolcanoInfo//v:Areas[@codeType='火山名']/v:Area | //v:AshSource/v:Area"
        expected = rows(root, path, "v:Code", "v:Name", "../../v:Kind/v:Code", "../../v:LastKind/v:Code")
        found = [
            (v.code, v.name, v.kind.code, v.last_kind.code if v.last_kind else "") for v in report.volcanoes
        ]
        assert found == expected, name
        cities = select(root, "//v:VolcanoInfo//v:Area/v:Code[string-length() = 7]/text()")
        assert {city.code for city in report.cities} == set(cities), name
        corners = [len(ring) for zone in report.ash for ring in zone.polygons]
        assert corners == [ring.count("/") for ring in select(root, "//e:Polygon/text()")], name


def test_each_fixed_comment_keeps_its_code():
    for name, comments, root in having("comments"):
        codes = " ".join(select(root, "//s:Comments/*/s:Code/text()")).split()
        assert sorted(comment.code for comment in comments) == sorted(codes), name


def test_a_lifting_is_read_from_the_kinds_and_not_the_title():
    lifting = one("20231009120003_*")
    assert (lifting.title, lifting.tsunami.grade) == ("津波予報", Grade.FORECAST)
    assert any(coast.last_grade is Grade.ADVISORY for coast in lifting.tsunami.coasts)


def test_tohoku_is_over_m8_and_huge():
    telegram = one("32-39_11_02_*")
    assert telegram.quakes[0].over_m8
    assert {c.highest.height.bound for c in telegram.tsunami.coasts if c.grade is Grade.MAJOR} == {"huge"}


def test_only_the_kamchatka_series_is_an_eruption_abroad():
    assert {t.event_ids for _, t, _ in everything() if t.eruption_abroad} == {("20230410221000",)}


def test_a_nankai_notice_and_its_twin_read_alike():
    for number in range(1, 8):
        notice, twin = (one(f"74_0{form}_0{number}_*").megaquake for form in (1, 2))
        assert (twin.type, twin.title, twin.stage) == (notice.type, notice.title, notice.stage)
        assert "".join(twin.summary.split()) == "".join(notice.summary.split())
