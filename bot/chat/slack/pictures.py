"""Uploads each picture once, and waits out the moment in which Slack does not yet know the file."""

import asyncio
import json
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field

from bot.chat.slack.api import Api
from bot.chat.slack.errors import ADD_SCOPE, Refused
from bot.delivery.platform import Passing, PictureRefused
from bot.render.message import Picture

SETTLING_SECONDS = 4.0  # how long a new file may be refused
RETRY_SECONDS = 1.0
_UPLOAD_SECONDS = 8.0  # the edit's text waits with the picture
_UPLOAD_TRIES = 3
_REMEMBERED = 512

Edit = Callable[[str], Awaitable[object]]  # makes the edit with this file id


@dataclass
class _File:
    id: str
    uploaded_for: str  # the channel
    settled_at: float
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
            if await _try_file(file, edit):
                return
            if file.uploaded_for == channel:
                self._uploads.pop(key, None)
                if file.settled_at > started:  # it was new, so another would fare no better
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
        except (Refused, Passing, TimeoutError) as error:
            cause = str(error) or "it took too long"
            if cause == "missing_scope":
                cause = f"add the scope files:write {ADD_SCOPE}"
            raise PictureRefused(f"The map could not be uploaded to Slack: {cause}") from None

    async def _three_steps(self, picture: Picture, channel: str) -> _File:
        ticket = await self._api.call(
            "files.getUploadURLExternal", filename="map.png", length=len(picture.png)
        )
        file_id, url = ticket.get("file_id", ""), ticket.get("upload_url", "")
        if not (file_id and url):
            raise Refused("no upload address was given")
        await self._api.upload(url, picture.png)
        await self._api.call("files.completeUploadExternal", files=json.dumps([{"id": file_id}]))
        return _File(file_id, channel, time.monotonic() + SETTLING_SECONDS)


async def _try_file(file: _File, edit: Edit) -> bool:
    # One edit at a time tries a new file: the whole workspace has only 50 edits a minute.
    async with file.probing:
        while time.monotonic() < file.settled_at:
            if await _accepted(file, edit):
                file.settled_at = time.monotonic()
                return True
            await asyncio.sleep(RETRY_SECONDS)
    return await _accepted(file, edit)


async def _accepted(file: _File, edit: Edit) -> bool:
    try:
        await edit(file.id)
    except Refused as refused:
        if refused.code == "invalid_blocks" or "file" in refused.code:
            return False
        raise
    return True
