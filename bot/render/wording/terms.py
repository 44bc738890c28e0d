"""The names of telegrams and of JMA's kinds. The English is model-written, in JMA's terms."""

import re

from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.commentary import Megaquake
from bot.jma.volcano import Kind
from bot.render.text import tidy
from bot.render.wording.values import pick

_TITLES = {
    "VXSE40": "Earthquake Early Warning",
    "VXSE41": "Earthquake Early Warning (forecast)",
    "VXSE42": "Earthquake Early Warning delivery test",
    "VXSE43": "Earthquake Early Warning",
    "VXSE44": "Earthquake Early Warning (forecast)",
    "VXSE45": "Earthquake Early Warning (forecast)",
    "VXSE47": "Real-time intensity",
    "VXSE51": "Seismic intensity report",
    "VXSE52": "Hypocentre report",
    "VXSE53": "Earthquake report",
    "VXSE56": "Report on seismic activity",
    "VXSE60": "Earthquake count",
    "VXSE61": "Hypocentre update",
    "VXSE62": "Long-period ground motion report",
    "VTSE40": "Tsunami Warning, Advisory or Forecast",
    "VTSE41": "Tsunami Warning, Advisory or Forecast",
    "VTSE50": "Tsunami information",
    "VTSE52": "Offshore tsunami observations",
    "VYSE40": "Tokai Earthquake Warning Information",
    "VYSE41": "Tokai Earthquake Advisory Information",
    "VYSE42": "Tokai Earthquake Investigation Report",
    "VYSE50": "Nankai Trough Earthquake Extra Information",
    "VYSE51": "Nankai Trough Earthquake commentary",
    "VYSE52": "Nankai Trough Earthquake regular commentary",
    "VYSE60": "Off the Coast of Hokkaido and Sanriku Subsequent Earthquake Advisory",
    "VFVO50": "Volcanic Warning or Forecast",
    "VFVO51": "Report on volcanic activity",
    "VFVO52": "Eruption observation report",
    "VFVO53": "Ash Fall Forecast (scheduled)",
    "VFVO54": "Ash Fall Forecast (preliminary)",
    "VFVO55": "Ash Fall Forecast (detailed)",
    "VFVO56": "Eruption Notice",
    "VFVO60": "Estimated plume direction",
    "VFVO70": "Volcanic Ash Warning or Advisory",
    types.MARINE: "Volcanic Marine Warning or Forecast",
    "VZSE40": "Notice on earthquakes and tsunamis",
    "VZVO40": "Notice on volcanoes",
}
_STAGES = {
    "investigating": "Under Analysis",
    "warning": "Megathrust Earthquake Alert",
    "advisory": "Megathrust Earthquake Attention",
    "ended": "Analysis Complete",
}

_KINDS = {
    "01": "Volcanic Warning",
    "02": "Near-crater Warning",
    "03": "Volcanic Warning (sea areas)",
    "04": "Volcanic Warning lifted",
    "05": "Volcanic Forecast",
    "11": "Level 1 (Potential for increased activity)",
    "12": "Level 2 (Do not approach the crater)",
    "13": "Level 3 (Do not approach the volcano)",
    "14": "Level 4 (Evacuation of the elderly, etc.)",
    "15": "Level 5 (Evacuate)",
    "21": "Potential for increased activity",
    "22": "Danger around the crater",
    "23": "Danger on the mountain",
    "24": "Extreme caution at the foot of the mountain",
    "25": "Extreme caution in residential areas",
    "31": "Volcanic Marine Warning",
    "32": "Volcanic Marine Warning lifted",
    "33": "Volcanic Marine Forecast",
    "35": "Potential for increased activity (submarine volcano)",
    "36": "Caution in the surrounding sea",
    "41": "Volcanic Warning: evacuation, etc.",
    "42": "Volcanic Warning: access to the volcano restricted, etc.",
    "43": "Near-crater Warning: access restricted, etc.",
    "44": "Volcanic Warning: caution in the surrounding sea",
    "45": "Potential for increased activity",
    "46": "Volcanic Warning: extreme caution in the residential areas concerned",
    "47": "Volcanic Warning: extreme caution at the foot of the mountain",
    "48": "Volcanic Warning: caution around the crater",
    "49": "Near-crater Warning: caution around the crater",
    "51": "Explosive eruption",
    "52": "Eruption",
    "53": "Eruption began",
    "54": "Eruption continuing",
    "55": "Continuous eruption stopped",
    "56": "Repeated eruptions",
    "61": "Apparent explosive eruption",
    "62": "Apparent eruption",
    "63": "Eruption appears to have begun",
    "64": "Eruption appears to be continuing",
    "65": "Continuous eruption appears to have stopped",
    "70": "Ash fall",
    "71": "Light ash fall",
    "72": "Moderate ash fall",
    "73": "Heavy ash fall",
    "75": "Small falling rocks",
    "91": "Unknown",
    "99": "Other phenomenon",
}

