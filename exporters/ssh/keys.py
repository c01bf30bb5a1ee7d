"""The private key that the hub logs in with."""

import io
import shlex
from pathlib import Path
from typing import Any

import paramiko
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from exporters.phrases import Ssh
from exporters.protocol import Unreachable


def load_key(path: str, passphrase: str) -> paramiko.PKey:
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise Unreachable(Ssh.KEY_UNREADABLE(reason=str(error.strerror))) from None
    if b"PuTTY-User-Key-File-" in content[:100]:
        converted = f"{path.removesuffix('.ppk')}.openssh"
        # Without "-new", puttygen writes about half of all ECDSA keys in a form that is refused.
        command = ["puttygen", path, "-O", "private-openssh-new", "-o", converted]
        raise Unreachable(Ssh.PUTTY_KEY(command=shlex.join(command)))
    # Bytes, whatever its annotation says: paramiko hands them straight to cryptography.
    secret: Any = passphrase.encode() or None
    try:
        try:
            return paramiko.PKey.from_path(path, secret)
        except paramiko.SSHException:
            return _without_paramikos_parser(content, secret)
    except Exception:  # each key format fails in its own way
        raise Unreachable(Ssh.NOT_A_KEY()) from None


def _without_paramikos_parser(content: bytes, secret: bytes | None) -> paramiko.PKey:
    """It refuses a whole block of padding, which puttygen writes for one key in sixteen."""
    key = serialization.load_ssh_private_key(content, secret)
    if isinstance(key, rsa.RSAPrivateKey):
        return paramiko.RSAKey(key=key)
    if isinstance(key, ec.EllipticCurvePrivateKey):
        return paramiko.ECDSAKey(vals=(key, key.public_key()))
    plain = key.private_bytes(
        serialization.Encoding.PEM,
        serialization.PrivateFormat.OpenSSH,
        serialization.NoEncryption(),
    )
    return paramiko.Ed25519Key(file_obj=io.StringIO(plain.decode()))
