"""Rewrites a card, and attaches or detaches its map."""

from bot.chat.slack.api import Api
from bot.chat.slack.errors import Refused, message_error
from bot.chat.slack.payload import Json, cut_to_bytes, update_body, without_refused_extra
from bot.chat.slack.pictures import Pictures
from bot.delivery.pace import Window
from bot.delivery.platform import Letter, PayloadRefused, PictureRefused, RateLimited, Receipt


class Edit:
    """One call from delivery, which has taken a slot in `window` for the first request."""

    def __init__(self, api: Api, window: Window, letter: Letter, card: Receipt) -> None:
        self._api = api
        self._window = window
        self._letter = letter
        self._card = card
        self._slot_spent = False

    async def make(self, pictures: Pictures) -> None:
        letter = self._letter
        picture = None if letter.plain else letter.picture
        try:
            await (pictures.show(picture, letter.channel, self._update) if picture else self._update(None))
        except Refused as refused:
            error = message_error(refused, letter.channel, plain=letter.plain, threaded=False, edit=True)
            if picture and (isinstance(error, PayloadRefused) or refused.code == "missing_scope"):
                error = PictureRefused(f"Slack refused the card with its map ({refused})")
            raise error from None

    async def _update(self, file_id: str | None) -> bool:
        """Whether the card now has the file. Slack can answer ok and leave it out."""
        body = update_body(self._letter, self._card, file_id)
        while True:
            try:
                message = await self._send(body)
            except Refused as refused:
                simpler = without_refused_extra(body, refused.code)
                if refused.code == "msg_too_long":
                    simpler = body | {"text": update_body(cut_to_bytes(self._letter), self._card)["text"]}
                if simpler == body:
                    raise
                body = simpler
            else:
                return any(file.get("id") == file_id for file in message.get("files") or [])

    async def _send(self, body: Json) -> Json:
        needs_slot, self._slot_spent = self._slot_spent, True
        # Waiting here would put a picture ahead of more urgent edits.
        if needs_slot and (delay := self._window.delay()) > 0:
            raise RateLimited(delay)
        slot = self._window.take() if needs_slot else None
        try:
            return (await self._api.send("chat.update", body)).get("message") or {}
        except RateLimited as limited:
            self._window.hold(limited.seconds)
            raise
        finally:
            if slot:
                slot.answered()
