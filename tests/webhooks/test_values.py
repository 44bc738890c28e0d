"""The typed values that a program gets, and the priority that a phone gets."""

from datetime import timedelta

import pytest

from tests import fixtures
from tests.delivery.rig import quake


def brief(statements):
    return {(each["hazard"], each["place"]["id"], each["value"]) for each in statements}


async def test_a_program_gets_the_change_and_the_values_for_its_own_areas(rig, add_hook):
    hook = await add_hook("json", areas=["輪島市"])
    await rig.start()
    await rig.play(
        fixtures.detail({"輪島市": "6-", "七尾市": "7"}, at=100),
        fixtures.tsunami({"石川県能登": "warning", "石川県加賀": "major"}),
        quake(1, at=400),
        fixtures.get("VTSE41-lifted"),
    )
    shaking, warning, aftershock, lifting = (post.body["data"] for post in hook.posts[:4])
    assert (shaking["action"], shaking["change"], shaking["event"]["id"]) == ("card", "began", fixtures.EVENT)
    assert ("shaking", "city:1720400", "6-") in brief(shaking["values"]) and shaking["in_force"] == []
    assert shaking["event"]["earthquake"]["magnitude"] == 6.4

    (coast,) = warning["in_force"]
    assert brief([coast]) == {("tsunami", "coast:360", "warning")} and warning["changes"][0]["after"] == coast
    assert coast["expected_height"] == {"metres": 3, "bound": "exact"}
    assert coast["expected_at"] == "2031-05-17T03:40:00Z" and coast["place"]["name"] == "石川県能登"
    assert aftershock["in_force"] == [coast] and aftershock["event"]["key"] != warning["event"]["key"]

    change = lifting["changes"][0]
    assert (lifting["change"], change["before"]["value"], change["after"]["value"]) == (
        "ended",
        "warning",
        "forecast",
    )
    assert lifting["in_force"] == [] and lifting["event"]["key"] == warning["event"]["key"]


async def test_a_height_that_jma_only_calls_huge_gets_no_figure(rig, add_hook):
    hook = await add_hook("json", areas=["輪島市"])
    await rig.start()
    await rig.play(fixtures.get("VTSE41-huge"))
    assert hook.posts[0].body["data"]["in_force"][0]["expected_height"] == {"metres": None, "bound": "huge"}


async def test_a_drill_has_its_own_type_and_its_own_warnings(rig, add_hook):
    hook = await add_hook("json", drills=True)
    await rig.start()
    await rig.play(fixtures.tsunami(status="drill"), quake(1, at=400))
    drill, real = (post.body for post in hook.posts)
    assert (drill["type"], real["type"], real["data"]["in_force"]) == ("drill", "alert", [])


async def test_every_type_of_telegram_fits_the_schema(rig, add_hook):
    hook = await add_hook("json", topics="all", volcanoes="all", min_intensity=1, drills=True)
    await rig.start()
    await rig.play(*fixtures.every().values())
    hazards = {each["hazard"] for post in hook.posts for each in post.body["data"]["values"]}
    assert hazards >= {"tsunami", "shaking", "early_warning", "volcano", "megaquake", "eruption", "ash"}


def grades(*words):
    steps = [{"石川県能登": word} for word in ("none", *words)]
    return [fixtures.tsunami(steps[n + 1], before=steps[n], at=180 + 600 * n) for n in range(len(words))]


@pytest.mark.parametrize(
    ("telegrams", "priorities"),
    [
        ([quake(1, "3"), quake(2, "5-"), quake(3, "6-")], [3, 4, 5]),
        (grades("advisory", "major", "warning", "none"), [4, 5, 4, 3]),
        ([*grades("major"), quake(1, "3", at=400)], [5, 3]),
        ([fixtures.warning(), fixtures.cancel("VXSE43", at=20)], [5, 3]),
        ([fixtures.tsunami(status="drill"), fixtures.warning(status="test")], [2, 2]),
    ],
)
async def test_ntfys_priority_follows_the_danger(rig, add_hook, telegrams, priorities):
    hook = await add_hook("ntfy", areas=["石川県"], drills=True)
    await rig.start()
    await rig.play(*telegrams)
    assert [post.body["priority"] for post in hook.posts] == priorities


async def test_a_warning_that_was_lifted_during_an_outage_wakes_nobody(rig, add_hook):
    hook = await add_hook("ntfy", areas=["石川県"])
    await rig.start()
    rig.hold(hook.to)
    await rig.take(*grades("major", "none"))
    await rig.crash()
    rig.ahead += timedelta(minutes=1)
    await rig.start()
    await rig.settled()
    assert {post.body["priority"] for post in hook.posts} == {3} and "解除" in hook.headlines[-1]


@pytest.mark.parametrize(
    ("telegram", "minutes", "priority"),
    [
        (fixtures.tsunami(), 4, 4),
        (fixtures.warning(), 1, 4),
        (fixtures.volcano_warning(at=0), 1, 4),
        (fixtures.tsunami(), 30, 3),
        (fixtures.tsunami(status="drill"), 4, 2),
    ],
    ids=["tsunami", "early warning", "volcano", "late", "drill"],
)
async def test_a_warning_that_is_partly_unreadable_pops_up(rig, add_hook, telegram, minutes, priority):
    hook = await add_hook("ntfy", areas=["石川県"], volcanoes=["桜島"], drills=True)
    rig.ahead = fixtures.START + timedelta(minutes=minutes) - rig.now()
    await rig.start()
    await rig.play(telegram[: telegram.index(b"</Head>")])
    assert [post.body["priority"] for post in hook.posts] == [priority]


async def test_a_cancellation_that_is_partly_unreadable_stays_ordinary(rig, add_hook):
    hook, cancellation = await add_hook("ntfy", areas=["石川県"]), fixtures.cancel("VTSE41")
    await rig.start()
    await rig.play(fixtures.tsunami(), cancellation[: cancellation.index(b"</Head>")])
    assert [post.body["priority"] for post in hook.posts] == [5, 3]
