"""Redirects, limits and proxies; and the probe."""

import gzip
from contextlib import suppress

import pytest
from aiohttp import web

from bot.jma.document import MAX_BYTES
from bot.sources.http import FetchError, Refused, Site
from bot.sources.probe import probe
from tests.fakes.feed import FakeFeed
from tests.sources.rig import telegram


async def get(url):
    site = Site(url, timeout=30)
    try:
        return (await site.get(url)).body
    finally:
        await site.close()


def answer(**response):
    async def handler(_):
        return web.Response(**response)

    return handler


@pytest.mark.parametrize(
    ("link", "held"),
    [
        ("https://FEED.invalid:443/a.xml", True),
        ("http://feed.invalid/a.xml", False),
        ("https://feed.invalid:8443/a.xml", False),
        ("https://feed.invalid@other.invalid/a.xml", False),
        ("https://feed.invalid.other.invalid/a.xml", False),
        ("https://[/a.xml", False),
        ("urn:uuid:1", False),
    ],
)
def test_a_site_is_a_scheme_a_host_and_a_port(link, held):
    assert Site("https://feed.invalid/feed.xml", timeout=1).holds(link) is held


async def test_redirects_are_followed_on_the_same_site_only(feed):
    raw = telegram()
    moved, target = feed.publish(b"moved"), feed.publish(raw)
    feed.fail(moved, answer(status=302, headers={"Location": target.removeprefix(feed.base)}))
    assert await get(moved) == raw
    async with FakeFeed() as other:
        feed.fail(moved, answer(status=302, headers={"Location": other.url}))
        with pytest.raises(FetchError, match="redirects away"):
            await get(moved)
    assert not other.requests
    feed.fail_always(moved, answer(status=302, headers={"Location": moved}))
    with pytest.raises(FetchError, match="too many redirects"):
        await get(moved)


async def test_size_is_capped_compressed_or_endless(feed):
    async def endless(request):
        response = web.StreamResponse()
        await response.prepare(request)
        with suppress(ConnectionError):
            while True:
                await response.write(b" " * 65536)
        return response

    packed = answer(body=gzip.compress(b" " * (MAX_BYTES + 1)), headers={"Content-Encoding": "gzip"})
    for fault in (packed, endless):
        feed.fail(feed.url, fault)
        with pytest.raises(Refused, match="larger than the limit"):
            await get(feed.url)


async def test_a_broken_gzip_stream_is_a_fetch_error(feed):
    feed.fail(feed.url, answer(body=b"not gzip", headers={"Content-Encoding": "gzip"}))
    with pytest.raises(FetchError, match="garbled"):
        await get(feed.url)


async def test_the_proxy_is_used_except_for_loopback(feed, monkeypatch):
    async with FakeFeed() as proxy:
        monkeypatch.setenv("http_proxy", proxy.base)
        monkeypatch.setenv("no_proxy", "")
        await get(feed.url)
        assert not proxy.requests
        await get("http://feed.invalid/feed/eqvol.xml")
    assert [headers["Host"] for _, headers in proxy.log] == ["feed.invalid"]


async def test_the_probe_says_what_each_feed_holds_and_fetches_no_file(feed):
    feed.publish(telegram())
    found = await probe(feed.url, feed.long_url, timeout=30)
    assert f"{feed.url} lists 1 entry, updated" in found
    assert f"{feed.long_url} lists 0 entries" in found
    assert set(feed.requests) == {feed.url, feed.long_url}


async def test_the_probe_names_the_feed_and_the_cause_but_no_secret(feed):
    feed.fail(feed.long_url, 404)
    with pytest.raises(FetchError) as caught:
        await probe(feed.url, feed.long_url.replace("//", "//me:secret@") + "?key=secret", timeout=30)
    assert str(caught.value) == f"cannot read {feed.long_url}: the server answered HTTP 404"


async def test_the_probe_notices_a_feed_whose_links_would_all_be_refused(feed):
    feed.publish(telegram(), link="https://other.invalid/a.xml")
    with pytest.raises(FetchError, match="links only to another"):
        await probe(feed.url, None, timeout=30)
