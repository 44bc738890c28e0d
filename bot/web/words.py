"""The page's own words, in English and Japanese."""

from bot.alerts.subscription import Language

_WORDS = {
    "title": ("Status", "稼働状況"),
    "as_of": ("As of", "表示時刻"),
    "times": ("Times are JST.", "時刻は日本時間です。"),
    "credit": (
        "Source: Japan Meteorological Agency, processed by yurebot. The English is unofficial.",
        "出典：気象庁（yurebot が加工）",
    ),
    "demo": (
        "This is a demo. The earthquake is made up, and no feed is being read.",
        "これはデモです。地震は架空のもので、実際の情報は受信していません。",
    ),
    "drill": ("DRILL: not a real event", "訓練：実際の情報ではありません"),
    # The node
    "verdict.ok": ("Everything is working", "正常に稼働しています"),
    "verdict.degraded": ("Running, with some trouble", "稼働中ですが、一部に問題があります"),
    "verdict.starting": ("Starting", "起動しています"),
    "verdict.failing": ("Alerts may not be getting through", "情報を届けられないおそれがあります"),
    "active": ("Active node", "稼働系"),
    "standby": ("Standby node", "待機系"),
    "on_standby": (
        "This node is standing by. The active node's page shows the events.",
        "このノードは待機中です。受信した情報は稼働系のページに表示されます。",
    ),
    "no_history": ("The events cannot be read: {}", "履歴を読み出せません：{}"),
    "status.ok": ("Working", "正常"),
    "status.degraded": ("In trouble", "問題あり"),
    "status.starting": ("Starting", "起動中"),
    "status.failing": ("Failing", "障害"),
    "part.feed": ("JMA feed", "気象庁フィード"),
    "part.database": ("Database", "データベース"),
    "part.outbox": ("Outbox", "送信待ち"),
    "part.slack": ("Slack", "Slack"),
    "part.discord": ("Discord", "Discord"),
    "part.slack commands": ("Slack commands", "Slack コマンド"),
    "part.discord commands": ("Discord commands", "Discord コマンド"),
    "part.console": ("Console", "コンソール"),
    "part.http": ("This page", "このページ"),
    "part.ops_channel": ("Ops channel", "運用チャンネル"),
    "part.dmdata": ("DMDATA", "DMDATA"),
    "part.p2pquake": ("P2PQuake", "P2P地震情報"),
    "last_ok": ("last worked {} ago", "最終成功 {}前"),
    "lasting": ("for {}", "{}前から"),
    "waiting": ("{} waiting", "送信待ち {}件"),
    "paused": ("Paused channels", "一時停止中のチャンネル"),
    "and_more": ("… and {} more", "…ほか {}件"),
    "unread": ("Unreadable telegrams", "読み取れなかった電文"),
    "download": ("Download", "ダウンロード"),
    # Events
    "section.quakes": ("Earthquakes and tsunamis", "地震・津波"),
    "section.others": ("Volcanoes and notices", "火山・お知らせ"),
    "section.routine": (
        "Eruption reports, routine forecasts and tests",
        "噴火の観測報・定時の降灰予報・配信テスト",
    ),
    "nothing": ("Nothing has come yet.", "まだ受信していません。"),
    "earlier": ("Earlier", "これより前"),
    "previous": ("Previous", "前へ"),
    "next": ("Next", "次へ"),
    "whole": ("Read the rest", "続きを読む"),
    "map": ("Map: {}", "地図：{}"),
    "event": ("Event {}", "イベント {}"),
    "details": ("All deliveries and telegrams", "配信と電文の詳細"),
    "telegrams": ("Telegrams", "電文"),
    "arrived": ("from {}, {} after issue", "{} から、発表の{}後に受信"),
    # Deliveries
    "told": ("Who was told", "配信先"),
    "no_channel": ("No channel was told", "配信したチャンネルはありません"),
    "one_channel": ("1 channel", "1チャンネル"),
    "channels": ("{:,} channels", "{:,}チャンネル"),
    "failures": ("Not delivered", "届かなかったもの"),
    "find": ("Find", "検索"),
    "channel_id": ("Channel id", "チャンネル ID"),
    "not_found": (
        "No such channel was told. There, /yure why gives the reason.",
        "該当するチャンネルには配信していません。理由はそのチャンネルの /yure why で確認できます。",
    ),
    "rest": ("More for this channel", "このチャンネルの続き"),
    "cut": ("The rest is left out.", "以降は省略しています。"),
    "what": ("What", "内容"),
    "why": ("Why", "理由"),
    "outcome": ("Outcome", "結果"),
    "kind.card": ("Card", "カード"),
    "kind.edit": ("Edit", "更新"),
    "kind.reply": ("Reply", "返信"),
    "kind.announce": ("Announcement", "告知"),
    "mentioned": ("with a mention", "メンションあり"),
    "state.sent": ("Sent {} after receipt", "受信の{}後に送信"),
    "after_issue": ("{} after issue", "発表の{}後"),
    "state.pending": ("Waiting", "送信待ち"),
    "state.merged": ("Overtaken, and told in another post", "別の投稿にまとめて送信"),
    "state.expired": ("Too old to send", "期限切れ"),
    "state.failed": ("Failed", "失敗"),
    "seconds": ("{} s", "{}秒"),
    "minutes": ("{} min", "{}分"),
    "hours": ("{} h", "{}時間"),
    "days": ("{:,} days", "{:,}日"),
}


def say(language: Language, name: str, *values: object) -> str:
    """A part or a state that has no words here goes by its own name."""
    if name not in _WORDS:
        return name.partition(".")[2] or name
    return _WORDS[name][language == "ja"].format(*values)
