"""A warning that went out as a fragment, to every channel, is followed up once something can be read."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from sqlalchemy import Connection

from bot.jma import InfoType, Telegram
from bot.jma.salvage import WARNINGS
from bot.jma.telegram import Sequel
from bot.jma.writing import Envelope, write_telegram
from bot.store import memory
from bot.store.archive import Archive

_MEMORY = "fragments"  # the digest of each that awaits its sequel, by the identity of what was unreadable
_CANCELLED_WITHIN = timedelta(days=1)


class Fragments:
    """The lookup of warnings that were sent from a damaged telegram."""

    def __init__(self, connection: Connection, archive: Archive) -> None:
        self._connection = connection
        self._archive = archive

    def is_needless(self, fragment: Telegram, in_hand: Sequence[Telegram]) -> bool:
        """Whether it has been read from another source, or replaced."""
        digests = self._archive.digests_since(self._connection, fragment.type, fragment.issued_at)
        stored = filter(None, (self._archive.telegram(self._connection, digest) for digest in digests))
        return any(_is_same(t, fragment) or _replaces(t, fragment) for t in (*in_hand, *stored))

    def await_sequel(self, identity: str, fragment: Telegram) -> None:
        self._save(self._waiting() | {identity: fragment.digest})

    def sequels(self, read: Sequence[Telegram], mended: Mapping[str, Telegram]) -> Iterator[bytes]:
        """`mended` has, by identity, those that were unreadable at an earlier try."""
        if not (mended or any(telegram.type in WARNINGS for telegram in read)):
            return
        waiting, left = self._waiting(), {}
        for identity, digest in waiting.items():
            held = self._archive.holds(self._connection, digest)
            if not (fragment := self._archive.telegram(self._connection, digest) if held else None):
                continue
            same = mended.get(identity) or next((t for t in read if _is_same(t, fragment)), None)
            later = [t for t in read if _replaces(t, fragment) or _may_cancel(t, fragment)]
            if same and (same.drill or not later):
                yield _sequel(fragment, same, "drill" if same.drill else "same")
            elif later:
                yield _sequel(fragment, later[-1], "later")
            else:
                left[identity] = digest
        if left != waiting:
            self._save(left)

    def _waiting(self) -> dict[str, str]:
        return dict(json.loads(memory.recall(self._connection, _MEMORY) or "{}"))

    def _save(self, waiting: Mapping[str, str]) -> None:
        memory.remember(self._connection, _MEMORY, json.dumps(waiting))


def _is_same(telegram: Telegram, fragment: Telegram) -> bool:
    if telegram.fragment or (telegram.type, telegram.issued_at) != (fragment.type, fragment.issued_at):
        return False
    if fragment.event_ids:
        info_type = InfoType.CANCEL if fragment.may_cancel else fragment.info_type
        return (telegram.event_ids, telegram.info_type) == (fragment.event_ids, info_type)
    return "".join(telegram.headline.split()) == "".join(fragment.headline.split()) != ""


def _replaces(telegram: Telegram, fragment: Telegram) -> bool:
    if not _is_later(telegram, fragment):
        return False
    if fragment.event_ids:
        return not set(fragment.event_ids).isdisjoint(telegram.event_ids)
    return fragment.type == "VTSE41"  # each states every grade that is in force


def _may_cancel(telegram: Telegram, fragment: Telegram) -> bool:
    """With no id we cannot know, and the message says no more than that it came later."""
    soon = telegram.issued_at - fragment.issued_at < _CANCELLED_WITHIN
    return telegram.cancelled and not fragment.event_ids and soon and _is_later(telegram, fragment)


def _is_later(telegram: Telegram, fragment: Telegram) -> bool:
    alike = not telegram.fragment and (telegram.type, telegram.status) == (fragment.type, fragment.status)
    return alike and (telegram.issued_at, telegram.cancelled) > (fragment.issued_at, False)


def _sequel(fragment: Telegram, telegram: Telegram, kind: str) -> bytes:
    envelope = Envelope(
        event_id=" ".join(fragment.event_ids),
        issued_at=max(telegram.reported_at, fragment.issued_at + timedelta(seconds=1)),
        status=fragment.status,  # or it would not reach the channels that took it for real
        info_type=InfoType.CANCEL if telegram.cancelled and not fragment.cancelled else InfoType.ISSUE,
        title=telegram.title,
        headline=telegram.headline or telegram.text,
        sequel=Sequel(fragment.digest, kind),
    )
    return write_telegram(fragment.type, envelope)
