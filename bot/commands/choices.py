"""What menus offer for each key, and what autocomplete offers for a place."""

from typing import NamedTuple

from bot.alerts.keys.lists import JAPANESE_TOPICS
from bot.alerts.keys.words import fold
from bot.alerts.reasons import GRADE_NAMES
from bot.alerts.subscription import Language, Topic
from bot.jma import Intensity
from bot.places import Kind, Place, search
from bot.render.wording.values import pick


class Words(NamedTuple):
    japanese: str
    english: str

    def of(self, language: Language) -> str:
        return pick(language, *self)


# Each key's name in a form, and what it means in at most 100 characters.
TITLES = {
    "areas": Words("地域", "Areas"),
    "min_intensity": Words("震度", "Seismic intensity"),
    "min_lgint": Words("長周期地震動", "Long-period ground motion"),
    "min_magnitude": Words("マグニチュード", "Magnitude"),
    "min_tsunami": Words("津波", "Tsunami"),
    "volcanoes": Words("火山", "Volcanoes"),
    "min_volcano_level": Words("噴火警戒レベル", "Volcanic alert level"),
    "topics": Words("情報の種類", "Topics"),
    "drills": Words("訓練", "Drills"),
    "mention": Words("メンション", "Mention"),
    "mention_from": Words("メンションする震度", "Mention from intensity"),
    "mention_cooldown": Words("メンションの間隔", "Mention cooldown"),
    "checkin_from": Words("安否確認する震度", "Check-in from intensity"),
}
MEANINGS = {
    "areas": Words(
        "都道府県・地方・市区町村など。複数可。-小笠原村 で除外（既定：全国）",
        "Prefectures, regions or cities; several are fine; -Ogasawara leaves one out (default: all Japan)",
    ),
    "min_intensity": Words(
        "その地域でこの震度以上なら通知（既定：震度3）",
        "Post from this intensity in those areas (default: 3)",
    ),
    "min_lgint": Words(
        "高層ビルの長く大きな揺れ。この階級以上なら通知（既定：階級3）",
        "Slow swaying of tall buildings: post from this class (default: 3)",
    ),
    "min_magnitude": Words(
        "この規模以上なら場所を問わず通知。例：7（既定：なし）",
        "Also post any earthquake of this size, anywhere, such as 7 (default: off)",
    ),
    "min_tsunami": Words(
        "その地域の沿岸にこれ以上が出たら通知（既定：津波注意報）",
        "Post from this grade on those areas' coasts (default: advisory)",
    ),
    "volcanoes": Words(
        "火山の名前。複数可（既定：その地域の火山）",
        "Volcanoes by name; several are fine (default: those of the areas)",
    ),
    "min_volcano_level": Words(
        "このレベル以上の噴火警報を通知（既定：レベル2）",
        "Post volcanic warnings from this level (default: 2)",
    ),
    "topics": Words(
        "受け取る情報を選ぶ（既定：地震・緊急地震速報・津波・巨大地震・火山）",
        "What to receive (default: earthquakes, early warnings, tsunamis, megaquakes, volcanoes)",
    ),
    "drills": Words(
        "気象庁の訓練・試験も受け取る（既定：なし）", "Also post JMA's drills and tests (default: no)"
    ),
    "mention": Words(
        "強い揺れや警報のときにメンションする相手（既定：なし）",
        "Whom to ping for strong shaking and warnings (default: nobody)",
    ),
    "mention_from": Words(
        "この震度以上でメンション（既定：震度5弱）",
        "Ping from this intensity in those areas (default: 5 Lower)",
    ),
    "mention_cooldown": Words(
        "この間は、より強い揺れと警報だけメンション。例：30分（既定：なし）",
        "After a ping, only stronger shaking or a warning pings for this long, such as 30m (default: off)",
    ),
    "checkin_from": Words(
        "その地域でこの震度以上を観測したら安否確認（既定：なし）",
        "Open a safety check-in from this intensity in those areas (default: off)",
    ),
}
TOPICS = {
    Topic.EARTHQUAKE: Words("地震情報", "earthquakes"),
    Topic.EEW: Words("緊急地震速報（警報）", "earthquake early warnings"),
    Topic.TSUNAMI: Words("津波情報", "tsunamis"),
    Topic.MEGAQUAKE: Words("南海トラフなど巨大地震の臨時情報", "megaquake advisories"),
    Topic.VOLCANO: Words("噴火警報・噴火速報", "volcanic warnings"),
    Topic.EEW_FORECAST: Words("緊急地震速報（予報）", "early forecasts of shaking"),
    Topic.DISTANT: Words("海外の地震・噴火", "earthquakes and eruptions abroad"),
    Topic.ERUPTIONS: Words("噴火の観測報", "reports of each eruption"),
    Topic.ASHFALL: Words("降灰予報", "ashfall forecasts"),
    Topic.ASHFALL_ROUTINE: Words("定時の降灰予報", "routine ashfall forecasts"),
    Topic.COMMENTARY: Words("解説情報", "JMA's commentary"),
    Topic.NOTICES: Words("気象庁のお知らせ", "JMA's notices"),
}

_OFF = {"off": Words("なし", "Off")}
_INTENSITIES = {
    str(step): Words(f"震度{step.japanese}以上", f"Intensity {step.english} or more")
    for step in Intensity
    if step > Intensity.ZERO
}
# By key, then by the value that is stored.
THRESHOLDS: dict[str, dict[str, Words]] = {
    "min_intensity": _INTENSITIES | _OFF,
    "min_lgint": {str(n): Words(f"階級{n}以上", f"Class {n} or more") for n in range(1, 5)} | _OFF,
    "min_tsunami": {
        grade.word: Words(f"{japanese}以上", f"{english} or worse")
        for grade, (english, japanese) in GRADE_NAMES.items()
        if grade
    }
    | _OFF,
    "min_volcano_level": {str(n): Words(f"レベル{n}以上", f"Level {n} or more") for n in range(1, 6)} | _OFF,
    "mention_from": _INTENSITIES | _OFF,
    "checkin_from": _INTENSITIES | _OFF,
}
# Keys that are typed freely, and the values that autocomplete offers.
TYPED = {
    "min_magnitude": ("5", "5.5", "6", "6.5", "7", "7.5", "8", "off"),
    "mention_cooldown": ("10m", "30m", "1h", "3h", "6h", "24h", "off"),
}


def places_like(key: str, typed: str, limit: int) -> list[Place]:
    """For `areas` or `volcanoes`. Slow at first, so call it off the loop."""
    kinds = {Kind.VOLCANO} if key == "volcanoes" else set(Kind) - {Kind.VOLCANO}
    return search(typed, kinds, limit)


def topics_like(typed: str) -> list[Topic]:
    return [t for t in Topic if fold(typed) in fold(" ".join([t, *TOPICS[t], *JAPANESE_TOPICS[t]]))]
