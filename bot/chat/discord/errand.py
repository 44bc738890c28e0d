"""One call from delivery, which may take several requests."""

from typing import Any

from discord.http import Route

from bot.chat.discord.rest import Rest

CHANNEL = "/channels/{channel_id}"
MESSAGES = CHANNEL + "/messages"
MESSAGE = MESSAGES + "/{message_id}"


class Errand:
    """The HTTP requests to Discord that one post, edit or search makes.

    The first spends the slot that delivery took; the others take their own.
    """

    def __init__(self, rest: Rest, *, prepaid: bool) -> None:
        self._rest = rest
        self._prepaid = prepaid
        self.has_written = False

    async def __call__(
        self, method: str, path: str, channel: str = "", *, png: bytes | None = None, **options: Any
    ) -> Any:
        """`path` holds `{channel_id}` and the like, as the SDK tells its buckets apart by that form."""
        ids = {name: options.pop(name) for name in list(options) if name.endswith("_id")}
        self._rest.client.aim()
        route = Route(method, path, channel_id=channel or None, **ids)
        paced, self._prepaid = not self._prepaid, False
        return await self._rest.request(route, paced=paced, png=png, **options)
