import pytest

from tests.support.desk import Desk, load_lists


@pytest.fixture
def desk(hub):
    load_lists(hub.core)
    return Desk(hub)
