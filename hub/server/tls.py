"""TLS for the server."""

from typing import Any

from OpenSSL import SSL
from twisted.protocols.tls import TLSMemoryBIOFactory

from hub.server.listening import Tls


def secured(site: Any, tls: Tls) -> Any:
    contexts: Any = _Contexts(tls)
    return TLSMemoryBIOFactory(contexts, False, site)


class _Contexts:
    def __init__(self, tls: Tls) -> None:
        context = self._context = SSL.Context(SSL.TLS_SERVER_METHOD)
        context.set_min_proto_version(SSL.TLS1_2_VERSION)
        context.set_cipher_list(b"ECDHE+AESGCM:ECDHE+CHACHA20")
        context.set_options(SSL.OP_NO_COMPRESSION | SSL.OP_NO_RENEGOTIATION)
        context.set_session_id(b"swd-hub")  # or a client that resumes its session is refused
        context.use_certificate_chain_file(tls.certificate)
        context.use_privatekey_file(tls.key)
        if tls.client_ca:
            context.load_verify_locations(tls.client_ca)
            context.load_client_ca(tls.client_ca.encode())
            insist = 0 if tls.is_client_optional else SSL.VERIFY_FAIL_IF_NO_PEER_CERT
            context.set_verify(SSL.VERIFY_PEER | insist)

    def getContext(self) -> SSL.Context:
        return self._context
