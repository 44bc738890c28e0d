"""Regions and exclusions, from the command to the alert, on both platforms."""

from bot.store import channels
from tests import fixtures


async def test_what_is_left_out_neither_fires_nor_leads(bot, chat):
    assert "神奈川県（横浜市（神奈川県）を除く）" in await chat.do("subscribe", areas="神奈川県 -横浜市")
    await bot.receive(fixtures.detail({"横浜市中区": "6-"}, event_id="20310517000001"))
    assert chat.messages() == []
    await bot.receive(fixtures.detail({"横浜市中区": "6-", "鎌倉市": "4"}, event_id="20310517000002"))
    first_line = chat.messages()[0].text.splitlines()[0]
    assert "鎌倉市" in first_line
    assert "横浜" not in first_line
    await bot.receive(fixtures.flash({"神奈川県東部": "4"}, event_id="20310517000003", at=7200))
    assert len(chat.messages()) == 2
    assert "を除く" in await chat.do("list")


async def test_the_coast_and_volcanoes_of_what_is_left_out_stay_out(bot, chat):
    await chat.do("subscribe", areas="東京都（島しょ部を除く）")
    await bot.receive(
        fixtures.tsunami({"伊豆諸島": "warning", "小笠原諸島": "warning"}),
        fixtures.volcano_warning(volcano="三宅島", cities=("三宅村",)),
    )
    assert chat.messages() == []
    await bot.receive(fixtures.tsunami({"伊豆諸島": "warning", "東京湾内湾": "advisory"}, at=600))
    assert "津波注意報" in chat.messages()[0].text.splitlines()[0]


async def test_a_region_is_spelt_out_and_can_be_narrowed_and_removed_by_name(bot, chat):
    assert "茨城県・栃木県・群馬県について" in await chat.do("subscribe", areas="北関東")
    answer = await chat.do("edit", number=1, areas="-群馬")
    assert "茨城県・栃木県について" in answer
    assert "置き換え" not in answer
    await chat.do("unsubscribe", number="栃木と茨城")
    assert bot.rules(chat) == ()


async def test_a_subscription_that_can_never_fire_is_warned_of(chat):
    answer = await chat.do("subscribe", areas="長野県", topics="tsunami")
    assert "長野県について" in answer
    assert "⚠️ 海に面していない" in answer
    assert "⚠️" not in await chat.do("subscribe", areas="長野県")


async def test_an_exclusion_does_not_outlive_the_place_that_it_was_taken_from(bot, chat):
    for areas in (["city:0000000", "-city:1342100"], ["pref:13", "-city:0000000", "-city:1342100"]):
        await bot.pipeline.database.run(
            channels.add_rule, chat.to, {"areas": areas}, "", bot.pipeline.clock()
        )
    listed = await chat.do("list")
    assert "[1] ⚠️" in listed
    assert "[2] 東京都（小笠原村（東京都）を除く）" in listed
