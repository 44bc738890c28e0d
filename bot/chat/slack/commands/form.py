"""The form for a subscription, and what comes back from it."""

from collections.abc import Mapping

from bot.alerts.keys import JSON, KEYS
from bot.alerts.subscription import Language
from bot.chat.slack.commands.web import plain
from bot.chat.slack.payload import Json
from bot.commands import Caller, Change
from bot.commands.change import RESET
from bot.commands.choices import MEANINGS, THRESHOLDS, TITLES, TOPICS, TYPED, Words
from bot.commands.limits import MOST_MENTIONS, MOST_PLACES
from bot.commands.place_offers import Offer, offers_of
from bot.places import Place
from bot.render.text import clip
from bot.store.channels import Rule

CALLBACK = "yure_subscription"
_PEOPLE = "mention_people"
_LABEL = 75
# The most used first.
_ORDER = ("areas", "min_intensity", "min_tsunami", "mention", "mention_from", "mention_cooldown", "volcanoes")


def option(text: str, value: str) -> Json:
    return {"text": plain(clip(text, _LABEL), _LABEL), "value": value}


def place_option(place: Place, language: Language) -> Json:
    return offer_option(Offer(place), language)


def offer_option(offer: Offer, language: Language) -> Json:
    name = offer._replace(excluded=False).name(language)
    return option(
        Words("{} を除く", "except {}").of(language).format(name) if offer.excluded else name, offer.value
    )


def all_volcanoes(caller: Caller) -> Json:
    return option(caller.say("すべての火山", "Every volcano"), "all")


async def form(caller: Caller, rule: Rule | None, ticket: str) -> Json:
    """Every input is optional, and one that is left empty is the key's default."""
    say, language = caller.say, caller.language
    values = rule.values if rule else {}
    blocks = []
    for key in dict.fromkeys([*_ORDER, *KEYS]):
        element = await _element(caller, key, values, rule)
        blocks.append(_input(key, TITLES[key].of(language), MEANINGS[key].of(language), element))
        if key == "mention":
            people = [each.removeprefix("user:") for each in _listed(values, key) if each.startswith("user:")]
            element = {"type": "multi_users_select", "max_selected_items": MOST_MENTIONS}
            element |= {"initial_users": people} if people else {}
            hint = say("個人にもメンションする場合", "To ping individual people as well")
            blocks.append(_input(_PEOPLE, say("メンションするメンバー", "People to mention"), hint, element))
    title = (
        say(f"購読 {rule.number} の変更", f"Subscription {rule.number}")
        if rule
        else say("購読の登録", "Subscribe")
    )
    lead = say(
        "地域を選ぶだけで使えます。ほかの項目は空のままでかまいません。",
        "Choosing an area is enough. The rest can stay empty.",
    )
    return {
        "type": "modal",
        "callback_id": CALLBACK,
        "private_metadata": ticket,
        "title": plain(title),
        "submit": plain(say("保存", "Save")),
        "close": plain(say("キャンセル", "Cancel")),
        "blocks": [{"type": "section", "text": plain(lead)}, *blocks],
    }


def read_form(view: Json) -> Change:
    given: dict[str, list[str]] = {key: [] for key in KEYS}
    for block in view["state"]["values"].values():
        for key, state in block.items():
            if key == _PEOPLE:
                given["mention"] += [f"user:{user}" for user in state.get("selected_users") or []]
            elif key in given:
                chosen = state.get("selected_options") or [state.get("selected_option") or state]
                given[key] += [each["value"] for each in chosen if (each.get("value") or "").strip()]
    return Change({key: values or RESET for key, values in given.items()}, whole=True)


def _input(key: str, title: str, hint: str, element: Json) -> Json:
    block = {"type": "input", "block_id": key, "optional": True, "label": plain(title), "hint": plain(hint)}
    return block | {"element": element | {"action_id": key}}


def _listed(values: Mapping[str, JSON], key: str) -> list[str]:
    value = values.get(key)
    return value if isinstance(value, list) else []


async def _element(caller: Caller, key: str, values: Mapping[str, JSON], rule: Rule | None) -> Json:
    language, value = caller.language, values.get(key)
    if key in THRESHOLDS:
        options = {word: option(words.of(language), word) for word, words in THRESHOLDS[key].items()}
        menu: Json = {"type": "static_select", "options": list(options.values())}
        return menu | ({"initial_option": options[str(value)]} if str(value) in options else {})
    if key in TYPED:
        return {"type": "plain_text_input", "max_length": 20} | (
            {"initial_value": str(value)} if key in values else {}
        )
    if key == "topics":
        options = {topic.value: option(words.of(language), topic.value) for topic, words in TOPICS.items()}
        menu = {"type": "multi_static_select", "options": list(options.values())}
        chosen = [options[topic] for topic in _listed(values, key) if topic in options]
    elif key == "drills":
        box = option(caller.say("受け取る", "Post them"), "true")
        menu, chosen = {"type": "checkboxes", "options": [box]}, [box] if value else []
    else:
        menu = {
            "type": "multi_external_select",
            "min_query_length": 0,  # the default, 3, is too long for 東京
            "max_selected_items": MOST_MENTIONS if key == "mention" else MOST_PLACES,
            "placeholder": plain(caller.say("名前を入力して検索", "Type a name to search")),
        }
        if key == "mention":
            groups = [each for each in _listed(values, key) if not each.startswith("user:")]
            chosen = [option(m if m.startswith("@") else await caller.name_of(m), m) for m in groups]
        else:
            places = getattr(rule.subscription, key, ()) if rule else ()
            offers = offers_of(places) if places and places != "all" else []
            chosen = (
                [all_volcanoes(caller)] if places == "all" else [offer_option(o, language) for o in offers]
            )
    return menu | ({"initial_options": chosen} if chosen else {})
