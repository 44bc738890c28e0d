"""JMA's XSDs, read in place."""

from functools import cache

from lxml import etree

from tests.shared import published


@cache
def _schema():
    return etree.XMLSchema(etree.parse(published("spec/xsd/jmx.xsd")))


def schema_errors(raw):
    schema, root = _schema(), etree.fromstring(raw)
    # The schema lets any Body through, so the Body is checked as a document of its own too.
    return [
        error.message for part in (root, root[-1]) if not schema.validate(part) for error in schema.error_log
    ]
