from tests.intake.conftest import url

__all__ = ["url"]
