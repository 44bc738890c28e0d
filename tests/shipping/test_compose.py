"""The compose files."""

import pytest
import yaml

from tests.process import ROOT


@pytest.mark.parametrize("file", ["compose.yaml", "compose.two-nodes.yaml"])
def test_logs_are_capped_by_a_driver_that_takes_those_options(file):
    """With no driver the options go to the engine's default, and journald refuses them."""
    for service in yaml.safe_load((ROOT / file).read_text(encoding="utf-8"))["services"].values():
        assert service["logging"]["driver"] == "json-file"
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}
