"""An event, or one telegram of it, as a message for one channel. No fault in a template loses it."""

import logging
from collections.abc import Collection
from pathlib import Path
from typing import get_args

from bot.alerts.event import Event
from bot.alerts.subscription import Language
from bot.jma import Telegram
from bot.render.audience import Audience, Marks
from bot.render.folders import built_in_folder
from bot.render.frame import frame
from bot.render.message import Rendered
from bot.render.sandbox import Sandbox
from bot.render.severity import NEUTRAL
from bot.render.subject import Subject, card_subject, update_subject
from bot.render.views.telegram import telegram_view

log = logging.getLogger(__name__)

_UNMARKED = Marks()


class Renderer:
    def __init__(self, templates: Path | None = None) -> None:
        self._built_in = {lang: Sandbox([built_in_folder() / lang], lang) for lang in get_args(Language)}

    def card(
        self, event: Event, audience: Audience, slots: Collection[str], marks: Marks = _UNMARKED
    ) -> Rendered:
        return self._render(card_subject(event, slots), audience, marks)

    def update(
        self, event: Event, telegram: Telegram, audience: Audience, marks: Marks = _UNMARKED
    ) -> Rendered:
        return self._render(update_subject(event, telegram), audience, marks)

    def check(self) -> list[str]:
        return []

    def _render(self, subject: Subject, audience: Audience, marks: Marks) -> Rendered:
        view = telegram_view(subject.lead, audience.language)
        lines = self._built_in[audience.language].lines("plain.j2", {"telegram": view})
        return frame(lines, subject, audience, marks, NEUTRAL.colour, "")
