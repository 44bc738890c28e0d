"""Every channel that follows something, with the operator's settings and the chat's put together."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from bot.alerts.subscription import Channel, Language, Subscription

Groups = Mapping[tuple[Subscription, ...], Collection[str]]


def platform_of(to: str) -> str:
    """A webhook is a platform of its own: it shares neither limits nor troubles with any other."""
    return to if to.startswith("webhook:") else to.partition(":")[0]


class Roster:
    """The list of channels and their subscriptions.

    A change replaces `groups` whole, so another thread may go on reading the one that it has.
    """

    def __init__(self, configured: Iterable[Channel], language: Language = "ja") -> None:
        self._from_chat: dict[str, Sequence[Subscription]] = {}
        self._chosen_languages: dict[str, Language] = {}
        self.configure(configured, language)

    def configure(self, configured: Iterable[Channel], language: Language) -> None:
        """Replaces the operator's part, and keeps what was set from the chat."""
        self._language = language
        self._configured = {channel.to: channel for channel in configured}
        self.channels = dict(self._configured)
        self._merge({**self._chosen_languages, **self._from_chat})
        self._regroup()

    def __getitem__(self, to: str) -> Channel:
        return self.channels.get(to) or self.configured(to)

    def configured(self, to: str) -> Channel:
        """The operator's part alone."""
        return self._configured.get(to) or Channel(to, self._language)

    def has_language(self, to: str) -> bool:
        """Whether the operator or the channel has settled it."""
        return to in self._configured or to in self._chosen_languages

    def update(
        self,
        subscriptions: Mapping[str, Sequence[Subscription]] | None = None,
        languages: Mapping[str, Language] | None = None,
    ) -> None:
        """Replaces what these channels have set from the chat."""
        self._chosen_languages.update(languages or {})
        self._from_chat.update(subscriptions or {})
        self._merge([*(languages or ()), *(subscriptions or ())])
        if subscriptions:
            self._regroup()

    def _merge(self, changed: Iterable[str]) -> None:
        for to in changed:
            fixed = self.configured(to)
            self.channels[to] = replace(
                fixed,
                language=self._chosen_languages.get(to, fixed.language),
                subscriptions=(*fixed.subscriptions, *self._from_chat.get(to, ())),
            )

    def _regroup(self) -> None:
        """Channels with the same subscriptions are decided once."""
        groups = defaultdict(list)
        for channel in self.channels.values():
            if channel.subscriptions:
                groups[channel.subscriptions].append(channel.to)
        self.groups: Groups = dict(groups)
