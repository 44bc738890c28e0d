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
from bot.render.wording.catalogue import within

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
    return (Key(EPICENTRE, words.say(within("key of a map", "Epicentre"))),) if epicentres else ()


def describe(quake: Quake, words: Words) -> str:
    size = words.magnitude(quake)
    return words.line(words.about(quake.origin_at), size, words.epicentre(quake), _depth(quake, words))


def _depth(quake: Quake, words: Words) -> str:
    if quake.depth_km is None:
        return ""
    if quake.depth_km == 0:
        return words.say("very shallow")
    if quake.depth_km >= DEEPEST_KM:
        return words.say("%(kilometres)s km deep or more", kilometres=DEEPEST_KM)
    return words.say("%(kilometres)s km deep", kilometres=quake.depth_km)


def hypocentre_scene(event: Event, subject: Telegram, words: Words) -> Scene:
    quake = quake_of(event, subject)
    at = epicentre_of(quake)
    key = words.say(within("key of a map", "Epicentre"))
    if subject.eruption_abroad:
        title, key = (
            words.say(within("map", "Large eruption abroad")),
            words.say(within("key of a map", "Eruption")),
        )
    elif subject.distant:
        title = words.say("Distant earthquake")
    elif subject.early_warning:
        title = words.say("Earthquake Early Warning (forecast)")
        key = words.say("Estimated epicentre")
    else:
        title = words.say("Epicentre")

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
