"""A volcano with its warned municipalities, or with the telegram's own ashfall polygons."""

import unicodedata

from bot import places
from bot.jma import Telegram, types
from bot.jma.volcano import Area, Volcano, VolcanoReport
from bot.places import Kind
from bot.render.maps import colours
from bot.render.maps.frame import JAPAN
from bot.render.maps.landmarks import nearest_town
from bot.render.maps.locate import city_place, on_earth, position_of, volcano_position
from bot.render.maps.scene import Key, Label, Mark, Scene, Symbol, Zone
from bot.render.maps.words import Words

_TITLES = {
    "VFVO50": ("噴火警報・予報", "Volcanic warning/forecast"),
    "VFVO51": ("火山の状況", "Volcanic activity"),
    "VFVO52": ("噴火に関する火山観測報", "Eruption report"),
    "VFVO53": ("降灰予報（定時）", "Ashfall, if it erupts"),
    "VFVO54": ("降灰予報（速報）", "Ashfall (preliminary)"),
    "VFVO55": ("降灰予報（詳細）", "Ashfall (detailed)"),
    "VFVO56": ("噴火速報", "Eruption flash"),
    "VFVO60": ("推定噴煙流向報", "Plume direction report"),
    "VFVO70": ("火山灰警報・注意報", "Ash warning/advisory"),
    types.MARINE: ("海上警報・予報", "Marine warning/forecast"),
}
_STATES = {
    **dict.fromkeys(["21", "35"], "Active volcano"),
    "22": "Danger near the crater",
    "23": "Danger on the mountain",
    "24": "Extreme caution at its foot",
    "25": "Extreme caution in settled areas",
    "36": "Caution in nearby waters",
    "51": "Explosion",
    "52": "Eruption",
    "61": "Possible explosion",
    "62": "Possible eruption",
}
_ASH = {
    "70": (Symbol("patch", "#d9dee4", rank=1), "降灰", "Ashfall"),
    "71": (Symbol("patch", "#d9dee4", rank=1), "少量", "Light"),
    "72": (Symbol("patch", colours.ORANGE, rank=2), "やや多量", "Moderate"),
    "73": (Symbol("patch", colours.RED, rank=3), "多量", "Heavy"),
    "75": (Symbol("ring", "#00aaff", rank=4), "小さな噴石", "Small rocks"),
}
_OTHER_ASH = Symbol("patch", colours.NEUTRAL)
_OVER_ASH = Symbol("hollow", colours.WHITE)  # the heaviest fall is just beneath it
_NOT_WARNED = "45"
_VOLCANO_RANK = 10  # above every municipality
_MOST_LABELS = 12


def volcano_scene(subject: Telegram, report: VolcanoReport, words: Words) -> Scene:
    located = {v.code: (v, at) for v in reversed(report.volcanoes) if (at := volcano_position(v))}
    volcanoes = sorted(located.values(), key=lambda pair: (-(pair[0].kind.level or 0), pair[0].code))
    if len(volcanoes) > _MOST_LABELS:  # the monthly survey lists every volcano
        volcanoes = [pair for pair in volcanoes if pair[0].kind.level != 1] or volcanoes
    marks = [Mark(at, _OVER_ASH if report.ash else _symbol(volcano)) for volcano, at in volcanoes]
    labels = [Label(at, _name(volcano, words)) for volcano, at in volcanoes]
    title = words(*_TITLES.get(subject.type, (subject.control_title, "Volcano")))
    if len(volcanoes) == 1:
        title = words.line(labels[0].text, title)
        legend = [Key(marks[0].symbol, _state(volcanoes[0][0], words))]
    else:
        legend = [Key(None, words("火山（数字は噴火警戒レベル）", "Volcanoes, with any alert level"))]
        legend += map(Key, dict.fromkeys(mark.symbol for mark in marks))

    named: dict[Key, list[str]] = {}
    for area in report.cities:
        place, key = city_place(area.code, area.name), _city_key(subject, area, words)
        if place and (at := position_of(place)) and key:
            named.setdefault(key, []).append(words.name(place))
            if not report.ash:
                labels.append(Label(at, words.short_name(place)))
                marks.append(Mark(at, key.symbol or _OTHER_ASH))
    zones, ash_keys = _ashfall(report, words)
    if report.ash:
        legend = [*ash_keys, Key(_OVER_ASH, words("火山", "Volcano"))]
    else:
        legend += sorted(named, key=lambda key: -key.symbol.rank if key.symbol else 0)

    focus = [mark.at for mark in marks] + [corner for zone in zones for corner in zone.corners]
    return Scene(
        language=words.language,
        drill=subject.drill,
        title=title,
        subtitle=_period(subject, report, words) or words.issued(subject.reported_at),
        colour=_symbol(volcanoes[0][0]).colour if volcanoes else colours.NEUTRAL,
        focus=(*focus, nearest_town(focus[0])) if focus else JAPAN,
        least_km=70 if zones else 100,
        legend=tuple(legend),
        summary=words.sentences(
            [legend[0].text if len(volcanoes) == 1 and not report.ash else ""]
            + [words.listing(key.text, names) for key, names in named.items()]
        ),
        marks=tuple(marks),
        labels=tuple(dict.fromkeys(labels))[:_MOST_LABELS],
        zones=zones,
    )


