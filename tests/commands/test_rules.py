"""Subscribing, editing and unsubscribing, on both platforms."""

import asyncio

from bot.commands.limits import MOST_PLACES, MOST_SUBSCRIPTIONS
from bot.jma import Intensity
from bot.places import Kind, every
from bot.store import channels
from tests import fixtures


async def test_a_subscription_is_restated_counted_and_holds_from_the_next_telegram(bot, chat):
    await bot.receive(
        fixtures.flash({"石川県能登": "4"}, event_id="20310517000001"),
        fixtures.detail({"輪島市": "5-"}, event_id="20310517000001", at=60),
        fixtures.detail({"輪島市": "3"}, event_id="20310517000002"),
        fixtures.detail({"輪島市": "4"}, event_id="20310517000003"),
        fixtures.detail({"那覇市": "6-"}, event_id="20310517000004"),
        fixtures.detail({"輪島市": "7"}, event_id="20310517000005", status="drill"),
    )
    answer = await chat.do("subscribe", areas="石川県", min_intensity=4)
    for words in ("購読 1", "石川県について、震度4以上の地震", "2回", "緊急地震速報（警報）は届きません"):
        assert words in answer
    assert chat.messages() == []
    await bot.receive(fixtures.detail({"輪島市": "4"}))
    assert len(chat.messages()) == 1
    assert "すでにあります" in await chat.do("subscribe", areas="Ishikawa", min_intensity=4)


async def test_every_key_can_be_set_changed_and_reset(bot, chat):
    keys = {"areas": "東京,神奈川", "min_intensity": "5+", "min_lgint": 2, "min_magnitude": 6.5}
    keys |= {"min_tsunami": "warning", "volcanoes": 506, "min_volcano_level": 3, "mention_from": "6-"}
    await chat.do("subscribe", **keys, topics="default,distant", drills=True, mention="off")
    (before,) = bot.rules(chat)
    assert [area.code for area in before.areas] == ["13", "14"]
    assert (before.min_lgint, before.min_magnitude, before.min_volcano_level, before.drills) == (
        2,
        6.5,
        3,
        True,
    )
    assert (before.min_tsunami.word, str(before.mention_from), len(before.topics)) == ("warning", "6-", 6)

    assert "震度3以上" in await chat.do("edit", number=1, min_intensity="reset", min_lgint="off")
    (after,) = bot.rules(chat)
    assert vars(after) == vars(before) | {"min_intensity": Intensity.THREE, "min_lgint": None}


async def test_a_number_never_comes_to_mean_another_rule(bot, chat):
    await asyncio.gather(*(chat.do("subscribe", areas=area) for area in ("東京", "大阪")))
    assert "番号で選んで" in await chat.do("unsubscribe")
    await chat.do("unsubscribe", number=2)
    assert "購読 3" in await chat.do("subscribe", areas="沖縄")
    assert "ありません" in await chat.do("unsubscribe", number=2)
    assert "沖縄県" in await chat.do("unsubscribe", number="沖縄")
    assert len(bot.rules(chat)) == 1
    await chat.do("unsubscribe", number="all")
    assert bot.rules(chat) == ()


async def test_the_operator_s_subscriptions_are_listed_and_stay(bot, new_chat):
    chat = new_chat()
    await bot.start(channels=[{"to": chat.to, "language": "en", "subscriptions": [{"areas": ["石川県"]}]}])
    assert "[The operator's, from the config file] For Ishikawa" in await chat.do("list", manager=False)
    assert "config file" in await chat.do("unsubscribe", number="all")
    assert len(bot.rules(chat)) == 1


async def test_the_language_changes_answers_and_alerts(bot, chat):
    await chat.do("subscribe", areas="石川県")
    assert "is now English" in await chat.do("language", language="en")
    assert "is English" in await chat.do("language", manager=False)
    assert "is not on offer" in await chat.do("language", language="fr")
    assert "/yure subscribe" in await chat.do("help", manager=False)
    await bot.receive(fixtures.detail())
    assert "Wajima" in chat.messages()[0].text


