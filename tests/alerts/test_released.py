"""The names of the first release still answer, from today's model."""

from datetime import timedelta

from bot.alerts.decide import Card, Kind, News, Told, decide, keep_true
from bot.alerts.event import Event
from bot.alerts.filing import event_keys
from bot.alerts.joining import decide_joined, in_step
from bot.alerts.keys import read_subscription
from bot.alerts.strands import SHAKING, TSUNAMI, shaking, strand_of, volcano
from bot.jma import read_telegram
from bot.store.cards import read_told, write_told
from tests.fixtures import cancel, flash, tsunami, volcano_warning

KAGA = "石川県加賀"
RULES = [read_subscription({"areas": "金沢市", "mention": "@here"})]


def news_of(*raws):
    read = [read_telegram(raw) for raw in raws]
    return News(Event(event_keys(read[0])[0], read), read[-1], read[-1].issued_at, timedelta(hours=6))


def test_decide_follows_a_warning_through_its_stored_form():
    steps = [tsunami({KAGA: "warning"}), tsunami({KAGA: "major"}, at=600), cancel("VTSE41", at=900)]
    card, actions = None, []
    for count in (1, 2, 3):
        news = news_of(*steps[:count])
        decision = decide(news, RULES, card)
        card = Card(news.now, read_told(write_told(decision.told)))
        actions.append([(action.kind, action.mention) for action in decision.actions])
        assert count == 3 or card.told.strands["tsunami"]["361"] == count + 2
    edit = Kind.EDIT, ()
    assert actions == [
        [(Kind.CARD, ("@here",))],
        [(Kind.ANNOUNCE, ("@here",)), edit],
        [(Kind.ANNOUNCE, ()), edit],
    ]


def test_joined_cards_share_what_was_told():
    news = news_of(tsunami({KAGA: "none"}, before={KAGA: "warning"}))
    blank, warned = Told({}, {}), Told({"tsunami": {"361": 3}}, {"VTSE41": "earlier"})
    assert (
        decide_joined(news, RULES, [Card(news.now, blank), Card(news.now, warned)]).actions[0].kind
        is Kind.ANNOUNCE
    )
    assert in_step(Told({"tsunami": {"361": 2}}, {}), warned) == warned
    assert keep_true(news).kind is Kind.EDIT


def test_a_strand_assesses():
    news = news_of(flash({KAGA: "5+"}))
    assert (news.strand, list(news.on_the_card)) == (SHAKING, [SHAKING])
    standing = shaking.assess(news.event, news.telegram, RULES, {})
    assert (standing.matched, standing.pings, standing.levels["city:1720100"]) == (True, ["@here"], 50)
    assert SHAKING.assess(news.event, news.telegram, RULES, standing.levels).pings == []
    assert strand_of(read_telegram(tsunami())) is TSUNAMI
    news = news_of(volcano_warning())
    assert not volcano.assess_warning(news.event, news.telegram, RULES, {}).matched
