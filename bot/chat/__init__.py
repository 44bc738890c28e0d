"""Slack, Discord and the console. The only users of the two SDKs."""
