"""A subscription from plain words: `石川県 震度4`, `Tokyo intensity=5- lgint=2 volcano=506`.

The text is cut into tokens. Each rule below takes those that it understands, and what is left must be a
list of places.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from bot.alerts.keys import thresholds
from bot.alerts.keys.errors import SubscriptionError
from bot.alerts.keys.exclusions import settle
from bot.alerts.keys.names import nearest_keys
from bot.alerts.keys.place_item import Item
from bot.alerts.keys.place_list import read_items
from bot.alerts.keys.tokens import Role, Token, scan
from bot.alerts.keys.words import fold
from bot.alerts.subscription import DEFAULT_TOPICS, Topic
from bot.commands.change import Change
from bot.commands.restated import read_restatement
from bot.commands.scopes import refuse_conditions_of_one_place
from bot.commands.vocabulary import STRICT, TERMS, UNKNOWN_KEY, UPPER_LIMIT
from bot.jma import Intensity

_TOPIC_OF = {
    **dict.fromkeys(["min_intensity", "min_lgint", "min_magnitude"], Topic.EARTHQUAKE),
    "min_tsunami": Topic.TSUNAMI,
    "min_volcano_level": Topic.VOLCANO,
}
_BEFORE, _AFTER = (Role.NO, Role.EXCEPT, Role.MINUS), (Role.UNWANTED, Role.EXCEPTED)
_SWITCHES = {Role.DRILLS: "drills", Role.PING: "mention", Role.CHECKIN: "checkin_from"}
_SMALL = (Role.FILLER, Role.WHEN, Role.OF)
_PINGS = (Role.MENTION, Role.PING)
_FOR = frozenset({"for", "on", "at", "from", "if", "when", "only", "only if", "only when", "は"})
_TAKEN = Token(Role.SETTING, "")  # stands where a rule took a token, so the places on either side stay apart
_PHONE_LINK = re.compile(r"<tel:[^<>|]*\|([^<>]*)>")  # what Slack makes of a postcode


def read_words(text: str) -> Change:
    """Raises SubscriptionError. It looks places up, so call it off the loop."""
    if values := read_restatement(text):
        return Change(values)
    return _Phrase(list(scan(_PHONE_LINK.sub(r"\1", text), TERMS))).read()


@dataclass
class _Phrase:
    tokens: list[Token]
    given: dict[str, list[str]] = field(default_factory=dict)

    def read(self) -> Change:
        change = Change(self.given)
        typed = list(self.tokens)
        self._refuse_misfits()
        change.fewer_topics = self._unwanted()
        self._tie_intensities()
        self._refuse_other_ties()
        self._take_switches()
        alone = self._only()
        for at, token in enumerate(self.tokens):
            if token.role is Role.TOPIC:
                change.more_topics.add(Topic(token.key))
            elif token.role is Role.MENTION:
                self._give("mention", token.text)
                change.loose_mention = True
            elif token.role is Role.DRILLS:
                self._give("drills", "true")
            elif token.role is Role.SETTING and token.key:
                self._give(token.key, _value(token))
            else:
                continue
            self.tokens[at] = _TAKEN
        refuse_conditions_of_one_place(typed, self._places())
        if both := change.more_topics & change.fewer_topics:
            raise SubscriptionError("topics", min(both).value, "in_or_out")
        if alone:
            topics = change.more_topics | {_TOPIC_OF[key] for key in self.given if key in _TOPIC_OF}
            self._give("topics", *sorted(topics))
            change.more_topics = set()
        return change

    def _give(self, key: str, *values: str) -> None:
        self.given[key] = list(dict.fromkeys([*self.given.get(key, []), *values]))

    def _next(self, at: int, step: int, over: Collection[Role] = ()) -> tuple[int, Role | None]:
        """The nearest token in that direction, passing over these."""
        at += step
        while 0 <= at < len(self.tokens) and self.tokens[at].role in over:
            at += step
        return at, self.tokens[at].role if 0 <= at < len(self.tokens) else None

    def _refuse_misfits(self) -> None:
        for at, token in enumerate(self.tokens):
            if token.role is Role.LIST:
                after, role = self._next(at, 1, [Role.MINUS, Role.ADDRESS, Role.EXCEPT, Role.FILLER])
                if role not in (Role.NAME, Role.ALL, Role.JAPAN, Role.UNKNOWN):
                    word = self.tokens[after].text if role else ""
                    raise SubscriptionError(token.key, word, "unknown_place" if word else "empty")
            if token.key == UNKNOWN_KEY:
                raise SubscriptionError(fold(token.value), "", "unknown_key", nearest_keys(token.value))
            if token.key == UPPER_LIMIT:
                raise SubscriptionError("min_intensity", token.text, "upper_limit")
            if token.key == STRICT:  # "over 4" is said of 4 and up, and of 5 Lower and up
                least = thresholds.intensity(fold(token.value)) or Intensity.SEVEN
                steps = [f"intensity={step}" for step in Intensity if step >= least][:2]
                raise SubscriptionError("min_intensity", token.text, "unclear", steps)

    def _unwanted(self) -> set[Topic]:
        """`no tsunami`, `火山と津波は不要`, `訓練なし`."""
        topics = set()
        for mark, token in enumerate(self.tokens):
            if token.role not in (*_BEFORE, *_AFTER):
                continue
            step = 1 if token.role in _BEFORE else -1
            at, role = self._next(mark, step, [Role.FILLER])
            while role is Role.TOPIC or role in _SWITCHES:
                if role is Role.TOPIC:
                    topics.add(Topic(self.tokens[at].key))
                else:
                    self._give(_SWITCHES[role], "off")
                self.tokens[at] = self.tokens[mark] = _TAKEN
                joint, role = self._next(at, step, [Role.FILLER])
                if role not in (Role.AND, Role.COMMA):
                    break
                at, role = self._next(joint, step, [Role.FILLER])
                if self.tokens[joint].role is Role.COMMA:
                    if role is Role.TOPIC and self.tokens[at].key in DEFAULT_TOPICS and self._is_bare(at):
                        raise SubscriptionError("topics", self.tokens[at].text, "in_or_out")
                    break
                if role is Role.NAME:  # except tsunami and Okinawa
                    raise SubscriptionError("areas", self.tokens[at].text, "in_or_out")
        return topics

    def _is_bare(self, topic: int) -> bool:
        """Whether nothing else says that this topic is wanted."""
        sides = (self._next(topic, step)[1] for step in (-1, 1))
        return all(role not in (*_SMALL, Role.ONLY, Role.SETTING, *_AFTER) for role in sides)

    def _tie_intensities(self) -> None:
        """`震度5強以上で@here` and `check-in from 5-` are not the threshold for posting."""
        keys = {Role.MENTION: "mention_from", Role.PING: "mention_from", Role.CHECKIN: "checkin_from"}
        spots = [
            at
            for at, token in enumerate(self.tokens)
            if token.key == "min_intensity" and not _is_assignment(token)
        ]
        for at in spots:
            token = self.tokens[at]
            after, following = self._next(at, 1, (*_SMALL, Role.ONLY, Role.TOPIC))
            before, preceding = self._next(at, -1, (Role.WHEN, Role.ONLY, Role.FILLER))
            between = [each for each in self.tokens[at + 1 : after] if each.role is not Role.ONLY]
            of_quakes = all(each.key in ("", Topic.EARTHQUAKE) for each in between)
            if following in keys and of_quakes and self._leads_up_to(at, after):
                other = after
            elif (bracketed := self._bracketed_after(at)) is not None:
                other = bracketed
                self.tokens[at + 1] = _TAKEN
            elif (
                preceding is Role.MENTION and (before + 1 < at or fold(token.text).startswith(("from", "at")))
            ) or preceding in (Role.PING, Role.CHECKIN):
                other = before
            elif following is Role.CHECKIN and self._next(after, 1, _SMALL)[0] not in spots:
                raise SubscriptionError(
                    "checkin_from",
                    f"{token.text} {self.tokens[after].text}",
                    "unclear",
                    [f"checkin={token.value}"],
                )
            else:
                continue
            self._give(keys[self.tokens[other].role], _value(token))
            for index in range(min(at, other), max(at, other) + 1):
                if self.tokens[index].role is not Role.MENTION:
                    self.tokens[index] = _TAKEN

    def _leads_up_to(self, condition: int, other: int) -> bool:
        """`…で@here`, `…のときだけ@here`, `…のみ@here`. With a space, のみ ends a sentence of its own."""
        roles = [each.role for each in self.tokens[condition + 1 : other]]
        words = [role for role in roles if role is not Role.ONLY]
        return words[-1:] == [Role.WHEN] or (roles[-1:] == [Role.ONLY] and self.tokens[other].touching)

    def _bracketed_after(self, condition: int) -> int | None:
        """The mention of `@here (intensity 6+)`."""
        roles = [each.role for each in self.tokens[max(condition - 2, 0) : condition + 2]]
        return condition - 2 if roles == [Role.MENTION, Role.OPEN, Role.SETTING, Role.CLOSE] else None

    def _refuse_other_ties(self) -> None:
        """`大津波警報で@here` must not stop lesser warnings from being posted."""
        for at, token in enumerate(self.tokens):
            if (token.key not in _TOPIC_OF and token.role is not Role.TOPIC) or _is_assignment(token):
                continue
            after, following = self._next(at, 1, (*_SMALL, Role.ONLY))
            before, preceding = self._next(at, -1, (Role.WHEN, Role.ONLY, Role.FILLER))
            words = {fold(each.text) for each in self.tokens[before + 1 : at]}
            if (
                (following in _PINGS and self._leads_up_to(at, after))
                or (preceding in _PINGS and not words.isdisjoint(_FOR))
                or self._bracketed_after(at) is not None
            ):
                raise SubscriptionError("mention", token.text, "ping_condition")

    def _take_switches(self) -> None:
        for at, token in enumerate(self.tokens):
            if token.role in (Role.PING, Role.CHECKIN):
                key = _SWITCHES[token.role]
                if key not in self.given and not (key == "mention" and self._has(Role.MENTION)):
                    raise SubscriptionError(key, "", "empty", ["@here" if key == "mention" else "checkin=5-"])
                self.tokens[at] = _TAKEN

    def _words(self, one: int, other: int) -> str:
        return " ".join(self.tokens[at].text for at in sorted((one, other)))

    def _has(self, role: Role) -> bool:
        return any(token.role is role for token in self.tokens)

    def _only(self) -> bool:
        """Whether the topics named are the only ones wanted. `東京のみ` changes nothing."""
        subjects = {_TOPIC_OF[token.key] for token in self.tokens if token.key in _TOPIC_OF}
        alone = False
        for at, token in enumerate(self.tokens):
            if token.role is not Role.ONLY:
                continue
            self.tokens[at] = token._replace(role=Role.FILLER)
            for step in (-1, 1) if token.text.isascii() else (-1,):
                beside, role = self._next(at, step, [Role.FILLER, Role.OF])
                key = self.tokens[beside].key if role else ""
                if step == 1 and role is Role.NAME and self._next(beside, 1)[1] is Role.TOPIC:
                    place, topic = (each.text for each in self.tokens[beside : beside + 2])
                    readings = [f"{place} {topic} only", place]
                    raise SubscriptionError("topics", f"{token.text} {place} {topic}", "unclear", readings)
                if role is Role.DRILLS and not (step == 1 and self._next(at, -1)[1] is Role.TOPIC):
                    raise SubscriptionError("drills", self._words(at, beside), "drills_only")
                if key == "min_magnitude" and not any(t.key == "min_intensity" for t in self.tokens):
                    size = self.tokens[beside].text  # shaking would still be posted, whatever its size
                    readings = [f"{size} intensity=off lgint=off", size]
                    raise SubscriptionError(key, self._words(at, beside), "unclear", readings)
                alone |= role is Role.TOPIC or (
                    key in ("min_tsunami", "min_volcano_level") and len(subjects) == 1
                )
        return alone

    def _places(self) -> list[Item]:
        for at, token in enumerate(self.tokens):
            if token.role in (Role.NO, Role.UNWANTED):
                if self._next(at, 1 if token.role is Role.NO else -1)[1] is not Role.NAME:
                    raise SubscriptionError("topics", token.text, "dangling")
                self.tokens[at] = token._replace(role=Role.EXCEPT if token.role is Role.NO else Role.EXCEPTED)
        items = read_items(self.tokens, "areas", either=True)
        settle(items)
        for item in items:
            if not (item.choices or item.excluded) and (rival := _other_wanted(item, items)):
                raise SubscriptionError(
                    item.key, f"{rival.text} {item.text}", "unclear", [rival.text, item.text]
                )
            self._give(item.key, "-" * item.excluded + (item.choices[0].key if item.choices else "all"))
        return items


def _is_assignment(token: Token) -> bool:
    return bool(re.match(r"[^=:>;]*[=:]", token.text))


def _other_wanted(whole: Item, items: list[Item]) -> Item | None:
    """`東京 全国 M7` and `Tokyo all earthquakes` hardly mean to drop Tokyo for all Japan."""
    return next(
        (item for item in items if item.choices and not item.excluded and item.key == whole.key), None
    )


def _value(setting: Token) -> str:
    if setting.key == "volcanoes" and setting.value == setting.text:
        return "all"
    if setting.key == "min_magnitude":  # for a magnitude, "over" and "from" are as good as the same
        return re.sub(r"(?i)(?:>|&gt;)(?!\s*=)|over|above|\w+ than", "", setting.value)
    return setting.value.rstrip(",、.;。")
