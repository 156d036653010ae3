import pytest

from tests.tables import Trial


@pytest.fixture
def trial(catalogue):
    return Trial(catalogue)


@pytest.fixture
def blank(empty):
    """Quicker than `trial`, for tables of new cables."""
    return Trial(empty)
