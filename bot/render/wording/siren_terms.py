"""The Japanese for the warnings in a first line, since that is what the sirens and the television say."""

from functools import cache, lru_cache

from bot.languages import Language, spoken
from bot.render.wording.catalogue import say, term
from bot.render.wording.joining import joined

_MOST = 3
# Each translation must use these words wherever it names that warning; a test holds it to that.
TERMS = {
    term("Major Tsunami Warning"): "大津波警報 (ō-tsunami keihō)",
    term("Tsunami Warning"): "津波警報 (tsunami keihō)",
    term("Tsunami Advisory"): "津波注意報 (tsunami chūihō)",
    term("Tsunami Warning, Advisory or Forecast"): "津波警報・注意報・予報",
    term("tsunami warning or advisory in effect"): "津波警報等 発表中",
    term("Earthquake Early Warning"): "緊急地震速報 (kinkyū jishin sokuhō)",
    term("Volcanic Warning"): "噴火警報 (funka keihō)",
    term("Near-crater Warning"): "火口周辺警報 (kakō shūhen keihō)、噴火警報（火口周辺）",
    term("Volcanic Marine Warning"): "海上警報（噴火警報）",
    term("Volcanic Warning or Forecast"): "噴火警報・予報",
    term("Volcanic Marine Warning or Forecast"): "海上警報・予報（噴火警報・予報）",
    term("Volcanic Ash Warning or Advisory"): "火山灰警報・注意報",
    term("Eruption Notice"): "噴火速報 (funka sokuhō)",
    term("Volcanic Ash Warning"): "火山灰警報 (kazanbai keihō)",
    term("Volcanic Ash Advisory"): "火山灰注意報 (kazanbai chūihō)",
    term("Highest ash alert (evacuate as a rule)"): "一段強い呼びかけ（仮）",
    term("Nankai Trough Earthquake Extra Information"): "南海トラフ地震臨時情報",
    term("Megathrust Earthquake Alert"): "巨大地震警戒 (kyodai jishin keikai)",
    term("Megathrust Earthquake Attention"): "巨大地震注意 (kyodai jishin chūi)",
    term(
        "Off the Coast of Hokkaido and Sanriku Subsequent Earthquake Advisory"
    ): "北海道・三陸沖後発地震注意情報",
    # In some languages this holds a warning's name, but it is no warning.
    term("No tsunami warning or advisory"): "",
}
_VOLCANIC, _NEAR_CRATER = TERMS["Volcanic Warning"], TERMS["Near-crater Warning"]
# A volcano's level may stand alone in a line. It then gets the name of the warning that it is issued under.
LEVELS = {
    term("Level 2 (Do not approach the crater)"): _NEAR_CRATER,
    term("Level 3 (Do not approach the volcano)"): _NEAR_CRATER,
    term("Level 4 (Evacuation of the elderly, etc.)"): _VOLCANIC,
    term("Level 4 (Prepare to evacuate)"): _VOLCANIC,
    term("Level 5 (Evacuate)"): _VOLCANIC,
    term("Danger around the crater"): _NEAR_CRATER,
    term("Danger on the mountain"): _NEAR_CRATER,
    term("Extreme caution at the foot of the mountain"): _VOLCANIC,
    term("Extreme caution in residential areas"): _VOLCANIC,
    term("Warning for the surrounding sea"): _VOLCANIC,
}


@lru_cache(maxsize=512)
def siren_terms(headline: str, language: Language) -> str:
    """It reads the finished line, so that it serves an operator's templates too."""
    if spoken(language) == "ja":  # Easy Japanese uses the terms themselves
        return ""
    found, said = {}, ""
    for words, japanese, is_level in _in_order(language):
        if (at := headline.find(words)) >= 0:
            headline = headline.replace(words, " " * len(words))
            name = japanese.partition(" ")[0]
            if name not in ("", words) and not (is_level and name in said):
                found[at] = f"{words} = {japanese}"
            said += japanese
    return joined((found[at] for at in sorted(found)[:_MOST]), "facts", language)


@cache
def _in_order(language: Language) -> list[tuple[str, str, bool]]:
    """Warnings before levels, and the longest first."""
    rows = ((say(language, each), japanese, each in LEVELS) for each, japanese in (TERMS | LEVELS).items())
    return sorted(rows, key=lambda row: (row[2], -len(row[0])))
