"""What a heap of telegrams says of a place, read straight from the XML. It uses nothing of yurebot's."""

from functools import cache
from typing import NamedTuple

from lxml import etree

GRADES = {"62": 2, "51": 3, "52": 4, "53": 4}  # any other code is no warning or advisory
SCALE = ("1", "2", "3", "4", "5-", "5+", "6-", "6+", "7")


class Where(NamedTuple):
    """In JMA's codes. None is everywhere."""

    coasts: set | None = None
    prefecture: str | None = None
    region: str | None = None
    town: str | None = None


class Report:
    def __init__(self, raw):
        self.root = root = etree.fromstring(raw)
        for element in root.iter(etree.Element):
            element.tag = etree.QName(element).localname
        self.title, self.time = root.findtext("Control/Title"), root.findtext("Control/DateTime")
        self.event = root.findtext("Head/EventID")
        self.cancelled = root.findtext("Head/InfoType") == "取消"
        self.coasts = {
            item.findtext("Area/Code"): item for item in root.iterfind("Body/Tsunami/Forecast/Item")
        }
        self.grades = {code: _grade(item, "Kind") for code, item in self.coasts.items()}
        warning = self.title.startswith("津波警報")
        self.lowers = {
            c for c, item in self.coasts.items() if warning and _grade(item, "LastKind") > self.grades[c]
        }

    def intensity(self, where):
        if where.town and self.title == "震源・震度に関する情報":
            path = f"Pref/Area/City[Code='{where.town}']/MaxInt"
        elif where.region:
            path = f"Pref/Area[Code='{where.region}']/MaxInt"
        else:
            path = f"Pref[Code='{where.prefecture}']/Area/MaxInt" if where.prefecture else "MaxInt"
        values = self.root.iterfind(f"Body/Intensity/Observation/{path}")
        return max((SCALE.index(value.text) + 1 for value in values), default=0)

    def text_of(self, path):
        return tuple("".join("".join(each.itertext()).split()) for each in self.root.iterfind(path))


read = cache(Report)


def _grade(item, kind):
    return GRADES.get(item.findtext(f"Category/{kind}/Code"), 0)


class World:
    def __init__(self, raws):
        self.reports = sorted(map(read, set(raws)), key=lambda report: (report.time, report.cancelled))
        self.newest = {(report.event, report.title): report for report in self.reports}

    def grades(self, where):
        """Each event's newest word on a coast, unless a later warning says that it lowers that coast."""
        stating = {report.event: report for report in self.reports if report.grades}
        found = {}
        for report in stating.values():
            for code, grade in report.grades.items():
                lowered = any(code in later.lowers and later.time > report.time for later in self.reports)
                if grade and not lowered and (where.coasts is None or code in where.coasts):
                    found[code] = max(grade, found.get(code, 0))
        return found

    def shaking(self, where):
        """By event: the detailed report's value, or a later and coarser report's if that is higher."""
        found = {}
        for (event, title), report in self.newest.items():
            detail = self.newest.get((event, "震源・震度に関する情報"))
            overtaken = (
                detail and not detail.cancelled and report is not detail and report.time <= detail.time
            )
            if "震度" in title or "長周期" in title:
                found[event] = max(found.get(event, 0), 0 if overtaken else report.intensity(where))
        return found

    def volcanoes(self):
        """The alert level of each, and the towns that are to evacuate."""
        found = {}
        for report in (report for report in self.newest.values() if report.title == "噴火警報・予報"):
            level = int(report.root.findtext("Body/VolcanoInfo/Item/Kind/Code")[1])
            towns = report.root.xpath("Body/VolcanoInfo/Item[Kind/Code='41']/Areas/Area/Code/text()")
            found[report.event] = level, frozenset(towns)
        return found

    def details(self, where):
        """All else that may be news there."""
        found = {}
        for report in self.reports:
            own = [code for code in report.coasts if where.coasts is None or code in where.coasts]
            for code in own:
                item = report.coasts[code]
                found[code, report.grades[code]] = report.event  # which tsunami last spoke of it
                parts = (
                    "Category/Kind/Code",
                    "FirstHeight/ArrivalTime",
                    "FirstHeight/Condition",
                    "MaxHeight/TsunamiHeight",
                )
                found[report.event, code] = tuple(item.findtext(part) for part in parts)
                if item.find("Station") is not None or report.title == "津波情報a":
                    found[report.event, code, "timetable"] = item.find("Station") is not None
            for kind in ("Observation", "Estimation"):
                if (
                    items := report.root.findall(f"Body/Tsunami/{kind}/Item")
                ) and report.title != "津波警報・注意報・予報a":
                    found[report.event, report.title, kind] = [
                        "".join(item.itertext())
                        for item in items
                        if where.coasts is None or item.findtext("Area/Code") in where.coasts
                    ] or None
        for (event, title), report in self.newest.items():
            if report.cancelled or "火" in title:
                found[event, title] = report
            elif "津波" not in title and title != "震度速報":
                found[event, title] = report.text_of("Body/Earthquake"), report.text_of("Body/Comments")
        return {key: value for key, value in found.items() if value is not None}
