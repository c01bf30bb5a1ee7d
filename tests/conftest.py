import shutil
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from hub.core import logs
from hub.core.hub import DATABASE_FILE
from store import Database
from tests.support.local_hub import LocalHub
from tests.support.openssh import OpenSsh
from tests.support.php import PhpHis
from tests.support.postgres import Postgres
from tests.support.receiver import Receiver
from tests.support.relay_rig import Rig
from tests.support.running_hub import RunningHub

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=300,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
logs.configure()


@pytest.fixture(scope="session")
def postgres():
    server = Postgres(is_durable=False)
    yield server
    server.remove()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    """None is the default: SQLite in the data folder."""
    return request.getfixturevalue("postgres").new_database() if request.param != "sqlite" else None


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    file = tmp_path_factory.mktemp("template") / DATABASE_FILE
    Database(file).close()
    return file


@pytest.fixture
def new_local_hub(tmp_path, migrated_sqlite):
    with ExitStack() as stack:

        def new(database_url=None, name="local"):
            (tmp_path / name).mkdir()
            shutil.copy(migrated_sqlite, tmp_path / name)
            local = LocalHub(tmp_path / name, database_url)
            stack.callback(local.core.close)
            return local

        yield new


@pytest.fixture
def hub(new_local_hub, database_url):
    """In this process, on each database, with two helicopters and an aeroplane ready."""
    local = new_local_hub(database_url)
    local.add_teams()
    return local


@pytest.fixture
def card_hub(new_local_hub):
    """In this process, on SQLite alone: for tests of what lies beyond the database."""
    return new_local_hub()


@pytest.fixture
def new_hub(tmp_path):
    """Makes hubs to be run as commands, and stops them afterwards."""
    with ExitStack() as stack:

        def new(database_url=None, name="data"):
            running = RunningHub(tmp_path / name, database_url)
            stack.callback(running.stop)
            return running

        yield new


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """One running hub for a whole module."""
    running = RunningHub(tmp_path_factory.mktemp("served") / "data").seed().start()
    yield running
    running.stop()


@pytest.fixture(scope="session")
def sshd():
    server = OpenSsh().start()
    yield server
    server.remove()


@pytest.fixture(scope="session")
def php_his(tmp_path_factory):
    server = PhpHis(tmp_path_factory.mktemp("php"))
    yield server
    server.stop()


@pytest.fixture
def new_sshd():
    with ExitStack() as stack:

        def new(extra_config=""):
            server = OpenSsh(extra_config)
            stack.callback(server.remove)
            return server

        yield new


@pytest.fixture
def new_receiver():
    with ExitStack() as stack:

        def new(tls=None):
            server = Receiver(tls)
            stack.callback(server.close)
            return server

        yield new


@pytest.fixture
def rig(new_local_hub, database_url, receiver):
    back = new_local_hub(name="back")
    back.add_teams()
    # So that the two sides' request numbers differ.
    back.decide(back.order(12)["requestNumber"], "rejected")
    return Rig(new_local_hub(database_url), back, receiver)


@pytest.fixture
def receiver(new_receiver):
    return new_receiver()
