"""Fills the templates of the page, which escape every value."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import partial
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from bot import __version__
from bot.alerts.reasons import describe
from bot.alerts.subscription import Language
from bot.jma.fields import JST
from bot.pipeline import wall_clock
from bot.redaction import redact
from bot.render.wording.causes import cause_in
from bot.web.site import Site
from bot.web.words import say

_UNITS = ((86400, "days"), (3600, "hours"), (60, "minutes"))


class Html:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._environments: dict[Language, Environment] = {}

    def render(self, name: str, language: Language, variables: Mapping[str, object]) -> str:
        if language not in self._environments:
            self._environments[language] = self._environment(language)
        template = self._environments[language].get_template(f"{name}.html")
        return template.render(variables, now=wall_clock())

    def _environment(self, language: Language) -> Environment:
        secrets = self._site.config.secrets()

        def link(path: str, **query: object) -> str:
            given = {name: value for name, value in query.items() if value}
            return f"{path}?{urlencode(given | {'lang': query.get('lang', language)})}"

        environment = Environment(
            loader=PackageLoader("bot.web", "pages"),
            autoescape=True,
            undefined=StrictUndefined,
            auto_reload=False,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.globals |= {
            "language": language,
            "say": partial(say, language),
            "link": link,
            "demo": self._site.demo,
            "version": __version__,
        }
        environment.filters |= {
            "redacted": partial(redact, secrets=secrets),
            "cause": partial(cause_in, language),
            "reason": partial(_reason, language=language),
            "span": partial(_span, language=language),
            "moment": _moment,
        }
        return environment


def _reason(reason: str, language: Language) -> str:
    try:
        return describe(reason, language)
    except LookupError:  # another version of yurebot wrote it
        return reason


def _moment(moment: datetime) -> Markup:
    local = moment.astimezone(JST)
    text = Markup('<time datetime="{}">{}</time>')
    return text.format(local.isoformat(timespec="seconds"), f"{local:%Y-%m-%d %H:%M:%S}")


def _span(length: timedelta | float, language: Language) -> str:
    seconds = max(0.0, length.total_seconds() if isinstance(length, timedelta) else length)
    for size, unit in _UNITS:
        if seconds >= 2 * size:
            return say(language, unit, int(seconds // size))
    return say(language, "seconds", f"{seconds:.{2 if seconds < 1 else 1 if seconds < 10 else 0}f}")
