"""Lets another thread cut a request off.

The timeout of requests is for each read, so a server that drips bytes could hold one for ever.
"""

import socket
import threading
from contextlib import suppress
from typing import Any

from requests.adapters import HTTPAdapter
from urllib3 import HTTPConnectionPool, HTTPSConnectionPool


class CuttableAdapter(HTTPAdapter):
    def __init__(self) -> None:
        self._handles: dict[tuple[str, int], socket.socket] = {}
        self._lock = threading.Lock()
        self._is_cut = False
        self.has_connected = False
        super().__init__()

    def init_poolmanager(self, *args: Any, **kwargs: Any) -> None:
        super().init_poolmanager(*args, **kwargs)
        self.poolmanager.pool_classes_by_scheme = {
            "http": self._watched(HTTPConnectionPool),
            "https": self._watched(HTTPSConnectionPool),
        }

    def close(self) -> None:
        with self._lock:
            self._is_cut = True
            for handle in self._handles.values():
                with handle, suppress(OSError):
                    handle.shutdown(socket.SHUT_RDWR)
            self._handles.clear()
        super().close()

    def _watched(self, pool: type[HTTPConnectionPool]) -> type[HTTPConnectionPool]:
        plain: Any = pool.ConnectionCls

        def new_socket(connection: Any) -> socket.socket:
            return self._keep((connection.host, connection.port), plain._new_conn(connection))

        watched = type(plain.__name__, (plain,), {"_new_conn": new_socket})
        return type(pool.__name__, (pool,), {"ConnectionCls": watched})

    def _keep(self, server: tuple[str, int], connected: socket.socket) -> socket.socket:
        with self._lock:
            if self._is_cut:
                connected.close()
                raise ConnectionAbortedError("the attempt was called off")
            if previous := self._handles.get(server):
                previous.close()
            # A duplicate, because TLS takes the original's descriptor away from it.
            self._handles[server] = connected.dup()
            self.has_connected = True
        return connected