def _name(volcano: Volcano, words: Words) -> str:
    place = places.get(Kind.VOLCANO, volcano.code)
    return words(volcano.name, place.english if place else volcano.name)


def _symbol(volcano: Volcano) -> Symbol:
    level = volcano.kind.level or 0
    number = str(level) if level and "レベル" in volcano.kind.name else ""  # a keyword is not a level
    colour = colours.VOLCANO_LEVEL.get(level, colours.VOLCANO)
    return Symbol("triangle", colour, number, _VOLCANO_RANK + level)


def _state(volcano: Volcano, words: Words) -> str:
    number = _symbol(volcano).text
    japanese = unicodedata.normalize("NFKC", volcano.kind.name) or "火山"
    return words(japanese, f"Alert level {number}" if number else _STATES.get(volcano.kind.code, "Volcano"))


def _city_key(subject: Telegram, area: Area, words: Words) -> Key | None:
    name = area.kind.name
    if area.kind.code == _NOT_WARNED or any(word in name for word in ("解除", "なし", "噴火予報")):
        return None
    if area.kind.evacuation:
        rank, colour, text = 3, colours.PURPLE, words("避難等の対象市町村", "Evacuation measures")
    elif subject.type == "VFVO70" and "警報" in name:
        rank, colour, text = 2, colours.RED, words(name, "Ash warning")
    elif subject.type == "VFVO70":
        rank, colour, text = 1, colours.YELLOW, words(name, "Ash advisory")
    elif "警報" in name:
        rank, colour, text = 2, colours.ORANGE, words("警報の対象市町村", "Warned municipality")
    else:
        rank, colour, text = 1, colours.PALE, words("対象市町村", "Municipalities named")
    return Key(Symbol("square", colour, "!" * (rank > 1) + "!" * (rank > 2), rank), text)


def _ashfall(report: VolcanoReport, words: Words) -> tuple[tuple[Zone, ...], list[Key]]:
    zones, keys = [], {}
    for ash in report.ash:
        symbol, *names = _ASH.get(ash.kind.code, (_OTHER_ASH, ash.kind.name, ash.kind.name))
        for polygon in ash.polygons:
            if len(ring := tuple(at for at in polygon if on_earth(*at))) > 2:
                zones.append(Zone(ring, symbol))
                keys[symbol] = Key(symbol, words(*names))
    return tuple(zones), [keys[symbol] for symbol in sorted(keys, key=lambda symbol: symbol.rank)]


def _period(subject: Telegram, report: VolcanoReport, words: Words) -> str:
    """The zones of all the forecast's periods are drawn together."""
    times = [moment for zone in report.ash for moment in (zone.start, zone.end) if moment]
    if not times:
        return ""
    start, end = words.time(min(times)), words.time(max(times))
    condition = "に噴火した場合" if subject.type == "VFVO53" else "の予想"
    return words(f"{start}〜{end} {condition}", f"Forecast for {start.removesuffix(' JST')} to {end}")
