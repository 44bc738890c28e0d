"""JMA's fixed sentences (固定付加文). The English is model-written, in JMA's terms."""

import re
from collections.abc import Iterable

from bot.alerts.subscription import Language
from bot.jma.telegram import Comment
from bot.render.text import tidy

_EVACUATE = (
    "If you are near the coast or a river, evacuate now to high ground or an evacuation building. "
    "Waves come again and again: stay there until the warning is lifted."
)
_OFFSHORE = "High waves were observed offshore, so "
_EARLY_WARNING = "An Earthquake Early Warning was issued for this earthquake."
_CONTINUING = "Sea-level changes are likely to go on for some time."
_SWIMMING = f"{_CONTINUING} Take care when swimming or fishing from the shore."
_FISHING = f"{_CONTINUING} Take care when fishing from the shore."

HYPOCENTRE_CORRECTED = "0256"

ENGLISH = {
    "0101": "Slight sea-level changes may occur.",
    "0102": "Slight sea-level changes may occur, but no damage is expected.",
    "0103": _CONTINUING,
    "0104": _SWIMMING,
    "0105": _FISHING,
    "0107": "No coast is now under a Major Tsunami Warning, Tsunami Warning or Tsunami Advisory.",
    "0109": "A tsunami is higher when it meets high tide. Be all the more on guard.",
    "0110": "A tsunami is higher when it meets high tide. Take great care.",
    "0111": "In places the tsunami may already be higher than observed.",
    "0112": "The waves may grow higher still.",
    "0113": "Where a tsunami is estimated from offshore readings, it may already have reached the coast.",
    "0114": "The highest wave can come several hours or more after the first.",
    "0115": "These readings are from offshore. The tsunami will be higher at the coast.",
    "0121": f"Major Tsunami Warning: a large tsunami will strike and do severe damage. {_EVACUATE}",
    "0122": f"Tsunami Warning: a tsunami will do damage. {_EVACUATE}",
    "0123": (
        "Tsunami Advisory: the sea and the shore are dangerous. Get out of the water and leave the shore "
        "now. Currents will stay fast: keep away until the advisory is lifted."
    ),
    "0124": "Tsunami Forecast: slight sea-level changes are expected, but no damage.",
    "0131": (
        "If you are near a coast or river under a warning, evacuate now to high ground or an evacuation "
        "building. Arrival times are the earliest in each area; in places the tsunami may come much later. "
        "The highest wave can take several hours or more to come, so whatever heights are observed, "
        "stay somewhere safe until the warning is lifted."
    ),
    "0132": "In places the tsunami may be higher than forecast.",
    "0141": "A tsunami on the scale of the 2011 Great East Japan Earthquake is coming.",
    "0142": f"{_OFFSHORE}areas were upgraded to a Major Tsunami Warning or Tsunami Warning.",
    "0143": f"{_OFFSHORE}the Major Tsunami Warning and Tsunami Warning were updated.",
    "0144": f"{_OFFSHORE}areas were upgraded to a Major Tsunami Warning.",
    "0145": f"{_OFFSHORE}the Major Tsunami Warning was updated.",
    "0146": f"{_OFFSHORE}areas were upgraded to a Tsunami Warning.",
    "0147": f"{_OFFSHORE}the Tsunami Warning was updated.",
    "0148": f"{_OFFSHORE}the forecast heights were updated.",
    "0149": "Evacuate immediately.",
    "0150": "Nankai Trough Earthquake Extra Information has been issued.",
    "0201": "Be ready for strong shaking.",
    "0211": "A Major Tsunami Warning, Tsunami Warning or Tsunami Advisory is in effect.",
    "0212": "Slight sea-level changes may occur on Japan's coasts, but no damage is expected.",
    "0213": _SWIMMING,
    "0214": _FISHING,
    "0215": "There is no tsunami threat from this earthquake.",
    "0216": "If the earthquake was under the sea, a tsunami may occur.",
    "0217": "Watch for further information.",
    "0221": "A tsunami is possible across a wide area of the Pacific.",
    "0222": "A tsunami is possible in the Pacific.",
    "0223": "A tsunami is possible in the northwest Pacific.",
    "0224": "A tsunami is possible across a wide area of the Indian Ocean.",
    "0225": "A tsunami is possible in the Indian Ocean.",
    "0226": "A tsunami is possible near the source.",
    "0227": "A small tsunami is possible near the source, but no damaging one is expected.",
    "0228": "A shallow undersea earthquake of this size can cause a tsunami.",
    "0229": "JMA is assessing whether a tsunami will reach Japan.",
    "0230": "No tsunami will affect Japan.",
    "0241": _EARLY_WARNING,
    "0242": f"{_EARLY_WARNING} The highest intensity was 2.",
    "0243": f"{_EARLY_WARNING} The highest intensity was 1.",
    "0244": f"{_EARLY_WARNING} No intensity of 1 or more was observed.",
    "0245": f"{_EARLY_WARNING} No strong shaking was observed.",
    HYPOCENTRE_CORRECTED: "The hypocentre and magnitude have been corrected.",
}

# It explains a mark on stations' names, which messages do not show.
_FOOTNOTE = re.compile(r"＊印は[^。]*。")
_SENTENCE_GAP = re.compile(r"(?<=[。＞])\s+")


def sentences(comments: Iterable[Comment], language: Language) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (_sentence(comment, language) for comment in comments))))


def _sentence(comment: Comment, language: Language) -> str:
    if language == "en" and comment.code in ENGLISH:
        return ENGLISH[comment.code]
    text = tidy(_SENTENCE_GAP.sub("", _FOOTNOTE.sub("", comment.text)))
    return f"(Japanese) {text}" if text and language == "en" else text
