from bot.alerts.changes import Change, Trend
from bot.alerts.statements import Hazard, Statement, Weight
from bot.alerts.told import Ping, Told
from bot.store.told import decode, encode

ADVISORY = Statement(Hazard.TSUNAMI, "coast:360", 2, Weight.SERIOUS, figure=100)
WARNING = Statement(Hazard.TSUNAMI, "coast:360", 3, Weight.GRAVE, figure=300, name='"能登"', unknown=True)


def test_a_card_reads_back_as_it_was_told():
    told = Told(
        (WARNING, Statement(Hazard.SHAKING, "pref:17", 9, Weight.SERIOUS), ADVISORY.unlisted()),
        {"VTSE41": "2"},
        (Ping("@here", 9, 1_704_093_000),),
        (Change(Trend.ROSE, ADVISORY, WARNING), Change(Trend.BEGAN, None, ADVISORY)),
        closed=True,
    )
    assert decode(encode(told), "") == told


def test_cards_that_say_the_same_of_a_coast_share_it_in_memory():
    first, second = (decode(encode(Told((WARNING,), {"VTSE41": serial})), "") for serial in "12")
    assert first.statements[0] is second.statements[0]
