"""Our own telegrams, changed in one place."""

from lxml import etree

from bot.jma import read_telegram
from tests import fixtures


def read(name):
    return read_telegram(fixtures.get(name))


def edited(name, old, new):
    raw = fixtures.get(name)
    assert old.encode() in raw
    return raw.replace(old.encode(), new.encode())


def without(name, tag):
    root = etree.fromstring(fixtures.get(name))
    assert root.find(f".//{{*}}{tag}") is not None
    etree.strip_elements(root, f"{{*}}{tag}")
    return etree.tostring(root, encoding="UTF-8")
