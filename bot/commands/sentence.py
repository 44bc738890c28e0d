"""A subscription in plain words."""

from collections.abc import Iterator, Sequence

from bot.alerts.keys.spans import spell_span
from bot.alerts.reasons import GRADE_NAMES
from bot.alerts.subscription import Subscription, Topic
from bot.commands.caller import Caller
from bot.commands.choices import TOPICS
from bot.places import Kind, Place, coverage, label

_WITH_THRESHOLDS = {Topic.EARTHQUAKE, Topic.TSUNAMI, Topic.VOLCANO}
_OF_VOLCANOES = {Topic.VOLCANO, Topic.ERUPTIONS, Topic.ASHFALL, Topic.ASHFALL_ROUTINE}


async def describe(caller: Caller, rule: Subscription, most_places: int | None = None) -> str:
    say = caller.say
    parts = list(_parts(caller, rule))
    if not parts:
        return say("この設定に当てはまる情報はなく、何も届きません。", "Nothing can match this rule.")
    volcanoes = say("すべての火山", "every volcano")
    if rule.volcanoes != "all":
        volcanoes = names(caller, rule.volcanoes, most_places)
    where = names(caller, rule.areas, most_places) or say("全国", "all Japan")
    if volcanoes and rule.topics <= _OF_VOLCANOES:
        where = volcanoes
    elif volcanoes and rule.topics & _OF_VOLCANOES:
        where += say(f"（火山は{volcanoes}）", f" (volcanoes: {volcanoes})")
    sentences = [
        say(f"{where}について、{'、'.join(parts)}をお知らせします。", f"For {where}: {'; '.join(parts)}.")
    ]
    if rule.drills:
        sentences.append(say("訓練・試験も届きます。", "Drills and tests are posted too."))
    if rule.mention:
        sentences.append(await _pings(caller, rule))
    if span := rule.mention_cooldown:
        sentences.append(
            say(
                f"メンションの後{spell_span(span, 'ja')}は、より強い揺れと警報だけメンションします。",
                f"For {spell_span(span, 'en')} after a ping, only stronger shaking or a warning pings.",
            )
        )
    if least := rule.checkin_from:
        sentences.append(
            say(
                f"震度{least.japanese}以上の揺れで安否確認を行います。",
                f"Intensity {least.english} or more opens a safety check-in.",
            )
        )
    return say("", " ").join(sentences)


def names(caller: Caller, places: Sequence[Place], most: int | None) -> str:
    return listing(caller, [label(place, caller.language) for place in places], most)


def listing(caller: Caller, items: Sequence[str], most: int | None) -> str:
    shown = items[:most]
    rest = len(items) - len(shown)
    text = caller.say("・", " / ").join(shown)
    return text + (caller.say(f" ほか{rest}か所", f" and {rest} more") if rest else "")


def has_coast(rule: Subscription) -> bool:
    return not rule.areas or any(coverage(area).coasts for area in rule.areas)


def _parts(caller: Caller, rule: Subscription) -> Iterator[str]:
    say = caller.say
    if Topic.EARTHQUAKE in rule.topics:
        on_land = not rule.areas or any(area.kind is not Kind.COAST for area in rule.areas)
        if on_land and (least := rule.min_intensity):
            yield say(f"震度{least.japanese}以上の地震", f"earthquakes of intensity {least.english} or more")
        if on_land and (lgint := rule.min_lgint):
            yield say(f"階級{lgint}以上の長周期地震動", f"long-period motion of class {lgint} or more")
        if (size := rule.min_magnitude) is not None:
            yield say(f"場所を問わずM{size}以上の地震", f"any earthquake of M{size} or more, anywhere")
    if Topic.TSUNAMI in rule.topics and rule.min_tsunami and has_coast(rule):
        english, japanese = GRADE_NAMES[rule.min_tsunami]
        yield say(f"{japanese}以上の津波情報", f"a {english} or worse")
    if Topic.VOLCANO in rule.topics:
        if level := rule.min_volcano_level:
            yield say(f"レベル{level}以上の噴火警報", f"volcanic warnings of level {level} or more")
        yield say("噴火速報", "eruption flashes")
    yield from (TOPICS[t].of(caller.language) for t in Topic if t in rule.topics - _WITH_THRESHOLDS)


async def _pings(caller: Caller, rule: Subscription) -> str:
    say = caller.say
    whom = say("・", ", ").join([m if m.startswith("@") else await caller.name_of(m) for m in rule.mention])
    if (least := rule.mention_from) and Topic.EARTHQUAKE in rule.topics:
        least = max(least, rule.min_intensity or least)  # what is not posted pings nobody
        return say(
            f"震度{least.japanese}以上の揺れや重大な警報では {whom} にメンションします。",
            f"Intensity {least.english} or more, or a grave warning, pings {whom}.",
        )
    return say(f"重大な警報では {whom} にメンションします。", f"A grave warning pings {whom}.")
