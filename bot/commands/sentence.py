"""A subscription in plain words. `restated.py` reads them back, from the same wordings."""

from collections.abc import Iterator, Mapping, Sequence

from bot.alerts.dead_ends import has_coast, on_land
from bot.alerts.keys.selection import Selection
from bot.alerts.keys.spans import spell_span
from bot.alerts.reasons import GRADE_NAMES
from bot.alerts.subscription import Language, Subscription, Topic
from bot.commands.caller import Caller
from bot.commands.choices import TOPICS, Words
from bot.jma import Intensity
from bot.places import Kind, Place, label
from bot.places.groups import members
from bot.places.names import meaning_of
from bot.places.subtraction import lies_in, overlaps

__all__ = ["describe", "has_coast", "listing", "names", "restate"]

WITH_THRESHOLDS = {Topic.EARTHQUAKE, Topic.TSUNAMI, Topic.VOLCANO}
OF_VOLCANOES = {Topic.VOLCANO, Topic.ERUPTIONS, Topic.ASHFALL, Topic.ASHFALL_ROUTINE}

FRAME = Words("{}について、{}をお知らせします。", "For {}: {}.")
WITH_VOLCANOES = Words("{}（火山は{}）", "{} (volcanoes: {})")
EVERY_VOLCANO = Words("すべての火山", "every volcano")
PARTS = {
    (Topic.EARTHQUAKE, "min_intensity"): Words("震度{}以上の地震", "earthquakes of intensity {} or more"),
    (Topic.EARTHQUAKE, "min_lgint"): Words(
        "階級{}以上の長周期地震動", "long-period motion of class {} or more"
    ),
    (Topic.EARTHQUAKE, "min_magnitude"): Words(
        "場所を問わずM{}以上の地震", "any earthquake of M{} or more, anywhere"
    ),
    (Topic.TSUNAMI, "min_tsunami"): Words("{}以上の津波情報", "a {} or worse"),
    (Topic.VOLCANO, "min_volcano_level"): Words(
        "レベル{}以上の噴火警報", "volcanic warnings of level {} or more"
    ),
    (Topic.VOLCANO, ""): Words("噴火速報", "eruption flashes"),
    # Where no earthquakes are wanted, the thresholds are said of the forecasts.
    (Topic.EEW_FORECAST, "min_intensity"): Words(
        "震度{}以上の緊急地震速報（予報）", "early forecasts of intensity {} or more"
    ),
    (Topic.EEW_FORECAST, "min_lgint"): Words(
        "階級{}以上の緊急地震速報（予報）", "early forecasts of class {} or more"
    ),
}
DRILLS = Words("訓練・試験も届きます。", "Drills and tests are posted too.")
PINGS_FROM = Words(
    "震度{}以上の揺れや重大な警報では {} にメンションします。",
    "Intensity {} or more, or a grave warning, pings {}.",
)
PINGS = Words("重大な警報では {} にメンションします。", "A grave warning pings {}.")
COOLDOWN = Words(
    "メンションの後{}は、より強い揺れと警報だけメンションします。",
    "For {} after a ping, only stronger shaking or a warning pings.",
)
CHECKIN = Words("震度{}以上の揺れで安否確認を行います。", "Intensity {} or more opens a safety check-in.")

_NOTHING = Words(
    "{}について、この設定に当てはまる情報はなく、何も届きません。", "For {}: Nothing can match this rule."
)
_EXCEPT = Words("{}（{}を除く）", "{} (except {})")


async def describe(caller: Caller, rule: Subscription, most_places: int | None = None) -> str:
    people = {mention: await caller.name_of(mention) for mention in rule.mention if mention[0] != "@"}
    return restate(rule, caller.language, most_places, people)


