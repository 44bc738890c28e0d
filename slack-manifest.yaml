# Paste this into "Create New App > From a manifest" at https://api.slack.com/apps. See docs/slack.md.
display_information:
  name: yurebot
  description: Earthquake, tsunami and volcano alerts from the Japan Meteorological Agency
features:
  app_home:
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: yurebot
    always_online: true
  slash_commands:
    - command: /yure
      description: 地震・津波・火山の通知 / Earthquake, tsunami and volcano alerts
      usage_hint: subscribe 石川県 震度4 | list | test | checkin | help
      should_escape: true # people and groups arrive as ids
oauth_config:
  scopes:
    bot:
      - commands
      - chat:write
      - files:write # maps
      - files:read # to see when an uploaded map is ready
      - channels:join
      - channels:read # who created a channel, and who is in it
      - groups:read
      - im:read
      - mpim:read
      - channels:history # to see whether a post landed when its answer was lost
      - groups:history
      - im:history
      - mpim:history
      - users:read # who is an admin, and people's names for a check-in
      - usergroups:read # groups to mention
settings:
  socket_mode_enabled: true
  interactivity:
    is_enabled: true
  org_deploy_enabled: false
  token_rotation_enabled: false
