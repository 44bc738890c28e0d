"""From a telegram to what its map shows. A module for each kind of map."""

from bot.alerts.event import Event
from bot.alerts.subscription import Language
from bot.jma import Telegram
from bot.render.maps.scene import Scene
from bot.render.maps.scenes.early_warning import early_warning_scene
from bot.render.maps.scenes.hypocentre import hypocentre_scene
from bot.render.maps.scenes.shaking import shaking_scene
from bot.render.maps.scenes.tsunami import tsunami_scene
from bot.render.maps.scenes.volcano import volcano_scene
from bot.render.maps.words import Words


def scene_of(event: Event, subject: Telegram, language: Language) -> Scene:
    words = Words(language)
    if subject.tsunami:
        return tsunami_scene(event, subject, subject.tsunami, words)
    if subject.volcano:
        return volcano_scene(subject, subject.volcano, words)
    if subject.early_warning and event.warned_regions:
        return early_warning_scene(event, subject, words)
    if subject.shaking and subject.shaking.regions:
        return shaking_scene(event, subject, subject.shaking, words)
    return hypocentre_scene(event, subject, words)
