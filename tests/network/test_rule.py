"""The rule for proxies. Nothing here connects."""

import base64

import pytest
from yarl import URL

from bot.network import SettingError
from bot.network.proxies import proxy_for

API = URL("https://api.chat.test/post")


@pytest.mark.parametrize("name", ["HTTPS_PROXY", "https_proxy"])
@pytest.mark.parametrize(
    ("value", "url", "login"),
    [
        ("http://proxy.test:8080", "http://proxy.test:8080", None),
        ("proxy.test:8080", "http://proxy.test:8080", None),
        (" HTTPS://proxy.test:8443/ ", "https://proxy.test:8443", None),
        ("[::1]:3128", "http://[::1]:3128", None),
        ("me:secret@proxy.test:8080", "http://proxy.test:8080", "me:secret"),
        ("http://CORP%5Cme:p%40ss@proxy.test", "http://proxy.test", "CORP\\me:p@ss"),
        ("me:p@s/s#:?://地@proxy.test:8080", "http://proxy.test:8080", "me:p@s/s#:?://地"),
        ("http://me@proxy.test", "http://proxy.test", "me:"),
    ],
)
def test_forms_of_a_proxy(monkeypatch, name, value, url, login):
    monkeypatch.setenv(name, value)
    proxy = proxy_for(API)
    assert proxy.url == URL(url)
    assert proxy.authorization == (login and "Basic " + base64.b64encode(login.encode()).decode())
    assert "Basic" not in repr(proxy)


def test_each_scheme_has_its_variable_and_lower_case_comes_first(monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", "plain.test")
    monkeypatch.setenv("http_proxy", "")
    assert proxy_for(API) is None
    monkeypatch.setenv("HTTPS_PROXY", "upper.test")
    monkeypatch.setenv("https_proxy", "tls.test")
    hosts = [proxy_for(API.with_scheme(scheme)).url.host for scheme in ("http", "ws", "https", "wss")]
    assert hosts == ["plain.test", "plain.test", "tls.test", "tls.test"]


@pytest.mark.parametrize("name", ["NO_PROXY", "no_proxy"])
@pytest.mark.parametrize(
    ("no_proxy", "host", "direct"),
    [
        ("", "localhost", True),
        ("", "127.0.0.1", True),
        ("", "[::1]", True),
        ("*", "api.chat.test", True),
        ("a.test, CHAT.test", "api.chat.test", True),
        ("a.test .chat.test", "chat.test", True),
        ("*.chat.test", "api.chat.test", True),
        ("hat.test,.,", "api.chat.test", False),
        ("chat.test:443", "api.chat.test", True),
        ("chat.test:8443", "api.chat.test", False),
        ("192.0.2.0/24", "192.0.2.7", True),
        ("192.0.2.0/30,2.7", "192.0.2.7", False),
        ("2001:db8::/32", "[2001:db8::1]", True),
        ("[2001:db8::1]:443", "[2001:db8::1]", True),
    ],
)
def test_hosts_that_are_reached_directly(monkeypatch, name, no_proxy, host, direct):
    monkeypatch.setenv("HTTPS_PROXY", "proxy.test:8080")
    monkeypatch.setenv(name, no_proxy)
    assert (proxy_for(URL(f"https://{host}/")) is None) is direct


@pytest.mark.parametrize(
    "value", ["socks5://me:secret@proxy.test", "me:secret@proxy.test:port", "me:secret", "http://", "a b:80"]
)
def test_a_bad_value_is_named_and_not_quoted(monkeypatch, value):
    monkeypatch.setenv("HTTPS_PROXY", value)
    with pytest.raises(SettingError, match="HTTPS_PROXY") as caught:
        proxy_for(API)
    assert "secret" not in str(caught.value)
