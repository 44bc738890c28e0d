import pytest

from bot.jma import Grade, OtherSubject, read_telegram
from bot.jma.tsunami import Height
from tests import fixtures
from tests.fixtures.builders import after
from tests.jma.edits import edited, read


def test_forecast_heights():
    def heights(name):
        return [coast.highest.height for coast in read(name).tsunami.coasts]

    assert heights("VTSE41") == [Height(3), Height(1), Height(0.2, "under")]
    assert heights("VTSE41-huge") == [Height(None, "huge"), Height(None, "high")]
    assert heights("VTSE41-two-earthquakes")[0] == Height(10, "over")


def test_observed_heights():
    assert [(g.highest.height, g.highest.notes) for g in read("VTSE51-observed").tsunami.observations] == [
        (Height(1.4, "at_least"), ()),
        (None, ("観測中",)),
        (None, ("観測中", "欠測")),
        (Height(0.4, rising=True), ()),
        (None, ("微弱",)),
    ]


def test_offshore_observations_set_no_grade():
    tsunami = read("VTSE52").tsunami
    assert (tsunami.coasts, tsunami.observations[0].sensor) == ((), "水圧計")
    assert tsunami.estimates[0].highest.height == Height(2)


def test_a_lifting_and_its_expiry():
    telegram = read("VTSE41-lifted")
    changes = [(coast.last_grade, coast.grade) for coast in telegram.tsunami.coasts]
    assert changes == [(Grade.WARNING, Grade.FORECAST), (Grade.ADVISORY, Grade.NONE)]
    assert telegram.valid_until == after(86400)


def test_two_earthquakes_in_one_tsunami():
    telegram = read("VTSE41-two-earthquakes")
    assert telegram.event_ids == (fixtures.EVENT, "20310517125000")
    assert [quake.magnitude for quake in telegram.quakes] == [6.4, 6.9]


def test_a_new_tsunami_code_is_read_by_its_name_and_never_taken_for_a_lifting():
    assert read_telegram(edited("VTSE41", "<Code>51<", "<Code>58<")).tsunami.grade is Grade.WARNING
    new = read_telegram(edited("VTSE41", "津波警報</Name><Code>51", "新しい区分</Name><Code>58")).tsunami
    assert (new.grade, new.coasts[0].grade_name) == (Grade.MAJOR, "新しい区分")


def test_a_strange_earlier_kind_does_not_cost_the_warning():
    raw = edited("VTSE41", "津波なし</Name><Code>00", "新しい区分</Name><Code>58")
    assert read_telegram(raw).tsunami.grade is Grade.WARNING


def test_a_change_of_volcano_level():
    report = read("VFVO50").volcano
    [volcano], [city] = report.volcanoes, report.cities
    assert (volcano.code, volcano.last_kind.level, volcano.kind.level) == ("506", 3, 4)
    assert (volcano.latitude, volcano.longitude) == pytest.approx((31.59, 130.66), abs=0.02)
    assert (city.code, city.kind.evacuation) == ("4620100", True)


@pytest.mark.parametrize(("name", "level"), [("レベル５（避難）", 5), ("入山危険", 3), ("レベル９", None)])
def test_a_new_volcano_code_is_read_by_its_name(name, level):
    raw = edited("VFVO50", "レベル４（高齢者等避難）</Name><Code>14", f"{name}</Name><Code>87")
    assert read_telegram(raw).volcano.volcanoes[0].kind.level == level


def test_an_eruption_at_an_unknown_time():
    telegram = read("VFVO52-unknown-time")
    assert (telegram.target_at, telegram.volcano.event_at, telegram.volcano.plumes[0].metres) == (None,) * 3


def test_plume_and_wind():
    report = read("VFVO60").volcano
    [plume], [wind] = report.plumes, report.winds
    assert (plume.metres, plume.or_more, plume.direction, wind.degrees) == (3000, True, "東", 270)


def test_ashfall_by_time_place_and_amount():
    zones = read("VFVO55").volcano.ash
    assert [(zone.kind.code, zone.end, zone.distance_km) for zone in zones] == [
        ("73", after(3600), 12),
        ("72", after(7200), 22),
        ("71", after(10800), 32),
    ]
    assert zones[0].polygons[0][:2] == ((31.58, 130.65), (31.63, 130.78))


def test_an_ash_warning_has_no_event_id_and_no_level():
    telegram = read("VFVO70")
    report = telegram.volcano
    assert (telegram.event_ids, report.volcanoes[0].kind.level) == ((), None)
    assert [area.code for area in (*report.prefectures, *report.cities)] == ["46", "4621400"]


def test_a_marine_warning():
    report = read("VFSVii").volcano
    assert ([sea.code for sea in report.seas], report.volcanoes[0].kind.level) == (["5200"], 3)


@pytest.mark.parametrize(
    ("name", "stage"),
    [
        ("VYSE50-investigating", "investigating"),
        ("VYSE50", "advisory"),
        ("VYSE50-warning", "warning"),
        ("VYSE50-ended", "ended"),
        ("VYSE51", "update"),
        ("VYSE52", "routine"),
        ("VYSE60", "advisory"),
    ],
)
def test_megaquake_stages(name, stage):
    assert read(name).megaquake.stage == stage


def test_a_twin_is_the_same_value_and_other_commentary_is_no_twin():
    assert read("VXSE56-nankai").megaquake == read("VYSE50").megaquake
    assert read("VXSE56").megaquake is None


def test_a_count_of_minus_one_is_not_given():
    counts = [(count.total, count.felt, count.cumulative) for count in read("VXSE60").counts]
    assert counts == [(None, 9, False), (None, 4, False), (230, 13, True)]


def test_retired_and_future_types_keep_their_words():
    assert read("VYSE41-retired").text == "ひずみ計に変化が出ています。"
    assert (read("unknown").title, read("unknown").text) == (
        "海底地殻変動に関する情報",
        "海底が３ｃｍ動きました。",
    )


def test_a_future_type_with_its_own_schema_is_ours_by_its_title():
    raw = edited("unknown", "海底地殻変動", "津波の浸水").replace(b"seismology1", b"inundation1")
    assert read_telegram(raw).text == "海底が３ｃｍ動きました。"


def test_weather_is_another_subject_whatever_its_envelope_says():
    with pytest.raises(OtherSubject):
        read_telegram(edited("weather", ">発表<", ">遅延<"))
