"""How the simulated people call the hub: through its public WSDL, like anybody else."""

from typing import Any

import zeep


class Caller:
    def __init__(self, url: str, service: str, token: str) -> None:
        transport = zeep.Transport(operation_timeout=70)
        transport.session.trust_env = False  # a proxy cannot reach our loopback
        client = zeep.Client(f"{url}/ws/{service}?wsdl", transport=transport)
        self._service = client.service
        self._token = token

    def __call__(self, operation: str, **fields: object) -> Any:
        return self._service[operation](token=self._token, **fields)
