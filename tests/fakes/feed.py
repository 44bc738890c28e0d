"""JMA's two Atom feeds and their files on loopback, with faults to order."""

import asyncio
import gzip
import hashlib
import random
import re
import time
from collections import Counter, defaultdict, deque
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone
from email.utils import format_datetime
from html import escape, unescape

from aiohttp import web

JST = timezone(timedelta(hours=9))
CODES = {
    "震度速報": "VXSE51",
    "震源に関する情報": "VXSE52",
    "震源・震度に関する情報": "VXSE53",
    "顕著な地震の震源要素更新のお知らせ": "VXSE61",
    "長周期地震動に関する観測情報": "VXSE62",
    "津波警報・注意報・予報a": "VTSE41",
    "津波情報a": "VTSE51",
    "沖合の津波観測に関する情報": "VTSE52",
    "南海トラフ地震臨時情報": "VYSE50",
    "噴火警報・予報": "VFVO50",
    "火山の状況に関する解説情報": "VFVO51",
    "噴火に関する火山観測報": "VFVO52",
    "降灰予報（定時）": "VFVO53",
    "噴火速報": "VFVO56",
}
ERROR_PAGE = b"<!DOCTYPE html><html><body><h1>Sorry</h1></body></html>"


@dataclass(frozen=True)
class Listed:
    id: str
    link: str
    title: str
    summary: str
    updated: datetime
    listed_at: float = field(default_factory=time.monotonic)


