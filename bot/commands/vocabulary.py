"""Every word, other than a place's name, that a subscription can be written with."""

import re

from bot.alerts.keys import thresholds
from bot.alerts.keys.lists import JAPANESE_TOPICS
from bot.alerts.keys.names import KEY_NAMED
from bot.alerts.keys.spans import SPAN
from bot.alerts.keys.thresholds import AT_LEAST, HALF, OR_MORE
from bot.alerts.keys.tokens import LIST_TERMS, Role, Term, term
from bot.alerts.subscription import Topic
from bot.places.names import KEY

# In place of a key, for settings that are recognised only to be refused with their own reason.
STRICT, UPPER_LIMIT, UNKNOWN_KEY = "strict", "upper_limit", "unknown_key"

_NUMBER = r"(?:-?[0-9]{1,4}(?:\.[0-9]{1,4})?|[一二三四五六七])"
_HALF_STEP = rf"(?:[56五六](?:[\s-]?(?![-+ー])(?:{HALF})|[-+ー](?![0-9]))|(?:lower|upper)\s*[56])"
_STEP = rf"(?:{_HALF_STEP}|{_NUMBER}(?:[弱強]|-(?!\w))?)"
_GRADE = r"(?:warning|advisor(?:y|ies)|forecast(?!\s+area))s?"
_MORE = rf"(?:\s*(?:{OR_MORE})(?:[〜~]|から)?)?"
_ANYWHERE = r"(?:,?\s*(?:anywhere|nationwide))?"
_OVER = r"(?:>|&gt;)(?!\s*=)|(?:over|above|(?:more|greater|stronger) than)"
_IS = rf"\s*(?:[はが:=]|of|{AT_LEAST})?\s*"
_MENTION = r"<[@!][^<>]*>|(?<![a-z0-9])(?:@[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|@[^\s,、]+|(?:user|role):[a-z0-9]+)"

_SCALES = {
    "min_intensity": (thresholds.INTENSITY, _STEP),
    "min_lgint": (thresholds.LGINT, _NUMBER),
    "min_magnitude": (thresholds.MAGNITUDE, _NUMBER),
    "min_volcano_level": (thresholds.LEVEL, _NUMBER),
}
# What a value may be where it has spaces, or where Japanese follows it with none.
_VALUES = {
    **{key: rf"(?:(?:{label})\s*)?{value}{_MORE}" for key, (label, value) in _SCALES.items()},
    "min_tsunami": rf"(?:major\s+)?(?:tsunami\s+)?{_GRADE}{_MORE}",
    "mention": r"(?:<[^<>]*>|[,、]\s*(?=[<@])|\S)+",
    "mention_cooldown": SPAN,
    "topics": r"(?:[^\s,、。;]|[,、](?=\S))+",
}
_VALUES |= dict.fromkeys(["mention_from", "checkin_from"], _VALUES["min_intensity"])

_TOPICS = {
    Topic.EARTHQUAKE: r"(?:earth)?quakes?|じしん",
    Topic.EEW: r"(?:earthquake )?early warnings?",
    Topic.TSUNAMI: "つなみ",
    Topic.MEGAQUAKE: r"南海トラフ(?:地震)?(?:臨時情報)?|nankai(?: trough)?|megaquake advisories",
    Topic.VOLCANO: r"volcanoes|volcanic(?: warnings?)?|volcano warnings?|噴火速報",
    Topic.DISTANT: r"海外の?地震|(?:distant|overseas) (?:earth)?quakes",
    Topic.ERUPTIONS: "eruption",
    Topic.ASHFALL: r"ash(?:[ -]?fall)?(?: forecasts?)?|火山灰",
}
# Courtesies and particles, which change nothing.
_FILLERS = (
    r"について|に関する|における|情報|速報|揺れ|です|あり|有り|[をがにも!?:]",
    r"(?:通知|投稿|配信|購読|登録|追加)(?:して|する|したい)?|(?:教え|知らせ|送っ|流し)て|受け取(?:る|りたい)",
    r"お知らせ(?:して|ください)|ください|下さい|ほしい|欲しい|よろしく|(?:お願い|おねがい)(?:します)?",
    r"^to|for|of|on|about|any|an?|with|also|but|please|(?:i|we) want|there is|there's",
    r"(?:notify|alert|tell|send)(?: me| us)?|alerts|notifications?|reports?|info|shaking",
)


def _names(key: str) -> str:
    names = sorted((name for name, named in KEY_NAMED.items() if named == key), key=len, reverse=True)
    return "|".join(name.replace("_", "[-_]") for name in names)


def _assignments() -> list[Term]:
    terms = []
    for key in dict.fromkeys(KEY_NAMED.values()):
        start = rf"(?!{KEY})(?:--)?(?:{_names(key)})\s*(?:[=:]|(?:>|&gt;)=|[≧≥])\s*"
        if key in ("areas", "volcanoes"):
            terms.append(
                term(
                    Role.SETTING,
                    rf"{start}(?P<value>reset|clear|default|リセット|既定|標準|デフォルト)",
                    key,
                )
            )
            terms.append(term(Role.LIST, start, key))
        else:
            typed = rf"(?:{_VALUES[key]})(?![a-z0-9.]*[a-z0-9])|" if key in _VALUES else ""
            terms.append(term(Role.SETTING, rf"{start}(?P<value>{typed}[^\s,、。;)]*)", key))
    return terms


