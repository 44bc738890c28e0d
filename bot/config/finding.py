"""Which files the settings come from: the one that is named, or those in the working directory."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from bot.config.env_file import EnvFile, read_env_file
from bot.config.errors import ConfigError, Fault, Origin
from bot.config.load import Settings, read_settings

CONFIG_FILE = Path("config.yaml")
ENV_FILE = Path(".env")
# What an editor or a habit makes of the names.
_MISNAMED = {
    CONFIG_FILE: ("config.yml", "config.yaml.txt", "Config.yaml"),
    ENV_FILE: (".env.txt", "env.txt"),
}


@dataclass(frozen=True)
class Sources:
    config_file: Path | None
    env_file: Path | None
    environ: Mapping[str, str]  # the real one
    added: EnvFile

    @property
    def names(self) -> str:
        return " and ".join(str(file) for file in (self.config_file, self.env_file) if file)

    def read(self, *, need_secrets: bool = True, only: Collection[str] = ()) -> Settings:
        environ = {**self.environ, **self.added.variables}
        try:
            settings = read_settings(self.config_file, environ, need_secrets=need_secrets, only=only)
        except ConfigError as error:
            raise ConfigError(*map(self._placed, error.faults), *self.added.warnings) from None
        warnings = (*self._misnamed(), *self.added.warnings, *map(self._placed, settings.warnings))
        return replace(settings, warnings=warnings)

    def _placed(self, fault: Fault) -> Fault:
        """A variable's fault, at its line of `.env`."""
        variable = fault.origin.source
        if variable not in self.added.origins:
            return fault
        return Fault(
            self.added.origins[variable], ": ".join(filter(None, (variable, fault.key))), fault.cause
        )

    def _misnamed(self) -> list[Fault]:
        return [
            Fault(Origin(name), "", f"this file is not read. Rename it to {right}.")
            for right, found in ((CONFIG_FILE, self.config_file), (ENV_FILE, self.env_file))
            for name in _MISNAMED[right]
            if not found and Path(name).is_file()
        ]


def find_sources(named: Path | None, environ: Mapping[str, str], *, by_variable: bool = True) -> Sources:
    """Raises `ConfigError` if `.env` cannot be read."""
    env_file = ENV_FILE if _is_there(ENV_FILE) and not ENV_FILE.is_dir() else None  # it may be a virtualenv
    added = read_env_file(env_file, environ) if env_file else EnvFile()
    variable = {**environ, **added.variables}.get("YUREBOT_CONFIG", "").strip() if by_variable else ""
    config_file = named or (Path(variable) if variable else CONFIG_FILE if _is_there(CONFIG_FILE) else None)
    return Sources(config_file, env_file, environ, added)


def _is_there(path: Path) -> bool:
    """A broken link counts, so that it is an error and not the defaults."""
    try:
        path.lstat()
    except OSError:  # also under `sudo -u`, in a folder that the user may not enter
        return False
    return True
