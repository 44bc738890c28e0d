from dataclasses import replace

from bot.jma import read_telegram
from bot.jma.writing import (
    Envelope,
    write_cancellation,
    write_detail,
    write_early_warning,
    write_flash,
    write_tsunami,
)
from tests import fixtures
from tests.jma.schema import schema_errors
from tests.shared import telegrams


def rewritten(t):
    fields = t.status, t.info_type, t.serial, t.title, t.headline, t.target_at, t.valid_until, t.office
    envelope = Envelope(" ".join(t.event_ids), t.issued_at, *fields)
    if t.cancelled:
        return write_cancellation(t.type, envelope, t.text)
    if t.early_warning:
        return write_early_warning(envelope, t.quakes[0], t.early_warning, t.type)
    if t.tsunami:
        return write_tsunami(envelope, t.tsunami.coasts, t.quakes, t.comments)
    if t.type == "VXSE51":
        return write_flash(envelope, t.shaking, {}, t.comments)
    return write_detail(envelope, t.quakes[0], t.shaking, {}, t.comments, t.remark)


def test_jmas_values_survive_writing_and_the_result_is_valid():
    for path in telegrams("*VXSE43*", "*VXSE45*", "*VXSE51*", "*VXSE53*", "*VTSE41*"):
        original = read_telegram(path.read_bytes())
        raw = rewritten(original)
        assert schema_errors(raw) == [], path.name
        copy = read_telegram(raw)
        unwritten = {name: getattr(copy, name) for name in ("digest", "reported_at", "text", "remark")}
        assert copy == replace(original, headline=original.headline or copy.headline, **unwritten), path.name


def test_marks_are_read_back():
    assert read_telegram(fixtures.warning(relay="P2PQuake")).relay == "P2PQuake"
    assert read_telegram(fixtures.tsunami(damaged=True)).damaged


def test_any_text_stays_text():
    assert read_telegram(fixtures.flash(headline="</Text>&amp;\0\ud800")).headline == "</Text>&amp;"
