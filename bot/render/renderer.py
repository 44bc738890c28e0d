"""An event, or one telegram of it, as a message for one channel. No fault in a template loses it."""

import logging
import traceback
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from cachetools import LRUCache
from jinja2 import TemplateError, TemplateSyntaxError

from bot.alerts.changes import Change
from bot.alerts.context import NO_CONTEXT, Context
from bot.alerts.event import Event
from bot.jma import Telegram
from bot.languages import TABLE, Language
from bot.render.audience import Audience, Marks
from bot.render.checking import faults_in
from bot.render.context import Additions
from bot.render.folders import built_in_folder
from bot.render.frame import frame
from bot.render.layout import Line, essential
from bot.render.message import Rendered
from bot.render.sandbox import Sandbox
from bot.render.scene import Scene, plain_scene, scene_of
from bot.render.severity import NEUTRAL
from bot.render.subject import Subject, card_subject, update_subject
from bot.render.text import visible
from bot.render.wording.catalogue import say

log = logging.getLogger(__name__)

_UNMARKED = Marks()


class Renderer:
    def __init__(self, templates: Path | None = None) -> None:
        self._templates = templates
        self._built_in: dict[Language, Sandbox] = {}
        self._operators: dict[Language, Sandbox] = {}
        self._logged: LRUCache[tuple[str, str], bool] = LRUCache(256)
        built_in = built_in_folder()
        for language in TABLE:
            self._built_in[language] = Sandbox([built_in], language)
            if templates:
                self._operators[language] = Sandbox([templates / language, templates, built_in], language)

    def card(
        self,
        event: Event,
        audience: Audience,
        slots: Collection[str],
        marks: Marks = _UNMARKED,
        context: Context = NO_CONTEXT,
        changes: tuple[Change, ...] = (),
    ) -> Rendered:
        """The event as it stands. `slots` are those that the channel was told of."""
        return self._render(card_subject(event, slots).given(context, changes), audience, marks)

    def update(
        self,
        event: Event,
        telegram: Telegram,
        audience: Audience,
        marks: Marks = _UNMARKED,
        context: Context = NO_CONTEXT,
        changes: tuple[Change, ...] = (),
    ) -> Rendered:
        """One telegram as a reply or an announcement. `event` is the state as of that telegram."""
        return self._render(update_subject(event, telegram).given(context, changes), audience, marks)

    def warm_up(self, languages: Collection[Language] = ("ja", "en")) -> None:
        """Compile the templates now, so that the first warning does not wait for it."""
        for sandbox in map((self._operators or self._built_in).__getitem__, languages):
            for name in sandbox.list_templates(["j2"]):
                with suppress(TemplateError, UnicodeError, OSError):  # `check` reports these
                    sandbox.get_template(name)

    def check(self) -> list[str]:
        """The faults in the operator's folder."""
        return faults_in(self._templates, self._operators) if self._templates else []

    def _render(self, subject: Subject, audience: Audience, marks: Marks) -> Rendered:
        language, name = audience.language, subject.template
        built_in = self._built_in[language]
        try:
            scene = self._scene(subject, audience)
            additions = Additions(subject, audience, scene.gravity)
            if additions.rewrites_first_line:
                scene.variables.icon = ""
            lines = self._operators_lines(subject, scene, language) or built_in.lines(
                name, vars(scene.variables)
            )
            return frame(
                additions.apply(lines), subject, audience, marks, additions.gravity.colour, scene.topic
            )
        except Exception as error:
            fault = f"The built-in {name} failed in {language}, so the plain message is used"
            self._log(logging.ERROR, subject, fault, error)
            try:
                scene = plain_scene(subject, audience)
                lines = built_in.lines("plain.j2", vars(scene.variables))
            except Exception as error:
                fault = "The plain message failed, so the telegram's own text is used"
                self._log(logging.ERROR, subject, fault, error)
                return frame(
                    _last_resort(subject.lead, language), subject, audience, marks, NEUTRAL.colour, ""
                )
        return frame(lines, subject, audience, marks, scene.colour, scene.topic)

    def _operators_lines(self, subject: Subject, scene: Scene, language: Language) -> list[Line]:
        if language not in self._operators:
            return []
        try:
            return self._operators[language].lines(subject.template, vars(scene.variables))
        except Exception as error:
            fault = f"Your template {language}/{subject.template} failed, so the built-in one is used"
            self._log(logging.WARNING, subject, fault, error)
            return []

    def _log(self, level: int, subject: Subject, fault: str, error: Exception) -> None:
        """Once for each telegram, however many channels it goes to."""
        key = subject.latest.digest, fault
        if key not in self._logged:
            self._logged[key] = True
            log.log(level, "%s: %s", fault, _cause_of(error))

    def _scene(self, subject: Subject, audience: Audience) -> Scene:
        def headline_of(event: Event) -> str:
            recalled = card_subject(event, ())
            variables = vars(self._scene(recalled, audience).variables) | {"icon": ""}
            return self._built_in[audience.language].lines(recalled.template, variables)[0].text

        return scene_of(subject, audience, headline_of)


def _cause_of(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.message}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
    where = f"{frames[-1].filename}, line {frames[-1].lineno}: " if frames else ""
    return f"{where}{type(error).__name__}: {error}"


def _last_resort(telegram: Telegram, language: Language) -> list[Line]:
    title = telegram.title
    texts = [
        say(language, "CANCELLED: %(title)s", title=title) if telegram.cancelled else title,
        telegram.headline,
        say(language, "For the details, see JMA's site: %(address)s", address="https://www.jma.go.jp/bosai/"),
        telegram.text,
    ]
    lines = (visible(line).strip() for text in texts for line in text.splitlines())
    return [essential(line) for line in lines if line]
