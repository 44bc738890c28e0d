import pytest


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("https_proxy", "http_proxy", "no_proxy", "ssl_cert_file"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
