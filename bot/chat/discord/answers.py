"""What an HTTP answer says, whichever request it belongs to."""

import json

import aiohttp

from bot.chat.discord.errors import BAD_TOKEN, Refusal, RouteLimited
from bot.chat.discord.payload import Json
from bot.delivery.platform import Passing, RateLimited, TokenRefused

_UNSTATED_WAIT = 5.0


async def read_json(response: aiohttp.ClientResponse) -> Json | list[Json] | None:
    try:
        body = json.loads(await response.read())
    except ValueError:
        return None
    return body if isinstance(body, dict | list) else None


def failure(response: aiohttp.ClientResponse, body: Json | list[Json] | None) -> Exception | None:
    status = response.status
    fields = body if isinstance(body, dict) else {}
    if status == 401:
        return TokenRefused(BAD_TOKEN)
    if status == 429:
        stated = response.headers.get("Retry-After", "")
        # The body comes first: for a published message, the headers say 1 s where it says 20 minutes.
        seconds = float(fields.get("retry_after", stated if stated.isdecimal() else _UNSTATED_WAIT))
        # With no `retry_after` it is Cloudflare that speaks, and for every route.
        everywhere = fields.get("global") or "X-RateLimit-Global" in response.headers
        if everywhere or "retry_after" not in fields:
            return RateLimited(seconds)
        return RouteLimited(seconds, fields.get("code", 0))
    if 400 <= status < 500:
        message = f"{fields.get('message', response.reason)} {fields.get('errors', '')}"
        return Refusal(status, fields.get("code", 0), message.strip()[:300])
    if status >= 300:
        return Passing(f"Discord answered {status}")
    if body is None and status != 204:
        return Passing(f"the answer from {response.url.host} is not JSON; check discord.api_url")
    return None
