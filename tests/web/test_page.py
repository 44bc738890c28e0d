from datetime import timedelta

from bot.alerts.subscription import Subscription
from bot.delivery.platform import ChannelUnusable, PayloadRefused
from bot.places import Kind
from bot.store.errors import StoreError
from tests import fixtures
from tests.fixtures.builders import place

TOKEN = "xoxb-1-very-secret"


def text(element):
    return " ".join(element.text_content().split())


def link(page, words):
    return page.xpath("//a[contains(., $words)]/@href", words=words)[0]


async def test_an_event_shows_who_was_told_what_why_and_how_fast(served, database_url):
    await served.start(database_url, subscription=Subscription(areas=(place(Kind.CITY, "輪島市"),)))
    await served.take(fixtures.detail({"輪島市": "6-"}, at=served.now - timedelta(seconds=42)))
    front = await served.page()
    assert "6 Lower" in text(front.find(".//h3"))
    for page in (front, await served.page(link(front, "All deliveries"))):
        (row,) = page.xpath("//table[caption/code='slack:C00000']//tr[@class='card-row']")
        assert "intensity 6 Lower in Wajima City (subscribed from 3)" in text(row)
        assert "0.00 s after receipt 42 s after issue" in text(row)
    assert "輪島市で震度6弱" in text(await served.page(link(front, "日本語")))
    picture = await served.get(front.xpath("//a[@class='map']/img/@src")[0])
    assert (await picture.read()).startswith(b"\x89PNG")


async def test_every_kind_of_telegram_has_a_page_in_both_languages(served, database_url):
    await served.start(database_url, maps=False)
    await served.take(*fixtures.every().values())
    seen = set()
    for section in ("quakes", "others", "routine"):
        for number in range(10):
            listing = await served.page(f"events?section={section}&page={number}")
            assert not listing.xpath("//a[@class='map']")
            for path in set(listing.xpath("//a[starts-with(@href, 'event?')]/@href")):
                page = await served.page(path)
                assert text((await served.page(link(page, "日本語"))).find(".//h3"))
                seen.update(page.xpath("//li/code/text()"))
    assert seen >= {name.partition("-")[0] for name in fixtures.every()} - {"weather"}


async def test_ash_forecasts_hide_neither_an_earthquake_nor_their_volcanos_warning(served):
    await served.start(maps=False)
    ash = fixtures.get("VFVO53")
    await served.take(fixtures.detail({"輪島市": "6-"}, at=-9000), fixtures.volcano_warning(4, at=-8000), ash)
    await served.take(*(ash.replace(b"<EventID>506", b"<EventID>%d" % code) for code in range(600, 630)))
    page = await served.page()
    assert "6 Lower" in text(page.get_element_by_id("quakes"))
    assert "level 4" in text(page.get_element_by_id("others").find(".//h3")).lower()
    assert len(page.get_element_by_id("routine").findall(".//li")) == 12


async def test_a_drill_is_marked_and_a_real_event_is_not(served):
    await served.start(maps=False)
    await served.take(fixtures.detail(at=100), fixtures.detail(at=200, status="drill"))
    drill, real = (await served.page()).findall(".//article")
    assert text(drill).startswith("DRILL")
    assert "DRILL" not in text(real)


async def test_among_many_channels_the_failure_shows_and_any_one_can_be_found(served, database_url):
    post = served.slack.post

    async def refuse_two(letter):
        if letter.channel == "C00007":
            raise PayloadRefused(f"invalid_blocks for {TOKEN}")
        if letter.channel == "C00008":
            raise ChannelUnusable(f"is_archived, says {TOKEN}")
        return await post(letter)

    served.slack.post = refuse_two
    await served.start(database_url, channels=200, maps=False, slack={"bot_token": TOKEN})
    served.health.pulse("dmdata").fail(f"refused {TOKEN}")
    await served.take(fixtures.detail())
    front = await served.page()
    assert "200 channels" in text(front)
    assert len(front.findall(".//tr")) < 20
    failed = text(front.xpath("//table[caption='Not delivered']")[0])
    assert all(words in failed for words in ("slack:C00007", "Failed", "invalid_blocks"))
    assert "slack:C00008 is_archived" in text(front)
    for path in ("", "healthz", "metrics"):
        assert TOKEN not in await (await served.get(path)).text()

    first = await served.page(link(front, "All deliveries"))
    second = await served.page(link(first, "Next"))
    assert len({code for page in (first, second) for code in page.xpath("//caption/code/text()")}) == 40
    found = await served.page(link(front, "All deliveries") + "&channel=C00042")
    assert found.xpath("//caption/code/text()") == ["slack:C00042"]


async def test_an_unreadable_telegram_is_listed_and_downloads_as_it_came(served, database_url):
    await served.start(database_url)
    raw = b"<html><script>alert(1)</script>\xff"
    await served.take(raw)
    response = await served.get(link(await served.page(), "Download"))
    assert await response.read() == raw
    assert response.content_type == "application/octet-stream"
    assert response.headers["Content-Disposition"].startswith("attachment")


async def test_foreign_hosts_and_bad_requests_are_refused(served):
    await served.start()
    hosts = {"localhost:9": 200, "[::1]:9": 200, "127.0.0.1": 200, "a.example": 403, "127.0.0.1.example": 403}
    assert {host: (await served.get(headers={"Host": host})).status for host in hosts} == hosts
    paths = {
        "?lang=xx": 200,
        "event?key=none": 404,
        "event?key=%00": 400,
        "event?key=%ff'": 404,
        "map.png": 404,
        "unreadable?id=../x": 404,
        "events?page=-1": 400,
        "events?section=x": 400,
    }
    assert {path: (await served.get(path)).status for path in paths} == paths
    assert "default-src 'none'" in (await served.get()).headers["Content-Security-Policy"]


async def test_the_health_still_shows_without_the_store(served, monkeypatch):
    await served.start()

    async def lost(*_):
        raise StoreError("disk I/O error")

    monkeypatch.setattr(served.pipeline.database, "run", lost)
    shown = text(await served.page())
    assert "JMA feed" in shown
    assert "disk I/O error" in shown
    assert (await served.get("events")).status == 503
    served.active = False
    assert "standing by" in text(await served.page())
