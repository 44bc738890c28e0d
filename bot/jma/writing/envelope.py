"""The Control and Head that every telegram has, and the comments that most end with."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from lxml import etree

from bot.jma import types
from bot.jma.document import Element
from bot.jma.read import DAMAGED_MARK, INFO_TYPES, RELAY_MARK, SEQUEL_MARK, STATUS_LOST, STATUSES
from bot.jma.telegram import Comment, InfoType, Sequel, Status
from bot.jma.writing.elements import HEAD, REPORT, SEISMIC, VOLCANIC, Maker, optional

_WORDS = {value: word for word, value in (STATUSES | INFO_TYPES).items()}
_VERSION = "1.2_0"  # an early warning of version 1.0 may be read as a retired type


@dataclass(frozen=True)
class Envelope:
    event_id: str  # several are separated by spaces
    issued_at: datetime
    status: Status = Status.NORMAL
    info_type: InfoType = InfoType.ISSUE
    serial: int | None = None
    title: str = ""  # Head/Title, where it is not the type's usual one
    headline: str = ""
    target_at: datetime | None = None  # the time of issue, unless given
    valid_until: datetime | None = None
    office: str = "気象庁本庁"
    # These become attributes of the root, the only things written that JMA's schema does not allow.
    relay: str = ""
    damaged: bool = False
    status_lost: bool = False
    sequel: Sequel | None = None
    unknown_info_type: str = ""  # written in place of `info_type`


def write_telegram(type_code: str, envelope: Envelope, *body: Element | None, title: str = "") -> bytes:
    """A telegram of any current type around the given children of its Body."""
    control_title = types.title_of(type_code)
    damage = STATUS_LOST if envelope.status_lost else "true" if envelope.damaged else ""
    marks = {RELAY_MARK: envelope.relay, DAMAGED_MARK: damage, SEQUEL_MARK: " ".join(envelope.sequel or ())}
    report = REPORT.Report(
        {name: value for name, value in marks.items() if value},
        REPORT.Control(
            REPORT.Title(control_title),
            REPORT.DateTime(f"{envelope.issued_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"),
            REPORT.Status(_WORDS[envelope.status]),
            REPORT.EditorialOffice(envelope.office),
            REPORT.PublishingOffice("気象庁"),
        ),
        _head(envelope, title or control_title.removesuffix("a")),
        body_maker(type_code).Body(*body),
    )
    return etree.tostring(report, encoding="UTF-8", xml_declaration=True)


def write_cancellation(type_code: str, envelope: Envelope, text: str = "") -> bytes:
    """The 取消 of a telegram of this type, whatever the envelope's own InfoType."""
    text = text or f"先ほどの{types.title_of(type_code).removesuffix('a')}を取り消します。"
    envelope = replace(envelope, info_type=InfoType.CANCEL, headline=envelope.headline or text)
    return write_telegram(type_code, envelope, body_maker(type_code).Text(text))


def comments_element(name: str, comments: Sequence[Comment], remark: str = "") -> Element | None:
    fixed = SEISMIC(
        name,
        SEISMIC.Text("\n\n".join(comment.text for comment in comments)),
        SEISMIC.Code(" ".join(comment.code for comment in comments)),
        codeType="固定付加文",
    )
    if not (comments or remark):
        return None
    return SEISMIC.Comments(fixed if comments else None, optional("FreeFormComment", remark))


def body_maker(type_code: str) -> Maker:
    return VOLCANIC if type_code.startswith(("VF", "VZVO")) else SEISMIC


def _head(envelope: Envelope, usual_title: str) -> Element:
    return HEAD.Head(
        HEAD.Title(envelope.title or usual_title),
        HEAD.ReportDateTime(envelope.issued_at),
        HEAD.TargetDateTime(envelope.target_at or envelope.issued_at),
        HEAD.ValidDateTime(envelope.valid_until) if envelope.valid_until else None,
        HEAD.EventID(envelope.event_id),
        HEAD.InfoType(envelope.unknown_info_type or _WORDS[envelope.info_type]),
        HEAD.Serial(envelope.serial),
        HEAD.InfoKind(usual_title),
        HEAD.InfoKindVersion(_VERSION),
        HEAD.Headline(HEAD.Text(envelope.headline)),
    )
