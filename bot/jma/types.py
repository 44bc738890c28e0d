"""A telegram does not carry its type code, so it is told from the content."""

import unicodedata
from datetime import UTC, datetime

UNKNOWN = "unknown"
MARINE = "VFSVii"  # JMA's name for VFSV50 to 61, which differ only in the sea area that they are sent to
# Types that are like none of ours, but are worded as warnings.
NEW_EARTHQUAKE, NEW_MEGAQUAKE = "new-earthquake", "new-megaquake"
NEW_TSUNAMI, NEW_VOLCANO = "new-tsunami", "new-volcano"
NEW = frozenset({NEW_EARTHQUAKE, NEW_MEGAQUAKE, NEW_TSUNAMI, NEW_VOLCANO})

_BY_TITLE = {
    "緊急地震速報配信テスト": "VXSE42",
    "緊急地震速報(警報)": "VXSE43",
    "緊急地震速報(予報)": "VXSE44",
    "緊急地震速報(地震動予報)": "VXSE45",
    "リアルタイム震度": "VXSE47",
    "リアルタイム震度電文": "VXSE47",
    "震度速報": "VXSE51",
    "震源に関する情報": "VXSE52",
    "震源・震度に関する情報": "VXSE53",
    "地震の活動状況等に関する情報": "VXSE56",
    "地震回数に関する情報": "VXSE60",
    "顕著な地震の震源要素更新のお知らせ": "VXSE61",
    "長周期地震動に関する観測情報": "VXSE62",
    "津波警報・注意報・予報a": "VTSE41",
    "津波情報a": "VTSE51",
    "沖合の津波観測に関する情報": "VTSE52",
    "南海トラフ地震臨時情報": "VYSE50",
    "南海トラフ地震関連解説情報": "VYSE51",
    "北海道・三陸沖後発地震注意情報": "VYSE60",
    "噴火警報・予報": "VFVO50",
    "火山の状況に関する解説情報": "VFVO51",
    "噴火に関する火山観測報": "VFVO52",
    "降灰予報(定時)": "VFVO53",
    "降灰予報(速報)": "VFVO54",
    "降灰予報(詳細)": "VFVO55",
    "噴火速報": "VFVO56",
    "推定噴煙流向報": "VFVO60",
    "火山灰警報・注意報": "VFVO70",
    "火山現象に関する海上警報・海上予報": MARINE,
    "地震・津波に関するお知らせ": "VZSE40",
    "火山に関するお知らせ": "VZVO40",
}
CURRENT = frozenset({*_BY_TITLE.values(), "VYSE52"})

_RETIRED = {
    "津波警報・注意報・予報": "VTSE40",
    "津波情報": "VTSE50",
    "東海地震予知情報": "VYSE40",
    "東海地震注意情報": "VYSE41",
    "東海地震観測情報": "VYSE42",
    "東海地震に関連する調査情報": "VYSE42",
}
# These kept their titles when the PLUM method gave them new codes.
_BEFORE_PLUM = {"VXSE43": "VXSE40", "VXSE44": "VXSE41"}
_PLUM_BEGAN = datetime(2018, 3, 22, tzinfo=UTC)


def type_by_title(control_title: str) -> str:
    title = unicodedata.normalize("NFKC", control_title).strip()
    return _BY_TITLE.get(title) or _RETIRED.get(title, UNKNOWN)


def title_of(code: str) -> str:
    """The Control/Title of a current type, as JMA writes it."""
    title = next(title for title, known in _BY_TITLE.items() if known == code.replace("VYSE52", "VYSE51"))
    return title.replace("(", "（").replace(")", "）")


def type_of(control_title: str, version: str, issued_at: datetime, serial: int | None, keyword: str) -> str:
    code = type_by_title(control_title)
    if code == "VYSE51" and (keyword == "200" or (not keyword and serial is None)):
        return "VYSE52"
    if version.startswith("1.0") and issued_at < _PLUM_BEGAN:
        return _BEFORE_PLUM.get(code, code)
    return code
