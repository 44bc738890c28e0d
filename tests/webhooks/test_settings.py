"""`webhooks` in the config. No URL here is ever dialled."""

import pytest

from bot.config import ConfigError, load_config
from bot.redaction import redact

KEY = "whsec_" + "QUJD" * 8


@pytest.fixture
def load(tmp_path):
    def load(text="", **environ):
        (tmp_path / "config.yaml").write_text(text, encoding="utf-8")
        return load_config(tmp_path / "config.yaml", environ)

    return load


@pytest.mark.parametrize(
    ("url", "kind"),
    [
        ("https://discord.com/api/webhooks/1/abc", "discord"),
        ("https://ptb.discordapp.com/api/v10/webhooks/1/abc?thread_id=2", "discord"),
        ("https://hooks.slack.com/services/T1/B1/abc", "slack"),
        ("https://d1.ab.environment.api.powerplatform.com:443/powerautomate/x?sp=%2Frun&sig=a", "teams"),
        ("https://chat.googleapis.com/v1/spaces/A/messages?key=a&token=b%3D", "google_chat"),
        ("https://mattermost.example.com/hooks/abc", "mattermost"),
        ("https://ntfy.sh/quakes", "ntfy"),
    ],
)
def test_the_url_shows_the_kind_however_it_is_pasted(load, url, kind):
    for config in (
        load(f"webhooks:\n  a: {url}"),
        load(f"webhooks:\n  a: {{url: {url}}}"),
        load("webhooks:\n  a:\n    url: ${HOOK}", HOOK=url),
        load(YUREBOT_WEBHOOKS__A__URL=url),
        load(YUREBOT_WEBHOOKS__A=url),
    ):
        assert (config.webhooks["a"].kind, config.webhooks["a"].url.get_secret_value()) == (kind, url)
        assert [channel.to for channel in config.channels] == ["webhook:a"]
        assert url not in repr(config) and redact(f"at {url}", config.secrets()) == "at ***"


def test_a_name_is_the_same_in_the_file_and_in_a_variable(load):
    text = "webhooks:\n  Head-Office: {kind: Google Chat}\nchannels:\n  - webhook:head-office"
    config = load(text, YUREBOT_WEBHOOKS__HEAD_OFFICE__URL="http://example.com/a")
    assert (config.channels[0].to, config.webhooks["head_office"].kind) == (
        "webhook:head_office",
        "google_chat",
    )


def test_a_variable_adds_a_key_to_a_url_that_stood_alone(load):
    url, kind = "http://example.com/a", {"YUREBOT_WEBHOOKS__A__KIND": "json"}
    for config in (load(YUREBOT_WEBHOOKS__A=url, **kind), load("webhooks:\n  a: ${HOOK}", HOOK=url, **kind)):
        assert (config.webhooks["a"].kind, config.webhooks["a"].url.get_secret_value()) == ("json", url)


def test_the_ops_webhook_gets_no_alerts_unasked(load):
    config = load("webhooks: {ops: https://ntfy.sh/a, all: https://ntfy.sh/b}\nops_channel: webhook:ops")
    assert [channel.to for channel in config.channels] == ["webhook:all"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("webhooks: https://x.io/hush", "give each webhook a name"),
        ("webhooks: [https://x.io/hush]", "give each webhook a name"),
        ("webhooks: {url: https://x.io/hush}", "give each webhook a name"),
        ("webhooks:\n  https://x.io/hush: {kind: json}", "name"),
        ("webhooks:\n  a: {https://x.io/hush}", "no such key"),
        ("webhooks:\n  a: https://x.io/hush", "Add kind, here or as YUREBOT_WEBHOOKS__A__KIND:"),
        ("webhooks:\n  a: https://…", "cut short"),
        ("webhooks:\n  a: https://discord.com/api/webhooks/1/hush...", "cut short"),
        ("webhooks:\n  a: https://discord.com.x.io/api/webhooks/1/hush", "Add kind"),
        ("webhooks:\n  a: https://a.webhook.office.com/hush", "retired"),
        ("webhooks:\n  a: {url: x.io/hush, kind: json}", "https://"),
        ("webhooks:\n  a: {url: 'http://[hush/', kind: json}", "https://"),
        ("webhooks:\n  a: {url: https://x.io/hush, kind: team}", "Did you mean teams"),
        ("webhooks:\n  a: {kind: https://x.io/hush}", "YUREBOT_WEBHOOKS__A__URL"),
        ("webhooks:\n  a: {url: https://x.io/hush, kind: json, secret: hush}", "whsec_"),
        (f"webhooks:\n  a: {{url: https://ntfy.sh/hush, secret: {KEY}}}", "only for kind: json"),
        ("webhooks:\n  a: https://ntfy.sh/hush.hush", "topic"),
        ("webhooks:\n  a: 'https://x.io/hush", "YAML"),
        ("https://x.io/hush: a", "no such key"),
        ("channels:\n  - to: https://x.io/hush", "webhooks"),
        ("channels:\n  - to: webhook:https://x.io/hush", "webhooks"),
        ("channels:\n  - to: webhook:hush", "no such webhook"),
        ("channels:\n  - {to: console, subscriptions: [{areas: [https://x.io/hush]}]}", "areas"),
        ("ops_channel: https://x.io/hush", "webhooks"),
        ("webhooks: {office: https://ntfy.sh/hush}\nops_channel: webhook:ofice", "Did you mean office"),
        (
            "webhooks: {a: https://ntfy.sh/hush}\nchannels: {to: webhook:a, subscriptions: {mention: U12}}",
            "cannot be pinged",
        ),
    ],
)
def test_a_fault_names_its_cause_and_never_the_url(load, text, said):
    with pytest.raises(ConfigError) as caught:
        load(text)
    assert said in str(caught.value) and "hush" not in str(caught.value)
