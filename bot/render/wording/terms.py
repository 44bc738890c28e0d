"""The names of telegrams and of JMA's kinds. The English is model-written, in JMA's terms."""

import re

from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.commentary import Megaquake
from bot.jma.volcano import Kind
from bot.render.text import tidy
from bot.render.wording.catalogue import say, term
from bot.render.wording.values import decimal

_TITLES = {
    "VXSE40": term("Earthquake Early Warning"),
    "VXSE41": term("Earthquake Early Warning (forecast)"),
    "VXSE42": term("Earthquake Early Warning delivery test"),
    "VXSE43": term("Earthquake Early Warning"),
    "VXSE44": term("Earthquake Early Warning (forecast)"),
    "VXSE45": term("Earthquake Early Warning (forecast)"),
    "VXSE47": term("Real-time intensity"),
    "VXSE51": term("Seismic intensity report"),
    "VXSE52": term("Hypocentre report"),
    "VXSE53": term("Earthquake report"),
    "VXSE56": term("Report on seismic activity"),
    "VXSE60": term("Earthquake count"),
    "VXSE61": term("Hypocentre update"),
    "VXSE62": term("Long-period ground motion report"),
    "VTSE40": term("Tsunami Warning, Advisory or Forecast"),
    "VTSE41": term("Tsunami Warning, Advisory or Forecast"),
    "VTSE50": term("Tsunami information"),
    "VTSE52": term("Offshore tsunami observations"),
    "VYSE40": term("Tokai Earthquake Warning Information"),
    "VYSE41": term("Tokai Earthquake Advisory Information"),
    "VYSE42": term("Tokai Earthquake Investigation Report"),
    "VYSE50": term("Nankai Trough Earthquake Extra Information"),
    "VYSE51": term("Nankai Trough Earthquake commentary"),
    "VYSE52": term("Nankai Trough Earthquake regular commentary"),
    "VYSE60": term("Off the Coast of Hokkaido and Sanriku Subsequent Earthquake Advisory"),
    "VFVO50": term("Volcanic Warning or Forecast"),
    "VFVO51": term("Report on volcanic activity"),
    "VFVO52": term("Eruption observation report"),
    "VFVO53": term("Ash Fall Forecast (scheduled)"),
    "VFVO54": term("Ash Fall Forecast (preliminary)"),
    "VFVO55": term("Ash Fall Forecast (detailed)"),
    "VFVO56": term("Eruption Notice"),
    "VFVO60": term("Estimated plume direction"),
    "VFVO70": term("Volcanic Ash Warning or Advisory"),
    types.MARINE: term("Volcanic Marine Warning or Forecast"),
    "VZSE40": term("Notice on earthquakes and tsunamis"),
    "VZVO40": term("Notice on volcanoes"),
}
_STAGES = {
    "investigating": term("Under Analysis"),
    "warning": term("Megathrust Earthquake Alert"),
    "advisory": term("Megathrust Earthquake Attention"),
    "ended": term("Analysis Complete"),
}
_FOLLOW = term("Follow the guidance of the national and local governments.")
_READY = term(
    "For the next week, be ready to evacuate at once: check your route, your supplies and your furniture."
)
_LEAVE = term(
    "Where a tsunami would leave no time to escape, evacuate now for a week "
    "if your municipality tells you to."
)
# JMA asks this when an earthquake began the analysis, and not when a slow slip did.
_ASKS_FOR_SAFETY = "身の安全を守る"
_KEEP_SAFE = term(
    "If you are where a Nankai Trough earthquake could do damage, act to protect yourself, "
    "as your situation requires."
)
_NANKAI_LIKELIER = term(
    "JMA considers a large earthquake along the Nankai Trough to be more likely than usual."
)
_SANRIKU_LIKELIER = term(
    "JMA considers a large earthquake off Hokkaido and Sanriku to be more likely than usual."
)
_OF_NANKAI: dict[str, tuple[str, ...]] = {
    "investigating": (
        term(
            "JMA has begun to analyse whether what it has observed is related to a great earthquake "
            "along the Nankai Trough."
        ),
        term("Watch for further information."),
    ),
    "warning": (_NANKAI_LIKELIER, _LEAVE, _READY, _FOLLOW),
    "advisory": (_NANKAI_LIKELIER, _READY, _FOLLOW),
    "ended": (
        term("JMA has ended its analysis, and issued neither an Alert nor an Attention."),
        term("A large earthquake can still come at any time."),
    ),
}
_OF_SANRIKU: dict[str, tuple[str, ...]] = dict.fromkeys(
    ["warning", "advisory"], (_SANRIKU_LIKELIER, _READY, _FOLLOW)
)

