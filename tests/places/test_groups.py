import random

import pytest

from bot.alerts.keys import SubscriptionError, read_subscription
from bot.places import Kind, PlaceError, coverage, every, find_area, find_volcano, get
from bot.places.groups import area_label, every_group, get_group, members
from bot.places.subtraction import subtract
from bot.places.table import items, other_names, read

# Names of islands, which once meant the tsunami coast alone.
ISLAND_COASTS = {"320", "321", "551", "800", "801"}


def areas(text):
    return read_subscription({"areas": text}).areas


def test_every_member_is_in_jma_s_tables():
    for row in read("groups"):
        for table, _, code in (key.partition(":") for key in items(row["members"])):
            assert get_group(code) if table == "group" else get(Kind(table), code), row


def test_every_group_is_found_by_its_key_and_its_names():
    for group in every_group():
        for text in (group.key, area_label(group, "ja"), area_label(group, "en")):
            assert areas(text) == members(group), text


@pytest.mark.parametrize(
    ("whole", "parts"),
    [
        ("道央 道南 道北 道東", [region for region in every(Kind.REGION) if region.code < "200"]),
        ("北海道、東北、関東、中部、近畿、中国、四国、九州、沖縄", every(Kind.PREFECTURE)),
    ],
)
def test_the_divisions_leave_nothing_out(whole, parts):
    assert set(areas(whole)) == set(parts)


def test_the_izu_islands_have_shaking_a_coast_and_volcanoes():
    covered = [coverage(area) for area in areas("伊豆諸島")]
    assert find_area("八丈町").code in {code for each in covered for code in each.cities}
    assert {code for each in covered for code in each.coasts} == {"320"}
    assert find_volcano("三宅島").code in {code for each in covered for code in each.volcanoes}


@pytest.mark.parametrize("kind", Kind)
def test_a_subscription_reads_each_name_in_the_tables_as_the_plain_look_up_does(kind):
    key, find = ("volcanoes", find_volcano) if kind is Kind.VOLCANO else ("areas", find_area)
    for place in every(kind):
        for name in (place.name, place.kana, place.english, *other_names(place)):
            try:
                expected = find(name)
            except PlaceError:
                with pytest.raises(SubscriptionError):
                    read_subscription({key: name})
                continue
            found = getattr(read_subscription({key: name}), key)
            if found != (expected,):
                assert (expected.kind, expected.code in ISLAND_COASTS) == (Kind.COAST, True), name
                assert {code for each in found for code in coverage(each).coasts} == {expected.code}


def test_what_is_left_is_exactly_the_other_municipalities():
    def towns(places):
        return {code for place in places for code in coverage(place).cities if get(Kind.CITY, code)}

    chance = random.Random(3)
    for prefecture in every(Kind.PREFECTURE):
        cities = [city for city in every(Kind.CITY) if city.code.startswith(prefecture.code)]
        for count in (1, 2, 5):
            gone = chance.sample(cities, count)
            assert towns(subtract([prefecture], gone)) == towns([prefecture]) - towns(gone)


def test_what_is_left_is_as_few_places_as_can_be():
    assert [area.name for area in areas("石川県 -能登")] == ["石川県加賀"]
    assert [area.name for area in areas("浜松市 -中央区")] == ["浜松市浜名区", "浜松市天竜区"]
    assert find_area("川崎市") in areas("神奈川県 -横浜市")
