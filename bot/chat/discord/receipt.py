"""Where a message is: `channel` and `message`, and in `pages` the ids of the bare text that follows it."""

from collections.abc import Sequence

from bot.delivery.platform import Receipt


def receipt(channel: str, message: str, pages: Sequence[str] = ()) -> Receipt:
    return {"channel": channel, "message": message} | ({"pages": " ".join(pages)} if pages else {})


def pages_of(card: Receipt) -> list[str]:
    return card.get("pages", "").split()
