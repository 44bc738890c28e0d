"""The end of the call for caution that follows a megaquake advisory. JMA gives it only in prose."""

import re

from bot.jma.commentary import Megaquake

# Only what has happened: not 終了する予定, 終了します or 終了していません.
_ENDED = re.compile(
    r"(?:呼びかけ|呼び掛け|措置|(?:注意|警戒|防災対応)[^、]{0,12}期間)[」』]?(?:について)?[をはがも]、?[^。]{0,40}?"
    r"(?:終了|解除)(?:(?:し|され|とな[りっ])(?:ました|ています|ております|た(?!後|場合|ら))|です)"
)


def ended_call(notice: Megaquake) -> str:
    """JMA's sentence, or nothing."""
    if notice.stage not in ("update", "routine"):
        return ""
    sentences = re.findall(r"[^。\n]+。?", f"{notice.summary}\n{notice.text}")
    return next((sentence.strip() for sentence in sentences if _ENDED.search(sentence)), "")
