"""Every telegram in every language: it fits, it says what the Japanese says, and nothing is left over."""

import re
from functools import cache

import pytest

from bot.alerts.event import Event
from bot.alerts.filing import event_keys, slot_of
from bot.chat.discord import payload as discord
from bot.chat.slack import payload as slack
from bot.delivery.platform import Letter
from bot.jma import types
from bot.languages import TABLE
from bot.render import Renderer, frame
from bot.render.memo import per_language
from bot.render.text import tidy, units
from bot.render.views.quake import quake_view
from bot.render.wording import joining, naming
from bot.render.wording.catalogue import say
from bot.render.wording.values import named
from tests import fixtures
from tests.fakes.discord import limits as discord_limits
from tests.fakes.slack import limits as slack_limits
from tests.render.reading import RENDERER, audience, read

OTHERS = [language for language in TABLE if language != "ja"]
AREAS = "岩手県 輪島市 鹿児島市 愛媛県南予 coast:610 洞爺湖町"
GRADES = {
    "大津波警報": "Major Tsunami Warning",
    "津波警報": "Tsunami Warning",
    "津波注意報": "Tsunami Advisory",
    "5弱": "5 Lower",
    "5強": "5 Upper",
    "6弱": "6 Lower",
    "6強": "6 Upper",
}
WARNINGS = ("大津波警報", "津波警報", "津波注意報", "緊急地震速報", "噴火警報", "噴火速報")
ENGLISH = re.compile(
    r"\b(the|and|of|in|is|more|expected|Prefecture|City|Town|Village|Ward|Area|Coast|Islands?|Port|Off|"
    r"Sea|Warning|Intensity|Earthquake|Eruption|Level|Around|Source|Issued)\b"
)
UNOFFICIAL = {
    "ja-easy": "非公式",
    "zh-Hans": "非官方",
    "zh-Hant": "非官方",
    "ko": "비공식",
    "vi": "không chính thức",
    "pt": "não oficial",
}
KANA = re.compile("[ぁ-ゖァ-ヺ]{2}")
KANJI = "一-鿿々ヶケ"


@cache
def events(source):
    """Each telegram, with its event as it then stood."""
    ours = (raw for name, raw in fixtures.every().items() if name != "weather")
    found, steps = {}, []
    for telegram in sorted(read(*ours) if source == "ours" else read(""), key=lambda t: t.issued_at):
        key = event_keys(telegram)[0]
        found[key] = found.get(key, Event(key)).plus(telegram)
        steps.append((telegram, found[key]))
    return steps


def messages(renderer, source, language, room):
    """A card and an update of each, by turns for all Japan and for some areas."""
    channels = audience("", language, room=room), audience(AREAS, language, room=room)
    for number, (telegram, event) in enumerate(events(source)):
        yield event, renderer.card(event, channels[number % 2], [slot_of(telegram)])
        yield event, renderer.update(event, telegram, channels[1 - number % 2])


@cache
def in_japanese(source):
    return [rendered.pages[0] for _, rendered in messages(RENDERER, source, "ja", 10**6)]


@pytest.mark.parametrize("language", [language for language in OTHERS if language != "en"])
@pytest.mark.parametrize("source", ["ours", "shared"])
def test_it_fits_both_platforms_and_says_that_it_is_unofficial(source, language, caplog):
    unofficial = UNOFFICIAL.get(language, "")
    for event, rendered in messages(RENDERER, source, language, slack.ROOM):
        assert 0 < units(rendered.thread_name) <= 100
        for page in rendered.pages:
            assert units(page.headline) <= 300
            assert page is not rendered.pages[0] or not page.headline.endswith("…"), page.headline
            assert unofficial in page.footer
            drill = page.headline.startswith(say(language, "DRILL | %(headline)s", headline=""))
            assert drill == event.telegrams[-1].drill
            letter = Letter("C1", "0" * 24, page, thread_name=rendered.thread_name)
            assert slack_limits.check_message_body(slack.request_body(letter)) == []
            assert discord_limits.check_message_body(discord.request_body(letter), schema=False) == []
    assert caplog.messages == []


