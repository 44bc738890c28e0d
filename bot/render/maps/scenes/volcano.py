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
from bot.render.wording import terms, values
from bot.render.wording.catalogue import phrase, term, within

_TITLES = {
    "VFVO50": phrase("Volcanic warning/forecast"),
    "VFVO51": phrase("Volcanic activity"),
    "VFVO52": phrase("Eruption report"),
    "VFVO53": phrase("Ashfall, if it erupts"),
    "VFVO54": phrase("Ashfall (preliminary)"),
    "VFVO55": phrase("Ashfall (detailed)"),
    "VFVO56": phrase("Eruption flash"),
    "VFVO60": phrase("Plume direction report"),
    "VFVO70": phrase("Ash warning/advisory"),
    types.MARINE: phrase("Marine warning/forecast"),
}

_ASH = {
    "70": (Symbol("patch", "#d9dee4", rank=1), within("key of an ashfall map", "Ashfall")),
    "71": (Symbol("patch", "#d9dee4", rank=1), within("key of an ashfall map", "Light")),
    "72": (Symbol("patch", colours.ORANGE, rank=2), within("key of an ashfall map", "Moderate")),
    "73": (Symbol("patch", colours.RED, rank=3), within("key of an ashfall map", "Heavy")),
    "75": (Symbol("ring", "#00aaff", rank=4), within("key of an ashfall map", "Small rocks")),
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
    title = (
        words.say(_TITLES[subject.type])
        if subject.type in _TITLES
        else words(subject.control_title, words.say("Volcano"))
    )
    if len(volcanoes) == 1:
        title = words.line(labels[0].text, title)
        legend = [Key(marks[0].symbol, _state(volcanoes[0][0], words))]
    else:
        legend = [Key(None, words.say("Volcanoes, with any alert level"))]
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
        legend = [*ash_keys, Key(_OVER_ASH, words.say("Volcano"))]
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
    return words.name(place) if place and words.language != "ja" else volcano.name


def _symbol(volcano: Volcano) -> Symbol:
    level = volcano.kind.level or 0
    number = str(level) if level and "レベル" in volcano.kind.name else ""  # a keyword is not a level
    colour = colours.VOLCANO_LEVEL.get(level, colours.VOLCANO)
    return Symbol("triangle", colour, number, _VOLCANO_RANK + level)


def _state(volcano: Volcano, words: Words) -> str:
    number = _symbol(volcano).text
    if not volcano.kind.name:
        return words.say("Volcano")
    if words.language == "ja":
        return unicodedata.normalize("NFKC", volcano.kind.name)
    return (
        words.say(term("Alert level %(level)s"), level=number)
        if number
        else terms.kind(volcano.kind, words.language)
    )


def _city_key(subject: Telegram, area: Area, words: Words) -> Key | None:
    name = area.kind.name
    if area.kind.code == _NOT_WARNED or any(word in name for word in ("解除", "なし", "噴火予報")):
        return None
    if area.kind.evacuation:
        rank, colour, text = 3, colours.PURPLE, words.say("Evacuation measures")
    elif subject.type == "VFVO70" and area.kind.counts_as > 2:
        rank, colour, text = 3, colours.PURPLE, terms.word(name, words.language)
    elif subject.type == "VFVO70" and area.kind.counts_as == 2:
        rank, colour, text = 2, colours.RED, terms.word(name, words.language)
    elif subject.type == "VFVO70":
        rank, colour, text = 1, colours.YELLOW, terms.word(name, words.language)
    elif "警報" in name:
        rank, colour, text = 2, colours.ORANGE, words.say("Warned municipality")
    else:
        rank, colour, text = 1, colours.PALE, words.say("Municipalities named")
    return Key(Symbol("square", colour, "!" * (rank > 1) + "!" * (rank > 2), rank), text)


def _ashfall(report: VolcanoReport, words: Words) -> tuple[tuple[Zone, ...], list[Key]]:
    zones, keys = [], {}
    for ash in report.ash:
        symbol, message = _ASH.get(ash.kind.code, (_OTHER_ASH, ""))
        for polygon in ash.polygons:
            if len(ring := tuple(at for at in polygon if on_earth(*at))) > 2:
                zones.append(Zone(ring, symbol))
                keys[symbol] = Key(symbol, words.say(message) if message else ash.kind.name)
    return tuple(zones), [keys[symbol] for symbol in sorted(keys, key=lambda symbol: symbol.rank)]


def _period(subject: Telegram, report: VolcanoReport, words: Words) -> str:
    """The zones of all the forecast's periods are drawn together."""
    times = [moment for zone in report.ash for moment in (zone.start, zone.end) if moment]
    if not times:
        return ""
    if subject.type == "VFVO53":
        message = phrase("If it erupts between %(start)s and %(end)s")
    else:
        message = phrase("Forecast for %(start)s to %(end)s")
    return words.say(message, start=values.dated(min(times), words.language), end=words.time(max(times)))
