"""The regions under an earthquake early warning."""

from bot import places
from bot.alerts.event import Event
from bot.jma import Telegram
from bot.render.maps import colours
from bot.render.maps.frame import JAPAN, corners
from bot.render.maps.locate import region_place
from bot.render.maps.outlines import region_rings
from bot.render.maps.scene import Area, Key, Scene, Symbol
from bot.render.maps.scenes.hypocentre import near_japan
from bot.render.maps.sprites import EPICENTRE
from bot.render.maps.words import Words

_WARNED = Symbol("patch", colours.ORANGE)


def early_warning_scene(event: Event, subject: Telegram, words: Words) -> Scene:
    found = {region_place(region.code, region.name) for region in event.warned_regions}
    regions = sorted(filter(None, found), key=lambda place: place.code)
    prefectures = filter(None, map(places.prefecture_of, regions))
    quake = next(iter(subject.quakes), None)
    # A forecast's epicentre moves with every serial. The warning's stays until the warning is widened.
    settled = quake if subject.type == "VXSE43" else None
    epicentres = near_japan([settled])
    reach = [corner for region in regions for ring in region_rings(region.code) for corner in ring]
    legend = [Key(_WARNED, words.say("Strong shaking expected"))]
    if epicentres:
        legend.append(Key(EPICENTRE, words.say("Estimated epicentre")))
    return Scene(
        language=words.language,
        drill=subject.drill,
        title=words.say("Earthquake Early Warning"),
        subtitle=words.line(
            words.about(quake.origin_at if quake else None), words.epicentre(settled) if settled else ""
        ),
        colour=colours.RED,
        focus=corners([*reach, *epicentres]) if reach else JAPAN,
        least_km=320,
        legend=tuple(legend),
        summary=words.listing(words.say("Warned"), map(words.name, prefectures)),
        epicentres=epicentres,
        regions=tuple(Area(region.code, _WARNED) for region in regions),
    )
