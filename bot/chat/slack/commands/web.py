"""The Web API as commands use it: one try, one kind of failure, and private answers."""

from collections.abc import Awaitable
from contextlib import suppress
from functools import partial
from typing import TypeVar

import aiohttp
from cachetools import TTLCache
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.webhook.async_client import AsyncWebhookClient

from bot import network
from bot.chat.slack.payload import Json
from bot.chat.slack.text import defuse, plain_text, section, split
from bot.commands import Answer
from bot.delivery.platform import DeliveryError

Result = TypeVar("Result")

_SECTION, _SECTIONS_IN_A_MESSAGE, _MOST_MESSAGES = 2900, 3, 5  # a response URL takes five
_NAMES_KEPT = 60  # seconds


class Failed(Exception):
    def __init__(self, code: str, retry_after: float = 0.0) -> None:
        super().__init__(code)
        self.code = code
        self.retry_after = retry_after


def plain(text: str, limit: int = _SECTION) -> Json:
    return plain_text(text, limit)


class Web:
    def __init__(self, client: AsyncWebClient) -> None:
        self.client = client
        self._groups: TTLCache[None, dict[str, str]] = TTLCache(1, _NAMES_KEPT)
        self._names: TTLCache[str, str] = TTLCache(1000, _NAMES_KEPT)

    async def ask(self, call: Awaitable[Result]) -> Result:
        """Raises Failed, which holds no part of the request."""
        try:
            return await call
        except SlackApiError as error:
            data = getattr(error.response, "data", None)
            code = data.get("error") if isinstance(data, dict) else None
            wait = error.response.headers.get("Retry-After", "")
            raise Failed(str(code or "no usable answer"), int(wait) if wait.isdecimal() else 0) from None
        except (aiohttp.ClientError, OSError) as error:
            raise Failed(f"no usable answer: {network.cause(error)}") from None
        except (AttributeError, DeliveryError) as error:
            raise Failed(f"no usable answer: {type(error).__name__}") from None

    async def user(self, user_id: str) -> Json:
        found: Json = (await self.ask(self.client.users_info(user=user_id))).get("user", {})
        return found

    async def channel(self, channel_id: str) -> Json:
        found: Json = (await self.ask(self.client.conversations_info(channel=channel_id))).get("channel", {})
        return found

    async def groups(self, *, fresh: bool = False) -> dict[str, str]:
        """Each user group's handle, by id."""
        if fresh or (groups := self._groups.get(None)) is None:
            found: list[Json] = (await self.ask(self.client.usergroups_list())).get("usergroups", [])
            groups = self._groups[None] = {group["id"]: group.get("handle") or group["id"] for group in found}
        return groups

    async def name_of(self, mention: str) -> str:
        if (name := self._names.get(mention)) is None:
            kind, _, wanted = mention.partition(":")
            found = None
            with suppress(Failed):
                if kind == "role":
                    found = (await self.groups()).get(wanted)
                else:
                    user = await self.user(wanted)
                    found = user.get("profile", {}).get("display_name") or user.get("name")
            name = self._names[mention] = f"@{found}" if found else mention
        return name

    async def reply(self, url: str, channel: str, user: str, answer: Answer) -> None:
        sections = split("\n".join(answer), _SECTION, "\n")[: _SECTIONS_IN_A_MESSAGE * _MOST_MESSAGES]
        for start in range(0, len(sections), _SECTIONS_IN_A_MESSAGE):
            some = sections[start : start + _SECTIONS_IN_A_MESSAGE]
            blocks = [section(each, _SECTION) for each in some]
            await self.tell(url, channel, user, defuse(some[0], _SECTION), blocks)

    async def tell(self, url: str, channel: str, user: str, text: str, blocks: list[Json]) -> None:
        """One private message. After a press, it would by default replace the message with the button."""
        hook = AsyncWebhookClient(url, session=self.client.session, retry_handlers=[])
        hook.proxy = None  # the session chooses
        sending = partial(
            hook.send, text=text, blocks=blocks, response_type="ephemeral", replace_original=False
        )
        # A form has no URL of its own, and may have been open for longer than its command's lasts.
        if not url or (await self.ask(sending())).status_code != 200:
            await self.ask(
                self.client.chat_postEphemeral(channel=channel, user=user, text=text, blocks=blocks)
            )
