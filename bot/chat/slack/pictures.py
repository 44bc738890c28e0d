"""Uploads each picture once, and has it attached as soon as Slack knows that it is an image."""

import asyncio
import json
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field

from bot.chat.slack.api import Api
from bot.chat.slack.errors import ADD_SCOPE, Refused
from bot.delivery.platform import Passing, PictureRefused, RateLimited
from bot.render.message import Picture
from bot.render.text import clip

SETTLING_SECONDS = 4.0  # how long one edit waits for a new file; the card's next text waits behind it
UNSEEN_SECONDS = 3.0  # how long a new file is given when files.info cannot be asked
RETRY_SECONDS = 0.5
_UPLOAD_SECONDS = 8.0
_UPLOAD_TRIES = 3
_ALT_TEXT = 330  # under Slack's 1,000 in bytes too
_REMEMBERED = 512

Edit = Callable[[str], Awaitable[bool]]  # makes the edit with this file id, and says whether it is attached


class PictureLate(PictureRefused, Passing):
    """Slack does not have the picture yet. New text goes without it, and the map is tried again."""


@dataclass
class _File:
    id: str
    uploaded_for: str  # the channel
    uploaded_at: float
    ready: bool = False
    probing: asyncio.Lock = field(default_factory=asyncio.Lock)


class Pictures:
    def __init__(self, api: Api) -> None:
        self._api = api
        # By digest and channel; the channel is "" for the file that all of them try first.
        self._uploads: dict[tuple[str, str], asyncio.Task[_File]] = {}

    async def show(self, picture: Picture, channel: str, edit: Edit) -> None:
        own = (picture.digest, channel)
        first = own if own in self._uploads else (picture.digest, "")
        for key in first, own:
            started = time.monotonic()
            # Shielded: other channels may be waiting for the same upload.
            file = await asyncio.shield(self._upload_once(key, picture, channel))
            await self._await_mimetype(file)
            if await _attached(file, edit):
                return
            if file.uploaded_for == channel:
                self._uploads.pop(key, None)
                if file.uploaded_at > started:  # it was new, so another would fare no better
                    break
        raise PictureRefused("Slack would not show the uploaded map")

    async def close(self) -> None:
        uploads = list(self._uploads.values())
        for upload in uploads:
            upload.cancel()
        await asyncio.gather(*uploads, return_exceptions=True)

    def _upload_once(self, key: tuple[str, str], picture: Picture, channel: str) -> asyncio.Task[_File]:
        def forget_failure(upload: asyncio.Task[_File]) -> None:
            if upload.cancelled() or upload.exception():
                self._uploads.pop(key, None)

        if key not in self._uploads:
            if len(self._uploads) >= _REMEMBERED:
                del self._uploads[next(iter(self._uploads))]
            self._uploads[key] = asyncio.create_task(self._upload(picture, channel))
            self._uploads[key].add_done_callback(forget_failure)
        return self._uploads[key]

    async def _upload(self, picture: Picture, channel: str) -> _File:
        """Failures become PictureRefused, so that a broken file store cannot keep a card's text stale."""
        try:
            async with asyncio.timeout(_UPLOAD_SECONDS):
                for _ in range(_UPLOAD_TRIES - 1):
                    with suppress(Passing):
                        return await self._three_steps(picture, channel)
                return await self._three_steps(picture, channel)
        except (RateLimited, TimeoutError) as error:
            raise PictureLate(f"The map is not on Slack yet: {str(error) or 'it took too long'}") from None
        except (Refused, Passing) as error:
            cause = f"add the scope files:write {ADD_SCOPE}" if str(error) == "missing_scope" else error
            raise PictureRefused(f"The map could not be uploaded to Slack: {cause}") from None

    async def _three_steps(self, picture: Picture, channel: str) -> _File:
        ticket = await self._api.call(
            "files.getUploadURLExternal",
            filename="map.png",
            length=len(picture.png),
            alt_txt=clip(picture.alt_text, _ALT_TEXT) or "map",
        )
        file_id, url = ticket.get("file_id", ""), ticket.get("upload_url", "")
        if not (file_id and url):
            raise Refused("no upload address was given")
        await self._api.upload(url, picture.png)
        await self._api.call("files.completeUploadExternal", files=json.dumps([{"id": file_id}]))
        return _File(file_id, channel, time.monotonic())

    async def _await_mimetype(self, file: _File) -> None:
        """A file that is attached any sooner shows as an icon. One edit asks, for all that wait."""
        try:
            async with asyncio.timeout(SETTLING_SECONDS), file.probing:
                while not file.ready:
                    file.ready = await self._is_ready(file)
                    if not file.ready:
                        await asyncio.sleep(RETRY_SECONDS)
        except TimeoutError:
            raise PictureLate("Slack is still processing the map") from None

    async def _is_ready(self, file: _File) -> bool:
        with suppress(Refused, Passing, RateLimited):  # above all, for want of the scope files:read
            if not self._api.delay("files.info"):
                answer = await self._api.call("files.info", "GET", file=file.id)
                info: dict[str, object] = answer.get("file") or {}
                return bool(info.get("mimetype"))
        await asyncio.sleep(file.uploaded_at + UNSEEN_SECONDS - time.monotonic())
        return True


async def _attached(file: _File, edit: Edit) -> bool:
    try:
        return await edit(file.id)
    except Refused as refused:
        if "file" in refused.code:
            return False
        raise
