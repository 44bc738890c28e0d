"""The ways in which people write a place's name."""

import re
import unicodedata
from collections.abc import Iterator

from bot.places.labels import label
from bot.places.place import Kind, Place
from bot.places.table import other_names, prefectures_of

_SAME_LETTERS = {katakana: katakana - 0x60 for katakana in range(ord("ァ"), ord("ヶ") + 1)} | str.maketrans(
    "āīūēōâîûêôぢづヂヅ嶽龍檮鰺竈竃條舘澤﨑惠曾諫檜", "aiueoaiueoじずじず岳竜梼鯵釜釜条館沢崎恵曽諌桧"
)
_PUNCTUATION = re.compile(r"[\W_]+")
_GA = re.compile(r"(?<=[一-鿿])[ゖゕけ]")
_LONG_VOWEL = re.compile(r"(?<=o)(?:[ou]+|h(?![aiueo]))|(?<=u)u+")
_M_FOR_N = re.compile(r"m(?=[bmp])")

# The last character of a name: its readings, and its forms in Latin letters.
_SUFFIXES = {
    "都": (["と"], ["to", "Metropolis", "Prefecture"]),
    "府": (["ふ"], ["fu", "Prefecture", "Pref"]),
    "県": (["けん"], ["ken", "Prefecture", "Pref"]),
    "市": (["し"], ["shi", "City"]),
    "区": (["く"], ["ku", "Ward", "City"]),
    "町": (["ちょう", "まち"], ["cho", "machi", "Town"]),
    "村": (["むら", "そん"], ["mura", "son", "Village"]),
}
# Without a suffix these mean a wide area, not 南部町, 東北町 or 多摩市.
_WIDER_THAN_THE_TOWN = {"南部", "東北", "多摩"}
_ENGLISH_SUFFIX = re.compile(r" (?:City|Ward|Town|Village|Region)\b.*|,.*| Prefecture$")
_MOUNTAIN = re.compile(r"(?<=..)(?:[山岳]|火山群|[さざ]ん|やま|[ただ]け|[sz]an|yama|[td]ake| Volcanoes)$")


def fold(text: str) -> str:
    """One form for all spellings that differ only in width, case, kana, punctuation or long vowels."""
    text = unicodedata.normalize("NFKC", text).casefold().translate(_SAME_LETTERS)
    text = _GA.sub("が", _PUNCTUATION.sub("", text))
    return _M_FOR_N.sub("n", _LONG_VOWEL.sub("", text))


def spellings(place: Place) -> tuple[list[str], list[str]]:
    """The place's full names, and the short ones that count only where no place has them as a full name."""
    names = [place.name, place.kana, place.english, *other_names(place)]
    labels = [label(place, "ja"), label(place, "en")]
    match place.kind:
        case Kind.PREFECTURE:
            full, short = _with_and_without_suffix(place.name, place.kana, place.english)
            return [place.name, place.kana, *other_names(place), *full], [place.english, *short]
        case Kind.CITY:
            return _city_spellings(place, names)
        case Kind.REGION:
            return names + labels, list(_short_region_names(place))
        case Kind.COAST:  # 佐渡 is a coast's full name, but whoever types it wants earthquakes too
            return labels, names
        case Kind.VOLCANO:
            return names + labels, list(_short_volcano_names(names))


def _with_and_without_suffix(name: str, kana: str, english: str) -> tuple[list[str], list[str]]:
    """Full and short names. The short ones begin with the stem in kanji, then in kana."""
    if name[-1] not in _SUFFIXES:
        return [], []
    readings, words = _SUFFIXES[name[-1]]
    kana = next(kana.removesuffix(reading) for reading in readings if kana.endswith(reading))
    english = _ENGLISH_SUFFIX.sub("", english)
    stems = [] if name[:-1] in _WIDER_THAN_THE_TOWN else [name[:-1], kana, english]
    # In Latin letters a suffix proves nothing: Shiroishi is both 白井市 and 白石.
    return [name, *(kana + reading for reading in readings)], stems + [english + word for word in words]


def _city_spellings(city: Place, names: list[str]) -> tuple[list[str], list[str]]:
    name, kana = city.name, city.kana
    if ward := re.fullmatch(r".+?市(.+区)", name):
        name, kana = ward[1], _ward_reading(city)
    full, short = _with_and_without_suffix(name, kana, city.english)
    return [*names, *full, prefectures_of(city)[0].name + city.name], short


def _ward_reading(ward: Place) -> str:
    """よこはましつるみく and the earthquake table's よこはまつるみく part at the し of the city."""
    kana, others = ward.kana, other_names(ward)
    cuts = [i for i, letter in enumerate(kana) if letter == "し" and kana[:i] + kana[i + 1 :] in others]
    return kana[(cuts[0] if cuts else kana.index("し")) + 1 :]


def _short_region_names(region: Place) -> Iterator[str]:
    prefecture = prefectures_of(region)[0]
    _, stems = _with_and_without_suffix(prefecture.name, prefecture.kana, prefecture.english)
    pairs = (region.name, prefecture.name), (region.kana, prefecture.kana)
    for script, (name, prefix) in enumerate(pairs):
        if name.startswith(prefix) and (rest := name.removeprefix(prefix)):
            yield rest
            if stems:
                yield stems[script] + rest
    yield _ENGLISH_SUFFIX.sub("", region.english)


def _short_volcano_names(names: list[str]) -> Iterator[str]:
    for name in names:
        volcano, _, crater = name.replace(" (", "（").partition("（")
        for part in re.split("・| and ", crater.rstrip("）)") or volcano):
            stem = _MOUNTAIN.sub("", part)
            yield from (part, stem)
            if part.endswith(("山", "岳")):
                yield from (f"{stem}山", f"{stem}岳")
