"""An epicentre alone, at home or abroad, and what the other maps say of theirs."""

from collections.abc import Iterable

from bot.alerts.event import Event
from bot.jma import Telegram
from bot.jma.quake import DEEPEST_KM, Quake
from bot.render.maps import colours
from bot.render.maps.frame import JAPAN, km_between
from bot.render.maps.landmarks import nearest_town
from bot.render.maps.locate import epicentre_of
from bot.render.maps.scene import Key, Label, Position, Scene
from bot.render.maps.sprites import EPICENTRE
from bot.render.maps.words import Words

_ABROAD_KM = 1500  # from the nearest Japanese town


def quake_of(event: Event, subject: Telegram) -> Quake | None:
    """The telegram's own, so that another's rounding does not move it, until JMA refines it."""
    own = next(iter(subject.quakes), None)
    refined = event.quake if event.live("VXSE61") or own is None else None
    return refined if epicentre_of(refined) else own


def near_japan(quakes: Iterable[Quake | None]) -> tuple[Position, ...]:
    positions = filter(None, map(epicentre_of, quakes))
    return tuple(at for at in positions if km_between(at, nearest_town(at)) < _ABROAD_KM)


def epicentre_key(epicentres: tuple[Position, ...], words: Words) -> tuple[Key, ...]:
    return (Key(EPICENTRE, words("震央", "Epicentre")),) if epicentres else ()


def describe(quake: Quake, words: Words) -> str:
    size = words.magnitude(quake)
    return words.line(words.about(quake.origin_at), size, words.epicentre(quake), _depth(quake, words))


def _depth(quake: Quake, words: Words) -> str:
    if quake.depth_km is None:
        return ""
    if quake.depth_km == 0:
        return words("ごく浅い", "very shallow")
    if quake.depth_km >= DEEPEST_KM:
        return words(f"深さ{DEEPEST_KM}km以上", f"{DEEPEST_KM} km deep or more")
    return words(f"深さ{quake.depth_km}km", f"{quake.depth_km} km deep")


def hypocentre_scene(event: Event, subject: Telegram, words: Words) -> Scene:
    quake = quake_of(event, subject)
    at = epicentre_of(quake)
    key = words("震央", "Epicentre")
    if subject.eruption_abroad:
        title, key = words("海外の大規模な噴火", "Large eruption abroad"), words("噴火の場所", "Eruption")
    elif subject.distant:
        title = words("遠地地震", "Distant earthquake")
    elif subject.early_warning:
        title = words("緊急地震速報（予報）", "Earthquake early warning (forecast)")
        key = words("推定された震央", "Estimated epicentre")
    else:
        title = words("震源", "Epicentre")

    focus: tuple[Position, ...] = JAPAN
    if at:
        focus = (at, nearest_town(at)) if near_japan([quake]) and not subject.distant else (at, *JAPAN)
    return Scene(
        language=words.language,
        drill=subject.drill,
        title=title,
        subtitle=describe(quake, words) if quake else words.issued(subject.reported_at),
        colour=colours.NEUTRAL,
        focus=focus,
        least_km=420,
        legend=(Key(EPICENTRE, key),) if at else (),
        epicentres=(at,) if at else (),
        labels=(Label(at, words.epicentre(quake)),) if at and quake else (),
    )
