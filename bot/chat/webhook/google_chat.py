"""Google Chat. Replies go into the card's thread by its key, and announcements into the space itself."""

from dataclasses import replace

from bot.chat.webhook.inert import look_alikes
from bot.chat.webhook.kind import CROWDS, POSTS_ONLY, Request, Service, encode, posts_at, with_query
from bot.delivery.pace import Pace
from bot.delivery.platform import Letter


class GoogleChat(Service):
    title, room, vague_400 = "Google Chat", 3390, True
    abilities = replace(POSTS_ONLY, threads=True)

    def pace(self) -> Pace:
        return posts_at(1, 1.0)

    def shares_pace_by(self) -> str:
        return str(self.url.with_query(None))  # the space

    def post(self, letter: Letter) -> Request:
        headline, *rest = look_alikes(letter.message.text).split("\n")
        ping = " <users/all>" if CROWDS.intersection(letter.mention) else ""
        text = "\n".join([(headline if letter.plain else f"*{headline}*") + ping, *rest])
        # A reply in a thread reaches only those who follow it.
        key = letter.card.get("key", letter.key) if letter.card and not letter.announce else letter.key
        url = with_query(self.url, messageReplyOption="REPLY_MESSAGE_FALLBACK_TO_NEW_THREAD")
        return Request(url, encode({"text": text, "thread": {"threadKey": key}}))


KIND = GoogleChat
