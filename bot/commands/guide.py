"""`help`, and what each command is for."""

from bot.commands.caller import Answer, Caller
from bot.commands.choices import Words

VERBS = {
    "subscribe": Words(
        "このチャンネルで受け取る地域や震度を登録する", "Get alerts here for an area or a volcano"
    ),
    "list": Words("このチャンネルの購読を一覧する", "Show this channel's subscriptions"),
    "edit": Words("購読の一部を変更する", "Change part of a subscription"),
    "unsubscribe": Words("購読を解除する", "Remove a subscription"),
    "language": Words("このチャンネルの言語を選ぶ", "Choose this channel's language"),
    "latest": Words("最近の地震と、発表中の警報を見る", "Show recent events and warnings in force"),
    "test": Words("訓練の投稿で動作を確かめる", "Post a marked drill to check this channel"),
    "why": Words(
        "通知された理由、されなかった理由を見る", "Explain why recent events were or were not posted"
    ),
    "checkin": Words("安否確認の回答を見る、始める、締め切る", "See, open or close a safety check-in"),
    "status": Words("ボットとこのチャンネルの状態を見る", "Show how the bot and this channel are doing"),
    "help": Words("使い方を見る", "Show how to use yurebot"),
}


def guide(caller: Caller) -> Answer:
    say, example = caller.say, caller.example
    home, two = say("石川県", "Ishikawa"), say("東京、神奈川", "Tokyo, Kanagawa")
    examples = [
        (
            example("subscribe", areas=home),
            say(
                "震度3以上の地震と、津波・噴火の警報など", "intensity 3 or more there, tsunamis and volcanoes"
            ),
        ),
        (
            example("subscribe", areas=two, min_intensity=4, mention="@here"),
            say(
                "震度4以上。5弱以上や警報ではメンション",
                "from intensity 4, with a ping from 5 Lower and for warnings",
            ),
        ),
        (
            example("subscribe", volcanoes=say("桜島", "Sakurajima")),
            say("その火山だけ", "that volcano alone"),
        ),
        (
            example("subscribe", areas=say("関東 -島しょ部", "Kanto -islands")),
            say("地方でまとめて指定。- で一部を除く", "a region, with a part left out"),
        ),
        (example("subscribe", areas=home, topics="tsunami"), say("津波だけ", "tsunamis alone")),
        (
            example("edit", number=1, min_intensity="reset"),
            say("購読 1 の震度を既定に戻す", "subscription 1, back to the default intensity"),
        ),
    ]
    bare = example("subscribe")
    form = say(f"{bare} だけなら、フォームで選べます。", f"{bare} alone opens a form.")
    return [
        say(
            "yurebot は気象庁の地震・津波・火山の情報をこのチャンネルに届けます。",
            "yurebot posts JMA's earthquake, tsunami and volcano reports to this channel.",
        ),
        "",
        say("■ 例", "■ Examples"),
        *(f"{command} … {meaning}" for command, meaning in examples),
        *([form] if caller.has_form else []),
        "",
        say("■ コマンド", "■ Commands"),
        *(f"{example(verb)} … {words.of(caller.language)}" for verb, words in VERBS.items()),
        "",
        say(
            f"For English: {example('language', language='en')}",
            f"日本語にするには：{example('language', language='ja')}",
        ),
    ]