def restate(
    rule: Subscription,
    language: Language,
    most_places: int | None = None,
    people: Mapping[str, str] | None = None,
) -> str:
    """`people` has the names of those mentioned, where they are known."""
    where = _where(rule, language, most_places)
    if not (parts := list(_parts(rule, language))):
        return _NOTHING.of(language).format(where)
    sentences = [FRAME.of(language).format(where, Words("、", "; ").of(language).join(parts))]
    if rule.drills:
        sentences.append(DRILLS.of(language))
    if rule.mention:
        whom = Words("・", ", ").of(language).join((people or {}).get(each, each) for each in rule.mention)
        if (least := rule.mention_from) and _hears_of_shaking(rule):
            least = max(least, rule.min_intensity or least)  # what is not posted pings nobody
            sentences.append(PINGS_FROM.of(language).format(_word(least, language), whom))
        else:
            sentences.append(PINGS.of(language).format(whom))
    if rule.mention_cooldown:
        sentences.append(COOLDOWN.of(language).format(spell_span(rule.mention_cooldown, language)))
    if rule.checkin_from:
        sentences.append(CHECKIN.of(language).format(_word(rule.checkin_from, language)))
    return Words("", " ").of(language).join(sentences)


def _hears_of_shaking(rule: Subscription) -> bool:
    thresholds = (rule.min_intensity, rule.min_lgint, rule.min_magnitude)
    return Topic.EARTHQUAKE in rule.topics and on_land(rule) and any(each is not None for each in thresholds)


def names(caller: Caller, places: Sequence[Place], most: int | None) -> str:
    return listing(caller, [label(place, caller.language) for place in places], most)


def listing(caller: Caller, items: Sequence[str], most: int | None) -> str:
    return _listing(items, caller.language, most)


def _listing(items: Sequence[str], language: Language, most: int | None) -> str:
    rest = len(items) - len(items[:most])
    text = Words("・", " / ").of(language).join(items[:most])
    return text + (Words(f" ほか{rest}か所", f" and {rest} more").of(language) if rest else "")


def _where(rule: Subscription, language: Language, most: int | None) -> str:
    areas = _selection(rule.areas, Words("全国", "all Japan"), language, most)
    if not (rule.volcanoes and rule.topics & OF_VOLCANOES):
        return areas
    chosen = () if rule.volcanoes == "all" else rule.volcanoes
    if rule.areas and Selection.of(chosen).of_areas:
        chosen = tuple(iter(chosen))  # spelt out, since those of other areas no longer come
    volcanoes = _selection(chosen, EVERY_VOLCANO, language, most)
    if rule.topics <= OF_VOLCANOES and not rule.areas:
        return volcanoes
    return WITH_VOLCANOES.of(language).format(areas, volcanoes)


def _selection(places: Sequence[Place], whole: Words, language: Language, most: int | None) -> str:
    """A group is spelt out, without the members that are left out of it."""
    selection = Selection.of(places)
    named = [p for area in selection.named for p in members(area) if not lies_in(p, selection.excluded)]
    excluded = [p for area in selection.excluded for p in members(area) if not named or overlaps(p, named)]
    wanted, unwanted = (
        _listing([_name(place, language) for place in dict.fromkeys(each)], language, most)
        for each in (named, excluded)
    )
    wanted = wanted or whole.of(language)
    return _EXCEPT.of(language).format(wanted, unwanted) if unwanted else wanted


def _name(place: Place, language: Language) -> str:
    name = label(place, language)
    if place.kind is Kind.VOLCANO and meaning_of(name).areas:  # 白山 is a city too
        return name + Words("（火山）", " (volcano)").of(language)
    return name


def _parts(rule: Subscription, language: Language) -> Iterator[str]:
    forecasts_alone = Topic.EARTHQUAKE not in rule.topics and on_land(rule)
    said = set(WITH_THRESHOLDS)
    for (topic, key), words in PARTS.items():
        value = getattr(rule, key) if key else ""
        if topic not in rule.topics or value is None or (topic is Topic.EEW_FORECAST and not forecasts_alone):
            continue
        if key in ("min_intensity", "min_lgint") and not on_land(rule):
            continue
        if key == "min_tsunami":
            if not has_coast(rule):
                continue
            value = GRADE_NAMES[value][language == "ja"]  # type: ignore[index]
        said.add(topic)
        yield words.of(language).format(_word(value, language))
    yield from (TOPICS[topic].of(language) for topic in Topic if topic in rule.topics - said)


def _word(value: object, language: Language) -> str:
    return Words(value.japanese, value.english).of(language) if isinstance(value, Intensity) else str(value)
