"""Why a channel was told, or was not. A reason is a code and its words, read in either language."""

from bot.alerts.changes import Change, Trend
from bot.alerts.statements import Hazard, Statement
from bot.alerts.subscription import Language
from bot.jma import Grade, Intensity
from bot.jma.scales import INTENSITY_BY_CODE
from bot.places import Kind, Place, get

Reason = str

ALL_JAPAN = "all"
OTHER_EVENT, TIME_PASSED = "other_event", "time_passed"  # edits that no telegram of the event asked for

_TEXTS = {
    "intensity": ("intensity {1} in {0} (subscribed from {2})", "{0}で震度{1}（設定は震度{2}以上）"),
    "unreported": (
        "intensity in {0} is not yet reported, but thought to be 5 Lower or more",
        "{0}は震度5弱以上と推定（未入電）",
    ),
    "lgint": (
        "long-period class {1} in {0} (subscribed from {2})",
        "{0}で長周期地震動階級{1}（設定は階級{2}以上）",
    ),
    "magnitude": ("the magnitude is M{0} or more", "規模が設定の M{0} 以上"),
    "distant": ("an event abroad, and the topic distant is on", "海外の地震・噴火を購読中"),
    "too_weak": ("intensity {1} in {0} is under the thresholds", "{0}の震度{1}は設定に届きません"),
    "no_shaking": ("no shaking is reported in the subscribed areas", "登録地域で揺れの報告がありません"),
    "intensity_rose": ("intensity in {0} rose to {1}", "{0}の震度が{1}に上昇"),
    "lgint_rose": ("the long-period class in {0} rose to {1}", "{0}の長周期地震動が階級{1}に上昇"),
    "observed_after_warning": (
        "shaking was observed after the early warning",
        "緊急地震速報の後に揺れを観測",
    ),
    "tsunami": ("{1} on the coast of {0}", "{0}に{1}"),
    "no_tsunami": (
        "no subscribed coast is at the subscribed grade",
        "登録地域の沿岸に設定以上の津波の発表がありません",
    ),
    "grade_changed": ("{0} went from {1} to {2}", "{0}が{1}から{2}に変更"),
    "height_raised": ("the expected height in {0} was raised", "{0}の予想される津波の高さが引き上げ"),
    "warned": ("{0} is under an early warning", "{0}に緊急地震速報（警報）"),
    "forecast": ("the forecast shaking meets the thresholds", "予想される揺れが設定以上"),
    "not_warned": ("the early warning misses the subscribed areas", "登録地域は緊急地震速報の対象外"),
    "volcano_level": (
        "{0} is or was at level {1} (subscribed from {2})",
        "{0}がレベル{1}相当（設定はレベル{2}以上）",
    ),
    "level_too_low": ("the volcano's level is under the threshold", "噴火警戒レベルが設定に届きません"),
    "level_changed": ("the volcano's level changed", "噴火警戒レベルの変更"),
    "evacuation": ("{0} is now under an evacuation-level warning", "{0}が避難等の対象に追加"),
    "ash_changed": ("the ash warning changed", "火山灰警報・注意報の変更"),
    "other_volcano": ("the volcano is not subscribed", "登録していない火山です"),
    "topic": ("the topic {0} is on", "トピック {0} を購読中"),
    "topic_off": ("the topic {0} is off", "トピック {0} を購読していません"),
    "drill": ("it is a drill or a test, and drills are off", "訓練・試験は受け取らない設定です"),
    "damaged": ("a warning that could not be read whole", "内容を読み取れなかった警報"),
    "sequel": ("it follows a warning that could not be read whole", "読み取れなかった警報の続報"),
    "no_change": ("nothing has changed for the subscribed areas", "登録地域について変化はありません"),
    "follow": ("it follows what this channel was told", "お知らせ済みの情報の続報"),
    "ping": ("it calls for a new mention", "メンションの条件に新たに該当"),
    "cancelled": ("what this channel was told is cancelled", "お知らせ済みの情報の取り消し"),
    "never_told": (
        "it cancels something that this channel was not told",
        "お知らせしていない情報の取り消しです",
    ),
    "stale": ("a newer telegram of its type had already come", "より新しい電文を先に受信していました"),
    "backlog": ("it was already in the feed at the first start", "初回起動の前に発表された情報です"),
    "too_old": ("it was too old when it arrived", "受信した時点で古い情報でした"),
    "keep_true": ("the card is kept true", "カードを最新の内容に更新"),
    "other_event": ("another event has changed what the card says", "ほかの情報によりカードの内容が変化"),
    "time_passed": ("the time that the card speaks of has passed", "カードの対象の時間が経過"),
    "continued": ("long text continues in the thread", "長い本文の続き"),
    "folded": ("there is no thread, so the card takes the news", "スレッドがないためカードにまとめて反映"),
    "follow_up": ("the card cannot be edited, so it is posted anew", "カードを更新できないため続報を投稿"),
    "map": ("the map is added", "地図を追加"),
    "reposted": ("the card is missing, so it is posted afresh", "カードが見つからないため再投稿"),
}
_TRENDS = {
    Trend.BEGAN: ("began", "開始"),
    Trend.ROSE: ("rose", "引き上げ"),
    Trend.WIDENED: ("widened", "範囲の拡大"),
    Trend.FELL: ("fell", "引き下げ"),
    Trend.ENDED: ("ended", "終了"),
    Trend.WITHDRAWN: ("withdrawn (cancelled by JMA)", "取り消し"),
    Trend.NONE: ("new details", "内容の更新"),
}
_HAZARDS = {
    Hazard.TSUNAMI: ("tsunami", "津波"),
    Hazard.EARLY_WARNING: ("early warning", "緊急地震速報"),
    Hazard.SHAKING: ("intensity", "震度"),
    Hazard.LONG_PERIOD: ("long-period class", "長周期地震動階級"),
    Hazard.VOLCANO: ("volcanic warning", "噴火警報"),
    Hazard.MEASURE: ("volcanic warning", "噴火警報"),
    Hazard.MARINE: ("marine warning", "海上警報"),
    Hazard.ASH: ("ash warning", "火山灰警報・注意報"),
    Hazard.MEGAQUAKE: ("megaquake advisory", "巨大地震への注意・警戒"),
    Hazard.INQUIRY: ("megaquake inquiry", "巨大地震との関連の調査"),
    Hazard.ERUPTION: ("eruption flash", "噴火速報"),
    Hazard.ASHFALL: ("ashfall forecast", "降灰予報"),
    Hazard.QUAKE: ("earthquake report", "地震情報"),
    Hazard.REPORT: ("report", "情報"),
}
_GRADED = {Hazard.TSUNAMI, Hazard.SHAKING, Hazard.LONG_PERIOD, Hazard.VOLCANO, Hazard.MEASURE, Hazard.ASH}
GRADE_NAMES = {
    Grade.NONE: ("none", "発表なし"),
    Grade.FORECAST: ("Tsunami Forecast", "津波予報"),
    Grade.ADVISORY: ("Tsunami Advisory", "津波注意報"),
    Grade.WARNING: ("Tsunami Warning", "津波警報"),
    Grade.MAJOR: ("Major Tsunami Warning", "大津波警報"),
}
_GRADES = {grade.word: names for grade, names in GRADE_NAMES.items()}


