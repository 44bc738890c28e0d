"""Autocomplete. An option may hold a list, and its last item is the one being typed."""

import asyncio
import re
from collections.abc import Sequence
from dataclasses import replace

import discord
from discord.app_commands import Choice

from bot.alerts.keys import SubscriptionError
from bot.alerts.keys.lists import JAPANESE_TOPICS, read_places
from bot.alerts.keys.words import fold, narrow
from bot.alerts.subscription import Language, Subscription
from bot.commands import Caller, Commands
from bot.commands.choices import TYPED, places_like, topics_like
from bot.commands.sentence import describe
from bot.places import Kind, Place, label, prefecture_of
from bot.render.text import clip, units

MOST, LONGEST = 25, 100
_LONGEST_TYPED = 300
_COMMA = "[,、;]"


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
    done, last = _split(key, typed)
    found = places_like(key, last, MOST)
    lists = [list(dict.fromkeys([*done, place])) for place in found]
    if done and last and not re.search(_COMMA, typed) and found and found[0].kind is not Kind.PREFECTURE:
        # 広島県 府中 is an address, not a prefecture and then any 府中.
        within = [place for place in found if place.kind is Kind.CITY and prefecture_of(place) == done[-1]]
        lists = [[*done[:-1], place] for place in within] + lists
    pairs = []
    for chosen in lists:
        name = ("、" if language == "ja" else ", ").join(label(each, language) for each in chosen)
        keys = ",".join(each.key for each in chosen)
        pairs.append(
            (
                name if units(name) <= LONGEST else f"…{name[1 - LONGEST :]}",
                keys if len(keys) <= LONGEST else name,
            )
        )
    return pairs


def _split(key: str, typed: str) -> tuple[Sequence[Place], str]:
    """The places already named, and the start of the next: after the last comma, or else the last space."""
    for separator in (_COMMA, r"\s"):
        if found := re.fullmatch(f"(?s)(.*){separator}(.*)", typed):
            try:
                return [place for place in read_places(key, found[1]) if place], found[2].strip()
            except SubscriptionError:
                continue
    return [], typed
