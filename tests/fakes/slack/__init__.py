"""A strict loopback Slack: the Web API, uploads and Socket Mode."""

from tests.fakes.slack.limits import check_message_body, check_view
from tests.fakes.slack.server import FakeSlack

__all__ = ["FakeSlack", "check_message_body", "check_view"]
