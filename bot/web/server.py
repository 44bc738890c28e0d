"""The HTTP server. Alerts never depend on it."""

import asyncio
import json
import logging
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from aiohttp import web
from prometheus_client.exposition import choose_encoder

from bot.config import Http
from bot.pipeline import Pipeline
from bot.web.guard import Guard, add_headers
from bot.web.metrics import Metrics
from bot.web.routes import Pages
from bot.web.site import Site

log = logging.getLogger(__name__)

_RETRY_SECONDS = 2.0


class CannotListen(Exception):
    pass


class WebServer:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._metrics = Metrics(site)

    def watch(self, pipeline: Pipeline) -> None:
        """Call it with each new pipeline, before that is put on duty."""
        self._metrics.watch(pipeline)

    async def run(self) -> None:
        """Until it is cancelled. An address that cannot be had is tried again and again."""
        if not (http := self._site.config.http):
            return
        pulse = self._site.health.pulse("http")
        while True:
            try:
                async with self.listening(http) as url:
                    pulse.ok()
                    log.info("the status page is at %s", url)
                    await asyncio.Event().wait()
            except CannotListen as error:
                pulse.fail(f"{error}; alerts go on, and yurebot keeps trying")
            await asyncio.sleep(_RETRY_SECONDS)

    @asynccontextmanager
    async def listening(self, http: Http) -> AsyncIterator[str]:
        """Yields the page's URL, or raises `CannotListen`."""
        guard, pages = Guard(http.host), Pages(self._site)
        app = web.Application(middlewares=[guard.check_host])
        app.on_response_prepare.append(add_headers)
        app.add_routes(pages.routes())
        app.router.add_get("/healthz", self._healthz)
        app.router.add_get("/metrics", self._scrape)
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.5)
        await runner.setup()
        try:
            try:
                await web.TCPSite(runner, http.host, http.port).start()
            except (OSError, UnicodeError) as error:
                number = getattr(error, "errno", None) or 0
                cause = os.strerror(number) if number > 0 else "no such host"
                raise CannotListen(f"cannot listen on {http.host}:{http.port}: {cause}") from None
            guard.bound_to(address[0] for address in runner.addresses)
            host, port, *_ = runner.addresses[0]
            yield f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
        finally:
            await runner.cleanup()
            pages.close()

    async def _healthz(self, request: web.Request) -> web.Response:
        condition = self._site.condition()
        return web.json_response(
            condition.as_json(),
            status=200 if condition.healthy else 503,
            dumps=partial(json.dumps, ensure_ascii=False),
        )

    async def _scrape(self, request: web.Request) -> web.Response:
        encode, content_type = choose_encoder(request.headers.get("Accept", ""))
        return web.Response(body=encode(self._metrics.registry), headers={"Content-Type": content_type})
