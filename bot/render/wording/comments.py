"""JMA's fixed sentences (固定付加文). The English is model-written, in JMA's terms."""

import re
from collections.abc import Iterable

from bot.alerts.subscription import Language
from bot.jma.telegram import Comment
from bot.render.text import tidy
from bot.render.wording.catalogue import say, term

HYPOCENTRE_CORRECTED = "0256"
NO_TSUNAMI = "0215 of an eruption"  # JMA's sentence speaks of an earthquake even then

ENGLISH = {
    "0101": term("Slight sea-level changes may occur."),
    "0102": term("Slight sea-level changes may occur, but no damage is expected."),
    "0103": term("Sea-level changes are likely to go on for some time."),
    "0104": term(
        "Sea-level changes are likely to go on for some time. Take care when swimming or fishing from the"
        " shore."
    ),
    "0105": term(
        "Sea-level changes are likely to go on for some time. Take care when fishing from the shore."
    ),
    "0107": term("No coast is now under a Major Tsunami Warning, Tsunami Warning or Tsunami Advisory."),
    "0109": term("A tsunami is higher when it meets high tide. Be all the more on guard."),
    "0110": term("A tsunami is higher when it meets high tide. Take great care."),
    "0111": term("In places the tsunami may already be higher than observed."),
    "0112": term("The waves may grow higher still."),
    "0113": term(
        "Where a tsunami is estimated from offshore readings, it may already have reached the coast."
    ),
    "0114": term("The highest wave can come several hours or more after the first."),
    "0115": term("These readings are from offshore. The tsunami will be higher at the coast."),
    "0121": term(
        "Major Tsunami Warning: a large tsunami will strike and do severe damage. If you are near the "
        "coast or a river, evacuate now to high ground or an evacuation building. Waves come again and "
        "again: stay there until the warning is lifted."
    ),
    "0122": term(
        "Tsunami Warning: a tsunami will do damage. If you are near the coast or a river, evacuate now to"
        " high ground or an evacuation building. Waves come again and again: stay there until the warning"
        " is lifted."
    ),
    "0123": term(
        "Tsunami Advisory: the sea and the shore are dangerous. Get out of the water and leave the shore "
        "now. Currents will stay fast: keep away until the advisory is lifted."
    ),
    "0124": term("Tsunami Forecast: slight sea-level changes are expected, but no damage."),
    "0131": term(
        "If you are near a coast or river under a warning, evacuate now to high ground or an evacuation "
        "building. Arrival times are the earliest in each area; in places the tsunami may come much "
        "later. The highest wave can take several hours or more to come, so whatever heights are "
        "observed, stay somewhere safe until the warning is lifted."
    ),
    "0132": term("In places the tsunami may be higher than forecast."),
    "0141": term("A tsunami on the scale of the 2011 Great East Japan Earthquake is coming."),
    "0142": term(
        "High tsunami waves were observed offshore, so areas were upgraded to a Major Tsunami Warning or "
        "Tsunami Warning."
    ),
    "0143": term(
        "High tsunami waves were observed offshore, so the Major Tsunami Warning and Tsunami Warning were "
        "updated."
    ),
    "0144": term(
        "High tsunami waves were observed offshore, so areas were upgraded to a Major Tsunami Warning."
    ),
    "0145": term("High tsunami waves were observed offshore, so the Major Tsunami Warning was updated."),
    "0146": term("High tsunami waves were observed offshore, so areas were upgraded to a Tsunami Warning."),
    "0147": term("High tsunami waves were observed offshore, so the Tsunami Warning was updated."),
    "0148": term("High tsunami waves were observed offshore, so the forecast heights were updated."),
    "0149": term("Evacuate immediately."),
    "0150": term("Nankai Trough Earthquake Extra Information has been issued."),
    "0201": term("Watch out for strong shaking."),
    "0211": term("A Major Tsunami Warning, Tsunami Warning or Tsunami Advisory is in effect."),
    "0212": term("Slight sea-level changes may occur on Japan's coasts, but no damage is expected."),
    "0213": term(
        "Sea-level changes are likely to go on for some time. Take care when swimming or fishing from the"
        " shore."
    ),
    "0214": term(
        "Sea-level changes are likely to go on for some time. Take care when fishing from the shore."
    ),
    "0215": term("There is no tsunami threat from this earthquake."),
    NO_TSUNAMI: term("There is no tsunami threat."),
    "0216": term("If the earthquake was under the sea, a tsunami may occur."),
    "0217": term("Watch for further information."),
    "0221": term("A tsunami is possible across a wide area of the Pacific."),
    "0222": term("A tsunami is possible in the Pacific."),
    "0223": term("A tsunami is possible in the northwest Pacific."),
    "0224": term("A tsunami is possible across a wide area of the Indian Ocean."),
    "0225": term("A tsunami is possible in the Indian Ocean."),
    "0226": term("A tsunami is possible near the source."),
    "0227": term("A small tsunami is possible near the source, but no damaging one is expected."),
    "0228": term("A shallow undersea earthquake of this size can cause a tsunami."),
    "0229": term("JMA is assessing whether a tsunami will reach Japan."),
    "0230": term("No tsunami will affect Japan."),
    "0241": term("An Earthquake Early Warning was issued for this earthquake."),
    "0242": term("An Earthquake Early Warning was issued for this earthquake. The highest intensity was 2."),
    "0243": term("An Earthquake Early Warning was issued for this earthquake. The highest intensity was 1."),
    "0244": term(
        "An Earthquake Early Warning was issued for this earthquake. No intensity of 1 or more was observed."
    ),
    "0245": term(
        "An Earthquake Early Warning was issued for this earthquake. No strong shaking was observed."
    ),
    HYPOCENTRE_CORRECTED: term("The hypocentre and magnitude have been corrected."),
}

# It explains a mark on stations' names, which messages do not show.
_FOOTNOTE = re.compile(r"＊印は[^。]*。")
_SENTENCE_GAP = re.compile(r"(?<=[。＞])\s+")


def sentences(comments: Iterable[Comment], language: Language) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (_sentence(comment, language) for comment in comments))))


def _sentence(comment: Comment, language: Language) -> str:
    if language != "ja" and comment.code in ENGLISH:
        return say(language, ENGLISH[comment.code])
    text = tidy(_SENTENCE_GAP.sub("", _FOOTNOTE.sub("", comment.text)))
    return say(language, term("(Japanese) %(text)s"), text=text) if text and language != "ja" else text
