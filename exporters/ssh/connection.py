"""An SSH connection to a pinned host, which another thread can cut at any moment."""

import socket
from collections.abc import Collection, Mapping
from contextlib import suppress

import paramiko
from paramiko.ssh_exception import IncompatiblePeer

from exporters.phrases import Exporting, Ssh, reason_of
from exporters.protocol import Unreachable
from exporters.settings import HIS_ACCOUNT, KEY_FILE, PASSPHRASE
from exporters.ssh.address import Address, UntrustedHost
from exporters.ssh.keys import load_key
from mappings.phrases import Phrase, Terminal, joined

_CONNECT_SECONDS = 10
_KEY_FAMILIES = ("ed25519", "ecdsa", "rsa")


class Connection:
    def __init__(self, address: Address) -> None:
        self.address, self._server = address, str(address)
        self.transport: paramiko.Transport | None = None
        self._socket: socket.socket | None = None
        self._is_closed = False

    @property
    def is_logged_in(self) -> bool:
        return self.transport is not None and self.transport.is_authenticated()

    def connect(self, key_family: str | None = None) -> str:
        """Returns the server's own name for its software."""
        self.disconnect()
        try:
            self._socket = socket.create_connection(
                (self.address.host, self.address.port), _CONNECT_SECONDS
            )
        except OSError as error:
            reason = reason_of(error)
            raise Unreachable(Exporting.NO_CONNECTION(server=self._server, reason=reason)) from None
        if self._is_closed:
            self.disconnect()
            raise Unreachable(Ssh.CALLED_OFF())
        # Without it each of SCP's small acknowledgements waits for a delayed ACK.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        transport = self.transport = paramiko.Transport(self._socket)
        transport.banner_timeout = _CONNECT_SECONDS
        if key_family:
            options = transport.get_security_options()
            options.key_types = [name for name in options.key_types if key_family in name]
        try:
            transport.start_client()
        except IncompatiblePeer:
            raise Unreachable(Ssh.OUTDATED(server=self._server)) from None
        except (paramiko.SSHException, OSError, EOFError):
            raise Unreachable(Ssh.NOT_SSH(server=self._server)) from None
        return transport.remote_version

    def verify_host(self, pinned: Collection[str]) -> str:
        """Returns the fingerprint that matched. Nothing, not even a login, is sent before this."""
        offered = self._fingerprint()
        if offered in pinned:
            return offered
        if not pinned:
            unpinned = Ssh.NOT_PINNED(server=self._server)
            raise UntrustedHost(joined([unpinned, Terminal.PIN_KEY(key=offered)]), offered)
        # A server has a key of each family, and the pinned one may not be its first choice.
        for family in _KEY_FAMILIES:
            with suppress(Unreachable):
                self.connect(family)
                if self._fingerprint() in pinned:
                    return self._fingerprint()
        raise UntrustedHost(Ssh.KEY_CHANGED(server=self._server, key=offered), offered)

    def log_in(self, login: str, config: Mapping[str, str]) -> Phrase:
        """Returns how."""
        assert self.transport
        key_file = config[KEY_FILE.name]
        key = load_key(key_file, config[PASSPHRASE.name]) if key_file else None
        try:
            if key:
                self.transport.auth_publickey(login, key)
            # A server may want both.
            if not self.is_logged_in:
                self.transport.auth_password(login, config[HIS_ACCOUNT.password.name])
        except (paramiko.SSHException, OSError, EOFError):
            pass
        if not self.is_logged_in:
            setting = (KEY_FILE if key_file else HIS_ACCOUNT.password).name
            refusal = Ssh.LOGIN_REFUSED(server=self._server, login=login, setting=setting)
            is_rsa = isinstance(key, paramiko.RSAKey)
            raise Unreachable(joined([refusal, Ssh.RSA_NEEDS_SHA2() if is_rsa else None]))
        return Ssh.BY_KEY() if key_file else Ssh.BY_PASSWORD()

    def disconnect(self) -> None:
        if self._socket:
            with suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)
        if self.transport:
            self.transport.close()
        if self._socket:
            self._socket.close()

    def close(self) -> None:
        self._is_closed = True
        self.disconnect()

    def _fingerprint(self) -> str:
        assert self.transport
        return self.transport.get_remote_server_key().fingerprint
