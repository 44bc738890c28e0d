import random
from collections import Counter
from datetime import UTC, datetime

from bot.jma.errors import Unreadable
from bot.sources.atom import is_routine_ash_forecast, is_warning, read_feed
from bot.sources.inbox import Entry
from tests.shared import shared

URL = "https://feed.invalid/feed/eqvol.xml"
ODD_FEED = """<feed xmlns="http://www.w3.org/2005/Atom"><updated>2030-01-01T09:00:00+09:00</updated>
<entry><id>a</id><title> 震度速報 </title><updated>2030-01-01T00:00:00Z</updated>
  <link rel="related" href="/elsewhere"/><link href="../data/a.xml"/><content>揺れ</content></entry>
<entry><id>https://feed.invalid/b.xml</id><updated>0001-01-01T00:00:00+09:00</updated></entry>
<entry><link href="https://[/c.xml"/><updated>soon</updated></entry>
<entry><link href="https://[/c.xml"/></entry>
<entry/></feed>""".encode()


def test_odd_entries_do_not_spoil_the_rest():
    feed = read_feed(ODD_FEED, URL)
    midnight = datetime(2030, 1, 1, tzinfo=UTC)
    assert feed.updated == midnight
    assert feed.entries == (
        Entry("a", "https://feed.invalid/data/a.xml", "震度速報", "揺れ", midnight),
        Entry("https://feed.invalid/b.xml", "https://feed.invalid/b.xml", "", "", None),
        Entry("https://[/c.xml", "https://[/c.xml", "", "", None),
    )


def test_the_saved_feeds_are_read_in_full():
    feeds = [read_feed(path.read_bytes(), URL) for path in sorted(shared("telegrams/feeds").iterdir())]
    assert [len(feed.entries) for feed in feeds] == [23, 17, 25, 169, 81]
    entries = [entry for feed in feeds for entry in feed.entries]
    assert all(entry.updated and entry.summary and entry.url.endswith(".xml") for entry in entries)
    assert [entry.title for entry in entries if is_warning(entry)] == ["津波警報・注意報・予報a"] * 4
    assert sum(map(is_routine_ash_forecast, entries)) == 103


def test_a_mutated_feed_gives_a_value_or_unreadable():
    dice = random.Random(5)
    scraps = [b"", b"<", b"&", b"[", b"//", b"\0", b"\xff", b"9999", b"-", b":", b"<entry/>", b"&#x2100;"]
    outcomes = Counter()
    for _ in range(3000):
        raw = bytearray(ODD_FEED)
        for _ in range(dice.randint(1, 3)):
            at = dice.randrange(len(raw))
            raw[at : at + dice.choice([0, 1, 1, 20])] = dice.choice([*scraps, dice.randbytes(1)])
        try:
            assert all(entry.id for entry in read_feed(bytes(raw), URL).entries)
            outcomes["read"] += 1
        except Unreadable:
            outcomes["refused"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 100
