"""Refusals of a place's name, each with names that can be typed back."""

import re
from collections.abc import Iterable
from functools import lru_cache

from bot.alerts.keys.errors import Problem, SubscriptionError
from bot.places import Kind, Place, PlaceError, find_area, find_volcano
from bot.places.groups import Area, area_label
from bot.places.names import areas_like, meaning_of

_LONGEST = 120  # well over any name


def offers(typed: str, areas: Iterable[Area]) -> list[str]:
    in_english = not (re.search("[ぁ-鿿]", typed) or typed.isdigit())
    return [area_label(area, "en" if in_english else "ja") for area in areas]


def ambiguous(key: str, typed: str, areas: Iterable[Area]) -> SubscriptionError:
    return SubscriptionError(key, typed, "ambiguous", offers(typed, areas))


def place_fault(key: str, error: PlaceError) -> SubscriptionError:
    problem = "unknown_place" if error.problem == "unknown" else error.problem
    return SubscriptionError(key, error.query, problem, offers(error.query, error.candidates))


def unknown(key: str, typed: str, either: bool) -> SubscriptionError:
    """If `either`, an area or a volcano would have done."""
    problem, near = _diagnosis(key, typed[:_LONGEST], either)
    return SubscriptionError(key, typed, problem, offers(typed, near))


@lru_cache(maxsize=1024)
def _diagnosis(key: str, typed: str, either: bool) -> tuple[Problem, list[Area]]:
    if key == "areas" and typed.isdecimal():
        return "bare_number", [*_candidates("areas", typed)]
    if key == "areas" and meaning_of(typed).volcanoes:
        return "volcano", []
    areas = areas_like(typed, frozenset(Kind) - {Kind.VOLCANO}, 5) if key == "areas" or either else []
    volcanoes = _candidates("volcanoes", typed) if key == "volcanoes" or either else []
    return "unknown_place", [*areas[:4], *volcanoes[:2]] if either else [*areas, *volcanoes]


def _candidates(key: str, typed: str) -> list[Place]:
    try:
        return [(find_area if key == "areas" else find_volcano)(typed)]
    except PlaceError as error:
        return list(error.candidates)