# Words that telegrams give with no code, or with one that means something else elsewhere.
_WORDS = {
    "レベル4（避難準備）": "Level 4 (Prepare to evacuate)",
    "噴火警報（居住地域）": "Volcanic Warning (residential areas)",
    "噴火警報（火口周辺）": "Volcanic Warning (near the crater)",
    "噴火警報（周辺海域）": "Volcanic Warning (sea areas)",
    "噴火警報（山麓）": "Volcanic Warning (foot of the mountain)",
    "噴火警報": "Volcanic Warning",
    "噴火予報": "Volcanic Forecast",
    "噴火予報：警報解除": "Volcanic Warning lifted",
    "火山灰警報": "Volcanic Ash Warning",
    "火山灰注意報": "Volcanic Ash Advisory",
    "火山灰警報・注意報発表なし": "No ash warning or advisory",
    "解除": "Lifted",
    "直上": "straight up",
    "火口近傍": "near the crater",
    "流向不明": "direction unknown",
    "不明": "unknown",
    "ただちに津波来襲と予測": "expected at once",
    "津波到達中と推測": "thought to be arriving now",
    "第1波の到達を確認": "first wave has arrived",
    "早いところでは既に津波到達と推定": "may already have arrived in places",
    "第1波識別不能": "first wave not identifiable",
    "観測中": "still being observed",
    "推定中": "still being estimated",
    "微弱": "very slight",
    "欠測": "no data from the gauge",
    "上昇中": "rising",
}
_COMPASS = str.maketrans("北東南西", "NESW")
_ASH_DEPTH = re.compile(r"累積火山灰量([0-9.]+)([cm]m)以上")


def title(telegram: Telegram, language: Language) -> str:
    if telegram.megaquake:
        return _megaquake_title(telegram.megaquake, language)
    if telegram.distant:
        if telegram.eruption_abroad:
            return pick(language, "海外の噴火に関する情報", "Report on an eruption abroad")
        return pick(language, tidy(telegram.title), "Distant earthquake report")
    if telegram.type == "VTSE51" and language == "en":
        return "Tsunami observations" if "観測" in telegram.title else "Tsunami arrival and high-tide times"
    japanese = tidy(telegram.title).removeprefix("火山名").strip().replace("　", " ")
    return pick(language, japanese, _TITLES.get(telegram.type, japanese))


def _megaquake_title(notice: Megaquake, language: Language) -> str:
    english = _TITLES[notice.type]
    if notice.type == "VYSE50" and notice.stage in _STAGES:
        english += f" ({_STAGES[notice.stage]})"
    elif number := re.search(r"第(\d+)号", tidy(notice.title)):
        english += f" No. {number[1]}"
    return pick(language, tidy(notice.title), english)


def kind(value: Kind, language: Language) -> str:
    name = tidy(value.name)
    if "火山灰" in name:  # VFVO70 gives other meanings to the codes
        return word(name, language)
    return pick(language, name, _WORDS.get(name) or _KINDS.get(value.code, name))


def word(japanese: str, language: Language) -> str:
    """One that we have no English for stays as JMA wrote it."""
    japanese = tidy(japanese)
    if language == "ja":
        return japanese
    if re.fullmatch("[北東南西]{1,3}", japanese):
        return japanese.translate(_COMPASS)
    return _WORDS.get(japanese) or _ASH_DEPTH.sub(r"\1 \2 or more of ash in total", japanese)
