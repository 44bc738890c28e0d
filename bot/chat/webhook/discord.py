"""A Discord webhook. Its card is edited and gets its map, but only in a forum can it start a thread."""

from collections.abc import Iterable
from dataclasses import replace

from yarl import URL

from bot.chat.discord import payload
from bot.chat.webhook.kind import GONE, POSTS_ONLY, Answer, Json, Request, Service, encode, with_query
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import CardGone, ChannelUnusable, DeliveryError, Letter, Receipt, ThreadUnusable

_UNKNOWN_MESSAGE, _UNKNOWN_WEBHOOK, _FORUM_NEEDS_A_THREAD = 10008, 10015, 220001
_THREAD_FAULTS = (10003, 50083, 160005)  # gone, archived, locked
_SUPPRESS_NOTIFICATIONS = 1 << 12
_FIELDS = ("content", "embeds", "allowed_mentions")


class Discord(Service):
    title, room = "Discord", payload.ROOM
    abilities = replace(POSTS_ONLY, edits=True, pictures=True)
    _forum = False

    def pace(self) -> Pace:
        # Posts and edits together may be 5 in 2 seconds, and 30 in a minute.
        minute = Window(30, 60.0, reserved=10)
        return Pace(minute, minute, per_channel=(3, 2.0), edits_per_channel=(2, 2.0))

    def post(self, letter: Letter) -> Request:
        body = _only(_FIELDS, payload.request_body(_one_page(letter)))
        if letter.card and not letter.announce:
            body["flags"] = _SUPPRESS_NOTIFICATIONS
        url = _in_thread(self.url, letter.card)
        if self._forum and "thread_id" not in url.query:
            body["thread_name"] = payload.thread_name(letter)
        return Request(with_query(url, wait="true"), encode(body))

    def edit(self, letter: Letter, card: Receipt) -> Request | None:
        if "message" not in card:
            return None
        path = f"{self.url.raw_path.rstrip('/')}/messages/{card['message']}"
        url = _in_thread(self.url.with_path(path, encoded=True, keep_query=True), card)
        body = _only((*_FIELDS, "attachments"), payload.edit_body(_one_page(letter)))
        picture = (payload.PICTURE_NAME, letter.picture.png) if letter.picture else None
        return Request(url, encode(body), "PATCH", picture=picture)

    def receipt(self, letter: Letter, answer: Answer) -> Receipt:
        ids = {"message": answer.json.get("id"), "thread": self._forum and answer.json.get("channel_id")}
        return {"key": letter.key} | {k: v for k, v in ids.items() if isinstance(v, str) and v.isdecimal()}

    def adapts_to(self, answer: Answer) -> bool:
        learnt = not self._forum and answer.json.get("code") == _FORUM_NEEDS_A_THREAD
        self._forum |= learnt
        return learnt

    def wait_after(self, answer: Answer) -> float | None:
        spent = answer.headers.get("X-RateLimit-Remaining") == "0"
        try:
            if answer.status == 429:
                return float(answer.json["retry_after"])
            return float(answer.headers["X-RateLimit-Reset-After"]) if spent else None
        except (KeyError, TypeError, ValueError):
            return None

    def refusal(self, letter: Letter, answer: Answer) -> DeliveryError:
        code = answer.json.get("code")
        if code == _UNKNOWN_MESSAGE and letter.card:
            return CardGone("the card was deleted")
        if code in _THREAD_FAULTS and letter.card and "thread" in letter.card:
            return ThreadUnusable("the card's forum post was deleted or locked")
        if code in _THREAD_FAULTS:
            return ChannelUnusable("the webhook's channel or thread was deleted or locked")
        if code == _UNKNOWN_WEBHOOK:
            return ChannelUnusable(GONE)
        return super().refusal(letter, answer)

    def probe(self) -> Request:
        return Request(self.url.with_query(None), method="GET")

    def verdict(self, answer: Answer) -> tuple[bool, str]:
        if answer.ok:
            return True, "Discord knows the webhook"
        return False, GONE if answer.status in (401, 404) else f"Discord answered HTTP {answer.status}"


def _only(fields: Iterable[str], body: Json) -> Json:
    return {name: body[name] for name in fields if name in body}


def _in_thread(url: URL, card: Receipt | None) -> URL:
    return with_query(url, thread_id=card["thread"]) if card and "thread" in card else url


def _one_page(letter: Letter) -> Letter:
    """Bare text that would take several messages is sent as an embed after all, rather than cut."""
    return replace(letter, plain=False) if payload.later_pages(letter) else letter


KIND = Discord
