"""A volcano's level, its eruption and its ash, and what applies to each municipality."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from bot.alerts.locating import has_volcano_area
from bot.alerts.subscription import Language
from bot.jma import Telegram, types
from bot.jma.volcano import Area, Volcano, VolcanoReport
from bot.places import Place, coverage
from bot.render import severity
from bot.render.memo import per_language
from bot.render.severity import Severity
from bot.render.text import prose, rows, tidy
from bot.render.views.base import Group, View, ranked
from bot.render.wording import eruptions, terms, values
from bot.render.wording.values import named, pick

Change = Literal["raised", "lowered", "lifted", "same", ""]

# Kinds of municipality, the gravest first. A kind that is new to us goes before them all.
_ORDER = ("41", "46", "47", "42", "48", "43", "49", "44", "73", "72", "75", "71", "70", "45")
_ASH_GRADES = {"火山灰警報": severity.ERUPTION, "火山灰注意報": severity.CAUTION}
# The rest of an ash forecast's text repeats its lists of municipalities.
_ASH_LISTS = re.compile(r"\A１．火山活動の状況及び予報事項\n|\n２．対象市町村等\n.*", re.DOTALL)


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


class OwnVolcanoView(View):
    areas: tuple[Group, ...]
    covers_all: bool


class Erupting:
    def __init__(self, telegram: Telegram, language: Language) -> None:
        assert telegram.volcano
        self._report = report = telegram.volcano
        self._language = language
        self._areas = sorted(report.cities or report.prefectures, key=_gravity)
        volcanoes = report.volcanoes
        first = max(volcanoes, key=lambda volcano: volcano.kind.level or 0, default=None)
        summary = len(volcanoes) > 1 and telegram.type in ("VFVO50", "VFVO51")
        change = _change(first) if first and not summary else ""
        self.severity = self._severity(telegram, None if summary else first, change)
        self.national = VolcanoView(
            name=self._name(telegram, summary),
            crater=tidy(first.crater) if first else "",
            warning=terms.word(telegram.title.split()[-1], language),
            extra="臨時" in telegram.title,
            kind=terms.kind(first.kind, language) if first and not summary else "",
            before=terms.kind(first.last_kind, language) if first and first.last_kind and change else "",
            change=change,
            time=values.date_and_time(report.event_at, language),
            areas=self._grouped(self._areas, "city"),
            seas=self._grouped(report.seas, "marine"),
            levels=self._levels(volcanoes) if summary else (),
            plumes=tuple(filter(None, (eruptions.plume(plume, language) for plume in report.plumes))),
            winds=tuple(filter(None, (eruptions.wind(wind, language) for wind in report.winds))),
            ash=_ash(report, language),
            prevention=prose(report.prevention),
            activity=prose(_ASH_LISTS.sub("", report.activity) if report.ash else report.activity),
            observation=rows(report.observation),
            other="\n".join(filter(None, map(prose, (report.other, report.notice)))),
        )

    def own(self, areas: Sequence[Place]) -> tuple[OwnVolcanoView, Severity]:
        cities = [area for area in self._areas if any(has_volcano_area(place, area) for place in areas)]
        seas = [sea for sea in self._report.seas if any(sea.code in coverage(p).marine_areas for p in areas)]
        groups = self._grouped(cities, "city") + self._grouped(seas, "marine")
        covers_all = len(cities) + len(seas) == len(self._areas) + len(self._report.seas)
        return OwnVolcanoView(groups, covers_all), self.severity

    def _name(self, telegram: Telegram, summary: bool) -> str:
        language = self._language
        names = [named("volcano", v.code, v.name, language) for v in self._report.volcanoes]
        if summary and telegram.event_ids and telegram.event_ids[0].startswith("90"):
            return pick(language, "全国の活火山", "Japan's active volcanoes")
        return pick(language, "・", " / ").join(dict.fromkeys(names[:5])) + "…" * (len(names) > 5)

    def _grouped(self, areas: Iterable[Area], table: Literal["city", "marine"]) -> tuple[Group, ...]:
        language = self._language
        groups: dict[str, dict[str, None]] = {}
        for area in areas:
            name = named("pref" if len(area.code) == 2 else table, area.code, area.name, language)
            name += eruptions.onset(area, self._report.ash, language)
            groups.setdefault(eruptions.applying(area, language), {})[name] = None
        return tuple(Group(label, tuple(names)) for label, names in groups.items())

    def _levels(self, volcanoes: Sequence[Volcano]) -> tuple[Group, ...]:
        """Those above the lowest level, and any that has just come down to it."""
        language = self._language
        notable = [v for v in volcanoes if v.kind.level != 1 or _change(v) == "lifted"]
        kinds = sorted(
            {v.kind for v in notable},
            key=lambda kind: (kind.level or 0, -ord(kind.code[:1] or "0"), kind.name),
        )
        pairs = ((kinds.index(v.kind), named("volcano", v.code, v.name, language)) for v in notable)
        return ranked(pairs, lambda index: terms.kind(kinds[index], language))

    def _severity(self, telegram: Telegram, volcano: Volcano | None, change: Change) -> Severity:
        if telegram.type == "VFVO56":
            return severity.ERUPTION
        if telegram.type == "VFVO70":
            grades = (
                _ASH_GRADES.get(area.kind.name, severity.CAUTION)
                for area in self._areas
                if not eruptions.clear(area)
            )
            return max(grades, default=severity.LIFTED)
        if volcano is None or not volcano.kind.level:
            return severity.VOLCANIC
        if change == "lifted" and telegram.type in ("VFVO50", types.MARINE):
            return severity.LIFTED
        return severity.OF_VOLCANO_LEVEL.get(volcano.kind.level, severity.ERUPTION)


erupting = per_language(Erupting)


def _change(volcano: Volcano) -> Change:
    now, before = volcano.kind.level, volcano.last_kind and volcano.last_kind.level
    if not (now and before):
        return ""
    return "same" if now == before else "raised" if now > before else "lifted" if now == 1 else "lowered"


def _gravity(area: Area) -> int:
    if "火山灰" in area.kind.name or eruptions.clear(area):
        return len(_ORDER) if eruptions.clear(area) else int("注意報" in area.kind.name)
    return _ORDER.index(area.kind.code) if area.kind.code in _ORDER else -1


def _ash(report: VolcanoReport, language: Language) -> tuple[Group, ...]:
    periods: dict[str, list[str]] = {}
    for zone in report.ash:
        periods.setdefault(values.period(zone.start, zone.end, language), []).append(
            eruptions.zone(zone, language)
        )
    return tuple(Group(period, tuple(zones)) for period, zones in periods.items())
