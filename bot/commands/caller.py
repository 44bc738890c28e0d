"""All that a command knows of the person who gave it, and of their platform."""

import re
from abc import ABC, abstractmethod
from datetime import datetime

from bot.jma.fields import JST
from bot.languages import Language, spoken
from bot.render.wording.values import date_and_time, pick

# Lines of plain text, with no markup of any kind. Only the caller sees them.
Answer = list[str]


class Refusal(Exception):
    """The command was not carried out. The text says why, in the caller's language."""


class Caller(ABC):
    has_form = False  # which `subscribe` opens when it is given nothing

    def __init__(self, channel: str, user: str, language: Language) -> None:
        self.channel = channel  # as in `Channel.to`; the only one that the command may read or change
        self.user = user
        self.language = language

    @property
    def language(self) -> Language:
        """That of the answers: Japanese or English, whichever is nearer to the channel's."""
        return self._language

    @language.setter
    def language(self, language: Language) -> None:
        self._language = spoken(language)

    def say(self, japanese: str, english: str) -> str:
        return pick(self.language, japanese, english)

    def time(self, moment: datetime, now: datetime) -> str:
        year = moment.astimezone(JST).year
        text = date_and_time(moment, self.language)
        if year == now.astimezone(JST).year:
            return text
        return self.say(f"{year}年{text}", re.sub(r"(?= \d+:)", f" {year}", text, count=1))

    @abstractmethod
    def example(self, verb: str, **options: object) -> str:
        """The command as it is typed on this platform."""

    @abstractmethod
    async def check_manager(self) -> None:
        """Raises Refusal unless they may change this channel's settings."""

    @abstractmethod
    async def check_mention(self, mention: str) -> None:
        """Raises Refusal unless they could make this mention themselves."""

    async def check_destination(self) -> None:  # noqa: B027 (most channels need no check)
        """Raises Refusal if a subscription here could not be served."""

    @abstractmethod
    async def name_of(self, mention: str) -> str:
        """A `user:ID` or `role:ID` as people know it, or else as it is."""

    @abstractmethod
    async def settle_in(self) -> Answer:
        """Joins the channel if need be, and says what would still keep posts from it."""
