"""Which telegrams open, revise and close a check-in. The store is real, and no platform is involved."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.alerts.checkin import Ending, Origin
from bot.alerts.dead_ends import can_fire
from bot.alerts.keys import read_subscription
from bot.alerts.roster import Roster
from bot.checkin import opening
from bot.health import Health
from bot.intake import Intake
from bot.jma import Intensity, read_telegram
from bot.sources.inbox import Arrival, Timing
from bot.store import checkins
from bot.store.archive import Archive
from bot.store.database import Database
from tests.fixtures import QUAKE, START, cancel, detail, flash, warning
from tests.fixtures.builders import after
from tests.shared import telegrams

HERE = "slack:C0HERE"
MAX_AGE = timedelta(hours=6)


class Scene:
    def __init__(self, database):
        self.database, self.archive, self.now = database, Archive(), START
        roster, long_ago = Roster([]), START + timedelta(days=9999)
        self.intake = Intake(
            database, self.archive, roster, Health(), lambda *_: None, lambda: self.now, MAX_AGE, long_ago
        )
        self.follow("石川県")

    def follow(self, *areas, **rule):
        self.wanting = {HERE: [read_subscription({"areas": list(areas), "checkin_from": "5-"} | rule)]}

    async def store(self, raw, timing=Timing.LIVE, late=timedelta()):
        self.now = read_telegram(raw).issued_at + late
        await self.intake.receive([Arrival("feed", raw, timing=timing)])

    async def examine(self):
        """Each check-in there has been, as its intensity and ending."""
        look = opening.Examination(self.archive, self.wanting, lambda _: True, self.now, MAX_AGE)
        await self.database.run(look.run)
        every = await self.database.run(checkins.in_channel, HERE)
        return [(each.shaking and each.shaking.intensity.english, each.ending) for each in every]

    async def play(self, *raws, **how):
        for raw in raws:
            await self.store(raw, **how)
            found = await self.examine()
        return found


@pytest.fixture
async def scene(tmp_path):
    async with Database(f"sqlite:///{tmp_path / 'yurebot.db'}") as database:
        await database.run(opening.set_mark)
        yield Scene(database)


def aftershock(intensity, seconds):
    quake = replace(QUAKE, origin_at=after(seconds - 200))
    return detail({"輪島市": intensity}, quake=quake, at=seconds, event_id=f"2031051800{seconds:06}")


@pytest.mark.parametrize(
    "raw",
    [
        flash({"石川県能登": "4", "富山県西部": "6+"}),
        warning({"石川県能登": "7"}),
        flash({"石川県能登": "7"}, status="drill"),
        detail({"輪島市": "7"}, status="test"),
    ],
    ids=["elsewhere", "early warning", "drill", "test"],
)
async def test_only_real_observed_shaking_here_opens_one(scene, raw):
    scene.follow("石川県", drills=True)
    assert await scene.play(raw) == []
    assert await scene.play(aftershock("5-", 900)) == [("5 Lower", None)]


@pytest.mark.parametrize("how", [{"timing": Timing.BACKLOG}, {"late": MAX_AGE + timedelta(seconds=1)}])
async def test_an_old_telegram_opens_none(scene, how):
    assert await scene.play(detail(), **how) == []


async def test_one_earthquake_has_one_which_follows_its_reports(scene):
    assert await scene.play(flash()) == [("5 Upper", None)]
    assert await scene.play(detail()) == await scene.examine() == [("6 Lower", None)]


async def test_what_was_stored_before_a_kill_opens_it_afterwards(scene):
    await scene.store(flash())
    scene.archive, scene.now = Archive(), after(600)
    await scene.database.run(opening.set_mark)
    assert await scene.examine() == await scene.examine() == [("5 Upper", None)]


async def test_a_later_subscription_is_not_asked_about_an_earlier_earthquake(scene):
    scene.wanting = {}
    await scene.play(detail())
    scene.follow("石川県")
    assert await scene.examine() == []


async def test_aftershocks_open_another_only_if_stronger_or_a_day_later(scene):
    assert len(await scene.play(detail(), aftershock("5+", 1000), aftershock("6-", 2000))) == 1
    assert len(await scene.play(aftershock("6+", 3000), aftershock("6+", 4000))) == 2
    assert len(await scene.play(aftershock("5-", 3000 + 86_399))) == 2
    assert len(await scene.play(aftershock("5-", 3000 + 86_700))) == 3


async def test_once_closed_its_own_earthquake_stays_quiet_but_the_next_does_not(scene):
    await scene.play(flash())
    await scene.database.run(opening.close_by_hand, HERE, scene.now)
    assert await scene.play(detail()) == [("5 Upper", Ending.CLOSED)]
    assert (await scene.play(aftershock("5-", 1000)))[1] == ("5 Lower", None)


async def test_a_cancellation_closes_it_and_frees_the_one_that_it_held_back(scene):
    await scene.play(flash({"石川県能登": "7"}), aftershock("5+", 500))
    assert await scene.play(cancel("VXSE51")) == [("7", Ending.CANCELLED), ("5 Upper", None)]


async def test_it_stays_open_while_another_report_of_the_shaking_stands(scene):
    assert await scene.play(flash(), detail(), cancel("VXSE51")) == [("6 Lower", None)]
    assert await scene.play(cancel("VXSE53", at=700)) == [("6 Lower", Ending.CANCELLED)]


async def test_one_earthquake_under_two_ids_has_one(scene):
    await scene.play(flash(event_id="20310517121959"), detail())
    assert await scene.play(cancel("VXSE51", event_id="20310517121959")) == [("6 Lower", None)]


@pytest.mark.parametrize(
    ("own", "expected"), [("4", []), ("5-", [("5 Lower", None)]), ("未入電", [("5 Lower", None)])]
)
async def test_a_municipality_goes_by_its_own_value(scene, own, expected):
    scene.follow("七尾市")
    assert await scene.play(flash({"石川県能登": "6-"})) == []
    await scene.play(detail({"輪島市": "6-", "七尾市": own}))
    scene.now = after(3600)
    assert await scene.examine() == expected


async def test_and_by_its_regions_if_that_never_comes(scene):
    scene.follow("七尾市")
    await scene.play(flash({"石川県能登": "6-"}, at=90))
    scene.now = after(90 + 599)
    assert await scene.examine() == []
    scene.now = after(90 + 600)
    assert await scene.examine() == [("6 Lower", None)]


async def test_one_opened_by_hand_just_after_the_shaking_is_about_it(scene):
    await scene.database.run(opening.open_by_hand, HERE, Origin.MANAGER, after(40))
    assert await scene.play(flash()) == [("5 Upper", None)]
    assert await scene.play(cancel()) == [(None, None)]


async def test_a_drill_holds_nothing_back_and_gives_way(scene):
    await scene.database.run(opening.open_by_hand, HERE, Origin.DRILL, after(40))
    assert await scene.play(flash()) == [(None, Ending.INTERRUPTED), ("5 Upper", None)]


async def test_the_evening_of_the_noto_earthquake(scene):
    """5 Upper at 16:06, 7 at 16:10, and then many of 5 Lower or more."""
    for path in sorted(telegrams("20240101*_VXSE5[13]*"), key=lambda path: path.name):
        await scene.play(path.read_bytes())
    every = await scene.database.run(checkins.in_channel, HERE)
    assert [each.shaking.intensity for each in every][-1] is Intensity.SEVEN
    assert len(every) <= 2


async def test_a_subscription_may_be_for_check_ins_alone(scene):
    scene.follow("長野県", topics=["tsunami"])
    assert can_fire(scene.wanting[HERE][0])
    assert await scene.play(flash({"長野県北部": "5-"})) == [("5 Lower", None)]
