"""Element makers for JMA's namespaces. A child of None is left out, and a time is written in JST."""

import re
from collections.abc import Callable
from datetime import datetime
from html import escape
from typing import Any, Protocol, cast

from lxml import etree
from lxml.builder import ElementMaker

from bot.jma.document import Element
from bot.jma.fields import JST

_ROOT = "http://xml.kishou.go.jp/jmaxml1/"
_BASIS = f"{_ROOT}elementBasis1/"
_SEISMIC = f"{_ROOT}body/seismology1/"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FULL_WIDTH = str.maketrans("0123456789.-", "０１２３４５６７８９．－")


class Maker(Protocol):
    """ElementMaker with our type map, of which its stubs know nothing."""

    def __call__(self, tag: str, /, *children: object, **attributes: str) -> Element: ...

    def __getattr__(self, tag: str) -> Callable[..., Element]: ...


def _written(value: object) -> str:
    if isinstance(value, datetime):
        return value.astimezone(JST).isoformat(timespec="seconds")
    return _NOT_XML.sub("", str(value))


def _set_text(element: Element, value: object) -> None:
    element.text = _written(value)


def _maker(namespace: str, **prefixes: str) -> Maker:
    typemap: dict[type, Callable[[Element, Any], None]] = dict.fromkeys(
        (str, int, float, datetime), _set_text
    )
    typemap[type(None)] = lambda element, value: None
    nsmap: dict[str | None, str] = {None: namespace}
    nsmap.update(prefixes.items())
    return cast(Maker, ElementMaker(namespace=namespace, nsmap=nsmap, typemap=typemap))


REPORT = _maker(_ROOT)
HEAD = _maker(f"{_ROOT}informationBasis1/")
SEISMIC = _maker(_SEISMIC, jmx_eb=_BASIS)
VOLCANIC = _maker(f"{_ROOT}body/volcanology1/", jmx_eb=_BASIS)
BASIS = _maker(_BASIS)


def optional(name: str, value: object) -> Element | None:
    """An element of the seismic body, or None where there is no value."""
    return None if value is None or value == "" else SEISMIC(name, value)


def escaped(value: object) -> str:
    return escape(_written(value), quote=False)


def from_markup(name: str, markup: str) -> Element:
    """An element of the seismic body. For long lists: it is several times as fast as a maker."""
    return etree.fromstring(f'<{name} xmlns="{_SEISMIC}">{markup}</{name}>')


def full_width(figures: str) -> str:
    return figures.translate(_FULL_WIDTH)
