import pytest

from tests import stories


@pytest.fixture
def story():
    """Ours alone, so that nothing here skips. tests/corpus runs the same tests on JMA's."""
    return stories.ours
