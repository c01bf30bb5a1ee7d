"""A folder on an SSH server. The connection is kept between files."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

import paramiko

from exporters import settings
from exporters.phrases import Ssh
from exporters.protocol import TryLater, Unreachable, required
from exporters.ssh import accounts
from exporters.ssh.address import Address
from exporters.ssh.connection import Connection
from mappings.phrases import Phrase


class SshFolder:
    def __init__(self, config: Mapping[str, str]) -> None:
        self._config = config
        self._address = Address.parse(required(config, settings.SCP_PATH.name))
        self._connection = Connection(self._address)
        self._account: accounts.Account | None = None

    def put(self, name: str, content: bytes) -> Phrase:
        path = self._address.path(name)
        if self._account and self._connection.is_logged_in:
            with suppress(TryLater):  # the server may have dropped an idle connection
                return self._put(path, content)
        list(self._open())
        return self._put(path, content)

    def check(self) -> Iterator[str]:
        yield from self._open()
        assert self._account
        with self._watching():
            folder = self._address.folder
            yield Ssh.FOLDER(folder=folder or "/", state=self._account.try_folder(folder))

    def close(self) -> None:
        self._connection.close()

    def _open(self) -> Iterator[str]:
        self._account = None
        yield Ssh.CONNECTED(server=str(self._address), software=self._connection.connect())
        pinned = self._config[settings.HOST_KEY.name].split()
        yield Ssh.PINNED(key=self._connection.verify_host(pinned))
        account = settings.HIS_ACCOUNT
        if not self._config[account.password.name] and not self._config[settings.KEY_FILE.name]:
            raise Unreachable(Ssh.NO_CREDENTIALS())
        login = self._address.user or required(self._config, account.login.name)
        yield Ssh.LOGGED_IN(login=login, how=self._connection.log_in(login, self._config))
        assert self._connection.transport
        with self._watching():
            self._account = accounts.discover(self._connection.transport)
        yield Ssh.TRANSFER(how=self._account.description)

    def _put(self, path: str, content: bytes) -> Phrase:
        assert self._account
        with self._watching():
            self._account.put(path, content)
        return Ssh.WROTE(path=path, server=str(self._address), how=self._account.description)

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except (paramiko.SSHException, paramiko.SFTPError, OSError, EOFError):
            self._connection.disconnect()
            raise TryLater(Ssh.BROKE(server=str(self._address))) from None
