import re
from datetime import timedelta

import pytest

from bot.drills import DEMO_AREA, channel_drill, demo_drill
from bot.jma import Grade, Intensity, Status, read_telegram
from bot.places import coverage, find_area, find_volcano
from bot.render.wording.naming import epicentre
from tests.fixtures import START
from tests.jma.schema import schema_errors


@pytest.fixture(scope="module")
def demo():
    return [read_telegram(raw) for raw in demo_drill(START)]


def test_the_demo_is_one_drill_in_order(demo):
    assert [t.type for t in demo] == ["VXSE43", "VXSE51", "VTSE41", "VXSE53", "VTSE41", "VTSE41"]
    assert len({t.event_ids for t in demo}) == 1
    assert all(t.status is Status.DRILL and "訓練" in t.headline for t in demo)
    assert [t.issued_at for t in demo] == [START + timedelta(seconds=3 * step) for step in range(6)]


def test_each_step_reaches_the_demos_area(demo):
    own = coverage(DEMO_AREA)
    assert own.parent_regions & {region.code for region in demo[0].early_warning.warned}
    grades = [c.grade for t in demo if t.tsunami for c in t.tsunami.coasts if c.code in own.coasts]
    assert grades == [Grade.WARNING, Grade.ADVISORY, Grade.NONE]


def test_the_shaking_falls_off_with_distance(demo):
    felt = {city.name: city.intensity for city in demo[3].shaking.cities}
    assert len(felt) > 100
    assert felt[DEMO_AREA.name] > Intensity.FIVE_UPPER > felt["高松市"] > felt["宇治市"]


def test_both_drills_are_valid_against_jmas_schema():
    for raw in demo_drill(START) + channel_drill([], START, "20310517122000"):
        assert schema_errors(raw) == []


@pytest.mark.parametrize("name", ["北海道", "横浜市", "佐世保市", "輪島市", "region:390", "coast:610"])
def test_a_channel_drill_shakes_the_channels_own_area(name):
    area = find_area(name)
    flash, detail = map(read_telegram, channel_drill([area, find_area("那覇市")], START, "7"))
    assert [(t.type, t.status, t.event_ids) for t in (flash, detail)] == [
        ("VXSE51", Status.DRILL, ("7",)),
        ("VXSE53", Status.DRILL, ("7",)),
    ]
    assert flash.issued_at < detail.issued_at == START
    cities = {city.code for city in detail.shaking.cities}
    assert "4720100" in cities
    assert cities & (coverage(area).cities or {"3920100"})
    assert detail.shaking.max_intensity is flash.shaking.max_intensity is Intensity.FOUR


@pytest.mark.parametrize("volcanoes", [[], ["伊豆鳥島"]])
def test_with_no_town_to_shake_it_is_tokyo(volcanoes):
    detail = read_telegram(channel_drill([find_volcano(name) for name in volcanoes], START, "7")[1])
    assert [city.name for city in detail.shaking.cities] == ["千代田区"]


@pytest.mark.parametrize("language", ["en", "ko", "pt"])
@pytest.mark.parametrize("name", ["千代田区", "輪島市", "小笠原村"])
def test_a_channel_drills_epicentre_is_translated(name, language):
    detail = read_telegram(channel_drill([find_area(name)], START, "7")[1])
    assert not re.search("[一-鿿]", epicentre(detail.quakes[0], language))
