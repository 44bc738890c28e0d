"""What a program is sent. `docs/webhook.schema.json` describes it, and a version only grows."""

from datetime import UTC, datetime

from bot.alerts.reasons import code_of
from bot.chat.webhook.kind import Json
from bot.delivery.folding import is_follow_up
from bot.delivery.platform import Letter, Occasion

VERSION = 1


def body_of(letter: Letter) -> Json:
    message, occasion = letter.message, letter.occasion
    data: Json = {
        "channel": f"webhook:{letter.channel}",
        "message": {
            "language": message.language,
            "headline": message.headline,
            "lines": list(message.lines),
            "credit": message.footer,
            "text": message.text,
            "colour": f"#{message.colour:06X}",
        },
    }
    if not occasion:
        return {"version": VERSION, "type": "ops", "timestamp": _time(datetime.now(UTC)), "data": data}
    # By its type alone, a program that acts on alerts ignores what is not real.
    kind = "drill" if occasion.telegram.drill else "replay" if occasion.replay else "alert"
    data |= _alert(occasion) | {"mention": list(letter.mention)}
    return {"version": VERSION, "type": kind, "timestamp": _time(occasion.telegram.issued_at), "data": data}


def _alert(occasion: Occasion) -> Json:
    item, telegram = occasion.item, occasion.telegram
    action = "continued" if code_of(item.reason) == "continued" else item.kind.value
    return {
        "action": "follow_up" if is_follow_up(item) else action,
        "late_minutes": occasion.late_minutes,
        "event": {"id": occasion.event.id, "key": occasion.event.key},
        "telegram": {
            "type": telegram.type,
            "title": telegram.title,
            "issued_at": _time(telegram.issued_at),
            "cancelled": telegram.cancelled,
            "corrected": telegram.corrected,
        },
    }


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