@pytest.mark.parametrize("language", OTHERS)
@pytest.mark.parametrize("source", ["ours", "shared"])
def test_it_has_the_grades_figures_times_and_places_of_the_japanese(source, language, monkeypatch, caplog):
    # Where names are long, fewer are listed before "and 3 more". Here all list as many.
    monkeypatch.setattr(joining, "TABLE", dict.fromkeys(TABLE, TABLE["ja"]))
    monkeypatch.setattr(frame, "_LINE_LIMIT", 1000)
    faults = set()
    translated = messages(Renderer(), source, language, 10**6)
    for original, (event, rendered) in zip(in_japanese(source), translated, strict=True):
        (page,) = rendered.pages
        ours, _, prose = page.text.removesuffix(page.footer).partition(
            say(language, "JMA's text (Japanese):")
        )
        japanese = without_prose(original, prose, event)
        lacking = [
            *(figures(japanese) - figures(ours + page.footer)),
            *(g for g, name in GRADES.items() if says(japanese, g) and say(language, name) not in ours),
            *missing_places(event, japanese, ours, language),
            *(
                w
                for w in WARNINGS
                if says(original.headline, w) and w not in "".join(page.text.split("\n")[:2])
            ),
        ]
        faults.update((original.headline, "lacks", each) for each in lacking)
        if language != "en":
            faults.update((page.headline, "English", word) for word in ENGLISH.findall(ours + page.footer))
        if language != "ja-easy":
            faults.update((line, "Japanese") for line in japanese_lines(event, ours, language))
    assert not faults, "\n".join(map(str, sorted(faults)))
    assert caplog.messages == []


def japanese_lines(event, ours, language):
    """Those with Japanese that is neither labelled, nor a term's original, nor a name that no table has."""
    kept = set()
    for telegram in event.telegrams:
        kept.update([telegram.title] * (telegram.type not in types.CURRENT), map(tidy, telegram.naming or ()))
        # JMA's older samples have towns and gauges that are gone, and our own fixtures make some up.
        if not 2020 <= telegram.issued_at.year < fixtures.START.year:
            kept.update(said for name, said in places_in(telegram, language) if said == tidy(name))
    for name in sorted(kept, key=len, reverse=True):
        ours = ours.replace(name, "") if name else ours
    label = say(language, "(Japanese) %(text)s", text="")
    lines = (line.partition(label)[0] for line in ours.split("\n") if " = " not in line)
    foreign = KANA if TABLE[language].kanji else re.compile(f"[ぁ-ゖァ-ヺ{KANJI}]")
    return filter(foreign.search, lines)


def without_prose(message, prose, event):
    """The Japanese without JMA's free text, and without the landmark and the crater, which it alone gives."""
    text = message.text
    craters = (tidy(v.crater) for t in event.telegrams if t.volcano for v in t.volcano.volcanoes)
    for words in sorted(
        [*prose.split("\n"), quake_view(event, "ja").landmark, *craters], key=len, reverse=True
    ):
        text = text.replace(words, " ") if words else text
    for telegram in event.telegrams:  # an era's year, which JMA's English name lacks
        text = text.replace(tidy(telegram.naming[0]), " ") if telegram.naming else text
    return text


def figures(text):
    """Times, and numbers whatever their marks. Months and "first wave" are words in some languages."""
    text = re.sub(r"\d+月|第1波", " ", text)
    return {re.sub("[.,]", "", figure) for figure in re.findall(r"\d+(?:[:.,]\d+)*", text)}


def says(text, words):
    return words in text and re.search(
        f"(?<![{KANJI}・]){re.escape(words)}(?![{KANJI}・])", text.replace("震度", " ")
    )


def missing_places(event, japanese, ours, language):
    names = {}
    for telegram in event.telegrams:
        for name, translation in places_in(telegram, language):
            names.setdefault(tidy(name), set()).add(translation)
    for name in sorted((name for name in names if name in japanese), key=len, reverse=True):
        if says(japanese, name) and not any(translation in ours for translation in names[name]):
            yield name
        japanese = japanese.replace(name, " ")


@per_language
def places_in(telegram, language):
    return tuple(_places(telegram, language))


def _places(telegram, language):
    coded = []
    for quake in telegram.quakes:
        yield quake.detailed_name or quake.name, naming.epicentre(quake, language)
    if telegram.tsunami:
        coded += [("coast", coast) for coast in telegram.tsunami.coasts]
        gauges = [*telegram.tsunami.observations, *(g for c in telegram.tsunami.coasts for g in c.gauges)]
        yield from ((gauge.name, naming.gauge(gauge.name, language)) for gauge in gauges)
    for region in telegram.shaking.regions if telegram.shaking else ():
        coded += [("region", region), *(("city", city) for city in region.cities)]
    if telegram.early_warning:
        coded += [("region", region) for region in telegram.early_warning.regions]
    if report := telegram.volcano:
        coded += [("volcano", volcano) for volcano in report.volcanoes]
        coded += [*(("city", city) for city in report.cities), *(("marine", sea) for sea in report.seas)]
    yield from ((place.name, named(table, place.code, place.name, language)) for table, place in coded)
