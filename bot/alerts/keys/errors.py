"""Why a subscription was refused, in English and Japanese."""

from collections.abc import Iterable
from typing import Literal

from bot.alerts.keys.words import shown
from bot.alerts.subscription import Language

Problem = Literal[
    "unknown_key",
    "empty",
    "not_one",
    "invalid",
    "unknown_place",
    "ambiguous",
    "bare_number",
    "mention_name",
    "volcano",
    "address",
    "dangling",
    "in_or_out",
    "outside",
    "inseparable",
    "named_and_excluded",
    "nothing_left",
    "unclear",
    "upper_limit",
    "ping_condition",
    "one_place",
    "drills_only",
]

_CAUSES: dict[Problem, dict[Language, str]] = {
    "unknown_key": {"en": "there is no such key.", "ja": "この項目はありません。"},
    "empty": {
        "en": "the value is empty. Give one, or leave the key out.",
        "ja": "値が空です。値を書くか、項目ごと省いてください。",
    },
    "not_one": {"en": "this takes a single value.", "ja": "値は一つだけ指定してください。"},
    "invalid": {"en": '"{}" is not a valid value.', "ja": "「{}」は指定できません。"},
    "unknown_place": {"en": '"{}" was not found.', "ja": "「{}」は見つかりません。"},
    "ambiguous": {"en": '"{}" names more than one place.', "ja": "「{}」に当てはまる場所が複数あります。"},
    "bare_number": {
        "en": '"{}" is a bare number, and JMA reuses codes. Give the name, or a code such as pref:17.',
        "ja": "「{}」は番号だけでは特定できません。名前か、pref:17 の形で指定してください。",
    },
    "volcano": {
        "en": '"{}" is a volcano, not an area. It belongs under volcanoes.',
        "ja": "「{}」は地域ではなく火山です。volcanoes に指定してください。",
    },
    "address": {
        "en": '"{}" looks like part of an address. Give its municipality too.',
        "ja": "「{}」は住所の一部のようです。市区町村名も書いてください。",
    },
    "dangling": {
        "en": 'it is not clear what "{}" applies to.',
        "ja": "「{}」が何にかかるのか分かりません。",
    },
    "in_or_out": {
        "en": 'it is not clear whether "{}" is wanted or left out.',
        "ja": "「{}」を含めるのか除くのか分かりません。",
    },
    "outside": {
        "en": '"{}" cannot be left out, because it is not in the places named.',
        "ja": "「{}」は指定した場所に含まれていないため、除けません。",
    },
    "inseparable": {
        "en": '"{}" is a coast or a crater, and cannot be left out alone. Name cities, or the volcano.',
        "ja": "「{}」は津波予報区か火口のため、除けません。市区町村か火山で指定してください。",
    },
    "named_and_excluded": {
        "en": '"{}" is both named and left out.',
        "ja": "「{}」が、含める場所と除く場所の両方に入っています。",
    },
    "nothing_left": {"en": 'without "{}", nothing is left.', "ja": "「{}」を除くと何も残りません。"},
    "unclear": {"en": '"{}" could mean more than one thing.', "ja": "「{}」は複数の意味に取れます。"},
    "upper_limit": {
        "en": '"{}" sets an upper limit. Give only the least that you want to hear of.',
        "ja": "「{}」のような上限は指定できません。「震度4以上」のように下限を指定してください。",
    },
    "ping_condition": {
        "en": 'a mention cannot be kept for "{}" alone. It pings for every warning that is posted, and for '
        "shaking from mention_from. To ping for less than is posted, subscribe twice, once with the mention.",
        "ja": "「{}」のときだけメンションする指定はできません。メンションは、投稿するすべての警報と、"
        "mention_from 以上の揺れに付きます。分けるには、メンションのある購読とない購読を登録してください。",
    },
    "one_place": {
        "en": '"{}" seems to be for one place, but a condition applies to all the places of a subscription. '
        "Subscribe once for each, or write the condition after them all.",
        "ja": "「{}」は一つの場所だけの条件に見えますが、条件は購読のすべての場所にかかります。"
        "場所ごとに登録するか、場所をすべて書いた後に条件を書いてください。",
    },
    "drills_only": {
        "en": '"{}" cannot be had: drills come as well as real alerts, never instead of them.',
        "ja": "「{}」は指定できません。訓練は、実際の情報に加えて届きます。",
    },
    "mention_name": {
        "en": '"{}" is a name, and a mention needs an id: user:ID or role:ID. '
        "On Discord, turn on Developer Mode, right-click the role or user and copy the ID. "
        "On Slack, use Copy member ID in the profile's menu, or Copy group ID in the user group's.",
        "ja": "「{}」は名前です。メンションには user:ID か role:ID の形で ID を指定してください。"
        "Discord では開発者モードをオンにし、ロールやユーザーを右クリックして ID をコピーします。"
        "Slack ではプロフィールやユーザーグループのメニューから ID をコピーします。",
    },
}
_GUESSES: dict[Language, str] = {"en": " Did you mean {}?", "ja": "候補: {}"}
_CHOICES: dict[Language, str] = {"en": " Try {}.", "ja": "指定できる値の例: {}"}
_MOST_SUGGESTIONS = 14


class SubscriptionError(ValueError):
    """One key's fault. Each of `suggestions` can be typed back as it is."""

    def __init__(self, key: str, value: object, problem: Problem, suggestions: Iterable[str] = ()) -> None:
        self.key = key
        self.value = value
        self.problem = problem
        self.suggestions = tuple(suggestions)[:_MOST_SUGGESTIONS]
        super().__init__(self.describe("en"))

    def describe(self, language: Language) -> str:
        return f"{shown(self.key)}: {self.cause(language)}"

    def cause(self, language: Language) -> str:
        """The description without the key."""
        cause = _CAUSES[self.problem][language].format(shown(self.value))
        if not self.suggestions:
            return cause
        advice = _CHOICES if self.problem in ("invalid", "empty") else _GUESSES
        return cause + advice[language].format(_either(self.suggestions, language))


def _either(words: tuple[str, ...], language: Language) -> str:
    if language == "ja" or len(words) == 1:
        return "、".join(words)
    return f"{', '.join(words[:-1])} or {words[-1]}"
