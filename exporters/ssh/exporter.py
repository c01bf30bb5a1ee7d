"""What the file channels share: the connection, kept between cards, and its settings."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

import paramiko

from exporters import settings
from exporters.protocol import Exporter, OutgoingCard, TryLater, Unreachable
from exporters.ssh import accounts
from exporters.ssh.address import Address
from exporters.ssh.connection import Connection, Credentials


class FileExporter(Exporter):
    extension: str
    settings = settings.SSH

    def __init__(self, config: Mapping[str, str]) -> None:
        super().__init__(config)
        self._address = Address.parse(self.require("his.scp_path"))
        self._connection = Connection(self._address)
        self._account: accounts.Account | None = None

    @abstractmethod
    def content(self, card: OutgoingCard) -> bytes: ...

    def send(self, card: OutgoingCard) -> str:
        path = self._address.path(f"{card.file_stem}.{self.extension}")
        content = self.content(card)
        if self._account and self._connection.is_logged_in:
            with suppress(TryLater):  # the server may have dropped an idle connection
                return self._put(path, content)
        list(self._open())
        return self._put(path, content)

    def check(self, field_names: Sequence[str]) -> Iterator[str]:
        yield from self._open()
        assert self._account
        with self._watching():
            folder = self._address.folder
            yield f"Folder: {folder or '/'} {self._account.try_folder(folder)}."

    def close(self) -> None:
        self._connection.close()

    def _open(self) -> Iterator[str]:
        self._account = None
        yield f"Connect: {self._address} runs {self._connection.connect()}."
        pinned = self.config["his.host_key"].split()
        yield f"Host key: {self._connection.verify_host(pinned)} is pinned."
        credentials = self._credentials()
        yield f"Login: {credentials.login}, by {self._connection.log_in(credentials)}."
        assert self._connection.transport
        with self._watching():
            self._account = accounts.discover(self._connection.transport)
        yield f"Transfer: {self._account.description}."

    def _credentials(self) -> Credentials:
        config = self.config
        if not config["his.password"] and not config["his.ssh_key_file"]:
            raise Unreachable("Neither his.password nor his.ssh_key_file is set.")
        return Credentials(
            self._address.user or self.require("his.login"),
            config["his.password"],
            config["his.ssh_key_file"],
            config["his.ssh_key_passphrase"],
        )

    def _put(self, path: str, content: bytes) -> str:
        assert self._account
        with self._watching():
            self._account.put(path, content)
        return f"Wrote {path} on {self._address} {self._account.description}."

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except (paramiko.SSHException, paramiko.SFTPError, OSError, EOFError):
            self._connection.disconnect()
            raise TryLater(
                f"The connection to {self._address} broke during the transfer."
            ) from None
