"""A message as every platform receives it: plain text, with no markup of any kind."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Message:
    headline: str  # one line of at most 300 UTF-16 units; also the push text
    lines: tuple[str, ...] = ()
    footer: str = ""  # the credit; one line of at most 300 UTF-16 units
    colour: int = 0x8A8F98
    language: str = "ja"

    @property
    def text(self) -> str:
        return "\n".join(filter(None, [self.headline, *self.lines, self.footer]))


@dataclass(frozen=True)
class Button:
    id: str  # comes back with a press; at most 100 characters
    label: str  # at most 75 UTF-16 units
    style: Literal["plain", "good", "danger"] = "plain"


@dataclass(frozen=True)
class Rendered:
    pages: tuple[Message, ...]  # the first is the message; the rest continue in its thread
    thread_name: str  # at most 100 UTF-16 units


@dataclass(frozen=True)
class Picture:
    png: bytes
    alt_text: str
    digest: str  # the same for the same bytes
