"""The connection to Slack's Web API, and the failures that all its methods share."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot import network
from bot.chat.slack.errors import Refused
from bot.delivery.pace import Window
from bot.delivery.platform import Passing, RateLimited

TIMEOUT = 10.0
TIER_2, TIER_3, TIER_4 = 20, 50, 100  # requests a minute, per method

_PASSING = {
    "service_unavailable",
    "request_timeout",
    "internal_error",
    "fatal_error",
    "update_failed",
    "team_added_to_org",
    "HTTP 200",  # with a body that is not Slack's
    "HTTP 408",
}
# Seconds to wait when Slack names none.
_RATE_LIMITS = {"ratelimited": 1.0, "rate_limited": 1.0, "message_limit_exceeded": 30.0}


class Api:
    """Every call raises Passing, RateLimited or Refused. An exception from `trace` passes through."""

    def __init__(self, bot_token: str, api_url: str, trace: aiohttp.TraceConfig | None) -> None:
        self._session = network.session(
            timeout=aiohttp.ClientTimeout(total=TIMEOUT), trace_configs=[trace] if trace else None
        )
        # The SDK's own retry posts a message twice when only the answer was lost.
        self.client = AsyncWebClient(bot_token, base_url=api_url, session=self._session, retry_handlers=[])
        self.client.proxy = None  # the session chooses; the SDK reads HTTPS_PROXY by a rule of its own
        self._windows: dict[str, Window] = defaultdict(lambda: Window(TIER_3, 60))
        for method in ("files.getUploadURLExternal", "files.completeUploadExternal", "files.info"):
            self._windows[method] = Window(TIER_4, 60)
        self._windows["users.list"] = Window(TIER_2, 60)

    async def send(self, method: str, body: dict[str, Any]) -> AsyncSlackResponse:
        """Call a method that the caller paces."""
        with self._failures():
            return await self.client.api_call(method, json=body)

    async def call(self, method: str, verb: str = "POST", **params: Any) -> AsyncSlackResponse:
        """Call a method within its own rate limit."""
        window = self._windows[method]
        try:
            async with window.request():
                with self._failures():
                    return await self.client.api_call(method, http_verb=verb, params=params)
        except RateLimited as limited:
            window.hold(limited.seconds)
            raise

    def delay(self, method: str, *, spare: int = 0) -> float:
        """How long `call` would wait."""
        return self._windows[method].delay(spare=spare)

    async def upload(self, url: str, data: bytes) -> None:
        with self._failures():
            async with self._session.post(url, data=data) as answer:
                if answer.status != 200:
                    raise Passing(f"Slack's file store answered HTTP {answer.status}")

    async def close(self) -> None:
        await self._session.close()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        if self._session.closed:  # the SDK would open a session of its own, without the trace
            raise Passing("The connection to Slack is closed")
        # Causes are dropped: aiohttp's errors can carry the request's headers or a proxy's password.
        try:
            yield
        except SlackApiError as error:
            raise _failure(error.response) from None
        except TimeoutError:
            raise Passing(f"Slack did not answer within {TIMEOUT:g} s") from None
        except (aiohttp.ClientError, OSError) as error:
            raise Passing(f"The connection to Slack failed ({network.cause(error)})") from None
        except AttributeError:  # how the SDK meets a body that is not a JSON object
            raise Passing("The answer was not from Slack's API: check slack.api_url and any proxy") from None


def _failure(response: AsyncSlackResponse | aiohttp.ClientResponse) -> Exception:
    if isinstance(response, AsyncSlackResponse):
        status, data = response.status_code, response.data if isinstance(response.data, dict) else {}
    else:  # the body was broken JSON
        status, data = response.status, {}
    code = str(data.get("error") or f"HTTP {status}")
    if status == 429 or code in _RATE_LIMITS:
        return RateLimited(_seconds(response.headers.get("Retry-After", "")) or _RATE_LIMITS.get(code, 1.0))
    if status >= 500 or code in _PASSING:
        return Passing(f"Slack gave no usable answer ({code})")
    return Refused(code, str(data.get("needed", "")))


def _seconds(header: str) -> float | None:
    try:
        seconds = float(header)
    except ValueError:
        return None
    return seconds if 0 < seconds < math.inf else None
