"""A Slack incoming webhook. It answers with no message id, so nothing can be edited or threaded."""

from bot.chat.slack.payload import ROOM, message_body
from bot.chat.webhook.kind import GONE, Answer, Request, Service, encode, posts_at
from bot.delivery.pace import Pace
from bot.delivery.platform import ChannelUnusable, DeliveryError, Letter

_CAUSES = {
    b"invalid_token": GONE,
    b"no_service": GONE,
    b"no_active_hooks": GONE,
    b"channel_not_found": "the channel was deleted",
    b"channel_is_archived": "the channel is archived",
    b"action_prohibited": "an admin has forbidden posts to the channel",
}


class Slack(Service):
    title, room = "Slack", ROOM

    def pace(self) -> Pace:
        return posts_at(1, 1.0)

    def post(self, letter: Letter) -> Request:
        body = message_body(letter.message, letter.mention, plain=letter.plain)
        return Request(self.url, encode(body | {"unfurl_links": False, "unfurl_media": False}))

    def refusal(self, letter: Letter, answer: Answer) -> DeliveryError:
        if cause := _CAUSES.get(word := answer.body.strip()):
            return ChannelUnusable(f"Slack answered {word.decode()}: {cause}")
        return super().refusal(letter, answer)


KIND = Slack
