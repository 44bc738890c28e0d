import pytest

from bot.config import ConfigError, load_config


@pytest.fixture
def load(tmp_path):
    def load(content="", need_secrets=True, **environ):
        path = tmp_path / "config.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_config(path, environ, need_secrets=need_secrets)

    return load


@pytest.fixture
def faults(load, tmp_path):
    """The lines of the error, without the folder."""

    def faults(content="", **environ):
        with pytest.raises(ConfigError) as caught:
            load(content, **environ)
        return str(caught.value).replace(f"{tmp_path}/", "").splitlines()

    return faults
