"""Autocomplete. An option may hold a list, and its last item is the one being typed."""

import asyncio
import re
from collections.abc import Sequence
from dataclasses import replace

import discord
from discord.app_commands import Choice

from bot.alerts.keys.lists import JAPANESE_TOPICS
from bot.alerts.keys.words import fold, narrow
from bot.alerts.subscription import Language, Subscription
from bot.commands import Caller, Commands
from bot.commands.choices import TYPED, topics_like
from bot.commands.place_offers import Offer, offers_like, offers_read
from bot.commands.sentence import describe
from bot.places.subtraction import lies_in
from bot.render.text import clip, units

MOST, LONGEST = 25, 100
_LONGEST_TYPED = 300
_SEPARATORS = (r"\s(?=-[^,、;/・\s]*$)", "[,、;/]", r"・|(?<=[一-鿿])と|\sand\s", r"\s")


async def suggest(
    commands: Commands, caller: Caller, guild: discord.Guild | None, key: str, typed: str
) -> list[Choice[str]]:
    typed = narrow(typed)
    if len(typed) > _LONGEST_TYPED:
        return []
    if key in ("areas", "volcanoes"):
        pairs = await asyncio.to_thread(_places, key, typed, caller.language)
    elif key == "topics":
        *done, last = re.split(r"[,、\s]+", typed)
        # The names must read back too: they are what Discord sends once the person types on.
        words = {t: JAPANESE_TOPICS[t][0] if caller.language == "ja" else t.value for t in topics_like(last)}
        pairs = [(", ".join([*done, word]), ",".join([*done, topic])) for topic, word in words.items()]
    elif key == "mention":
        pairs = [pair for pair in mentions(guild).items() if fold(typed).lstrip("@") in fold(pair[0])]
    elif key in TYPED:
        pairs = [
            (each, each) for each in dict.fromkeys([typed, *TYPED[key]]) if each and each.startswith(typed)
        ]
    else:
        pairs = [
            (f"[{rule.number}] {await _summary(caller, rule.subscription)}", str(rule.number))
            for rule in await commands.rules.own(caller.channel)
        ]
        pairs = [pair for pair in pairs if fold(typed) in fold(pair[0])]
    return [
        Choice(name=clip(name, LONGEST), value=str(value)) for name, value in pairs if units(value) <= LONGEST
    ][:MOST]


async def _summary(caller: Caller, subscription: Subscription | None) -> str:
    """Without its mentions, whose names may take a request each."""
    return await describe(caller, replace(subscription, mention=()), 3) if subscription else ""


def mentions(guild: discord.Guild | None) -> dict[str, str]:
    """By the name that is offered."""
    roles = (
        {f"@{role.name}": f"role:{role.id}" for role in guild.roles if not role.is_default()} if guild else {}
    )
    return {"@here": "@here", "@everyone": "@everyone", "off": "off"} | {
        name: value for name, value in roles.items() if name not in ("@here", "@everyone")
    }


def _places(key: str, typed: str, language: Language) -> list[tuple[str, str]]:
    done, last, spaced = _split(key, typed)
    found = offers_like(key, last, MOST, done)
    lists = [[*done, offer] for offer in found]
    if spaced and last and done and (outer := done[-1].area):
        # 広島県 府中 is an address, not a prefecture and then any 府中.
        inner = [o for o in found if o.area and o.area != outer and lies_in(o.area, [outer])]
        lists = [[*done[:-1], offer] for offer in inner if not offer.excluded] + lists
    if whole := offers_read(key, typed) if last or not lists else []:
        lists.insert(0, whole)
    pairs = []
    for chosen in lists:
        chosen = sorted(dict.fromkeys(chosen), key=lambda offer: offer.excluded)
        name = ("、" if language == "ja" else " / ").join(offer.name(language) for offer in chosen)
        keys = ",".join(offer.value for offer in chosen)
        pairs.append(
            (
                name if units(name) <= LONGEST else f"…{name[1 - LONGEST :]}",
                keys if len(keys) <= LONGEST else name,
            )
        )
    return list(dict.fromkeys(pairs))


def _split(key: str, typed: str) -> tuple[Sequence[Offer], str, bool]:
    """The places already named, the start of the next, and whether only a space parts them."""
    for separator in _SEPARATORS:
        found = re.fullmatch(f"(?s)(.+)(?:{separator})(.*)", typed)
        if found and (done := offers_read(key, found[1])):
            return done, found[2].strip(), separator == _SEPARATORS[-1]
    return [], typed, False
