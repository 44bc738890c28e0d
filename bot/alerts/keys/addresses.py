"""The parts of a pasted address that JMA's tables do not have: postcode, street, block and building."""

import re

_POSTCODE = r"〒\s*[0-9]{3}[-ー]?[0-9]{4}|[0-9]{3}[-ー][0-9]{4}(?!-)"
_LATIN_BLOCK = (
    r"(?![0-9]{3}-[0-9]{4})"
    r"[0-9]{1,4}(?:[- ]ch[oō]me(?:[- ][0-9]{1,4})?|-[0-9]{1,4})(?:-[0-9]{1,4}){0,2}"
)
_LATIN_WORD = r"[a-zāīūēō][-'a-zāīūēō]{2,30}"
_LATIN_FLOOR = r"(?:[0-9]{1,2}(?:f|(?:st|nd|rd|th) floor),? )?"
_LATIN_BUILDING = rf"{_LATIN_FLOOR}(?:(?:{_LATIN_WORD} ){{1,3}}(?:building|bldg\.?|tower),? {_LATIN_FLOOR})?"
# Each of these is known by its shape alone. The grammar checks that a place stands beside it.
PART = "|".join(
    [
        rf"(?:(?:日本|japan)[,、]?\s*)?(?:{_POSTCODE})",
        rf"{_LATIN_BUILDING}{_LATIN_BLOCK},? {_LATIN_WORD}(?: {_LATIN_WORD}(?=,)(?<!city)(?<!ward))?",
        rf"{_LATIN_BUILDING}{_LATIN_WORD} {_LATIN_BLOCK}(?=,)",
        rf"[0-9]{{1,4}} {_LATIN_WORD}(?=, {_LATIN_WORD}[- ](?:shi|ku|machi|cho|mura|city|town|village)\b)",
        rf"{_LATIN_WORD}[- ]gun",
    ]
)

_LETTERS = "[々〆一-鿿ぁ-んァ-ヶー]"
_COUNTER = "(?:丁目|番地の?|番町|番|号|条|線|地割)"
_STEP = rf"(?:[0-9]{{1,5}}|[一二三四五六七八九十]{{1,3}}(?={_COUNTER}))"
_BLOCK = re.compile(
    rf"(?P<name>{_LETTERS}{{0,25}}?) ?(?P<number>{_STEP}"
    rf"(?:(?:[-ーの字]|{_COUNTER} ?(?:(?![とやで]){_LETTERS}){{0,4}}?){_STEP}){{0,5}}{_COUNTER}?)"
    r"(?![0-9.a-z弱強+])",
    re.IGNORECASE,
)
_BUILDING = re.compile(
    r"(?: ?(?![とやで])[\w・]{0,30}?(?:ビル(?:ディング|ヂング)?|タワー|ヒルズ|"
    r"センター|プラザ|スクエア|マンション|ハイツ|庁舎|[号本別新会]館|棟))*"
    r"(?: ?(?![とやで])[\w・]{0,30}?[0-9]{1,4}(?:階|f|号室))?",
    re.IGNORECASE,
)
_QUARTER = re.compile(r"[々一-鿿]{1,5}(?:[のノヶケがツ][々一-鿿]{1,3})?(?=$|\W|[とやで])")
_IN_FULL = re.compile(r".{2,3}[都道府県].+[市区町村]|.+市.+区")
# A slip in a threshold or a ward's name, or a wish for more than the town, must not pass for a street.
_NO_STREET = re.compile(
    r"[区市郡県]$|[震振深進]度|しんど|レベル|階級|周辺|付近|近[郊辺隣]|以[東西南北上下]|[東西南北]部|沿岸|方面|等$"
)
_ANOTHER_TOWN = re.compile(r"..[都道府県市区]")


def is_latin_street(part: str) -> bool:
    return part[0] < "\u3000" and not re.search(rf"(?i)(?:{_POSTCODE}|gun)$", part)


def street(town: str, rest: str, touching: bool) -> str:
    """The street, block and building with which `rest` begins, after a municipality written as `town`."""
    if not town.endswith(tuple("市区町村")):
        return ""
    in_full = touching and _IN_FULL.fullmatch(town)
    if block := _BLOCK.match(rest):
        name = block["name"]
        if _NO_STREET.search(name) or (not touching and _ANOTHER_TOWN.search(name)):
            return ""
        if block["number"].isdecimal() and not (
            name and (in_full or len(block["number"]) > 1 or name[-1] == "町")
        ):
            return ""
        building = _BUILDING.match(rest, block.end())
        return rest[: building.end() if building else block.end()]
    quarter = _QUARTER.match(rest) if in_full else None
    return (
        quarter[0]
        if quarter and not (_NO_STREET.search(quarter[0]) or _ANOTHER_TOWN.search(quarter[0]))
        else ""
    )
