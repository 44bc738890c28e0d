"""`latest`, `why`, `status`, `test`, and the count of past alerts."""

from datetime import UTC, datetime, timedelta

from bot.alerts.subscription import Subscription
from bot.commands.frequency import count
from bot.sources.inbox import Arrival, Timing
from tests import fixtures
from tests.process import until


def in_force(answer):
    return answer.split("■")[1]


async def test_latest_shows_real_warnings_until_they_are_lifted(bot, chat):
    await chat.do("subscribe", areas="沖縄県")
    assert "まだ何も" in await chat.do("latest", manager=False)
    await bot.receive(
        fixtures.detail({"輪島市": "6-"}),
        fixtures.tsunami({"石川県能登": "warning", "福井県": "forecast"}, at=200),
        fixtures.volcano_warning(3, 2),
        fixtures.tsunami({"高知県": "major"}, event_id="20310517000009", status="drill"),
    )
    answer = await chat.do("latest", manager=False)
    assert "津波警報：石川県能登" in in_force(answer)
    assert "桜島" in in_force(answer)
    assert "福井県" not in in_force(answer)
    assert "6弱" in answer
    assert "津波警報" in answer.split("■")[2]
    assert "大津波" not in answer

    await bot.receive(
        fixtures.tsunami({"石川県能登": "none"}, before={"石川県能登": "warning"}, at=4000),
        fixtures.volcano_warning(1, 3, at=5000),
    )
    assert "ありません" in in_force(await chat.do("latest"))


async def test_a_cancelled_tsunami_warning_is_not_in_force(bot, chat):
    await bot.receive(fixtures.tsunami(), fixtures.cancel("VTSE41", at=900))
    assert "ありません" in in_force(await chat.do("latest"))


async def test_why_explains_each_event(bot, chat):
    await chat.do("language", language="en")
    await bot.receive(fixtures.detail({"輪島市": "5+"}, event_id="20310517000001", at=1))
    await chat.do("subscribe", areas="石川県", min_intensity=4)
    old = datetime.now(UTC) - timedelta(hours=1)
    await bot.receive(fixtures.detail(event_id="20310517000002", at=old), timing=Timing.BACKLOG)
    await bot.receive(
        fixtures.detail({"輪島市": "2"}, event_id="20310517000003", at=3),
        fixtures.detail({"那覇市": "4"}, event_id="20310517000004", at=4),
        fixtures.detail(event_id="20310517000005", at=5, status="drill"),
        fixtures.flash({"石川県能登": "4"}, event_id="20310517000006", at=6),
        fixtures.detail({"輪島市": "4"}, event_id="20310517000006", at=7),
    )
    lines = (await chat.do("why", manager=False)).splitlines()
    expected = [
        "Told: began: intensity 4 in Ishikawa (subscribed from 4). Updates posted: 1.",
        "drills are off",
        "no shaking is reported",
        "intensity 2 in Ishikawa is under",
        "before the subscription was added",
        "at the first start",
    ]
    for words, line in zip(expected, lines[1::2], strict=True):
        assert words in line
    assert "DRILL" in lines[2]


async def test_why_gives_each_way_in_which_an_earthquake_missed(bot, chat):
    await chat.do("language", language="en")
    await chat.do("subscribe", areas="札幌市")
    await bot.receive(
        fixtures.flash({"石川県能登": "6-"}),
        fixtures.detail({"輪島市": "6-"}, at=200),
        fixtures.tsunami({"石川県能登": "warning"}, at=300),
    )
    verdict = (await chat.do("why")).splitlines()[1]
    assert (verdict.count("no shaking is reported"), verdict.count("no subscribed coast")) == (1, 1)


async def test_why_knows_that_a_tsunami_was_over_by_the_time_it_was_caught_up(bot, chat):
    await chat.do("subscribe", areas="石川県")
    began = datetime.now(UTC) - timedelta(hours=2)
    warning = fixtures.tsunami({"石川県能登": "warning"}, at=began)
    end = fixtures.tsunami(
        {"石川県能登": "none"}, before={"石川県能登": "warning"}, at=began + timedelta(hours=1)
    )
    await bot.pipeline.intake.receive(
        [Arrival("feed", raw, timing=Timing.CATCH_UP) for raw in (warning, end)]
    )
    assert "通知なし：登録地域の沿岸に設定以上の津波の発表がありません" in await chat.do("why")


async def test_a_test_posts_replies_and_edits_in_this_channel_alone(bot, new_chat):
    chat, other = new_chat(), new_chat()
    await bot.start(channels=[{"to": other.to, "subscriptions": [{"drills": True, "min_intensity": 1}]}])
    await chat.do("subscribe", areas="輪島市", min_intensity=7)
    assert (await chat.do("test")).count("✅") == 3
    (card,) = chat.messages()
    assert card.text.startswith("訓練")
    assert "輪島市" in card.text
    assert (len(chat.replies(card)), card.edits, card.pings, other.messages()) == (1, 1, [], [])
    assert "1分" in await chat.do("test")
    for verb in ("latest", "why"):
        assert "まだ何も受信していません" in await other.do(verb)
    assert await count(bot.pipeline, Subscription(drills=True), patience=60) is None


async def test_a_test_needs_no_subscription(chat):
    answer = await chat.do("test")
    assert answer.count("✅") == 3
    assert "まだ購読がありません" in answer


async def test_status_tells_of_the_feed_and_its_trouble(bot, chat, stage):
    feed = bot.pipeline.health.pulse("feed")
    await until(lambda: feed.last_ok)
    assert "気象庁のフィード：正常（最終取得" in await chat.do("status", manager=False)
    await stage.feed.go_down()
    await until(lambda: feed.trouble)
    assert "⚠️ 気象庁のフィード" in await chat.do("status")
    assert "古い可能性" in await chat.do("latest")


async def test_a_count_that_runs_out_of_time_owns_up_to_its_shorter_span(bot):
    await bot.start()
    times = [datetime.now(UTC).replace(microsecond=0) - timedelta(days=30 - day) for day in range(30)]
    await bot.receive(*(fixtures.detail(event_id=f"{at:%Y%m%d%H%M%S}", at=at) for at in times))
    assert await count(bot.pipeline, Subscription(), patience=60) == (30, times[0])
    cards, since = await count(bot.pipeline, Subscription(), patience=0)
    assert 0 < cards < 30
    assert since == times[-cards]
