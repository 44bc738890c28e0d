"""One place in a list, with the words around it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bot.alerts.keys.tokens import Role, Token
from bot.places.groups import Area
from bot.places.names import Meaning

MARKS = {Role.MINUS, Role.DASH, Role.EXCEPT}  # which come before an exclusion


@dataclass(eq=False)
class Item:
    """One place of the list. With no `choices` it is all of them."""

    key: str  # `areas` or `volcanoes`
    text: str
    meaning: Meaning = field(default_factory=Meaning)
    choices: tuple[Area, ...] = ()
    gap: Sequence[Token] = ()  # what stands between the last item and this
    bracket: int = 0  # which pair of brackets it is in
    outer: tuple[Area, ...] = ()  # the prefecture or city that was written to narrow it
    closes: bool = False  # 以外 follows
    excluded: bool = False

    def after(self, *roles: Role) -> bool:
        return any(token.role in roles for token in self.gap)

    def joined(self, *roles: Role) -> bool:
        """Whether only spaces, or these, part it from the last item."""
        return all(token.role in roles for token in self.gap)

    @property
    def namesakes(self) -> tuple[Area, ...]:
        """Beside another name, Osaka can be the city as well as the prefecture."""
        return tuple(dict.fromkeys([*self.choices, *self.meaning.namesakes]))
