"""A folder of the hub's own machine, which may be a mounted share."""

import errno
import os
import secrets
import shlex
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from exporters.phrases import Files, Ssh, reason_of
from exporters.protocol import Unreachable
from mappings.phrases import Phrase

#: A person makes it, and the hub never does. An unmounted share leaves an ordinary empty folder
#: behind, which only the lack of this one gives away. Files are written in it and then moved.
_DRAFTS = ".swd-hub"
_SECONDS_UNTIL_A_DRAFT_IS_ABANDONED = 86_400

#: Attempts that were given up and are still inside a system call, which nothing can interrupt.
_stuck: set["LocalFolder"] = set()
_lock = threading.Lock()


class LocalFolder:
    def __init__(self, path: str) -> None:
        self._path = Path(path)
        self._drafts = self._path / _DRAFTS
        self._is_busy = self._is_swept = False

    def put(self, name: str, content: bytes) -> Phrase:
        with self._watching(), self._draft(content) as draft:
            draft.replace(self._path / name)
            self._sync_folder()
        return Files.WROTE(path=str(self._path / name))

    def check(self) -> Iterator[str]:
        with self._watching(), self._draft(b"test") as draft:
            draft.replace(self._path / f".{draft.name}").unlink()
        yield Ssh.FOLDER(folder=str(self._path), state=Ssh.WRITABLE())

    def close(self) -> None:
        with _lock:
            if self._is_busy:
                _stuck.add(self)

    @contextmanager
    def _draft(self, content: bytes) -> Iterator[Path]:
        # A name of its own, as an attempt that was given up may yet wake and write.
        draft = self._drafts / f"{secrets.token_hex(8)}.part"
        try:
            with draft.open("xb") as file:
                with suppress(OSError):  # a Windows share has no modes
                    os.fchmod(file.fileno(), 0o644)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            yield draft
        finally:
            with suppress(OSError):
                draft.unlink()

    def _sync_folder(self) -> None:
        descriptor = os.open(self._path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some shares sync only files
                raise
        finally:
            os.close(descriptor)

    def _sweep(self) -> None:
        """Removes what a killed hub left, which holds a patient's data."""
        self._is_swept = True
        with suppress(OSError):
            for draft in self._drafts.glob("*.part"):
                if time.time() - draft.stat().st_mtime > _SECONDS_UNTIL_A_DRAFT_IS_ABANDONED:
                    draft.unlink()

    @contextmanager
    def _watching(self) -> Iterator[None]:
        with _lock:
            # Or a share that hangs would swallow one more thread with every attempt.
            if any(other._path == self._path for other in _stuck):
                raise Unreachable(Files.HANGS(folder=str(self._path)))
            self._is_busy = True
        try:
            if not self._is_swept:
                self._sweep()
            yield
        except OSError as error:
            raise Unreachable(self._cause(error)) from None
        finally:
            with _lock:
                self._is_busy = False
                _stuck.discard(self)

    def _cause(self, error: OSError) -> Phrase:
        folder = str(self._path)
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return Files.FULL(folder=folder)
        if error.errno in (errno.EACCES, errno.EPERM):
            return Files.FORBIDDEN(folder=folder, drafts=_DRAFTS)
        if error.errno not in (errno.ENOENT, errno.ENOTDIR):
            return Ssh.CANNOT_WRITE(folder=folder, cause=reason_of(error))
        if not os.path.isdir(folder):  # noqa: PTH112 - Path.is_dir may raise
            return Files.MISSING(folder=folder)
        command = shlex.join(["mkdir", str(self._drafts)])
        return Files.UNMARKED(folder=folder, drafts=_DRAFTS, command=command)
