"""Cuts what someone typed into names of places and words of a vocabulary. Nothing else gets through."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from bot.alerts.keys import addresses
from bot.alerts.keys.words import narrow
from bot.places import Kind, Place, label, prefecture_of
from bot.places.groups import Area, Group
from bot.places.names import KEY, Meaning, meaning_of


class Role(Enum):
    NAME = auto()
    UNKNOWN = auto()
    # In a list of places.
    ALL = auto()
    JAPAN = auto()
    COMMA = auto()
    AND = auto()
    OF = auto()  # 東京の港区
    IN = auto()  # Fuchu in Hiroshima
    OPEN = auto()
    CLOSE = auto()
    MINUS = auto()  # before one thing
    DASH = auto()  # with a space after it
    EXCEPT = auto()  # before a list
    EXCEPTED = auto()  # after a list
    INCLUDED = auto()  # 島しょ部を含む
    ADDRESS = auto()  # a part of one that is not a place's name
    FILLER = auto()  # a word that changes nothing
    # In a whole phrase.
    LIST = auto()  # `areas=` or `volcanoes=`
    SETTING = auto()
    TOPIC = auto()
    MENTION = auto()
    PING = auto()
    CHECKIN = auto()
    DRILLS = auto()
    ONLY = auto()
    NO = auto()  # before a topic
    UNWANTED = auto()  # after a topic
    WHEN = auto()  # a particle that can tie a threshold to what follows


class Token(NamedTuple):
    role: Role
    text: str
    key: str = ""
    value: str = ""
    meaning: Meaning = Meaning()
    touching: bool = False  # no space comes before it


class Term(NamedTuple):
    """One entry of a vocabulary. The pattern's group `value`, or else all of it, is the token's value."""

    role: Role
    pattern: re.Pattern[str]
    key: str


def term(role: Role, pattern: str, key: str = "") -> Term:
    """It never ends inside a Latin word or a number."""
    return Term(role, re.compile(rf"(?:{pattern})(?!(?<=[a-z0-9])[a-zāīūēō0-9])", re.IGNORECASE), key)


LIST_TERMS = (
    term(Role.ALL, "all|すべて|全て|全部"),
    term(
        Role.JAPAN,
        r"(?:日本)?全国|日本(?:全[域土体]|国内)?|(?:all (?:of |over )?)?japan|nationwide|everywhere",
    ),
    term(Role.COMMA, r"[,、;\n。]|\.(?![0-9])"),
    term(Role.AND, r"[・/+]|&(?:amp;|(?![lg]t;))|と|や|および|及び|または|又は|か(?=[一-鿿])|and|or|plus"),
    term(Role.OF, "の"),
    term(Role.IN, "in"),
    term(Role.OPEN, r"[(\[【]"),
    term(Role.CLOSE, r"[)\]】]"),
    term(Role.MINUS, r"(?<![a-z0-9])[-ー](?=\S)"),
    term(Role.DASH, r"[-ー](?!\S)"),
    term(
        Role.EXCEPT,
        r"(?:except(?: for)?|excluding|excl\.?|but not|without|minus"
        r"|other than):?|(?:除外|除く)[:=]|(?<=\()除く",
    ),
    term(
        Role.EXCEPTED,
        r"以外|[をは]?(?:除[くき]|除いた(?:地域|エリア)?|除いて|のぞく|除外(?:する|して)?|含まない|含まず)|抜き|excluded",
    ),
    term(Role.FILLER, r"the|all of|[※→]|から(?=.{1,40}[をは]除)|ただし|但し|のうち|全域|のみ|だけ|only"),
    term(Role.INCLUDED, r"including|incl\.?|[をも]?含(?:む|めて?)"),
    term(Role.ADDRESS, addresses.PART),
)

_SPACE = re.compile(r"""(?:[^\S\n]|[`"“”「」『』*]|(?<![a-z])['‘’]|['’](?![a-z]))*""", re.IGNORECASE)
_KEY = re.compile(KEY, re.IGNORECASE)
_LATIN = "[0-9a-zÀ-ž]"
# Where a name cannot end: inside a Latin word, or before a suffix that belongs to it.
_GOES_ON = re.compile(
    rf"(?<={_LATIN})(?:[-'’]?{_LATIN}| (?:city|ward|town|village|prefecture|region|islands?)\b)",
    re.IGNORECASE,
)
_NOT_IN_A_NAME = re.compile(
    r"""[^\w\s,・().'’-]|\n|\s[-ー]|-\s|(?<![a-z0-9])-|-(?![a-zāīūēō0-9])""", re.IGNORECASE
)
_LIST_MARKS = re.compile(r"[,・]|\band\b", re.IGNORECASE)
_ONE_WORD = re.compile(r"(?:\w+郡\s+)?\w+|.+\(\w+\)")
_UNKNOWN = re.compile(r"<[^<>]*>|.[^\s,、;。・/()\[\]]*")
_LONGEST_NAME, _LONGEST_JAPANESE_NAME = 90, 30


def scan(text: str, terms: Sequence[Term] = LIST_TERMS) -> Iterator[Token]:
    """At each point, the longest name or term. What is neither is `UNKNOWN`."""
    return _Scanner(re.sub(r"[^\S\n]+", " ", narrow(text)), terms).tokens()


class _Scanner:
    def __init__(self, text: str, terms: Sequence[Term]) -> None:
        self._text, self._terms = text, terms
        self._found: dict[int, Token | None] = {}

    def tokens(self) -> Iterator[Token]:
        at, last = 0, None
        while (start := _SPACE.match(self._text, at).end()) < len(self._text):  # type: ignore[union-attr]
            last = self._next(start, last, touching=start == at)
            yield last._replace(touching=True) if start == at else last
            at = start + len(last.text)

    def _next(self, at: int, last: Token | None, touching: bool) -> Token:
        word = self._term(at)
        before = last if last and last.role is Role.NAME else None
        if word and before and touching and len(word.text) == 1 and not self._street(at, before, touching):
            return word  # 東京とさが is not Tosa
        name = self._name(at)
        if before and (street := self._street(at, before, touching)):
            rival = max(len(token.text) if token else 0 for token in (name, word))
            # 東京都港区三田 is an address, though Hyogo has a 三田.
            namesake = touching and name and name.text == street and not _could_be_listed(before, name)
            if len(street) > rival or (namesake and len(street) > len(word.text if word else "")):
                return Token(Role.ADDRESS, street)
        if name and (not word or len(name.text) > len(word.text) or name.text == self._text):
            return name
        return word or self._unknown(at)

    def _term(self, at: int) -> Token | None:
        if at not in self._found:
            matches = [(m, term) for term in self._terms if (m := term.pattern.match(self._text, at))]
            self._found[at] = None
            if matches:
                found, best = max(matches, key=lambda match: match[0].end())
                self._found[at] = Token(
                    best.role, found[0], best.key, found.groupdict().get("value", found[0])
                )
        return self._found[at]

    def _name(self, at: int, whole_only: bool = False) -> Token | None:
        if key := _KEY.match(self._text, at):
            meaning = meaning_of(key[0])
            return Token(Role.NAME, key[0], meaning=meaning) if meaning else None
        room = self._text[at : at + (_LONGEST_NAME if self._text[at] < "\u3000" else _LONGEST_JAPANESE_NAME)]
        if not room[0].isalnum():
            return None
        stop = _NOT_IN_A_NAME.search(room)
        for length in range(stop.start() if stop else len(room), 0, -1):
            text = room[:length]
            if not (text[-1].isalnum() or text[-1] == ")") or text.count("(") != text.count(")"):
                continue
            if _GOES_ON.match(self._text, at + length):
                continue
            meaning = meaning_of(text, bool(_ONE_WORD.fullmatch(text)))
            token = Token(Role.NAME, text, meaning=meaning)
            if meaning and _has_its_marks(token) and (whole_only or self._can_end(token, at + length)):
                return token
        return None

    def _can_end(self, name: Token, at: int) -> bool:
        """Japanese has no spaces, so a name ends only where something known begins."""
        if at == len(self._text) or not self._text[at].isalnum() or name.text[-1] == ")" or self._term(at):
            return True
        if self._street(at, name, touching=True):
            return True
        after = self._name(at, whole_only=True) if is_prefecture(name.meaning) else None
        return after is not None and is_prefecture(after.meaning)  # 東京都神奈川県

    def _street(self, at: int, town: Token, touching: bool) -> str:
        if not has_city(town.meaning.areas):
            return ""
        end = at
        while end < len(self._text) and end < at + _LONGEST_NAME and not self._ends_street(end, at):
            end += 1
        return addresses.street(town.text, self._text[at:end], touching)

    def _ends_street(self, at: int, start: int) -> bool:
        """Any word of the vocabulary does, but for the kana and marks that a street's name can have."""
        word = self._term(at)
        if not word or word.role in (Role.MINUS, Role.JAPAN, Role.ADDRESS):
            return False
        if word.text == "・":
            return not re.fullmatch("[ァ-ー]・[ァ-ー]", self._text[at - 1 : at + 2])
        return len(word.text) > 1 or not word.text.isalpha() or (at == start and word.role is not Role.OF)

    def _unknown(self, at: int) -> Token:
        text = _UNKNOWN.match(self._text, at)[0]  # type: ignore[index]
        for cut in range(2, min(len(text), _LONGEST_JAPANESE_NAME)):
            if (
                "一" <= text[cut - 1] <= "鿿"
                and self._term(at + cut)
                and not text[cut:].startswith(("の", "日本"))
            ):
                return Token(Role.UNKNOWN, text[:cut])
        return Token(Role.UNKNOWN, text)


def is_prefecture(meaning: Meaning) -> bool:
    return any(isinstance(area, Place) and area.kind is Kind.PREFECTURE for area in meaning.areas)


def has_city(areas: Iterable[Area]) -> bool:
    return any(isinstance(area, Place) and area.kind is Kind.CITY for area in areas)


def _could_be_listed(one: Token, other: Token) -> bool:
    """With nothing between them, only a prefecture or a town of the same one could."""
    first, second = (
        {prefecture_of(area) for area in token.meaning.areas if isinstance(area, Place)}
        for token in (one, other)
    )
    return is_prefecture(other.meaning) or not first.isdisjoint(second)


def _has_its_marks(name: Token) -> bool:
    """Looking up ignores punctuation, but 石川県、能登 is a list, where 壱岐・対馬 is a name."""
    if not (marks := {mark.casefold() for mark in _LIST_MARKS.findall(name.text)}):
        return True
    for area in (*name.meaning.namesakes, *name.meaning.volcanoes):
        others = area.other_names if isinstance(area, Group) else (label(area, "en"), area.kana)
        if marks <= set(_LIST_MARKS.findall(" ".join([area.name, area.english, *others]))):
            return True
    return False