class FakeFeed:
    """A target is `feed.url`, `feed.long_url` or an entry's id. A fault is one of:

    an HTTP status; "truncate" (half the body, as if whole); "cut" (the connection breaks half-way);
    "html" (an error page with status 200); "hang" (until `release()`); bytes to serve instead;
    or an async handler of the request.
    """

    def __init__(self):
        self.requests = Counter()  # by target, whatever the answer
        self.downloads = Counter()  # by target: whole, good bodies
        self.log = []  # (target, request headers), in order
        self.etags = True
        self.compress = False
        self.ahead = timedelta(0)  # of the clock by which the next editions are dated
        self.clock_ahead = timedelta(0)  # of JMA's clock, against this host's: it moves Date as well
        self.age = 0  # seconds that the cache has held each answer: Date stays, and Age counts
        self.cache = None  # a FeedCache on time.monotonic(), through which the short feed then comes
        self._copy = None
        self._files = {}
        self._published = []
        self._short = []
        self._long = []
        self._editions = {}
        self._faults = defaultdict(deque)
        self._lasting = {}
        self._random_fault = lambda target: None
        self._released = asyncio.Event()
        self._port = 0

    async def __aenter__(self):
        await self.come_up()
        self.move_to(f"http://127.0.0.1:{self._port}")
        return self

    def move_to(self, base):
        """The address by which it is reached. Set it before publishing."""
        self.base = base
        self.url = f"{self.base}/feed/eqvol.xml"
        self.long_url = f"{self.base}/feed/eqvol_l.xml"
        self.rebuild_short()
        self.rebuild_long()

    async def __aexit__(self, *_):
        await self.go_down()

    def now(self):
        return datetime.now(UTC) + self.clock_ahead

    def publish(self, raw, *, short=True, long=False, title=None, summary=None, updated=None, link=None):
        """Lists a telegram and returns its entry's id. Unless `long`, the long feed waits for its rebuild."""
        text = raw.decode(errors="replace")
        title = title or _find(r"<Title>([^<]*)", text)
        summary = summary or f"【{title}】" + _find(r"<Headline>\s*<Text>([^<]*)", text)
        issued = _find(r"<DateTime>(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:Z|\+\d\d:\d\d))<", text)
        updated = (updated or (datetime.fromisoformat(issued) if issued else self.now())).astimezone(UTC)
        name = f"{updated:%Y%m%d%H%M%S}_{len(self._published)}_{CODES.get(title, 'VZZZ00')}_010000.xml"
        entry_id = f"{self.base}/data/{name}"
        entry = Listed(entry_id, link or entry_id, title, summary, updated)
        self._files[entry_id] = raw
        self._published.append(entry)
        if short:
            self._short.append(entry)
            self.rebuild_short()
        if long:
            self._long.append(entry)
            self._build(self.long_url, self._long)
        return entry_id

    def drop(self, *entry_ids):
        """Takes entries off the short feed; all of them if none is named."""
        self._short = [entry for entry in self._short if entry_ids and entry.id not in entry_ids]
        self.rebuild_short()

    def rebuild_short(self):
        self._build(self.url, self._short)

    def rebuild_long(self):
        self._long = list(self._published)
        self._build(self.long_url, self._long)

    def fail(self, target, *faults):
        """The next requests for the target meet these faults, one each."""
        self._faults[target].extend(faults)

    def fail_always(self, target, fault):
        self._lasting[target] = fault

    def fail_at_random(self, seed, rate, faults=(404, 500, 503, "truncate", "cut", "html")):
        """Each target draws from its own sequence, so the order of requests does not matter."""

        def draw(target):
            dice = random.Random(f"{seed} {target.removeprefix(self.base)} {self.requests[target]}")
            return dice.choice(faults) if dice.random() < rate else None

        self._random_fault = draw

    def mend(self):
        self._faults.clear()
        self._lasting.clear()
        self._random_fault = lambda target: None
        self.release()

    def release(self):
        self._released.set()
        self._released = asyncio.Event()

    async def go_down(self):
        """Connections are refused until `come_up()`."""
        self.release()
        await self._runner.cleanup()

    async def come_up(self):
        app = web.Application()
        app.router.add_get("/{path:.*}", self._answer)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self._port).start()
        self._port = self._runner.addresses[0][1]

    def _build(self, url, entries):
        now = self.now() + self.ahead
        newest_first = sorted(entries, key=lambda entry: entry.updated)[::-1]
        # JMA gives whole seconds, but a test publishes many times within one.
        self._editions[url] = now
        self._files[url] = (
            '<?xml version="1.0" encoding="utf-8"?>\n<feed xmlns="http://www.w3.org/2005/Atom" lang="ja">'
            f"<title>地震火山</title><updated>{now.astimezone(JST).isoformat()}</updated>"
            f'<id>{url}#{now.timestamp():.0f}</id><link rel="self" href="{url}"/>'
            f"{''.join(map(_entry_xml, newest_first))}</feed>\n"
        ).encode()

    async def _answer(self, request):
        target = self.base + request.path
        self.requests[target] += 1
        self.log.append((target, request.headers))
        scripted = self._faults[target]
        fault = scripted.popleft() if scripted else self._lasting.get(target) or self._random_fault(target)
        if fault == "hang":
            await self._released.wait()
            fault = None
        if callable(fault):
            return await fault(request)
        if isinstance(fault, int) or target not in self._files:
            return web.Response(status=fault if isinstance(fault, int) else 404, body=ERROR_PAGE)
        body, headers = self._files[target], self._headers(target)
        if self.cache and target == self.url:
            body, headers = self._cached()
        if fault:
            return await _damaged(request, fault, body, headers)
        if _unchanged(request.headers, headers):
            return web.Response(status=304, headers=headers)
        self.downloads[target] += request.method == "GET"
        if self.compress and "gzip" in request.headers.get("Accept-Encoding", ""):
            body, headers = gzip.compress(body), headers | {"Content-Encoding": "gzip"}
        return web.Response(body=body, headers=headers)

    def _cached(self):
        """Each copy is of a new edition, and lists only what had been published when it was taken."""
        now = time.monotonic()
        taken = self.cache.renew(now)
        if taken is not None or not self._copy:
            self._build(self.url, [entry for entry in self._short if entry.listed_at <= (taken or now)])
            self._copy = self._files[self.url], self._headers(self.url)
        body, headers = self._copy
        validators = {name: headers[name] for name in headers.keys() - {"Date", "Age", "Cache-Control"}}
        return body, validators | {"Date": self._headers(self.url)["Date"]} | self.cache.headers(now)

    def _headers(self, target):
        date = format_datetime(self.now() - timedelta(seconds=self.age), usegmt=True)
        headers = {"Content-Type": "text/xml", "Date": date} | ({"Age": str(self.age)} if self.age else {})
        if built := self._editions.get(target):
            headers |= {"Cache-Control": "max-age=60", "Last-Modified": format_datetime(built, usegmt=True)}
            if self.etags:
                headers["ETag"] = f'"{hashlib.sha256(self._files[target]).hexdigest()[:32]}"'
        return headers


def _find(pattern, text):
    found = re.search(pattern, text)
    return unescape(found[1]).strip() if found else ""


def _entry_xml(entry):
    return (
        f"<entry><title>{escape(entry.title)}</title><id>{entry.id}</id>"
        f"<updated>{entry.updated:%Y-%m-%dT%H:%M:%SZ}</updated><author><name>気象庁</name></author>"
        f'<link type="application/xml" href="{escape(entry.link)}"/>'
        f'<content type="text">{escape(entry.summary)}</content></entry>\n'
    )


def _unchanged(asked, headers):
    if "If-None-Match" in asked:
        return asked["If-None-Match"] == headers.get("ETag")
    return "If-Modified-Since" in asked and asked["If-Modified-Since"] == headers.get("Last-Modified")


async def _damaged(request, fault, body, headers):
    half = body[: len(body) // 2]
    if fault == "cut":
        response = web.StreamResponse(headers=headers | {"Content-Length": str(len(body))})
        await response.prepare(request)
        await response.write(half)
        request.transport.close()
        return response
    instead = fault if isinstance(fault, bytes) else {"truncate": half, "html": ERROR_PAGE}[fault]
    return web.Response(body=instead, headers=headers)