_KINDS = {
    "01": term("Volcanic Warning"),
    "02": term("Near-crater Warning"),
    "03": term("Volcanic Warning (sea areas)"),
    "04": term("Volcanic Warning lifted"),
    "05": term("Volcanic Forecast"),
    "11": term("Level 1 (Potential for increased activity), the lowest level"),
    "12": term("Level 2 (Do not approach the crater)"),
    "13": term("Level 3 (Do not approach the volcano)"),
    "14": term("Level 4 (Evacuation of the elderly, etc.)"),
    "15": term("Level 5 (Evacuate)"),
    "21": term("Potential for increased activity (the lowest level)"),
    "22": term("Danger around the crater"),
    "23": term("Danger on the mountain"),
    "24": term("Extreme caution at the foot of the mountain"),
    "25": term("Extreme caution in residential areas"),
    "31": term("Volcanic Marine Warning"),
    "32": term("Volcanic Marine Warning lifted"),
    "33": term("Volcanic Marine Forecast"),
    "35": term("Potential for increased activity (submarine volcano, the lowest level)"),
    "36": term("Warning for the surrounding sea"),
    "41": term("Volcanic Warning: evacuation, etc."),
    "42": term("Volcanic Warning: access to the volcano restricted, etc."),
    "43": term("Near-crater Warning: access restricted, etc."),
    "44": term("Volcanic Warning: caution in the surrounding sea"),
    "45": term("Potential for increased activity (the lowest level)"),
    "46": term("Volcanic Warning: extreme caution in the residential areas concerned"),
    "47": term("Volcanic Warning: extreme caution at the foot of the mountain"),
    "48": term("Volcanic Warning: caution around the crater"),
    "49": term("Near-crater Warning: caution around the crater"),
    "51": term("Explosive eruption"),
    "52": term("Eruption"),
    "53": term("Eruption began"),
    "54": term("Eruption continuing"),
    "55": term("Continuous eruption stopped"),
    "56": term("Repeated eruptions"),
    "61": term("Apparent explosive eruption"),
    "62": term("Apparent eruption"),
    "63": term("Eruption appears to have begun"),
    "64": term("Eruption appears to be continuing"),
    "65": term("Continuous eruption appears to have stopped"),
    "70": term("Ash fall"),
    "71": term("Light ash fall"),
    "72": term("Moderate ash fall"),
    "73": term("Heavy ash fall"),
    "75": term("Small falling rocks"),
    "91": term("Unknown"),
    "99": term("Other phenomenon"),
}

