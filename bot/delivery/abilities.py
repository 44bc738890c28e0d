"""What a destination can do. Delivery makes up for what it cannot."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Abilities:
    """The defaults are those of a Slack or Discord app."""

    edits: bool = True
    threads: bool = True
    pictures: bool = True
    buttons: bool = True  # a press comes back to us
    history: bool = True  # a try whose outcome is unknown can be looked for


_ALL = Abilities()


def abilities_of(platform: object) -> Abilities:
    """A platform that names none has them all."""
    return getattr(platform, "abilities", None) or _ALL
