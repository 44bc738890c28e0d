"""Each coast in the colour of its grade."""

from bot.alerts.event import Event
from bot.jma import Grade, Telegram
from bot.jma.tsunami import Tsunami
from bot.render.maps import colours
from bot.render.maps.frame import JAPAN, corners
from bot.render.maps.locate import coast_place, position_of
from bot.render.maps.outlines import coast_bounds
from bot.render.maps.scene import Area, Key, Label, Scene, Symbol
from bot.render.maps.scenes.hypocentre import epicentre_key, near_japan
from bot.render.maps.words import Words
from bot.render.wording import values
from bot.render.wording.catalogue import within

_KEYS = {
    Grade.MAJOR: within("key of a tsunami map", "Major warning"),
    Grade.WARNING: within("key of a tsunami map", "Warning"),
    Grade.ADVISORY: within("key of a tsunami map", "Advisory"),
    Grade.FORECAST: within("key of a tsunami map", "Forecast"),
}
_LINES = {grade: Symbol("line", colour, rank=int(grade)) for grade, colour in colours.TSUNAMI.items()}
_MOST_LABELS = 8


def tsunami_scene(event: Event, subject: Telegram, tsunami: Tsunami, words: Words) -> Scene:
    # Time and epicentre are those of the warning that set these grades, so its repeats change nothing.
    warning = event.live("VTSE41")
    if not (warning and warning.tsunami and _grades(warning.tsunami) == _grades(tsunami)):
        warning = None
    source = warning or subject
    epicentres = () if source.eruption_abroad else near_japan(source.quakes)
    quake = next(iter(source.quakes), None)
    when = words.issued(warning.reported_at) if warning else words.about(quake.origin_at if quake else None)
    if tsunami.grade is Grade.FORECAST and source.valid_until:
        until = words.time(source.valid_until)
        when = words.line(when, words.say("until %(time)s", time=until))

    found = ((coast_place(code, name), grade) for code, name, grade in _grades(tsunami))
    coasts = {place: grade for place, grade in found if place}
    framed = [place for place, grade in coasts.items() if grade >= min(tsunami.grade, Grade.ADVISORY)]
    reach = [corner for place in framed for corner in coast_bounds(place.code)]
    # Naming only some coasts of a grade would make them look worse off than the rest.
    too_many = coasts[framed[_MOST_LABELS]] if len(framed) > _MOST_LABELS else Grade.NONE
    named = (place for place in framed if coasts[place] > too_many)
    labels = (Label(at, words.short_name(place)) for place in named if (at := position_of(place)))
    grades = list(dict.fromkeys(grade for _, _, grade in _grades(tsunami)))
    return Scene(
        language=words.language,
        drill=subject.drill,
        title=values.grade(tsunami.grade, words.language)
        if tsunami.grade
        else words.say("No tsunami warning or advisory"),
        subtitle=words.line(when, words.epicentre(quake) if quake else ""),
        colour=colours.TSUNAMI.get(tsunami.grade, colours.NEUTRAL),
        focus=corners([*reach, *epicentres]) if reach else JAPAN,
        least_km=420,
        legend=(*(Key(_LINES[g], words.say(_KEYS[g])) for g in grades), *epicentre_key(epicentres, words)),
        summary=words.sentences(
            words.listing(
                values.grade(grade, words.language), (words.name(p) for p in coasts if coasts[p] is grade)
            )
            for grade in grades
        ),
        epicentres=epicentres,
        labels=tuple(labels),
        coasts=tuple(Area(place.code, _LINES[grade]) for place, grade in coasts.items()),
    )


def _grades(tsunami: Tsunami) -> list[tuple[str, str, Grade]]:
    """The worst first, whatever the telegram's order."""
    coasts = sorted(tsunami.coasts, key=lambda coast: (-coast.grade, coast.code))
    return [(coast.code, coast.name, coast.grade) for coast in coasts if coast.grade]
