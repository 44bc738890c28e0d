"""Answers as a CSV file that Japanese Excel opens as it is."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime

from bot.alerts.checkin import Checkin, Response
from bot.alerts.filing import event_id_in
from bot.checkin.wording import label
from bot.jma.fields import JST
from bot.languages import Language

COLUMNS = (
    *("checkin", "channel", "origin", "event", "opened_at_jst"),
    *("user_id", "account", "name", "answer", "answer_text", "answered_at_jst", "note"),
)


def sheet(found: Iterable[tuple[Checkin, Sequence[Response]]], language: Language) -> bytes:
    """UTF-8 with a byte order mark, without which Excel reads it as Shift_JIS."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for checkin, responses in found:
        # Excel rounds a number of over 15 digits, such as Discord's ids, so `account` has it as text.
        platform = checkin.channel.partition(":")[0]
        event = f"event:{event_id_in(checkin.shaking.event_key)}" if checkin.shaking else ""
        about = (str(checkin.id), checkin.channel, checkin.origin, event, in_jst(checkin.opened_at))
        for person, choice, at, note in responses:
            who = (person.id, f"{platform}:{person.id}", person.name)
            writer.writerow(map(_as_text, (*about, *who, choice, label(choice, language), in_jst(at), note)))
    return text.getvalue().encode("utf-8-sig", "replace")


def in_jst(moment: datetime) -> str:
    return f"{moment.astimezone(JST):%Y-%m-%d %H:%M:%S}"


def _as_text(cell: str) -> str:
    """Japanese Excel starts a formula at the full-width signs too."""
    risky = unicodedata.normalize("NFKC", cell).lstrip().startswith(("=", "+", "-", "@", "\N{MINUS SIGN}"))
    return f"'{cell}" if risky else cell