def because(code: str, *words: object) -> Reason:
    """A word may be a place's key, a grade's word or an intensity's code: those are translated when read."""
    return "\t".join((code, *map(str, words))).replace("\n", " ")


def code_of(reason: Reason) -> str:
    return reason.partition("\n")[0].partition("\t")[0]


def describe(reason: Reason, language: Language = "en") -> str:
    japanese, (first, _, rest) = language == "ja", reason.partition("\n")
    code, *words = first.split("\t")
    if code not in _TRENDS:
        return _TEXTS[code][japanese].format(*(_word(word, language) for word in words))
    said = [_change(Hazard(words[0]), [_word(w, language) for w in words[1:]], japanese)] if words else []
    said += [describe(rest, language)] if rest else []
    return (
        _TRENDS[Trend(code)][japanese]
        + ("：" if japanese else ": ")
        + ("、" if japanese else "; ").join(said)
    )


def for_change(change: Change, match: Reason = "") -> Reason:
    """With the subscription's own reason after it, where that opened a card."""
    trend, before, after = change
    if before is None and code_of(match) in (
        "intensity",
        "unreported",
        "lgint",
        "magnitude",
        "tsunami",
        "warned",
    ):
        return f"{trend}\n{match}"  # which names the place and the level itself
    told = before if before and before.hazard is after.hazard else None
    place = after.place if _place(after.place) or after.place == ALL_JAPAN else after.name
    place = "" if after.hazard in (Hazard.QUAKE, Hazard.REPORT) else place
    levels = (_level(told), _level(after)) if trend is not Trend.NONE else ("", "")
    return "\n".join(filter(None, (because(trend, after.hazard, place, *levels), match)))


def _level(statement: Statement | None) -> str:
    if statement is None or statement.hazard not in _GRADED:
        return ""
    if statement.words or not statement.level:
        return statement.words or Grade.NONE.word
    if statement.hazard is Hazard.TSUNAMI:
        return Grade(statement.level).word
    return str(Intensity(statement.level) if statement.hazard is Hazard.SHAKING else statement.level)


def _change(hazard: Hazard, words: list[str], japanese: bool) -> str:
    place, before, after = words
    levels = f"{before} → {after}" if before and before != after else after
    return ("・" if japanese else ", ").join(filter(None, (_HAZARDS[hazard][japanese], place, levels)))


def _place(word: str) -> Place | None:
    table, _, code = word.partition(":")
    return get(Kind(table), code) if table in tuple(Kind) else None


def _word(word: str, language: Language) -> str:
    japanese = language == "ja"
    if place := _place(word):
        return place.name if japanese else place.english
    if word == ALL_JAPAN:
        return "全国" if japanese else "Japan"
    if intensity := INTENSITY_BY_CODE.get(word):
        return intensity.japanese if japanese else intensity.english
    return _GRADES[word][japanese] if word in _GRADES else word
