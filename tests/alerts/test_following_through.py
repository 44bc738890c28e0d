"""Sequences of JMA's telegrams, some edited, in which a channel is easily misled."""

import re
from datetime import timedelta

import pytest

from bot.jma import read_telegram
from tests.fixtures import START, cancel
from tests.intake.rig import running
from tests.replaying import replay
from tests.shared import shared, telegrams

MAJOR, OBSERVED, DETAIL, LIFTED = "20240101072232", "20240101072901", "20240101072429", "20240102010011"
HERE = {"mention": "@here"}


def files(*names):
    return [shared(f"cases/{n}") if n.endswith(".xml") else telegrams(f"{n}*")[0] for n in names]


def play(*names, **subscription):
    return replay(files(*names), subscription)


def edits_of(actions, first):
    return [action for action in actions if action.action == "edit" and action.event_id == first.event_id]


def test_a_lifting_under_another_event_id_is_announced_and_edits_the_card():
    actions = play("20231009064018", "lifted_under_another_id_VTSE41.xml", areas="八丈町")
    assert actions.kinds == ["card", "announce", "edit"]
    assert {action.event_id for action in actions} == {"20231009052500"}
    assert all("津波注意報 解除 伊豆諸島" in action.headline for action in actions[1:])


def test_a_lifted_card_keeps_its_observations_and_loses_the_warnings_cautions():
    actions = play(MAJOR, OBSERVED, LIFTED, areas="石川県")
    assert "更に高くなる" in [action.text for action in actions if action.at == 1][-1]
    assert "輪島港" in actions.card
    assert not re.search("更に高くなる|数時間以上かかる|避難してください", actions.card)


def test_a_channel_hears_the_end_of_what_it_was_told_though_steps_were_missed():
    post = play(MAJOR, LIFTED, areas="石川県").posts[-1]
    assert post.action == "announce"
    assert post.headline.startswith("🟢 大津波警報 解除 石川県能登")
    assert "注意報 解除" not in post.text


def test_an_advisory_whose_own_lifting_was_missed_is_said_to_be_lifted():
    post = play(MAJOR, LIFTED, areas="山口県").posts[-1]
    assert (post.action, "津波注意報 解除 山口県日本海沿岸" in post.headline) == ("announce", True)


def test_a_report_with_nothing_new_for_the_coast_is_only_an_edit():
    actions = play(MAJOR, OBSERVED, "nothing_new_VTSE51.xml", areas="福井県")
    assert [post.at for post in actions.posts] == [0, 1]
    assert actions[-1].at == 2


def test_an_old_word_that_warnings_are_in_effect_leaves_the_first_line_and_gets_its_time():
    first, *later = play(DETAIL, "20240101123019", areas="長野県")
    assert "発表中" in first.headline
    assert {action.action for action in later} == {"reply", "edit"}
    assert not any("発表中" in action.headline for action in later)
    (line,) = (line for action in later for line in action.text.splitlines() if "発表中" in line)
    assert "16:24" in line


def test_an_advisory_leads_a_reply_about_weak_shaking():
    post = play(MAJOR, DETAIL, areas="山口県", min_intensity=1).posts[-1]
    assert post.headline.startswith("🟡 津波注意報")
    assert "震度1" in post.headline


def test_a_correction_downwards_is_announced_with_both_values():
    card, post = play("too_strong_VXSE51.xml", "corrected_down_VXSE51.xml", **HERE).posts
    assert (card.mention, post.action, post.mention) == (True, "announce", False)
    assert "最大震度3（これまで震度6弱）" in post.headline


def test_a_town_that_comes_under_evacuation_is_announced_by_name():
    post = play("43-46_01_05", "43-46_01_06", volcanoes="有珠山").posts[-1]
    assert post.action == "announce"
    assert all(word in post.headline for word in ("伊達市", "避難"))
    assert "継続" not in post.headline.partition("伊達市")[0]


def test_an_early_warning_that_reaches_a_further_area_is_announced():
    card, post = play("37_01_01", "37_01_02", areas=["高知県", "岡山県"]).posts
    assert "岡山県" not in card.headline
    assert post.action == "announce"
    assert post.headline.index("岡山県") < post.headline.index("高知県")


def test_an_early_warnings_size_and_depth_stay_estimates_beside_observed_shaking():
    actions = play("77_01_04", "flash_after_early_warning_VXSE51.xml", areas="愛媛県")
    for action in actions[1:]:
        assert "M5.8（推定）" in action.headline
        assert re.search("深さ [^　\n]+（推定）", action.text)


def test_a_notice_is_edited_to_say_what_replaced_it():
    actions = play("74_01_01", "74_01_07")
    (edit,) = edits_of(actions, actions[0])
    assert edit.headline.index("調査終了") < edit.headline.index("調査中")


def test_a_warning_leads_another_earthquakes_card_which_reassures_only_lower_down():
    card = play("32-39_11_11", "other_quake_no_threat_VXSE53.xml", areas="岩手県").posts[-1]
    assert card.headline.startswith("🟣 大津波警報")
    assert ("震度3" in card.headline, "心配" in card.headline) == (True, False)
    assert "避難" in card.text.splitlines()[1]
    assert "この地震による津波の心配はありません。" in card.text


def test_a_reassurance_that_has_become_false_is_announced_whatever_the_threshold():
    card, post = play(
        "no_threat_before_advisory_VXSE53.xml", "38-39_02_01", areas="鹿児島県", min_tsunami="warning"
    ).posts
    assert "津波の心配なし" in card.headline
    assert (post.action, post.headline.startswith("🟡 津波注意報")) == ("announce", True)


