"""A volcano's level, its eruption and its ash, and what applies to each municipality."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from bot.alerts.locating import has_volcano_area
from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.volcano import Area, Volcano, VolcanoReport, Wind
from bot.places import Place, coverage
from bot.render import severity
from bot.render.memo import per_language
from bot.render.severity import Severity
from bot.render.text import prose, rows, tidy
from bot.render.views.base import Group, View
from bot.render.wording import eruptions, terms, values
from bot.render.wording.advice import volcano_advice
from bot.render.wording.catalogue import say
from bot.render.wording.joining import joined
from bot.render.wording.values import named

Change = Literal["raised", "lowered", "lifted", "same", ""]

# Kinds of municipality, the gravest first. A kind that is new to us goes before them all.
_ORDER = ("41", "46", "47", "42", "48", "43", "49", "44", "73", "72", "75", "71", "70", "45")
_ASH_GRADES = (severity.LIFTED, severity.CAUTION, severity.ERUPTION, severity.ERUPTION)
# The rest of an ash forecast's text repeats its lists of municipalities.
_ASH_LISTS = re.compile(r"\A１．火山活動の状況及び予報事項\n|\n２．対象市町村等\n.*", re.DOTALL)
_WIND_BAND_FEET = 1000
_MOST_NAMED = 3


class VolcanoView(View):
    name: str
    crater: str
    warning: str
    extra: bool
    kind: str
    before: str
    change: Change
    time: str
    areas: tuple[Group, ...]
    seas: tuple[Group, ...]
    levels: tuple[Group, ...]
    plumes: tuple[str, ...]
    winds: tuple[str, ...]
    ash: tuple[Group, ...]
    prevention: str
    activity: str
    observation: str
    other: str
    level: str = ""
    routine: bool = False
    summary: str = ""
    advice: tuple[str, ...] = ()


class OwnVolcanoView(View):
    areas: tuple[Group, ...]
    others: tuple[Group, ...]
    worst: Group | None = None
    under_ash: bool = False


class VolcanoViews:
    def __init__(self, telegram: Telegram, language: Language) -> None:
        assert telegram.volcano
        self._report = report = telegram.volcano
        self._language = language
        self._areas = sorted(report.cities or report.prefectures, key=_gravity)
        self._hourly = report.ash if telegram.type == "VFVO55" else ()
        volcanoes = report.volcanoes
        first = max(volcanoes, key=lambda v: (v.kind.unknown, v.kind.level or 0), default=None)
        several = len(volcanoes) > 1 and telegram.type in ("VFVO50", "VFVO51")
        summary = several and any(event_id.startswith("90") for event_id in telegram.event_ids)
        change = _change(first) if first and not summary else ""
        self.severity = self._severity(telegram, None if summary else first, change)
        kind = terms.kind(first.kind, language) if first and not summary else ""
        self.national = VolcanoView(
            name=self._name(first, summary),
            crater=tidy(first.crater) if first else "",
            warning=_warning(telegram, language),
            extra="臨時" in telegram.title,
            kind=kind,
            before=terms.kind(first.last_kind, language) if first and first.last_kind and change else "",
            change=change,
            time=values.date_and_time(report.event_at, language),
            areas=self._grouped(self._areas, "city"),
            seas=self._grouped(report.seas, "marine"),
            levels=self._levels(volcanoes) if several else (),
            plumes=tuple(filter(None, (eruptions.plume(plume, language) for plume in report.plumes))),
            winds=tuple(filter(None, (eruptions.wind(wind, language) for wind in _near_the_top(report)))),
            ash=_ash(report, language),
            prevention=prose(report.prevention),
            activity=_activity(telegram.type, report),
            observation=rows(report.observation),
            other="\n".join(filter(None, map(prose, (report.other, report.notice)))),
            level="噴火警戒" + kind if language == "ja" and kind.startswith("レベル") else kind,
            advice=volcano_advice(telegram, None if summary else first, self._areas, language),
            routine=telegram.type == "VFVO53",
            summary=_summary(telegram, report, tidy(first.crater) if first else "", language),
        )

    def own(self, areas: Sequence[Place]) -> tuple[OwnVolcanoView, Severity]:
        cities = [area for area in self._areas if any(has_volcano_area(place, area) for place in areas)]
        seas = [sea for sea in self._report.seas if any(sea.code in coverage(p).marine_areas for p in areas)]
        worst = next(iter(self.national.areas), None)
        if not (cities or seas):
            return OwnVolcanoView(
                (), self.national.areas + self.national.seas, worst, _under_ash(self._areas)
            ), self.severity
        own = self._grouped(cities, "city") + self._grouped(seas, "marine")
        others = self._grouped((area for area in self._areas if area not in cities), "city")
        others += self._grouped((sea for sea in self._report.seas if sea not in seas), "marine")
        return OwnVolcanoView(own, others, own[0], _under_ash(cities)), self.severity

    def _name(self, gravest: Volcano | None, summary: bool) -> str:
        language = self._language
        if summary:
            return say(language, "Japan's active volcanoes")
        alike = (v for v in self._report.volcanoes if gravest and v.kind == gravest.kind)
        names = [*dict.fromkeys(named("volcano", v.code, v.name, language) for v in alike)]
        return joined(names[:_MOST_NAMED], "names", language) + "…" * (len(names) > _MOST_NAMED)

    def _grouped(self, areas: Iterable[Area], table: Literal["city", "marine"]) -> tuple[Group, ...]:
        language = self._language
        groups: dict[str, dict[str, None]] = {}
        for area in areas:
            name = named("pref" if len(area.code) == 2 else table, area.code, area.name, language)
            name += eruptions.onset(area, self._hourly, language)
            groups.setdefault(eruptions.applying(area, language), {})[name] = None
        return tuple(Group(label, tuple(names)) for label, names in groups.items())

    def _levels(self, volcanoes: Sequence[Volcano]) -> tuple[Group, ...]:
        """Those above the lowest level, and any that has just come down to it."""
        groups: dict[str, list[str]] = {}
        for volcano in sorted(volcanoes, key=lambda volcano: -(volcano.kind.level or 0)):
            if volcano.kind.level != 1 or _change(volcano) == "lifted":
                name = named("volcano", volcano.code, volcano.name, self._language)
                groups.setdefault(terms.kind(volcano.kind, self._language), []).append(name)
        return tuple(Group(label, tuple(names)) for label, names in groups.items())

    def _severity(self, telegram: Telegram, volcano: Volcano | None, change: Change) -> Severity:
        if telegram.type == "VFVO56":
            return severity.ERUPTION
        if telegram.type == "VFVO70":
            return _ASH_GRADES[max((area.kind.counts_as for area in self._areas), default=0)]
        if volcano and volcano.kind.unknown:
            return severity.ERUPTION
        if volcano is None or not volcano.kind.level:
            return severity.VOLCANIC
        if change == "lifted" and telegram.type in ("VFVO50", types.MARINE):
            return severity.LIFTED
        return severity.OF_VOLCANO_LEVEL.get(volcano.kind.level, severity.ERUPTION)


volcano_views = per_language(VolcanoViews)


def _under_ash(areas: Iterable[Area]) -> bool:
    return any(area.kind.scale == "ash" and not eruptions.clear(area) for area in areas)


def _change(volcano: Volcano) -> Change:
    now, before = volcano.kind.level, volcano.last_kind and volcano.last_kind.level
    if not (now and before):
        return ""
    return "same" if now == before else "raised" if now > before else "lifted" if now == 1 else "lowered"


def _gravity(area: Area) -> tuple[int, int]:
    if area.kind.scale == "ash":  # of those that are lifted, the one that was gravest
        return -area.kind.counts_as, -area.last_kind.counts_as if eruptions.clear(
            area
        ) and area.last_kind else 0
    return _ORDER.index(area.kind.code) if area.kind.code in _ORDER else -1, 0


def _warning(telegram: Telegram, language: Language) -> str:
    japanese = tidy(telegram.title.split()[-1])
    said = terms.word(japanese, language)
    return said if language == "ja" or said != japanese else terms.title(telegram, language)


def _summary(telegram: Telegram, report: VolcanoReport, crater: str, language: Language) -> str:
    """What opens JMA's prose, without what the message says elsewhere."""
    headline = prose(telegram.headline)
    if telegram.type in ("VFVO52", "VFVO60"):
        shown = f"火口：{crater}" if language == "ja" else None
        return "\n".join(line for line in rows(report.observation).split("\n") if line != shown)
    if telegram.type in ("VFVO50", types.MARINE):
        said = prose(report.prevention)
        return "" if report.seas else "\n".join(line for line in headline.split("\n") if line not in said)
    if telegram.type in ("VFVO53", "VFVO54", "VFVO55") and _activity(telegram.type, report):
        return ""
    return headline


def _activity(type_code: str, report: VolcanoReport) -> str:
    """Without what the message has already said."""
    if report.ash and type_code == "VFVO53":  # the zones again, as a table
        return ""
    said = prose(report.prevention).split("\n")
    activity = prose(_ASH_LISTS.sub("", report.activity) if report.ash else report.activity)
    return "\n".join(line for line in activity.split("\n") if line not in said)


def _near_the_top(report: VolcanoReport) -> list[Wind]:
    """Of the winds at dozens of heights, those that carry the plume."""
    top = max((plume.feet or 0 for plume in report.plumes), default=0)
    return [wind for wind in report.winds if top and wind.feet and abs(wind.feet - top) <= _WIND_BAND_FEET]


def _ash(report: VolcanoReport, language: Language) -> tuple[Group, ...]:
    periods: dict[str, list[str]] = {}
    for zone in report.ash:
        periods.setdefault(values.period(zone.start, zone.end, language), []).append(
            eruptions.zone(zone, language)
        )
    return tuple(Group(period, tuple(zones)) for period, zones in periods.items())
