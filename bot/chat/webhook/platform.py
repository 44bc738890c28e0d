"""One webhook as a platform: the HTTP that every kind shares. No error holds any part of the URL."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib import import_module
from urllib.parse import quote

import aiohttp
from yarl import URL

from bot import __version__, network
from bot.chat.webhook.kind import Answer, Request, Service
from bot.config import Config
from bot.config.webhook import Webhook
from bot.delivery.pace import Window
from bot.delivery.platform import (
    ChannelUnusable,
    DeliveryError,
    Finding,
    Letter,
    Passing,
    RateLimited,
    Receipt,
)

_TIMEOUT = aiohttp.ClientTimeout(total=15, connect=5)
_MOST_ANSWER_BYTES = 1 << 16
_LONGEST_WAIT = 900.0  # a service that asks for more is asked again by then, and will say so again
_LONGEST_GUESS = 60.0


def from_config(config: Config, trace: aiohttp.TraceConfig | None = None) -> list["WebhookPlatform"]:
    hooks = [WebhookPlatform(name, settings, trace) for name, settings in config.webhooks.items()]
    windows: dict[str, Window] = {}
    for hook in hooks:
        if key := hook.service.shares_pace_by():
            hook.pace.posts = windows.setdefault(key, hook.pace.posts)
    return hooks


def kind_of(settings: Webhook) -> type[Service]:
    kind: type[Service] = import_module(f"bot.chat.webhook.{settings.kind}").KIND
    return kind


class WebhookPlatform:
    def __init__(self, name: str, settings: Webhook, trace: aiohttp.TraceConfig | None = None) -> None:
        self.name, self._channel = f"webhook:{name}", name
        self.service = kind_of(settings)(_as_pasted(settings.url.get_secret_value()), settings)
        self.pace, self.room, self.abilities = self.service.pace(), self.service.room, self.service.abilities
        self._traces = [trace] if trace else []
        self._session: aiohttp.ClientSession | None = None
        self._guess = 1.0  # seconds, for a 429 that names none

    def use_clock(self, clock: Callable[[], datetime]) -> None:
        """A receiver refuses a signature whose time is wrong by minutes."""
        self.service.clock = clock

    async def post(self, letter: Letter) -> Receipt:
        answer = await self._ask(self.service.post(letter))
        if self.service.adapts_to(answer):
            answer = await self._ask(self.service.post(letter))
        self._raise_for(letter, answer)
        return self.service.receipt(letter, answer)

    async def edit(self, letter: Letter) -> Receipt:
        card = letter.card or {}
        if request := self.service.edit(letter, card):
            self._raise_for(letter, await self._ask(request))
        return card

    async def find(self, letter: Letter, since: datetime) -> Receipt | None:
        return None  # no webhook may read its channel

    async def check(self, channels: list[str]) -> list[Finding]:
        try:
            ok, text = self.service.verdict(await self._ask(self.service.probe()))
        except DeliveryError as error:
            ok, text = False, str(error)
        return [Finding(ok, f"{self.name} ({self.service.settings.kind}): {text}")]

    async def close(self) -> None:
        if self._session:
            await self._session.close()

    async def _ask(self, request: Request) -> Answer:
        self._session = self._session or network.session(
            timeout=_TIMEOUT,
            trace_configs=self._traces,
            headers={"User-Agent": f"yurebot/{__version__}"},
            cookie_jar=aiohttp.DummyCookieJar(),
        )
        data, headers = _content(request)
        try:
            async with self._session.request(
                request.method, request.url, data=data, headers=headers, allow_redirects=False
            ) as response:
                return Answer(response.status, response.headers, await _start_of(response))
        except (aiohttp.ClientError, OSError, ValueError) as error:
            cause = network.cause(error).replace(request.url.raw_host or "***", "***")
        raise Passing(
            f"cannot reach {self.service.title}: {cause}"
        )  # apart, so that no traceback has `error`

    def _raise_for(self, letter: Letter, answer: Answer) -> None:
        said = f"{self.service.title} answered HTTP {answer.status}"
        asked = self.service.wait_after(answer) or (None if answer.ok else _retry_after(answer))
        wait = min(asked, _LONGEST_WAIT) if asked and asked > 0 else 0.0
        if answer.status == 429 and not wait:
            wait, self._guess = self._guess, min(2 * self._guess, _LONGEST_GUESS)
        for edits in {False, self.abilities.edits}:
            self.pace.channel(self._channel, edits=edits).hold(wait)
        if answer.ok:
            self._guess = 1.0
        elif answer.status == 429:
            raise RateLimited(wait)
        elif answer.status < 400:
            raise ChannelUnusable(f"{said}, and redirects are not followed: give the URL that it leads to")
        elif answer.status == 408 or (
            answer.status >= 500 and answer.status not in self.service.refuses_with
        ):
            raise Passing(said)
        else:
            raise self.service.refusal(letter, answer)


def _as_pasted(text: str) -> URL:
    """A signed URL must go out as it was written, and yarl would decode its %2F and %3D."""
    tidy, raw = URL(text), URL(quote(text, safe="!#$%&'()*+,/:;=?@[]~"), encoded=True)
    authority = tidy.raw_authority
    return URL.build(
        scheme=tidy.scheme,
        authority=authority,
        path=raw.raw_path,
        query_string=raw.raw_query_string,
        encoded=True,
    )


def _content(request: Request) -> tuple[bytes | aiohttp.FormData | None, dict[str, str]]:
    if request.picture:
        form = aiohttp.FormData(quote_fields=False)
        form.add_field("payload_json", request.body.decode(), content_type="application/json")
        form.add_field("files[0]", request.picture[1], filename=request.picture[0], content_type="image/png")
        return form, dict(request.headers)
    if request.body:
        return request.body, {"Content-Type": "application/json", **request.headers}
    return None, dict(request.headers)


async def _start_of(response: aiohttp.ClientResponse) -> bytes:
    """The status is the verdict, so a body that breaks off or never ends costs no second post."""
    body = b""
    with suppress(aiohttp.ClientError, OSError):
        while len(body) < _MOST_ANSWER_BYTES and (chunk := await response.content.readany()):
            body += chunk
    return body


def _retry_after(answer: Answer) -> float | None:
    text = answer.headers.get("Retry-After", "")
    with suppress(ValueError):
        return float(text)
    with suppress(ValueError, TypeError, OverflowError):
        return (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
    return None
