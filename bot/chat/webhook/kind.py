"""What a kind of webhook says about its service: the request for a letter, and what an answer means."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, ClassVar, Literal

from yarl import URL

from bot.config.webhook import Webhook
from bot.delivery.abilities import Abilities
from bot.delivery.pace import Pace, Window
from bot.delivery.platform import ChannelUnusable, DeliveryError, Letter, PayloadRefused, Receipt

Json = dict[str, Any]

POSTS_ONLY = Abilities(edits=False, threads=False, pictures=False, buttons=False, history=False)
CROWDS = frozenset({"@here", "@channel", "@everyone"})
GONE = "the webhook was deleted or turned off, or its URL is wrong"


@dataclass(frozen=True)
class Request:
    url: URL = field(repr=False)
    body: bytes = b""
    method: Literal["POST", "PATCH", "GET", "OPTIONS"] = "POST"
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    picture: tuple[str, bytes] | None = None  # a file's name and PNG, sent in Discord's form


@dataclass(frozen=True)
class Answer:
    """Its body may quote the URL, so nothing of it is ever repeated but a word that we already know."""

    status: int
    headers: Mapping[str, str] = field(repr=False)
    body: bytes = field(repr=False)

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    @property
    def json(self) -> Json:
        try:
            value = json.loads(self.body)
        except (ValueError, RecursionError):
            return {}
        return value if isinstance(value, dict) else {}


def encode(body: Json) -> bytes:
    """UTF-8, in which Japanese takes half the bytes of \\u escapes."""
    return json.dumps(body, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def with_query(url: URL, **words: str) -> URL:
    """Sets these, and leaves the bytes of the rest alone."""
    kept = [pair for pair in url.raw_query_string.split("&") if pair and pair.partition("=")[0] not in words]
    query = "&".join([*kept, *(f"{name}={word}" for name, word in words.items())])
    return URL(f"{url.with_query(None)}?{query}", encoded=True)


def posts_at(count: int, seconds: float, *, in_all: Window | None = None) -> Pace:
    """The pace of a destination that has no edits to make."""
    return Pace(in_all or Window(count, seconds), Window(1, 0.0), per_channel=(count, seconds))


class Service:
    """One webhook. A subclass gives `title`, `room` and `post`, and overrides where its service differs."""

    title: ClassVar[str]
    room: ClassVar[int]
    abilities: ClassVar[Abilities] = POSTS_ONLY
    # Whether it also answers 400 to a wrong URL, so that a 400 to bare text blames the webhook.
    vague_400: ClassVar[bool] = False
    refuses_with: ClassVar[frozenset[int]] = frozenset()  # any 5xx that is no passing fault

    def __init__(self, url: URL, settings: Webhook) -> None:
        self.url = url
        self.settings = settings
        self.clock: Callable[[], datetime] = lambda: datetime.now(UTC)

    def pace(self) -> Pace:
        return posts_at(10, 1.0)

    def shares_pace_by(self) -> str | None:
        """The same for webhooks whose posts the service counts together."""
        return None

    def post(self, letter: Letter) -> Request:
        raise NotImplementedError

    def edit(self, letter: Letter, card: Receipt) -> Request | None:
        return None

    def receipt(self, letter: Letter, answer: Answer) -> Receipt:
        return {"key": letter.key}

    def adapts_to(self, answer: Answer) -> bool:
        """Whether this refusal has taught it to ask in another way, to be tried at once."""
        return False

    def wait_after(self, answer: Answer) -> float | None:
        """Seconds that the service asks for, other than by Retry-After."""
        return None

    def refusal(self, letter: Letter, answer: Answer) -> DeliveryError:
        """What a 4xx other than 408 and 429 means."""
        said = f"{self.title} answered HTTP {answer.status}"
        if answer.status in (413, 422) or (answer.status == 400 and not (self.vague_400 and letter.plain)):
            return PayloadRefused(said)
        if answer.status in (401, 403):
            return ChannelUnusable(f"{said}: the URL or its key is not, or is no longer, allowed to post")
        return ChannelUnusable(f"{said}: {GONE}")

    def probe(self) -> Request:
        """A request that can set nothing off. For most services, it can only ask the server."""
        return Request(self.url.origin(), method="OPTIONS")

    def verdict(self, answer: Answer) -> tuple[bool, str]:
        """Whether the answer to `probe` is good, and what it shows."""
        return True, "its server answers; only a post can try the URL itself"
