from tests.delivery.fixtures import paced_fixture, platform_fixture, rig_fixture

__all__ = ["paced_fixture", "platform_fixture", "rig_fixture"]