async def test_alerts_can_be_in_a_language_that_answers_are_not(bot, chat):
    await chat.do("subscribe", areas="石川県")
    assert "やさしい日本語にしました" in await chat.do("language", language="やさしい日本語")
    assert "Traditional Chinese" in await chat.do("language", language="zh-TW")
    assert "한국어로" in await chat.do("language", language="한국어")
    assert "is 한국어 (Korean)" in await chat.do("language", manager=False)
    assert "Ishikawa" in await chat.do("list")
    await bot.receive(fixtures.detail())
    assert "와지마 시" in chat.messages()[0].text


async def test_changes_and_tests_need_permission(bot, chat):
    await chat.do("subscribe", areas="石川県")
    before = bot.pipeline.roster[chat.to]
    for verb, options in {
        "subscribe": {"areas": "東京"},
        "edit": {"min_intensity": 1},
        "unsubscribe": {},
        "language": {"language": "en"},
        "test": {},
    }.items():
        assert "権限" in await chat.do(verb, manager=False, **options)
    assert (bot.pipeline.roster[chat.to], chat.messages()) == (before, [])


async def test_another_channel_s_number_reaches_nothing(bot, new_chat):
    ours, theirs = new_chat(), new_chat()
    await bot.start()
    await theirs.do("subscribe", areas="沖縄県")
    for number in (1, theirs.to, "9" * 30, "1 OR 1=1"):
        answers = [
            await ours.do("edit", number=number, min_intensity=1),
            await ours.do("unsubscribe", number=number),
        ]
        assert all(answer.startswith("⚠️") and "沖縄" not in answer for answer in answers)
    assert [rule.min_intensity for rule in bot.rules(theirs)] == [Intensity.THREE]


async def test_bad_values_are_refused_and_come_back_as_text(bot, chat):
    for options, said in [
        ({"areas": "府中市"}, "府中市（東京都）、府中市（広島県）"),
        ({"areas": "<!channel>"}, "見つかりません"),
        ({"areas": "@everyone"}, "見つかりません"),
        ({"areas": "city:0000000"}, "見つかりません"),
        ({"areas": "ぬx_*" * 1000}, "長すぎます"),
        ({"areas": "ぬx_*" * 500}, "見つかりません"),
        ({"volcanoes": "東京"}, "見つかりません"),
        ({"min_intensity": "8"}, "指定できません"),
        ({"min_magnitude": "nan"}, "指定できません"),
        ({"topics": "tsunamy"}, "tsunami"),
    ]:
        answer = await chat.do("subscribe", **options)
        assert said in answer
        assert len(answer) < 400
    assert bot.rules(chat) == ()


async def test_caps_are_explained_and_a_full_list_still_fits(bot, chat):
    cities = [city.key for city in every(Kind.CITY)]
    assert f"{MOST_PLACES}か所まで" in await chat.do("subscribe", areas=",".join(cities[: MOST_PLACES + 1]))
    for start in range(MOST_SUBSCRIPTIONS - 1):
        values = {"areas": cities[start : start + MOST_PLACES]}
        await bot.pipeline.database.run(channels.add_rule, chat.to, values, "", bot.pipeline.clock())
    assert "✅" in await chat.do("subscribe", areas=",".join(cities[-MOST_PLACES:]))
    assert f"{MOST_SUBSCRIPTIONS}件まで" in await chat.do("subscribe", areas="東京")
    assert "ほか90か所" in await chat.do("list")
    assert len(bot.rules(chat)) == MOST_SUBSCRIPTIONS


async def test_an_answer_points_out_what_its_reader_may_not_expect(chat):
    assert "ℹ️ 同じ地域" not in await chat.do("subscribe", areas="石川県")
    answer = await chat.do("subscribe", areas="石川県", min_intensity="6-", mention="off")
    assert "購読 1 も有効のまま" in answer
    assert "石川県は外れました" in await chat.do("edit", number=1, areas="富山県")
    assert "外れました" not in await chat.do("edit", number=1, areas="富山県,福井県")
    assert "地域ではなく火山です" in await chat.do("subscribe", areas="桜島")
    assert "候補から選んで" in await chat.do("subscribe", areas="石川県", mention="bob")
