"""The type of a telegram whose Control/Title we do not know."""

import re
import unicodedata

from bot.jma import types
from bot.jma.document import Element
from bot.jma.encoding import as_utf8
from bot.jma.fields import each, find, text

TYPE_MARK = "type"  # ours, on the root: the type that the feed gave it

_FILE_TYPE = re.compile(r"_(V[A-Z]{3}[0-9]{2})_")
_ROOT_TAG = re.compile(rb"<(?:\w{1,20}:)?Report(?=[\s>])")
_EDITION = re.compile(r"\s*\(?[A-Za-z0-9]{1,3}\)?$")  # as JMA once added an `a`
_SERIOUS = re.compile("警報|注意報|速報|緊急|臨時|注意情報|警戒|避難")
_HARMLESS = re.compile("お知らせ|テスト")

# Each InfoKind that only one type has. The others are told apart by their bodies.
_BY_INFO_KIND = {
    **{types.title_of(code): code for code in types.CURRENT - {"VYSE52"}},
    "津波警報・注意報・予報": "VTSE41",
    "震源速報": "VXSE52",
    "地震情報": "VXSE53",
    "地震回数情報": "VXSE60",
    "震源要素更新のお知らせ": "VXSE61",
}
# Words of a Head/Title. The first found decides.
_BY_HEAD_WORD = {
    "南海トラフ地震臨時情報": "VYSE50",
    "南海トラフ地震関連解説情報": "VYSE51",
    "後発地震注意情報": "VYSE60",
    "沖合の津波観測": "VTSE52",
    "津波観測に関する情報": "VTSE51",
    "津波到達予想時刻": "VTSE51",
    "震源・震度情報": "VXSE53",
    "遠地地震": "VXSE53",
    **{
        unicodedata.normalize("NFKC", types.title_of(code)): code
        for code in sorted(types.CURRENT - {"VYSE52"})
    },
}
_ASH_FORECASTS = {"06": "VFVO53", "07": "VFVO54"}


def with_feed_type(raw: bytes, url: str) -> bytes:
    """Marked with the type in its file's name. The mark is stored with it, so it reads the same for ever."""
    named = _FILE_TYPE.search(url[-200:])
    code = types.MARINE if named and named[1].startswith("VFSV") else named[1] if named else ""
    if code not in types.CURRENT:
        return raw
    return _ROOT_TAG.sub(lambda tag: tag[0] + f' {TYPE_MARK}="{code}"'.encode(), as_utf8(raw), count=1)


def likely_type(root: Element, title: str, head: Element, body: Element) -> str:
    """The known type that it seems to be, or else `new_type`."""
    if (marked := root.get(TYPE_MARK, "")) in types.CURRENT:
        return marked
    stem = _EDITION.sub("", unicodedata.normalize("NFKC", title))
    for code in map(types.type_by_title, (stem + "a", stem)):
        if code in types.CURRENT:
            return code
    if by_kind := _BY_INFO_KIND.get(text(head, "InfoKind")):
        return by_kind
    if _HARMLESS.search(title):
        return types.UNKNOWN
    head_title = unicodedata.normalize("NFKC", text(head, "Title"))
    by_head = next((code for word, code in _BY_HEAD_WORD.items() if word in head_title), "")
    return by_head or _by_body(body, title + head_title) or new_type(title, head, body)


def new_type(title: str, head: Element, body: Element) -> str:
    """For a type that is like none of ours: its subject if it is worded as a warning, or else UNKNOWN."""
    words = title + text(head, "Title") + text(head, "InfoKind")
    if _HARMLESS.search(title) or not _SERIOUS.search(words):
        return types.UNKNOWN
    if "津波" in words:
        return types.NEW_TSUNAMI
    if re.search("火山|噴火|降灰", words) or "volcanology" in str(body.tag):
        return types.NEW_VOLCANO
    return types.NEW_MEGAQUAKE if re.search("トラフ|海溝|巨大地震|後発地震", words) else types.NEW_EARTHQUAKE


def _by_body(body: Element, titles: str) -> str:
    def has(path: str) -> bool:
        return find(body, path) is not None

    if has("Tsunami/Forecast/Item"):
        return "VTSE51" if has("Tsunami/Observation") or has("Tsunami/Forecast/Item/Station") else "VTSE41"
    if has("Tsunami/Observation"):
        return "VTSE52"
    if has("Intensity/Forecast"):
        # A forecast that warns a region reaches those who take warnings too, so this guess loses nothing.
        return "VXSE43" if "警報" in titles else "VXSE45"
    if has("Intensity/Observation/Pref/Area"):
        if has("Intensity/Observation/MaxLgInt"):
            return "VXSE62"
        if has("Intensity/Observation/Pref/Area/City/IntensityStation/K"):
            return "VXSE47"
        return "VXSE53" if has("Earthquake") else "VXSE51"
    if has("EarthquakeInfo/InfoSerial"):
        return "VYSE51" if text(body, "EarthquakeInfo/InfoSerial/Code").startswith("2") else "VYSE50"
    return _by_volcano_body(body)


def _by_volcano_body(body: Element) -> str:
    subjects = " ".join(info.get("type", "") for info in each(body, "VolcanoInfo"))
    code = text(body, "VolcanoInfo/Item/Kind/Code")
    if find(body, "AshInfos") is not None:
        return _ASH_FORECASTS.get(code, "VFVO55")
    if "火山灰" in subjects or find(body, "AshSources") is not None:
        return "VFVO70"
    if "海上予報区" in subjects:
        return types.MARINE
    if find(body, "VolcanoObservation") is not None:
        return "VFVO52"
    if "市町村" in subjects:
        return "VFVO50" if find(body, "VolcanoInfo/Item/EventTime") is None else "VFVO56"
    return "VFVO51" if "解説情報" in subjects else ""
