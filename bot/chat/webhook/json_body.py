"""What a program is sent. `docs/webhook.schema.json` describes it, and a version only grows."""

from datetime import UTC, datetime

from bot.alerts.changes import Trend
from bot.alerts.context import for_subscriptions
from bot.alerts.filing import event_id_in
from bot.alerts.reasons import code_of
from bot.chat.webhook.json_values import quake_json, statement_json, time_json
from bot.chat.webhook.kind import Json
from bot.delivery.folding import is_follow_up
from bot.delivery.platform import Letter, Occasion
from bot.jma.tsunami import Coast
from bot.store.told import decode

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
        return {"version": VERSION, "type": "ops", "timestamp": time_json(datetime.now(UTC)), "data": data}
    # By its type alone, a program that acts on alerts ignores what is not real.
    kind = "drill" if occasion.telegram.drill else "replay" if occasion.replay else "alert"
    data |= _alert(occasion) | {"mention": list(letter.mention)}
    return {
        "version": VERSION,
        "type": kind,
        "timestamp": time_json(occasion.telegram.issued_at),
        "data": data,
    }


def _alert(occasion: Occasion) -> Json:
    item, telegram = occasion.item, occasion.telegram
    action = "continued" if code_of(item.reason) == "continued" else item.kind.value
    event, situation = occasion.event, occasion.situation
    coasts = {f"coast:{coast.code}": coast for coast in event.coasts}
    told = decode(item.card.told, item.card.event_key).statements
    in_force = for_subscriptions(situation, situation.in_force, occasion.channel.subscriptions)
    return {
        "action": "follow_up" if is_follow_up(item) else action,
        "late_minutes": occasion.late_minutes,
        "event": {
            "id": event_id_in(item.card.event_key),
            "key": item.card.event_key,
            "earthquake": event.quake and quake_json(event.quake),
        },
        "change": (item.changes[0].trend if item.changes else Trend.NONE).value,
        "changes": [
            {
                "change": trend.value,
                "before": before and statement_json(before),
                "after": statement_json(after, coasts.get(after.place)),
            }
            for trend, before, after in item.changes
        ],
        "values": [statement_json(each, coasts.get(each.place)) for each in told],
        "in_force": [
            statement_json(fact.statement, fact.area if isinstance(fact.area, Coast) else None)
            for fact in in_force
        ],
        "telegram": {
            "type": telegram.type,
            "title": telegram.title,
            "issued_at": time_json(telegram.issued_at),
            "cancelled": telegram.cancelled,
            "corrected": telegram.corrected,
        },
    }
