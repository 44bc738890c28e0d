"""Telegrams that are mostly prose: Nankai Trough and Sanriku information, and earthquake counts."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from bot.jma import unknown
from bot.jma.document import Element
from bot.jma.fields import each, free_text, integer, moment, text

Stage = Literal["investigating", "warning", "advisory", "ended", "update", "routine"]
_STAGES: dict[str, Stage] = {
    "調査中": "investigating",
    "巨大地震警戒": "warning",
    "巨大地震注意": "advisory",
    "後発地震注意": "advisory",
    "調査終了": "ended",
}
_STAGE_BY_CODE: dict[str, Stage] = {
    "111": "investigating",
    "112": "investigating",
    "113": "investigating",
    "120": "warning",
    "130": "advisory",
    "190": "ended",
}

_KEYWORD = re.compile(r"（([^（）]+)）\s*$")
_SECTION = re.compile(r"^＊＊([^＊\n]{1,100})＊＊[^\S\n]*$", re.MULTILINE)
_TWIN_NOTE = re.compile(r"\n※この情報は従来の[^。]{0,300}。")
_NANKAI_TITLE = re.compile(r"南海トラフ地震(?:臨時|関連解説)情報(?:（[^）\n]{0,40}）)?")


@dataclass(frozen=True)
class Megaquake:
    """The same value whether it came as VYSE5x or as its VXSE56 twin."""

    type: str  # VYSE50, 51, 52 or 60, for a twin too
    title: str
    stage: Stage
    summary: str
    text: str
    next_advisory: str
    unknown_stage: str = ""  # JMA's keyword, where it is new to us

    @property
    def counts_as(self) -> Stage:
        return unknown.STAGE if self.unknown_stage else self.stage


@dataclass(frozen=True)
class QuakeCount:
    start: datetime | None
    end: datetime | None
    total: int | None
    felt: int | None
    cumulative: bool


def read_megaquake(type_code: str, title: str, headline: str, body: Element) -> Megaquake:
    details = free_text(body, "EarthquakeInfo/Text")
    notice = _megaquake(type_code, title, headline, details, free_text(body, "NextAdvisory"))
    if notice.unknown_stage and (stage := _STAGE_BY_CODE.get(text(body, "EarthquakeInfo/InfoSerial/Code"))):
        return replace(notice, stage=stage, unknown_stage="")
    return notice


def read_nankai_twin(headline: str, prose: str) -> Megaquake | None:
    """Until December 2025 each Nankai notice also came as a VXSE56, with its sections in one text."""
    title = _NANKAI_TITLE.search(prose)
    if not (title and headline.strip().startswith("南海トラフ地震に関連する情報")):
        return None
    pieces = _SECTION.split(_TWIN_NOTE.sub("", prose))
    sections = dict(zip(map(str.strip, pieces[1::2]), pieces[2::2], strict=True))
    type_code = "VYSE50" if "臨時情報" in title[0] else "VYSE52" if "定例" in headline else "VYSE51"
    summary, details = sections.get("見出し", ""), sections.get("本文", pieces[0])
    return _megaquake(type_code, title[0], summary, details, sections.get("次回発表予定", ""))


def _megaquake(type_code: str, title: str, *texts: str) -> Megaquake:
    otherwise: Stage = (
        "routine" if type_code == "VYSE52" else "advisory" if type_code == "VYSE60" else "update"
    )
    stage = next((stage for word, stage in _STAGES.items() if word in title), otherwise)
    summary, details, next_advisory = (value.lstrip("\n").rstrip() for value in texts)
    keyword = found[1] if (found := _KEYWORD.search(title)) else title
    unknown_stage = keyword if type_code == "VYSE50" and stage == "update" else ""
    return Megaquake(type_code, title, stage, summary, details, next_advisory, unknown_stage)


def read_counts(body: Element) -> tuple[QuakeCount, ...]:
    def count(item: Element, path: str) -> int | None:
        value = integer(item, path)
        return None if value is None or value < 0 else value

    return tuple(
        QuakeCount(
            start=moment(item, "StartTime"),
            end=moment(item, "EndTime"),
            total=count(item, "Number"),
            felt=count(item, "FeltNumber"),
            cumulative="累積" in item.get("type", ""),
        )
        for item in each(body, "EarthquakeCount/Item")
    )
