# Copy this to config.yaml. Every key is optional, and docs/config.md describes each.
# Values shown are the defaults, except tokens, templates, ops_channel, gateway_url and the example channels.
# ${NAME} is filled in from the environment. YUREBOT_FEED__INTERVAL and the like override any key.

database: sqlite:///yurebot.db  # or postgresql://user:${DB_PASSWORD}@host/yurebot
language: ja                    # or en, ja-easy, zh-Hans, zh-Hant, ko, vi, pt; for channels that set none
maps: true
max_age: 6h                     # older news starts no card
retention: 90d                  # how long telegrams are kept
# templates: ./my-templates     # overrides the built-in ones, file by file

# ops_channel: slack:C0456ABCD  # hears of the bot's own troubles
ops_after: 5m                   # once they have lasted this long

http:                           # status page, /healthz and /metrics; `http: off` disables
  listen: 127.0.0.1:8080

log:
  format: text                  # or json
  level: info

feed:
  # url: https://www.data.jma.go.jp/developer/xml/feed/eqvol.xml
  # long_url: https://www.data.jma.go.jp/developer/xml/feed/eqvol_l.xml
  interval: 10                  # seconds between polls
  timeout: 10
  stale_after: 7h

# slack:
#   bot_token: ${SLACK_BOT_TOKEN}
#   app_token: ${SLACK_APP_TOKEN}  # without it, no /yure
#   managers: admins               # or everyone, or a list of member ids
#   api_url: https://slack.com/api/

# discord:
#   token: ${DISCORD_TOKEN}
#   api_url: https://discord.com/api/v10
#   gateway_url: wss://gateway.discord.gg

# Paste a URL, and name it in a channel as `to: webhook:office`. docs/webhooks.md has the kinds.
# webhooks:
#   office:
#     url: https://example.com/your-webhook
#     kind: teams  # or discord, slack, google_chat, mattermost, ntfy or json

# Early warnings need one of these two push sources.
# dmdata:
#   api_key: ${DMDATA_API_KEY}
#   classifications: [telegram.earthquake]  # add eew.warning and others that your contract has
#   api_url: https://api.dmdata.jp/v2

p2pquake:
  enabled: false
  # url: wss://api.p2pquake.net/v2/ws
  # history_url: https://api.p2pquake.net/v2/history

# Subscription keys are in docs/subscriptions.md.
# While none is listed, every webhook follows all Japan. With no webhook and no token, the console does.
channels:
  # - to: webhook:office        # with no subscriptions: intensity 3, tsunami and volcanoes, all Japan

  # - to: slack:C0123ABCD
  #   language: ja
  #   subscriptions:
  #     - areas: [石川県, 富山市]
  #       min_intensity: 4
  #       min_lgint: 2
  #       min_magnitude: 7
  #       min_tsunami: advisory
  #       topics: [default, distant]
  #       drills: false
  #       mention: "@here"
  #       mention_from: 5-
  #       mention_cooldown: 30m
  #       checkin_from: off

  # - to: discord:123456789012345678
  #   language: en
  #   subscriptions:
  #     - volcanoes: [桜島]
  #       min_volcano_level: 3
  #       mention: role:234567890123456789
