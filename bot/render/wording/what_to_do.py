"""What to do under a warning, in one line, for a message that lacks JMA's own sentences."""

from bot.alerts.statements import Hazard
from bot.alerts.subscription import Language
from bot.jma import Grade
from bot.render.wording.catalogue import phrase, say

_ADVICE = {
    Hazard.TSUNAMI: phrase("If you are near the coast or a river, evacuate now to high ground."),
    Hazard.EARLY_WARNING: phrase("Protect yourself: strong shaking is coming."),
    Hazard.MEGAQUAKE: phrase("Follow the instructions of the government and your municipality."),
}
_UNDER_AN_ADVISORY = phrase("Get out of the sea now, and stay away from the shore.")
_NEAR_A_VOLCANO = phrase("Follow your municipality's instructions on evacuation.")


def what_to_do(hazard: Hazard, level: int, language: Language) -> str:
    if hazard is Hazard.TSUNAMI and level < Grade.WARNING:
        return say(language, _UNDER_AN_ADVISORY)
    return say(language, _ADVICE.get(hazard, _NEAR_A_VOLCANO))