@pytest.mark.parametrize("before", ["", "　地震活動は低下しています。今後も推移を監視します。\n"])
def test_the_end_of_the_call_for_caution_is_announced_and_edits_the_advisory(before):
    *earlier, last = files("20240808101516", "nankai_no1_VYSE51.xml", "nankai_call_ended_VYSE51.xml")
    ending = last.read_text(encoding="utf-8").replace("<Text>地震の", f"<Text>{before}地震の").encode()
    actions = replay([*earlier, ending], HERE)
    post = actions.posts[-1]
    assert (post.at, post.action, post.mention) == (2, "announce", False)
    assert all(word in post.headline for word in ("巨大地震注意", "終了"))
    edit = edits_of(actions, actions[0])[-1]
    assert edit.headline.index("終了") < edit.headline.index("巨大地震注意")


def test_flashes_under_two_event_ids_ping_once_and_the_first_card_points_to_the_fuller_report():
    actions = replay(telegrams("32-35_08_0[1-8]*"), {"areas": "岩手県", "mention_from": 4, **HERE})
    assert sum(action.mention for action in actions) == 1
    assert "announce" not in actions.kinds
    pointer = next(line for line in edits_of(actions, actions[0])[-1].text.splitlines() if "M6.3" in line)
    assert "同じ地震とは限りません" in pointer


def test_strong_shaking_that_a_report_no_longer_lists_is_not_denied():
    actions = play("flash_of_two_quakes_VXSE51.xml", "the_smaller_quake_VXSE53.xml", areas="浦幌町", **HERE)
    assert actions.kinds == ["card", "announce", "edit"]
    for action in actions[1:]:
        assert all(word in action.headline for word in ("浦幌町", "5強", "含まれていません"))
        assert "別の地震" in action.text


def test_after_an_early_warning_a_reply_says_that_no_shaking_was_reported():
    post = play("20240116184225", "not_felt_after_warning_VXSE53.xml", areas="金沢市", **HERE).posts[-1]
    assert (post.action, post.mention) == ("reply", False)
    assert "金沢市では揺れの報告はありません" in post.headline


async def test_an_early_warning_with_no_later_report_goes_into_the_past_tense(tmp_path):
    raw = files("20240116184225")[0].read_bytes()
    issued = (read_telegram(raw).issued_at - START) / timedelta(seconds=1)
    async with running(f"sqlite:///{tmp_path}/db", started=issued, areas="金沢市") as rig:
        await rig.receive(issued, raw)
        assert "強い揺れに警戒" in rig.text
        assert await rig.wait(issued + 180) == ["edit"]
        assert "警戒" not in rig.text


def test_a_forecast_from_one_station_says_so():
    (card,) = play("one_station_forecast_VXSE45.xml", topics="eew_forecast")
    assert all(word in card.headline for word in ("M9.1", "観測点1か所"))


def test_a_flash_that_comes_after_the_detailed_report_changes_nothing():
    assert play("20260426170127", "20260426165902", areas="盛岡市").kinds == ["card"]


def test_the_top_ash_grade_pings_and_its_lifting_leads_with_it_and_edits_the_card():
    actions = play("93_01_01", "ash_top_grade_VFVO70.xml", "ash_lifted_VFVO70.xml", volcanoes="桜島", **HERE)
    assert [post.mention for post in actions.posts] == [False, True, False]
    last = [action for action in actions if action.at == 2]
    assert [action.action for action in last] == ["card", "edit"]
    assert all("一段強い呼びかけ（仮） 解除" in action.headline for action in last)


def test_each_eruptions_ash_forecast_shows_in_the_channel():
    actions = play(
        "66_01_01_210517",
        "66_01_02_210514",
        "66_01_03",
        areas="鹿児島市",
        topics=["ashfall", "ashfall_routine"],
    )
    assert actions.posts.kinds == ["card", "announce", "reply"]


def test_a_marine_warnings_cancellation_names_it_and_what_still_stands():
    land = files("45_02_01")[0].read_text(encoding="utf-8")
    for old, new in (
        ("箱根山", "桜島"),
        (">315<", ">506<"),
        ("神奈川県箱根町", "鹿児島県鹿児島市"),
        ("1438200", "4620100"),
    ):
        land = land.replace(old, new)
    land = re.sub("(?<=<DateTime>)[^<]+", "2017-01-01T03:00:00Z", land, count=1).encode()
    post = replay([land, *files("sea_warning_VFSV.xml", "sea_cancel_VFSV.xml")], {"areas": "鹿児島市"}).posts[
        -1
    ]
    assert all(word in post.headline for word in ("海上警報は取り消されました", "避難"))
    assert "噴火警報は取り消され" not in post.text
    assert "レベル5" in post.text


def test_the_first_line_has_the_long_period_class_that_it_was_sent_for():
    (card,) = play("20240101072336", areas="富山県", min_intensity="off", min_lgint=3)
    assert "長周期地震動階級3" in card.headline


def test_cancelling_the_observations_leaves_the_warning_that_they_repeated():
    (report,) = files(OBSERVED)
    later = read_telegram(report.read_bytes()).issued_at + timedelta(minutes=5)
    actions = replay([report, cancel("VTSE51", event_id="20240101161010", at=later)], {"areas": "石川県"})
    assert actions.kinds == ["card", "announce", "edit"]
    assert all(action.headline.startswith("🟣 大津波警報") for action in actions)
    assert "輪島港 1.2" not in actions.card
