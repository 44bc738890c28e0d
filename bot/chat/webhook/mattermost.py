"""A Mattermost incoming webhook."""

from bot.chat.webhook.inert import look_alikes
from bot.chat.webhook.kind import Json, Request, Service, encode
from bot.delivery.platform import Letter

_PINGS = {"@here": "@here", "@channel": "@channel", "@everyone": "@all"}


class Mattermost(Service):
    title, room, vague_400 = "Mattermost", 6000, True
    refuses_with = frozenset({501})  # incoming webhooks are turned off

    def post(self, letter: Letter) -> Request:
        message = letter.message
        headline, *rest = look_alikes(message.text).split("\n")
        pings = dict.fromkeys(_PINGS[mention] for mention in letter.mention if mention in _PINGS)
        # The first line stays outside the attachment, so that it is the push text.
        body: Json = {"text": " ".join([headline if letter.plain else f"**{headline}**", *pings])}
        if letter.plain:
            body["text"] = "\n".join([body["text"], *rest])
        elif rest:
            details = {"color": f"#{message.colour:06X}", "fallback": headline, "text": "\n".join(rest)}
            body["attachments"] = [details]
        return Request(self.url, encode(body))


KIND = Mattermost
