"""The other names that people give a subscription's keys."""

from bot.alerts.keys.words import fold, nearest

_OTHER_NAMES = {
    "areas": "area place places city cities pref prefecture prefectures region regions 地域 場所 エリア",
    "min_intensity": "intensity shindo min_shindo 震度 最大震度 最小震度",
    "min_lgint": "lgint long_period 長周期 長周期地震動 階級",
    "min_magnitude": "magnitude mag min_mag m マグニチュード 規模",
    "min_tsunami": "tsunami 津波",
    "volcanoes": "volcano volcanos 火山",
    "min_volcano_level": "volcano_level level min_level レベル 噴火警戒レベル",
    "topics": "topic トピック 種類",
    "drills": "drill 訓練",
    "mention": "mentions ping メンション",
    "mention_from": "ping_from メンション震度",
    "mention_cooldown": "cooldown ping_cooldown メンション間隔 クールダウン",
    "checkin_from": "checkin check_in check_in_from 安否確認 安否確認震度",
}
KEY_NAMED = {name: key for key, others in _OTHER_NAMES.items() for name in (key, *others.split())}
# These are only suggested: each needs its value written another way, or could be meant otherwise.
_HINTS = {
    **dict.fromkeys(
        ["exclude", "excludes", "except", "location", "town", "ward", "coast", "coasts", "address"], "areas"
    ),
    **dict.fromkeys(["都道府県", "市区町村", "住所", "除外"], "areas"),
    **dict.fromkeys(["threshold", "scale", "min_scale"], "min_intensity"),
    **dict.fromkeys(["types", "events", "kinds"], "topics"),
    **dict.fromkeys(["test", "tests", "training"], "drills"),
    "notify": "mention",
}


def nearest_keys(word: str) -> list[str]:
    """The keys that an unknown one may stand for, best first."""
    name, known = fold(word).replace("-", "_").replace(" ", "_"), KEY_NAMED | _HINTS
    for attempt in (name, name.removeprefix("min_").removeprefix("minimum_")):
        if attempt in known:
            return [known[attempt]]
    near = nearest(name[:40], known, cutoff=0.8) or nearest(name[:40], _OTHER_NAMES)
    return list(dict.fromkeys(known[each] for each in near))
