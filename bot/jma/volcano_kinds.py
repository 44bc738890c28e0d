"""What a volcano's telegram says of a volcano or an area: a level, a measure or a grade of ash."""

import re
from dataclasses import dataclass, field
from typing import Literal

from bot.jma import unknown

Scale = Literal["level", "measure", "ash", "ashfall", ""]

# Alert levels, and the keywords of volcanoes that have none. Submarine volcanoes have just 35 and 36.
_LEVELS = {f"{table}{level}": level for table in "12" for level in range(1, 6)} | {"35": 1, "36": 3}
_LEVEL_BY_KEYWORD = {
    "活火山であることに留意": 1,
    "活火山であることに留意（海底火山）": 1,
    "火口周辺危険": 2,
    "入山危険": 3,
    "周辺海域警戒": 3,
    "山麓厳重警戒": 4,
    "居住地域厳重警戒": 5,
}
_EVACUATIONS = {
    "41": "噴火警報：避難等",
    "46": "噴火警報：当該居住地域厳重警戒",
    "47": "噴火警報：当該山麓厳重警戒",
}
_MEASURES = _EVACUATIONS | {
    "01": "噴火警報",
    "02": "火口周辺警報",
    "03": "噴火警報（周辺海域）",
    "04": "噴火予報：警報解除",
    "05": "噴火予報",
    "42": "噴火警報：入山規制等",
    "43": "火口周辺警報：入山規制等",
    "44": "噴火警報（周辺海域）：周辺海域警戒",
    "45": "活火山であることに留意",
    "48": "噴火警報：火口周辺警戒",
    "49": "火口周辺警報：火口周辺警戒",
}
_ASH_GRADE_BY_CODE = {"00": 0, "01": 1, "02": 2, "03": 3}
_ASH_GRADE_BY_NAME = {
    "火山灰警報・注意報発表なし": 0,
    "解除": 0,
    "火山灰注意報": 1,
    "火山灰警報": 2,
    "一段強い呼びかけ（仮）": 3,
}


@dataclass(frozen=True)
class Kind:
    """The name decides what is shown: VFVO70 uses the codes of VFVO50 for other things."""

    code: str
    name: str
    scale: Scale = field(default="", compare=False)  # empty where no threshold or ping hangs on it

    @property
    def level(self) -> int | None:
        """For a volcano's own kind: its alert level, or the level that its keyword stands for."""
        named = re.search(r"レベル([1-5１-５])(?!\d)", self.name)
        by_name = int(named[1]) if named else _LEVEL_BY_KEYWORD.get(self.name, 0)
        return max(_LEVELS.get(self.code, 0), by_name) or None

    @property
    def ash_grade(self) -> int | None:
        """0 is none, 1 an advisory, 2 a warning and 3 the top grade."""
        grades = (_ASH_GRADE_BY_CODE.get(self.code), _ASH_GRADE_BY_NAME.get(self.name))
        return max((grade for grade in grades if grade is not None), default=None)

    @property
    def of_ash(self) -> bool:
        return self.scale in ("ash", "ashfall")

    @property
    def unknown(self) -> bool:
        if self.scale == "measure":
            return self.code not in _MEASURES and self.name not in _MEASURES.values()
        if self.scale == "ash":
            return self.ash_grade is None
        return self.scale == "level" and self.level is None

    @property
    def counts_as(self) -> int:
        """For thresholds: the grade of an ash warning, or else the level."""
        if self.scale == "ash":
            return unknown.ASH_GRADE if self.ash_grade is None else self.ash_grade
        return self.level or unknown.VOLCANO_LEVEL

    @property
    def evacuation(self) -> bool:
        """Whether it counts as a call to evacuate."""
        if self.scale == "measure" and self.unknown:
            return True
        return self.code in _EVACUATIONS or self.name in _EVACUATIONS.values()
