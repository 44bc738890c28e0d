"""Each catalogue holds the messages of the code and the templates, and no others."""

import pytest
from babel.messages.catalog import Catalog

from scripts import catalogues
from scripts.catalogues import Key


@pytest.fixture(scope="module")
def uses():
    return list(catalogues.uses())


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_a_catalogue_is_whole(language, uses):
    faults = [*catalogues.faults(catalogues.read(language), catalogues.needed(language, uses))]
    assert faults == [], "run `python -m scripts.catalogues`"


def test_missing_stale_and_mismatched_entries_are_found():
    catalogue = Catalog()
    catalogue.add("gone", "去る")
    catalogue.add("empty", "")
    catalogue.add("unsure", "不確か", flags=["fuzzy"])
    catalogue.add("at %(time)s", "%(date)sに")
    catalogue.add("half", "50%")
    catalogue.add("in %(place)s", "%(place)sで")
    keys = {Key(None, text): "" for text in ("new", "empty", "unsure", "at %(time)s", "half", "in %(place)s")}
    assert list(catalogues.faults(catalogue, keys)) == [
        "stale: gone",
        "missing: new",
        "missing: empty",
        "missing: unsure",
        "placeholders differ: at %(time)s",
        "placeholders differ: half",
    ]