def _thresholds() -> list[Term]:
    terms = []
    for key, (label, value) in _SCALES.items():
        least = f"(?:{AT_LEAST}|{_OVER})" if key == "min_magnitude" else f"(?:{AT_LEAST})"
        between = rf"(?:{_IS}|\s*{least}\s*|\s*of {least}\s*)"
        tail = _ANYWHERE if key == "min_magnitude" else ""
        terms += [
            term(Role.SETTING, rf"(?:{least}\s*)?(?P<value>(?:{label}){between}{value}){_MORE}{tail}", key),
            term(
                Role.SETTING,
                rf"(?:{label}){_IS}{value}\s*(?:以下|未満|まで|or (?:less|lower|below)|[〜~-][0-9][弱強]?)",
                UPPER_LIMIT,
            ),
            term(Role.SETTING, rf"(?:{label})\s*は?(?P<value>off|なし|オフ)", key),
            term(Role.SETTING, rf"(?:{label})\s*(?:(?:<|&lt;)=?|[≦≤])\s*{value}", UPPER_LIMIT),
        ]
    label = thresholds.INTENSITY
    return [
        *terms,
        term(
            Role.SETTING,
            rf"(?:(?:{_OVER})\s*(?:{label})|(?:{label})\s*(?:{_OVER}))\s*(?P<value>{_STEP})",
            STRICT,
        ),
        term(
            Role.SETTING,
            rf"(?:{label})\s*(?P<value>{_STEP})(?:超え?|を超える|より(?:大き|強)い|より上)",
            STRICT,
        ),
        term(
            Role.SETTING,
            rf"(?:(?:{AT_LEAST})\s*)?(?P<value>{_HALF_STEP}|[1-7](?=以上)){_MORE}",
            "min_intensity",
        ),
        term(Role.SETTING, rf"(?P<value>火口周辺規制|入山規制|高齢者等避難){_MORE}", "min_volcano_level"),
        term(
            Role.SETTING,
            rf"(?:(?:{AT_LEAST})\s*)?(?P<value>大津波(?:警報)?|津波(?:警報|注意報|予報(?!区))|"
            rf"major\s+tsunami(?:\s+warnings?)?|tsunami\s+(?:major|{_GRADE})){_MORE}",
            "min_tsunami",
        ),
        term(
            Role.SETTING,
            rf"(?:津波は|tsunamis? from )(?P<value>警報|注意報|major|{_GRADE}){_MORE}",
            "min_tsunami",
        ),
    ]


def _topics() -> list[Term]:
    terms = []
    for topic in Topic:
        words = sorted(map(re.escape, JAPANESE_TOPICS[topic]), key=len, reverse=True)
        spellings = [_TOPICS.get(topic), f"{topic}s?".replace("_", "[-_ ]"), "|".join(words)]
        terms += [term(Role.TOPIC, spelling, topic) for spelling in spellings if spelling]
    return terms


_CHECKIN = r"(?:safety )?check[ -]?ins?|安否確認(?:して|する)?"
_COOLDOWN = r"(?:(?:mention|ping)[ _-])?cool[ -]?down(?: of)?|メンションの?間隔[はを]?|クールダウン[はを]?"

# Of two that match as much of the text, the earlier counts.
TERMS = (
    *_assignments(),
    *_thresholds(),
    term(Role.SETTING, rf"(?:{_COOLDOWN})\s*(?P<value>{SPAN}|なし|[^\s,、。;)]*)", "mention_cooldown"),
    term(Role.SETTING, rf"(?P<value>{SPAN})\s*(?:cool[ -]?down|間隔)", "mention_cooldown"),
    term(Role.SETTING, r"(?P<value>すべて|全て|全部|all)の?\s*(?:火山|volcanoes)", "volcanoes"),
    term(Role.SETTING, "全火山|every volcano", "volcanoes"),
    term(Role.SETTING, rf"(?:{_CHECKIN})\s*(?:from|at|は)?\s*(?P<value>{_STEP}){_MORE}", "checkin_from"),
    *_topics(),
    term(Role.MENTION, _MENTION),
    term(Role.PING, r"(?:mention|ping)s?|メンション(?:して|する|付き|つき)?"),
    term(Role.CHECKIN, _CHECKIN),
    term(Role.DRILLS, r"drills?|訓練報?"),
    term(Role.ONLY, r"のみ|だけ|-?only|just|alone"),
    term(Role.NO, r"no|not"),
    term(Role.UNWANTED, r"[はも]?(?:なし|無し|不要|いらない|要らない|オフ)|off"),
    term(Role.WHEN, r"では?|は|なら|の?(?:とき|時|場合|際)(?:に?は|に)?|at|from|(?:only )?(?:if|when)"),
    term(Role.WHEN, r"(?:あっ|起き|起こっ|来|出|発生し|観測し|観測され|発表され)たら?"),
    *LIST_TERMS,
    *(term(Role.FILLER, each) for each in _FILLERS),
    term(Role.SETTING, r"(?P<value>[a-z][a-z_-]{0,40}|[一-鿿ァ-ヶー]{1,12})\s*=", UNKNOWN_KEY),
)
