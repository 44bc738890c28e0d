"""A warning that could not be read goes to every channel, so every channel must hear how it ended."""

import pytest

from tests.fixtures import cancel, flash, tsunami
from tests.intake.rig import listed, running

KAGA = "石川県加賀"
TITLE = "津波警報・注意報・予報a"
WARNING = tsunami({KAGA: "warning"}, at=0, headline="津波警報を発表しました。")
LIFTING = tsunami({KAGA: "none"}, before={KAGA: "warning"}, at=600, headline="津波警報を解除しました。")
CUT = WARNING[: WARNING.index(b"<Body")]
REMAINS = pytest.mark.parametrize("remains", [CUT, b""], ids=["cut", "missing"])


@REMAINS
@pytest.mark.parametrize(
    ("end", "word"), [(LIFTING, "解除"), (cancel("VTSE41"), "取消")], ids=["lifted", "void"]
)
async def test_its_end_is_announced_once_and_shown_on_its_card(database_url, remains, end, word):
    async with running(database_url, areas="沖縄県") as rig:
        assert await rig.receive(10, listed(remains, TITLE)) == ["card"]
    async with running(database_url, areas="沖縄県") as rig:
        assert await rig.receive(610, end) == ["announce"]
        assert [word in message.text for _, message in rig.sent] == [True, True]
        assert await rig.receive(910, tsunami({KAGA: "advisory"}, at=900)) == []


@REMAINS
@pytest.mark.parametrize(("area", "posts"), [("沖縄県", ["reply"]), ("金沢市", ["card", "reply"])])
async def test_a_file_that_is_mended_closes_the_card(url, remains, area, posts):
    async with running(url, areas=area) as rig:
        await rig.receive(10, listed(remains, TITLE, last_try=False))
        assert sorted(await rig.receive(20, listed(WARNING, TITLE))) == posts
        assert ["読み取れました" in m.text for kind, m in rig.sent if kind != "card"] == [True, True]


async def test_what_went_out_as_real_is_taken_back_when_it_proves_a_drill(url):
    async with running(url) as rig:
        await rig.receive(100, listed(b"<html>Bad gateway</html>", "震度速報", last_try=False))
        assert not rig.text.startswith("訓練")
        assert await rig.receive(102, listed(flash(status="drill"), "震度速報")) == ["announce"]
        assert [message.text.startswith("訓練") for _, message in rig.sent] == [True, True]


@REMAINS
@pytest.mark.parametrize("known", [WARNING, LIFTING], ids=["pushed", "lifted"])
async def test_it_is_not_sent_when_more_is_known_already(url, remains, known):
    async with running(url, areas="沖縄県") as rig:
        assert await rig.receive(610, known) == []
        assert await rig.receive(620, listed(remains, TITLE)) == []
        assert len(rig.unreadable) == 1


async def test_another_event_or_a_drill_neither_hides_nor_closes_it(url):
    others = [cancel("VTSE41", event_id="20310517000000"), cancel("VTSE41", status="drill")]
    async with running(url, areas="沖縄県") as rig:
        await rig.receive(610, *others)
        assert await rig.receive(620, listed(CUT, TITLE)) == ["card"]
        assert await rig.receive(710, cancel("VTSE41", event_id="20310517000001", at=700)) == []
