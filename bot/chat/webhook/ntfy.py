"""A topic on an ntfy server. How loud a message is follows its danger."""

from bot.chat.webhook.kind import Answer, Request, Service, encode, posts_at
from bot.chat.webhook.loudness import loudness
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import ChannelUnusable, DeliveryError, Letter

_DAILY_QUOTA, _BAD_TOPICS = 42908, (40009, 40010)
_NO_ACCESS = "ntfy refuses this topic to us: give the webhook a token that may write to it"


class Ntfy(Service):
    # Past 4,096 bytes a message becomes a file. A unit takes 3 at most, and the credit line has 300.
    title, room = "ntfy", 1060

    def pace(self) -> Pace:
        return posts_at(10, 1.0, in_all=Window(60, 300.0, reserved=20))

    def post(self, letter: Letter) -> Request:
        message = letter.message
        root, _, topic = self.url.raw_path.rstrip("/").rpartition("/")
        body = {
            "topic": topic,
            "title": message.headline,
            "message": "\n".join(filter(None, [*message.lines, message.footer])) or message.headline,
            "priority": int(loudness(letter)),
        }
        if not letter.plain:
            body["sequence_id"] = letter.key  # from ntfy 2.16, a second try replaces the first
        url = self.url.with_path(f"{root}/", encoded=True, keep_query=True)
        return Request(url, encode(body), headers=self._login())

    def wait_after(self, answer: Answer) -> float | None:
        if answer.status != 429 or "Retry-After" in answer.headers or "code" not in answer.json:
            return None
        return 300.0 if answer.json["code"] == _DAILY_QUOTA else 5.0  # it allows one more every 5 s

    def refusal(self, letter: Letter, answer: Answer) -> DeliveryError:
        if answer.status in (401, 403):
            return ChannelUnusable(_NO_ACCESS)
        if answer.json.get("code") in _BAD_TOPICS:
            return ChannelUnusable("ntfy does not allow a topic of this name")
        return super().refusal(letter, answer)

    def probe(self) -> Request:
        root = self.url.raw_path.rstrip("/").rpartition("/")[0]
        url = self.url.with_path(f"{root}/v1/account", encoded=True, keep_query=True)
        return Request(url, method="GET", headers=self._login())

    def verdict(self, answer: Answer) -> tuple[bool, str]:
        if answer.status == 401:
            return False, "ntfy refuses the token or the password"
        return super().verdict(answer)

    def _login(self) -> dict[str, str]:
        token = self.settings.token
        return {"Authorization": f"Bearer {token.get_secret_value()}"} if token else {}


KIND = Ntfy
