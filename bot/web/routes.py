"""The status page's addresses. All sit in one folder and link relatively, so a proxy may add a prefix."""

import asyncio
from collections.abc import Awaitable, Callable
from importlib.resources import files

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.languages import Language, find_language, spoken
from bot.pipeline import Pipeline
from bot.store.errors import StoreError
from bot.store.web_queries import Section
from bot.web.contents import Contents
from bot.web.html import Html
from bot.web.reader import Reader, Shown
from bot.web.site import Site

_STATIC = {"style.css": "text/css", "icon.svg": "image/svg+xml"}
_LONGEST_VALUE = 300


class Pages:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._reader = Reader()
        self._html = Html(site)

    def close(self) -> None:
        self._reader.close()

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/", self._front),
            web.get("/events", self._from_store(self._events)),
            web.get("/event", self._from_store(self._event)),
            web.get("/map.png", self._from_store(self._map)),
            web.get("/unreadable", self._from_store(self._unreadable)),
            *(web.get(f"/{name}", _static(name, kind)) for name, kind in _STATIC.items()),
        ]

    async def _front(self, request: web.Request) -> web.Response:
        """The health is shown even when the store cannot be read, which is when it is most wanted."""
        standing, listings, unread, trouble = [], [], [], ""
        if pipeline := self._site.pipeline():
            contents = self._contents(request, pipeline)
            standing = contents.standing()
            try:
                listings = [await contents.listing(section, 0) for section in Section]
                unread = await contents.unread()
            except StoreError as error:
                trouble = str(error)
        condition = self._site.condition()
        return await self._page(
            request,
            "front",
            condition=condition,
            standing=standing,
            listings=listings,
            unread=unread,
            trouble=trouble,
        )

    async def _events(self, request: web.Request, contents: Contents) -> web.Response:
        page = _page_number(request)
        listing = await contents.listing(_section(request), page)
        return await self._page(request, "events", listing=listing, page=page)

    async def _event(self, request: web.Request, contents: Contents) -> web.Response:
        shown, page = await _shown(request, contents), _page_number(request)
        channel = _value(request, "channel").strip()
        told, telegrams = await contents.told(shown.key, page, channel), await contents.telegrams(shown.key)
        return await self._page(
            request, "event", shown=shown, told=told, telegrams=telegrams, page=page, channel=channel
        )

    async def _map(self, request: web.Request, contents: Contents) -> web.Response:
        wish = (await _shown(request, contents)).wish
        if not wish or not (picture := await self._reader.picture(contents.pipeline, wish)):
            raise web.HTTPNotFound(text="This event has no map.\n")
        caching = "private, max-age=86400" if request.query.get("v") == wish.key else "no-store"
        return web.Response(body=picture.png, content_type="image/png", headers={"Cache-Control": caching})

    async def _unreadable(self, request: web.Request, contents: Contents) -> web.Response:
        identity = _value(request, "id")
        if (raw := await self._reader.unread_bytes(contents.pipeline, identity)) is None:
            raise web.HTTPNotFound(text="No such telegram is kept.\n")
        headers = {"Content-Disposition": f'attachment; filename="unreadable-{identity}.txt"'}
        return web.Response(body=raw, content_type="application/octet-stream", headers=headers)

    def _from_store(self, answer: Callable[[web.Request, Contents], Awaitable[web.Response]]) -> Handler:
        async def handle(request: web.Request) -> web.Response:
            if not (pipeline := self._site.pipeline()):
                raise web.HTTPServiceUnavailable(text="This node is on standby. Ask the active one.\n")
            try:
                return await answer(request, self._contents(request, pipeline))
            except StoreError:
                raise web.HTTPServiceUnavailable(text="The database cannot be read just now.\n") from None

        return handle

    def _contents(self, request: web.Request, pipeline: Pipeline) -> Contents:
        return Contents(self._reader, pipeline, self._language(request))

    def _language(self, request: web.Request) -> Language:
        return spoken(find_language(request.query.get("lang", "")) or self._site.config.language)

    async def _page(self, request: web.Request, name: str, **variables: object) -> web.Response:
        text = await asyncio.to_thread(self._html.render, name, self._language(request), variables)
        return web.Response(body=text.encode(errors="replace"), content_type="text/html", charset="utf-8")


def _static(name: str, content_type: str) -> Handler:
    async def handle(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=content_type, charset="utf-8")

    body = (files("bot.web") / "static" / name).read_bytes()
    return handle


async def _shown(request: web.Request, contents: Contents) -> Shown:
    if not (shown := await contents.shown(_value(request, "key"), _section(request))):
        raise web.HTTPNotFound(text="No such event is kept.\n")
    return shown


def _value(request: web.Request, name: str) -> str:
    value = request.query.get(name, "")
    if len(value) > _LONGEST_VALUE or "\0" in value:
        raise web.HTTPBadRequest(text=f"`{name}` is too long, or is not text.\n")
    return value.encode(errors="replace").decode()


def _section(request: web.Request) -> Section:
    try:
        return Section(request.query.get("section", Section.QUAKES))
    except ValueError:
        raise web.HTTPBadRequest(text=f"`section` must be one of {', '.join(Section)}.\n") from None


def _page_number(request: web.Request) -> int:
    text = request.query.get("page", "0")
    if not (text.isascii() and text.isdigit() and len(text) <= 5):
        raise web.HTTPBadRequest(text="`page` must be a number from 0 to 99999.\n")
    return int(text)