# Words that telegrams give with no code, or with one that means something else elsewhere.
_WORDS = {
    "レベル4（避難準備）": term("Level 4 (Prepare to evacuate)"),
    "噴火警報（居住地域）": term("Volcanic Warning (residential areas)"),
    "噴火警報（火口周辺）": term("Volcanic Warning (near the crater)"),
    "噴火警報（周辺海域）": term("Volcanic Warning (sea areas)"),
    "噴火警報（山麓）": term("Volcanic Warning (foot of the mountain)"),
    "噴火警報": term("Volcanic Warning"),
    "噴火予報": term("Volcanic Forecast"),
    "噴火予報：警報解除": term("Volcanic Warning lifted"),
    "火山灰警報": term("Volcanic Ash Warning"),
    "火山灰注意報": term("Volcanic Ash Advisory"),
    "火山灰警報・注意報発表なし": term("No ash warning or advisory"),
    "一段強い呼びかけ（仮）": term("Highest ash alert (evacuate as a rule)"),
    "解除": term("Lifted"),
    "直上": term("straight up"),
    "火口近傍": term("near the crater"),
    "流向不明": term("direction unknown"),
    "不明": term("unknown"),
    "ただちに津波来襲と予測": term("expected at once"),
    "既に津波到達と推測": term("thought to have arrived already"),
    "津波到達中と推測": term("thought to be arriving now"),
    "第1波の到達を確認": term("first wave has arrived"),
    "早いところでは既に津波到達と推定": term("may already have arrived in places"),
    "第1波識別不能": term("first wave not identifiable"),
    "観測中": term("still being observed"),
    "推定中": term("still being estimated"),
    "微弱": term("very slight"),
    "欠測": term("no data from the gauge"),
    "上昇中": term("rising"),
}
_COMPASS = {
    "北": term("north"),
    "北北東": term("north-northeast"),
    "北東": term("northeast"),
    "東北東": term("east-northeast"),
    "東": term("east"),
    "東南東": term("east-southeast"),
    "南東": term("southeast"),
    "南南東": term("south-southeast"),
    "南": term("south"),
    "南南西": term("south-southwest"),
    "南西": term("southwest"),
    "西南西": term("west-southwest"),
    "西": term("west"),
    "西北西": term("west-northwest"),
    "北西": term("northwest"),
    "北北西": term("north-northwest"),
}
_ASH_DEPTH = re.compile(r"累積火山灰量([0-9.]+)([cm]m)以上")


def title(telegram: Telegram, language: Language) -> str:
    if telegram.distant and telegram.eruption_abroad:
        return say(language, "Report on an eruption abroad")
    if telegram.megaquake:
        return notice_title(telegram.megaquake, language)
    japanese = tidy(telegram.title).removeprefix("火山名").strip().replace("　", " ")
    message = _TITLES.get(telegram.type)
    if telegram.distant:
        message = term("Distant earthquake report")
    elif telegram.type == "VTSE51":
        observed = "観測" in telegram.title
        message = term("Tsunami observations") if observed else term("Tsunami arrival and high-tide times")
    return say(language, message) if message and language != "ja" else japanese


def notice_title(notice: Megaquake, language: Language) -> str:
    if language == "ja":
        return tidy(notice.title)
    name = say(language, _TITLES[notice.type])
    if notice.type == "VYSE50" and (notice.unknown_stage or notice.stage in _STAGES):
        keyword = tidy(notice.unknown_stage) or say(language, _STAGES[notice.stage])
        return say(language, "%(subject)s (%(details)s)", subject=name, details=keyword)
    if number := re.search(r"第(\d+)号", tidy(notice.title)):
        return say(language, term("%(title)s No. %(number)s"), title=name, number=number[1])
    return name


def meaning(notice: Megaquake, language: Language) -> tuple[str, ...]:
    """What the keyword is defined to mean, for those who cannot read JMA's text."""
    if language == "ja":
        return ()
    messages = _OF_SANRIKU if notice.type == "VYSE60" else _OF_NANKAI
    said = list(messages.get(notice.stage, ()))
    if notice.stage == "investigating" and _ASKS_FOR_SAFETY in notice.summary + notice.text:
        said.insert(1, _KEEP_SAFE)
    return tuple(say(language, message) for message in said)


def kind(value: Kind, language: Language) -> str:
    name = tidy(value.name)
    if value.scale == "ash" or "火山灰" in name or language == "ja":  # VFVO70 has its own table of codes
        return word(name, language)
    message = _WORDS.get(name) or _KINDS.get(value.code)
    return say(language, message) if message else name


def word(japanese: str, language: Language) -> str:
    """One that we have no translation for stays as JMA wrote it."""
    japanese = tidy(japanese)
    if language == "ja":
        return japanese
    if message := _WORDS.get(japanese) or _COMPASS.get(japanese):
        return say(language, message)
    depth = term("%(depth)s %(unit)s or more of ash in total")
    return _ASH_DEPTH.sub(lambda m: say(language, depth, depth=decimal(m[1], language), unit=m[2]), japanese)
